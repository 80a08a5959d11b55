/* Writes the files of --per-node, --per-edge, --per-crossing, --per-fault and --report. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "cli/run.h"
#include "cli/terminal.h"

static bool check_write(const run *r, size_t file, bool written) {
  if (written) return true;
  char message[200];
  snprintf(message, sizeof message, "cannot write: %s", strerror(errno));
  say(r->settings->outputs[file], message);
  return false;
}

bool open_files(run *r) {
  for (size_t i = 0; i < OUTPUT_FILES; i++)
    if (r->settings->outputs[i] && !check_write(r, i, open_output(&r->files[i], r->settings->outputs[i])))
      return false;
  return true;
}

static legible_status find_details(const run *r, legible_context *context, detailed_layout *v) {
  const double *xy = legible_layout_positions(v->layout);
  legible_status status = LEGIBLE_OK;
  if (r->files[PER_CROSSING].stream)
    status = legible_list_crossings(context, xy, &v->crossings, &v->crossing_count);
  /* If --metrics has none of the six counts, all are listed. */
  const uint64_t chosen = legible_chosen_metrics(context);
  if (status == LEGIBLE_OK && r->files[PER_FAULT].stream)
    status = legible_list_faults(context, xy, chosen & LEGIBLE_FAULT_METRICS ? chosen : LEGIBLE_FAULT_METRICS,
                                 &v->faults, &v->fault_count);
  for (int detail = 0; detail < DETAILS && status == LEGIBLE_OK; detail++) {
    const table_kind kind = table_of(detail);
    if (!r->files[kind].stream || !(r->details_written >> detail & 1)) continue;
    v->detail[detail] = calloc(row_count(v, kind) + 1, sizeof(double));
    status = v->detail[detail] ? legible_details(context, xy, (legible_detail)detail, v->detail[detail])
                               : LEGIBLE_NO_MEMORY;
  }
  return status;
}

static bool write_tables(run *r, const detailed_layout *v) {
  hide_progress();
  for (table_kind i = 0; i < TABLE_KINDS; i++) {
    if (!r->files[i].stream) continue;
    if (!r->has_header[i]) write_detail_header(r->files[i].stream, i, v);
    r->has_header[i] = true;
    if (!write_detail_rows(r->files[i].stream, i, v)) return false;
    flush_output(&r->files[i]); /* so that no note lands in the middle of a row */
  }
  return true;
}

/* A picture has more columns. The header is written before the later inputs are read, so with several inputs
 * this goes by their looks, which do not depend on their order. */
static bool has_picture(const settings *s, const legible_layout *first) {
  if (s->input_count == 1) return legible_layout_traits(first) & LEGIBLE_IS_PICTURE;
  bool found = false;
  for (size_t i = 0; i < s->input_count && !found; i++) found = looks_like_svg(s->inputs[i]);
  return found;
}

legible_status add_to_files(run *r, legible_context *context, const legible_layout *layout, size_t input) {
  bool has_files = false;
  for (size_t i = 0; i < OUTPUT_FILES; i++) has_files |= r->files[i].stream != NULL;
  if (!has_files || r->settings->is_study) return LEGIBLE_OK; /* and other threads may be here too */
  detailed_layout v = {r->settings->inputs[input],
                       r->settings->input_count > 1,
                       layout,
                       legible_layout_node_count(layout),
                       (size_t)legible_get(context, LEGIBLE_FACT_EDGES),
                       legible_edges(context)};
  v.names = names_in(layout, keeps_shapes(r->settings));
  if (!r->details_written) r->details_written = r->settings->chosen[has_picture(r->settings, layout)].details;
  legible_status status = find_details(r, context, &v);
  if (status == LEGIBLE_OK && r->files[REPORT_FILE].stream)
    status = legible_report_add_layout(r->report, context, layout, v.name);
  if (status == LEGIBLE_OK && !write_tables(r, &v)) status = LEGIBLE_NO_MEMORY;
  for (int detail = 0; detail < DETAILS; detail++) free(v.detail[detail]);
  return status;
}

static bool write_report(const run *r, const char *page) {
  if (page)
    fputs(page, r->files[REPORT_FILE].stream);
  else
    say(r->settings->outputs[REPORT_FILE], "out of memory");
  return page != NULL;
}

/* No file gets its name until all are complete. */
bool publish_files(run *r, const char *page) {
  if (r->files[REPORT_FILE].stream && !write_report(r, page)) return false;
  for (size_t i = 0; i < OUTPUT_FILES; i++)
    if (!check_write(r, i, finish_output(&r->files[i]))) return false;
  for (size_t i = 0; i < OUTPUT_FILES; i++)
    if (!check_write(r, i, publish_output(&r->files[i]))) return false;
  return true;
}
