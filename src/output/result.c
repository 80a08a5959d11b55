#include "output/result.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

bool is_lower_bound(const result *r) {
  return !isnan(r->fact[LEGIBLE_FACT_STRIP_WIDTH]);
}

void survey_rows(result_table *t) {
  for (const result *r = t->rows; r < t->rows + t->count; r++) {
    for (int metric = 0; metric < METRICS; metric++) t->metrics |= (uint64_t)has_metric(r, metric) << metric;
    for (int fact = 0; fact < FACTS; fact++) t->facts |= (uint64_t)(r->fact[fact] > 0) << fact;
  }
}

bool is_sampled(const result *r) {
  return !isnan(r->fact[LEGIBLE_FACT_SAMPLE]);
}

/* Writes digits / 10^decimals, without the zeros that would end its fraction. */
static void write_fixed(char *text, uint64_t digits, int decimals) {
  for (; decimals > 0 && digits % 10 == 0; decimals--) digits /= 10;
  char backwards[NUMBER_SIZE];
  int size = 0;
  for (int column = 0; digits || column <= decimals; column++, digits /= 10) {
    if (column == decimals && decimals) backwards[size++] = '.';
    backwards[size++] = (char)('0' + digits % 10);
  }
  while (size) *text++ = backwards[--size];
  *text = '\0';
}

/* The same text as below, in integers and ten times as fast, for the sizes that "%g" writes with no exponent.
 * The value times 10^decimals is mantissa * 5^decimals / 2^shift. The nearest integer to that reads back as
 * the value if it is within half a unit of the mantissa. Under a power of two that unit is halved, so those
 * values are left to strtod() unless the digits are exact. */
static bool write_usual(char *text, double value) {
  __extension__ typedef unsigned __int128 two_words;
  static const double tens[] = {1e-4, 1e-3, 1e-2, 1e-1, 1e0,  1e1,  1e2,  1e3,  1e4, 1e5,
                                1e6,  1e7,  1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14};
  if (!(value >= tens[0] && value < 1e14)) return false;
  int exponent;
  int decimals = 18; /* for 15 digits */
  const uint64_t mantissa = (uint64_t)(frexp(value, &exponent) * 0x1p53);
  const bool is_power_of_two = mantissa == UINT64_C(1) << 52;
  while (value >= tens[19 - decimals]) decimals--;
  uint64_t fives = 1;
  for (int i = 0; i < decimals; i++) fives *= 5;
  for (const int most = decimals + 2; decimals <= most; decimals++, fives *= 5) {
    const int shift = 53 - exponent - decimals;
    const two_words exact = (two_words)mantissa * fives;
    const two_words half = (two_words)1 << (shift - 1);
    const bool is_odd = exact >> shift & 1;
    const two_words rounded = (exact + half - 1 + is_odd) >> shift; /* a tie goes to the even one */
    const two_words restored = rounded << shift;
    const two_words error = restored > exact ? restored - exact : exact - restored;
    if (error && is_power_of_two) return false;
    if (2 * error > fives) continue;
    write_fixed(text, (uint64_t)rounded, decimals);
    return true;
  }
  return false;
}

const char *round_trip(char text[NUMBER_SIZE], double value) {
  *text = '-';
  if (value == 0) {
    memcpy(text + (signbit(value) != 0), "0", sizeof "0");
    return text;
  }
  if (write_usual(text + (value < 0), fabs(value))) return text;
  for (int digits = 15; digits <= 17; digits++) {
    snprintf(text, NUMBER_SIZE, "%.*g", digits, value);
    if (strtod(text, NULL) == value) break;
  }
  return text;
}

const char *metric_for_people(char text[NUMBER_SIZE], const result *r, int metric) {
  char number[NUMBER_SIZE];
  if (!has_metric(r, metric)) return "-";
  if (about_metric(metric)->is_count)
    grouped(number, r->of[metric].count);
  else
    snprintf(number, sizeof number, fabs(r->of[metric].value) < 1e9 ? "%.6f" : "%.6g", r->of[metric].value);
  static const char *const marks[] = {[LEGIBLE_IS_EXACT] = "",
                                      [LEGIBLE_IS_LOWER_BOUND] = ">= ",
                                      [LEGIBLE_IS_UPPER_BOUND] = "<= ",
                                      [LEGIBLE_IS_ESTIMATE] = "~ ",
                                      [LEGIBLE_IS_MISSING] = ""};
  const int size = snprintf(text, NUMBER_SIZE, "%s%.40s", marks[r->of[metric].accuracy], number);
  if (!isnan(r->of[metric].error))
    snprintf(text + size, (size_t)(NUMBER_SIZE - size), " +- %.6f", r->of[metric].error);
  return text;
}

const char *metric_for_programs(char text[NUMBER_SIZE], const result *r, int metric) {
  if (!has_metric(r, metric)) return "";
  if (!about_metric(metric)->is_count) return round_trip(text, r->of[metric].value);
  snprintf(text, NUMBER_SIZE, "%" PRId64, r->of[metric].count);
  return text;
}
