/* Adjacency lists, adjacency matrices, and arrays of 2 x m ends. */
#include "read/formats/table/adjacency.h"

#include <math.h>
#include <stdlib.h>

#include "read/formats/formats.h"

enum { CORNER = 24 };     /* so many rows and columns of a matrix are looked at first */
enum { WIDEST_LIST = 8 }; /* of a square table that is taken for edges and their weights */

static legible_status with_rows(reader *r, legible_status (*read)(rows *)) {
  table t;
  legible_status status = lg_open_rows(&t, r);
  if (status == LEGIBLE_OK) status = read(&t.rows);
  lg_close_table(&t);
  return status;
}

/* ---- Lists: a node, and then its neighbours ---- */

static legible_status read_lists(rows *row) {
  reader *r = row->reader;
  row->is_peeking = false;
  if (is_set_to(r->layout, SET_HEADER, "edges|both")) TRY(lg_next_row(row));
  for (;;) {
    TRY(lg_next_row(row));
    if (row->count == 0) return LEGIBLE_OK;
    slice node = field_at(row, 0);
    uint32_t name;
    if (!node.at) return REFUSE(r, "a row of the adjacency list has no node");
    node.size -= node.size > 1 && node.at[node.size - 1] == ':';
    TRY(lg_intern_id(r, node, &name));
    for (size_t i = 1; i < row->count; i++) {
      const slice neighbour = row->fields[i];
      if (neighbour.size && *neighbour.at == '{')
        return REFUSE(r,
                      "an adjacency list with attributes, as NetworkX's multiline one, is not read: save it "
                      "with write_edgelist()");
      if (neighbour.size) TRY(lg_add_edge(r, node, neighbour));
    }
  }
}

legible_status lg_read_adjacency_list(reader *r) {
  return with_rows(r, read_lists);
}

/* ---- Two rows: the sources, and the targets ---- */

static legible_status pass_default_names(rows *row, size_t row_count) {
  row_sample all;
  TRY(lg_sample_rows(row, &all));
  const char *start = row->at;
  TRY(lg_next_row(row));
  if (all.count != row_count + 1 || !lg_has_default_names(row, 0)) row->at = start;
  return LEGIBLE_OK;
}

static legible_status read_two_rows(rows *row) {
  reader *r = row->reader;
  name_list *links = &r->layout->links;
  TRY(pass_default_names(row, 2));
  row->is_peeking = false;
  for (int end = 0; end < 2; end++) {
    TRY(lg_next_row(row));
    if (end == 1 && 2 * row->count != links->count)
      return REFUSE(r, "a 2 x m array needs two rows with as many columns");
    for (size_t i = 0; i < row->count; i++) {
      uint32_t name;
      TRY(lg_intern_id(r, row->fields[i], &name));
      if (end == 0) TRY(lg_add_named_edge(r, name, name));
      links->items[2 * i + 1] = name;
    }
  }
  TRY(lg_next_row(row));
  return row->count ? REFUSE(r, "a 2 x m array has only two rows") : LEGIBLE_OK;
}

legible_status lg_read_two_rows(reader *r) {
  return with_rows(r, read_two_rows);
}

/* ---- Matrices ---- */

typedef struct {
  size_t order; /* 0 if the table cannot be a matrix */
  bool has_header, has_row_labels;
  bool is_named;  /* the header's labels are the nodes' ids */
  bool is_likely; /* its rows and columns have the same labels, or its numbers are those of a graph */
  bool is_sparse,
      may_be_list; /* over a third is 0; it is not, and its few rows each start with two whole numbers */
} matrix_shape;

static bool parse_cell(slice field, double *value) {
  decimal_mark mark;
  *value = is_one_of(field, "na") ? NAN : (double)is_one_of(field, "true");
  return !field.size || is_one_of(field, "true|false|na") || lg_parse_written(field, NO_MARK, value, &mark);
}

static void judge_cells(double cells[CORNER][CORNER], size_t size, matrix_shape *m) {
  bool is_binary = true, is_symmetric = true, has_no_loops = true, has_ends = true;
  size_t zeros = 0;
  for (size_t i = 0; i < size; i++)
    for (size_t k = 0; k < size; k++) {
      is_binary &= cells[i][k] == 0 || cells[i][k] == 1;
      is_symmetric &= cells[i][k] == cells[k][i];
      has_no_loops &= i != k || cells[i][k] == 0;
      has_ends &= k > 1 || cells[i][k] == floor(fabs(cells[i][k]));
      zeros += cells[i][k] == 0;
    }
  m->is_sparse = 3 * zeros > size * size;
  m->may_be_list = has_ends && !m->is_sparse && size <= WIDEST_LIST;
  if (m->has_row_labels && !m->has_header)
    m->is_likely = has_no_loops && (is_binary || is_symmetric);
  else /* a few edges in order are symmetric by chance */
    m->is_likely =
        is_binary || has_no_loops || (is_symmetric && (size > 4 || m->has_header || !m->may_be_list));
}

