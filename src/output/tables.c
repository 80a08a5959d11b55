#include "output/tables.h"

#include <math.h>

#include "output/escape.h"

void write_detail_header(FILE *out, table_kind kind, const detailed_layout *v) {
  static const char *const first_columns[TABLE_KINDS] = {
      "id", "source,target", "source1,target1,source2,target2,x,y,angle,touching,edge1,edge2", FAULT_COLUMNS};
  fprintf(out, "%s%s", v->shows_name ? "file," : "", first_columns[kind]);
  for (int detail = 0; detail < DETAILS; detail++)
    if (v->detail[detail] && table_of(detail) == kind) fprintf(out, ",%s", about_detail(detail)->key);
  fputc('\n', out);
}

static void put_number(FILE *out, double value) {
  char number[NUMBER_SIZE];
  fputc(',', out);
  if (!isnan(value)) fputs(round_trip(number, value), out);
}

static void put_ends(FILE *out, const detailed_layout *v, size_t edge) {
  put_csv_field(out, legible_layout_id(v->layout, v->ends[2 * edge]));
  fputc(',', out);
  put_csv_field(out, legible_layout_id(v->layout, v->ends[2 * edge + 1]));
}

static void put_crossing(FILE *out, const detailed_layout *v, const legible_crossing *c) {
  put_ends(out, v, c->first);
  fputc(',', out);
  put_ends(out, v, c->second);
  put_number(out, c->x);
  put_number(out, c->y);
  put_number(out, c->angle);
  fprintf(out, ",%d,%" PRIu32 ",%" PRIu32, c->is_touching, c->first, c->second);
}

bool write_detail_rows(FILE *out, table_kind kind, const detailed_layout *v) {
  if (kind == PER_FAULT)
    return write_fault_rows(out, v->shows_name ? v->name : NULL, v->names, v->faults, v->fault_count);
  for (size_t row = 0; row < row_count(v, kind); row++) {
    if (v->shows_name) {
      put_csv_field(out, v->name);
      fputc(',', out);
    }
    if (kind == PER_NODE) put_csv_field(out, legible_layout_id(v->layout, row));
    if (kind == PER_EDGE) put_ends(out, v, row);
    if (kind == PER_CROSSING) put_crossing(out, v, &v->crossings[row]);
    for (int detail = 0; detail < DETAILS; detail++)
      if (v->detail[detail] && table_of(detail) == kind) put_number(out, v->detail[detail][row]);
    fputc('\n', out);
  }
  return true;
}
