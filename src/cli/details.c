/* The files of --per-node, --per-edge and --report. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "cli/run.h"
#include "cli/terminal.h"
#include "output/report.h"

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
  const bool named = r->settings->input_count > 1;
  if (r->files[NODE_FILE].stream) write_node_header(r->files[NODE_FILE].stream, named);
  if (r->files[EDGE_FILE].stream) write_edge_header(r->files[EDGE_FILE].stream, named);
  return true;
}

static legible_status write_view(run *r, legible_context *context, layout_view *v) {
  FILE *nodes = r->files[NODE_FILE].stream, *edges = r->files[EDGE_FILE].stream,
       *page = r->files[REPORT_FILE].stream;
  for (int detail = 0; detail < DETAILS; detail++) {
    const bool of_edges = detail >= LEGIBLE_PER_EDGE_LENGTH;
    if (!page && !(of_edges ? edges : nodes)) continue;
    v->detail[detail] = calloc((of_edges ? v->edge_count : v->node_count) + 1, sizeof(double));
    if (!v->detail[detail]) return LEGIBLE_NO_MEMORY;
    const legible_status status = legible_details(context, v->xy, (legible_detail)detail, v->detail[detail]);
    if (status != LEGIBLE_OK) return status;
  }
  if (page) r->sections[v->result->input] = report_section(v);
  if (page && !r->sections[v->result->input]) return LEGIBLE_NO_MEMORY;
  if (nodes) write_node_rows(nodes, v, r->settings->input_count > 1);
  if (edges) write_edge_rows(edges, v, r->settings->input_count > 1);
  return LEGIBLE_OK;
}

legible_status add_to_files(run *r, legible_context *context, const legible_layout *layout,
                            const result *scored) {
  layout_view v = {.name = r->settings->inputs[scored->input],
                   .result = scored,
                   .layout = layout,
                   .node_count = legible_layout_node_count(layout),
                   .edge_count = (size_t)scored->fact[LEGIBLE_FACT_EDGES],
                   .xy = legible_layout_positions(layout),
                   .radii = r->settings->radii_from_file ? legible_layout_radii(layout) : NULL,
                   .ends = legible_edges(context)};
  const legible_status status = write_view(r, context, &v);
  for (int detail = 0; detail < DETAILS; detail++) free(v.detail[detail]);
  return status;
}

/* No file gets its name until all are complete. */
bool publish_files(run *r, const result_table *table) {
  if (r->files[REPORT_FILE].stream) write_report(r->files[REPORT_FILE].stream, table, r->sections);
  for (size_t i = 0; i < OUTPUT_FILES; i++)
    if (!check_write(r, i, finish_output(&r->files[i]))) return false;
  for (size_t i = 0; i < OUTPUT_FILES; i++)
    if (!check_write(r, i, publish_output(&r->files[i]))) return false;
  return true;
}