/* Whether as many rows follow as a square needs, as far as the window shows. */
static bool has_rows_for(const rows *row, size_t order) {
  size_t count = 0;
  for (const char *at = row->at; *at && count <= order;) {
    const slice line = next_line(&at);
    count += trimmed(line).size && !lg_is_comment(line.at, row->delimiter);
  }
  return row->reader->file.more ? count <= order : count == order;
}

/* Tries one reading of the rows below `header`, which may be empty. */
static legible_status try_matrix(rows *row, const rows *header, matrix_shape *m) {
  double cells[CORNER][CORNER];
  const size_t size = MIN(m->order, CORNER), first_label = header->count - (m->has_header ? m->order : 0);
  if (m->order < 2 || !has_rows_for(row, m->order)) {
    m->order = 0;
    return LEGIBLE_OK;
  }
  bool fits = true,
       labels_agree = m->has_header && m->has_row_labels && !(first_label && is_number(header->fields[0]));
  for (size_t i = 0; i < size && fits; i++) {
    TRY(lg_next_row(row));
    labels_agree = labels_agree && row->count && same_text(row->fields[0], header->fields[first_label + i]);
    for (size_t k = 0; k < i && labels_agree && !first_label; k++)
      labels_agree = !same_text(row->fields[0], header->fields[k]);
    /* Only a corner sets the header apart from a row of data, so only below one may rows end early. */
    fits =
        row->count == m->order + m->has_row_labels || (labels_agree && first_label && row->count <= m->order);
    for (size_t k = 0; k < size && fits; k++) {
      fits = parse_cell(field_at(row, m->has_row_labels + k), &cells[i][k]);
      if (!isfinite(cells[i][k])) cells[i][k] = 0;
    }
  }
  const bool are_default = m->has_header && lg_has_default_names(header, first_label);
  const bool are_words = m->has_header && !m->has_row_labels && !is_number(header->fields[0]);
  fits &= !m->has_header || labels_agree || are_default || are_words;
  m->is_named = m->has_header && (labels_agree || !are_default);
  if (fits && m->order > 2) judge_cells(cells, size, m);
  m->is_likely |= fits && labels_agree;
  if (!fits || (m->has_row_labels && !m->has_header && !m->is_likely)) m->order = 0;
  return LEGIBLE_OK;
}

/* Leaves the rows where they were. */
static legible_status find_matrix(rows *row, matrix_shape *best) {
  const char *start = row->at;
  rows header = {row->reader, start, row->delimiter, .is_peeking = true};
  legible_status status = lg_next_row(&header);
  const size_t width = header.count;
  const matrix_shape shapes[] = {{width - (width > 0), true, true},
                                 {width, true, true},
                                 {width, false, false},
                                 {width, true, false},
                                 {width - (width > 0), false, true}};
  *best = (matrix_shape){0};
  for (size_t i = 0; i < LENGTH(shapes) && status == LEGIBLE_OK && !best->is_likely; i++) {
    matrix_shape m = shapes[i];
    row->at = m.has_header ? header.at : start;
    status = try_matrix(row, &header, &m);
    if (m.is_likely || !best->order) *best = m;
  }
  free(header.fields);
  free(header.unquoted.bytes);
  row->at = start;
  return status;
}

/* Its labels are the first names, so a label's name is its place. */
static legible_status read_labels(rows *row, const matrix_shape *m) {
  reader *r = row->reader;
  TRY(lg_next_row(row));
  for (size_t i = 0; m->is_named && i < m->order; i++) {
    const slice label = row->fields[row->count - m->order + i];
    uint32_t name;
    TRY(lg_intern_id(r, label, &name));
    if (name != i) return REFUSE(r, "two columns of the adjacency matrix are called \"%.*s\"", SHOWN(label));
  }
  return LEGIBLE_OK;
}

static legible_status read_cells(const rows *row, const matrix_shape *m, uint32_t node) {
  reader *r = row->reader;
  const bool is_labelled = m->is_named && m->has_row_labels;
  if (row->count > m->order + m->has_row_labels ||
      (!is_labelled && row->count < m->order + m->has_row_labels))
    return REFUSE(
        r, "a row of the adjacency matrix should have %zu entries; for an edge list, give --edge-format list",
        m->order);
  if (is_labelled && !same_text(row->fields[0], name_of(&r->layout->names, node)))
    return REFUSE(r, "the adjacency matrix has its rows in another order than its columns");
  for (uint32_t column = 0; column < m->order; column++) {
    const slice field = field_at(row, m->has_row_labels + column);
    double value = 0;
    if (!spells(field, "0") && !parse_cell(field, &value))
      return REFUSE(r, "the adjacency matrix has \"%.*s\" where a number should be", SHOWN(field));
    if (is_edge_cell(r, value))
      TRY(m->is_named ? lg_add_named_edge(r, node, column) : lg_add_numbered_edge(r, node, column));
  }
  return LEGIBLE_OK;
}

