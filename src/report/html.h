/* Writing HTML into memory. */
#pragma once

#include "base/grouped.h"
#include "report/view.h"

/* Returns false if out of memory. */
typedef bool html_writer(FILE *out, const void *data);

/* What a writer writes, under the C locale whatever the host's. NULL if out of memory; otherwise for free().
 */
char *lg_html_of(html_writer *write, const void *data);

/* Writes `text` so that it stays text, between two parts that are markup. */
void lg_put_text(FILE *out, const char *before, const char *text, const char *after);

/* Its text, or else its id, or else its number. */
static inline const char *node_name(char number[NUMBER_SIZE], const layout_view *v, uint32_t node) {
  const char *text = seen_text(v->looks, (legible_part){LEGIBLE_KIND_NODE, node});
  if (text) return text;
  if (v->ids && v->ids[node]) return v->ids[node];
  snprintf(number, NUMBER_SIZE, "%" PRIu32, node);
  return number;
}

void lg_put_edge_name(FILE *out, const layout_view *v, uint32_t route);

/* For put_part() and put_fault(). */
part_names lg_names_in(const layout_view *v);
