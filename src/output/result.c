#include "output/result.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

const char *const method_names[3] = {"exact", "pairs", "strips"};
const char *const backend_names[3] = {"auto", "cpu", "cuda"};
const char *const reduce_names[3] = {"auto", "nccl", "host"};
const char *const orientation_names[3] = {"vertical", "horizontal", "both"};

bool is_lower_bound(const result *r) {
  return !isnan(r->fact[LEGIBLE_FACT_STRIP_WIDTH]);
}

bool is_sampled(const result *r) {
  return !isnan(r->fact[LEGIBLE_FACT_SAMPLE]);
}

const char *round_trip(char text[NUMBER_SIZE], double value) {
  for (int digits = 15; digits <= 17; digits++) {
    snprintf(text, NUMBER_SIZE, "%.*g", digits, value);
    if (strtod(text, NULL) == value) break;
  }
  return text;
}

const char *metric_for_people(char text[NUMBER_SIZE], const result *r, int metric) {
  char number[NUMBER_SIZE];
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
  if (!about_metric(metric)->is_count) return round_trip(text, r->of[metric].value);
  snprintf(text, NUMBER_SIZE, "%" PRId64, r->of[metric].count);
  return text;
}
