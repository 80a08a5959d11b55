/* The CSV files of --per-node and --per-edge. */
#include "output/escape.h"
#include "output/view.h"

static void start_row(FILE *out, const layout_view *v, bool named) {
  if (!named) return;
  put_csv_field(out, v->name);
  fputc(',', out);
}

void write_node_header(FILE *out, bool named) {
  fprintf(out, "%sid,occlusions,smallest_angle\n", named ? "file," : "");
}

void write_node_rows(FILE *out, const layout_view *v, bool named) {
  for (size_t node = 0; node < v->node_count; node++) {
    char number[NUMBER_SIZE];
    const double angle = v->detail[LEGIBLE_PER_NODE_SMALLEST_ANGLE][node];
    start_row(out, v, named);
    put_csv_field(out, legible_layout_id(v->layout, node));
    fprintf(out, ",%.0f,%s\n", v->detail[LEGIBLE_PER_NODE_OCCLUSIONS][node],
            isnan(angle) ? "" : round_trip(number, angle));
  }
}

void write_edge_header(FILE *out, bool named) {
  fprintf(out, "%ssource,target,length,crossings\n", named ? "file," : "");
}

void write_edge_rows(FILE *out, const layout_view *v, bool named) {
  for (size_t edge = 0; edge < v->edge_count; edge++) {
    char number[NUMBER_SIZE];
    start_row(out, v, named);
    put_csv_field(out, end_id(v, edge, 0));
    fputc(',', out);
    put_csv_field(out, end_id(v, edge, 1));
    fprintf(out, ",%s,%.0f\n", round_trip(number, v->detail[LEGIBLE_PER_EDGE_LENGTH][edge]),
            v->detail[LEGIBLE_PER_EDGE_CROSSINGS][edge]);
  }
}
