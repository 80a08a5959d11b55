#include <gtest/gtest.h>

#include <array>
#include <cmath>

#include "base/random.h"
#include "read/text/number.h"

namespace {

double parsed(const std::string &text, decimal_mark given = NO_MARK) {
  double value = 0;
  decimal_mark shown = NO_MARK;
  return lg_parse_written({text.data(), text.size()}, given, &value, &shown) ? value : NAN;
}

TEST(Numbers, RoundAsStrtodDoes) {
  uint64_t seed = 1;
  for (int i = 0; i < 300000; i++) {
    std::string text = std::to_string(next_random(&seed) >> next_random(&seed) % 64);
    if (i % 5 == 0)
      text = std::to_string(((UINT64_C(1) << 53) + 2 * (next_random(&seed) % 1000) + 1) * 5);  // ties
    text.insert(i % 5 == 0 ? text.size() - 1 : next_random(&seed) % (text.size() + 1), ".");
    if (i % 3 == 0) text += "e" + std::to_string(static_cast<int>(next_random(&seed) % 60) - 40);
    ASSERT_EQ(parsed(text), std::strtod(text.c_str(), nullptr)) << text;
  }
}

TEST(Numbers, WhatProgramsPrintComesBackExactly) {
  uint64_t seed = 2;
  for (int i = 0; i < 200000; i++) {
    char text[64];
    const double value =
        std::ldexp(next_fraction(&seed) - 0.5, static_cast<int>(next_random(&seed) % 80) - 40);
    std::snprintf(text, sizeof text, std::array{"%.17g", "%.18e", "%a", "%.20f"}[i % 4], value);
    ASSERT_EQ(parsed(text, POINT), std::strtod(text, nullptr)) << text;
  }
}

TEST(Numbers, AreReadAsPeopleWriteThem) {
  for (const auto &[text, value] : {std::pair{"+.5", 0.5},
                                    {"\u22122,5", -2.5},
                                    {"1.234,5", 1234.5},
                                    {"1,234.5", 1234.5},
                                    {"1 234,5", 1234.5},
                                    {"1'234.5", 1234.5},
                                    {"1,5E2", 150.0},
                                    {"1D2", 100.0},
                                    {"1,234,567", 1234567.0},
                                    {"1e-99999999", 0.0}})
    EXPECT_EQ(parsed(text), value) << text;
  EXPECT_EQ(parsed("1,234", POINT), 1234);
  EXPECT_EQ(parsed("1.234", COMMA), 1234);
  for (const char *text : {"", ".", "-", "--1", "1e", "0x10", "1.2.3", "12,34,5", "1 2", "3px"})
    EXPECT_TRUE(std::isnan(parsed(text))) << text;
}

}  // namespace
