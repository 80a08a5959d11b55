/* What the WebAssembly module needs beside the library: its tables as JSON, and the two calls of the C
 * library that would otherwise have to be imported from the host. */
#include <legible/legible.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "core/error.h"

char *getenv(const char *name) {
  (void)name;
  return NULL;
}

/* Only progress and the choice of a GPU depend on the time. */
int clock_gettime(clockid_t clock, struct timespec *now) {
  (void)clock;
  *now = (struct timespec){0};
  return 0;
}

typedef struct {
  char *text;
  size_t used, size;
} json_text;

static PRINTF_LIKE(2) void put(json_text *to, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  if (to->used < to->size)
    to->used += (size_t)vsnprintf(to->text + to->used, to->size - to->used, format, arguments);
  va_end(arguments);
}

static void put_metrics(json_text *to) {
  for (legible_metric metric = 0; legible_about_metric(metric); metric++) {
    const legible_metric_info *about = legible_about_metric(metric);
    put(to,
        "%s{\"key\": \"%s\", \"title\": \"%s\", \"isCount\": %d, \"lowerIsBetter\": %d, \"isDefault\": %d, "
        "\"isForDiagrams\": %d, \"canBeSampled\": %d}",
        metric ? "," : "", about->key, about->title, about->is_count, about->lower_is_better,
        about->is_default, about->is_for_diagrams, about->can_be_sampled);
  }
}

static void put_details(json_text *to) {
  for (legible_detail detail = 0; legible_about_detail(detail); detail++) {
    const legible_detail_info *about = legible_about_detail(detail);
    put(to, "%s{\"key\": \"%s\", \"isPerEdge\": %d, \"isCount\": %d}", detail ? "," : "", about->key,
        about->is_per_edge, about->is_count);
  }
}

static void put_options(json_text *to) {
  for (size_t i = 0; legible_about_option(i); i++) {
    const legible_option_info *about = legible_about_option(i);
    put(to,
        "%s{\"name\": \"%s\", \"number\": %d, \"section\": \"%s\", \"isSwitch\": %d, \"isChosenByZero\": %d, "
        "\"choices\": [",
        i ? "," : "", about->name, about->option, about->section ? about->section : "",
        about->kind == LEGIBLE_TAKES_NOTHING, about->usual == 0 && about->least > 0);
    for (size_t k = 0; about->choices && about->choices[k]; k++)
      put(to, "%s\"%s\"", k ? "," : "", about->choices[k]);
    put(to, "]}");
  }
}

/* No text in these tables needs an escape. Returns the size that was needed, or more if `size` is too small.
 */
size_t tables_as_json(char *text, size_t size) {
  json_text to = {text, 0, size};
  put(&to, "{\"version\": \"%s\", \"edgesFact\": %d, \"metrics\": [", legible_version(), LEGIBLE_FACT_EDGES);
  put_metrics(&to);
  put(&to, "], \"details\": [");
  put_details(&to);
  put(&to, "], \"options\": [");
  put_options(&to);
  put(&to, "]}");
  return to.used;
}