static legible_status read_matrix(rows *row) {
  reader *r = row->reader;
  matrix_shape m;
  TRY(find_matrix(row, &m));
  r->file.at = NULL;
  if (m.order == 0) return REFUSE(r, "this is not a square matrix of numbers");
  if (m.has_row_labels && !m.has_header)
    return REFUSE(r,
                  "the adjacency matrix names its rows but not its columns: save it with both or neither, or "
                  "for an edge list, give --edge-format list");
  row->is_peeking = false;
  if (m.has_header) TRY(read_labels(row, &m));
  for (uint32_t node = 0; node <= m.order; node++) {
    TRY(lg_next_row(row));
    if ((row->count == 0) != (node == m.order))
      return REFUSE(r, "the adjacency matrix should have %zu rows; for an edge list, give --edge-format list",
                    m.order);
    if (row->count) TRY(read_cells(row, &m, node));
  }
  if (!m.is_named) declare_places(r, m.order, 0);
  return LEGIBLE_OK;
}

legible_status lg_read_adjacency_matrix(reader *r) {
  return with_rows(r, read_matrix);
}

/* ---- Telling them from edge lists ---- */

static legible_status are_wide_rows_of_ids(rows *row, bool *found) {
  uint64_t whole;
  *found = true;
  for (int i = 0; i < 2; i++) {
    TRY(lg_next_row(row));
    *found &= row->count > 3;
    for (size_t k = 0; k < row->count && *found; k++) *found = lg_parse_whole(row->fields[k], &whole);
  }
  return LEGIBLE_OK;
}

static legible_status recognise(rows *row, parser **found) {
  reader *r = row->reader;
  matrix_shape m;
  row_sample all;
  bool is_wide;
  TRY(find_matrix(row, &m));
  r->file.at = NULL;
  if (m.is_likely) {
    if ((m.order == 3 || m.may_be_list) && !m.is_named && !m.has_row_labels)
      NOTE(
          r,
          "the square table was read as an adjacency matrix: if its rows are edges, give --edge-format list");
    *found = lg_read_adjacency_matrix;
    return LEGIBLE_OK;
  }
  if (m.order > 3 && !m.is_named && !m.may_be_list)
    return REFUSE(r, "the table is square: give --edge-format adjacency-matrix, or --edge-format list");
  if ((m.order > 3 || m.is_sparse) && !m.is_named)
    NOTE(r,
         "each row of the square table was read as an edge: if it is a matrix, give --edge-format "
         "adjacency-matrix");
  const char *start = row->at;
  TRY(pass_default_names(row, 2));
  r->layout->edge_list.has_column_numbers = row->at != start;
  TRY(lg_sample_rows(row, &all));
  if (!all.is_whole || all.least_width != all.greatest_width || all.least_width <= all.count + 1)
    return LEGIBLE_OK;
  TRY(are_wide_rows_of_ids(row, &is_wide));
  r->file.at = NULL;
  if (is_wide && all.count > 2)
    return REFUSE(r,
                  "there are more columns than rows: turn the array round if each column is an edge, or give "
                  "--edge-format list");
  if (is_wide)
    NOTE(r, "each column of the two rows was read as an edge: if each row is one, give --edge-format list");
  r->layout->edge_list.is_two_by_four = is_wide && all.count == 2 && all.least_width == 4;
  *found = is_wide ? lg_read_two_rows : NULL;
  return LEGIBLE_OK;
}

/* NetworkX starts an adjacency list with the command line and then the time. */
static bool is_networkx_list(const char *at) {
  return *at == '#' && next_line(&at).size && begins_with(at, "# gmt ");
}

legible_status lg_recognise_adjacency(reader *r, parser **found) {
  TRY(lg_show_first_lines(r));
  *found = is_networkx_list(r->file.text)                                    ? lg_read_adjacency_list
           : lg_is_metis((slice){r->file.text, r->file.size}, !r->file.more) ? lg_read_metis
                                                                             : NULL;
  if (*found) return LEGIBLE_OK;
  table t;
  legible_status status = lg_open_rows(&t, r);
  if (status == LEGIBLE_OK) status = recognise(&t.rows, found);
  lg_close_table(&t);
  /* A row that does not split this way may do so under its header's delimiter, or is a fault for later. */
  if (status != LEGIBLE_BAD_INPUT || !r->file.at) return status;
  r->layout->log.error[0] = '\0';
  return LEGIBLE_OK;
}
