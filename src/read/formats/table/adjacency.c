/* Tables of a graph that are not lists of edges: adjacency lists, adjacency matrices, and 2 x m arrays. */
#include "read/formats/formats.h"
#include "read/formats/table/table.h"

enum { CORNER = 24 };     /* so many rows and columns of a matrix are looked at first */
enum { WIDEST_LIST = 8 }; /* of a square table that is taken for edges and their weights */

/* ---- Lists: a node, and then its neighbours ---- */

static legible_status read_lists(table *t) {
  reader *r = t->rows.reader;
  const table_row *row = &t->rows.row;
  lg_describe_table(t, "an adjacency list");
  if (!is_set_to(r->input, SET_HEADER, "edges|both")) t->rows.at = t->start;
  for (;;) {
    TRY(lg_next_row(&t->rows));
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
  return lg_with_table(r, NULL, "edges", read_lists);
}

/* ---- Two rows: the sources, and the targets ---- */

static bool has_row_above_two(const table *t) {
  return t->head.count == 3 && (t->top == 1 || t->has_default_names);
}

static legible_status read_two_rows(table *t) {
  reader *r = t->rows.reader;
  const table_row *row = &t->rows.row;
  name_list *links = &r->input->links;
  const size_t first = has_row_above_two(t) && t->has_row_names;
  lg_describe_table(t, "a row of sources and a row of targets");
  t->rows.at = t->start;
  if (has_row_above_two(t)) TRY(lg_next_row(&t->rows));
  for (int end = 0; end < 2; end++) {
    TRY(lg_next_row(&t->rows));
    if (end == 1 && 2 * (row->count - first) != links->count)
      return REFUSE(r, "a 2 x m array needs two rows with as many columns");
    for (size_t i = 0; i + first < row->count; i++) {
      uint32_t name;
      TRY(lg_intern_id(r, row->fields[i + first], &name));
      if (end == 0) TRY(lg_add_named_edge(r, name, name));
      links->items[2 * i + 1] = name;
    }
  }
  TRY(lg_next_row(&t->rows));
  return row->count ? REFUSE(r, "a 2 x m array has only two rows, below any header") : LEGIBLE_OK;
}

legible_status lg_read_two_rows(reader *r) {
  return lg_with_table(r, NULL, "edges", read_two_rows);
}

/* ---- Matrices ---- */

typedef struct {
  size_t order; /* 0 if the table cannot be a matrix */
  bool has_header, has_row_labels;
  bool is_named;    /* the header's labels are the nodes' ids */
  bool is_likely;   /* its rows and columns have the same labels, or its numbers are those of a graph */
  bool is_sparse;   /* over a third is 0 */
  bool may_be_list; /* it is not sparse, and its few rows each start with two whole numbers */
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

/* Whether the table has so many rows, as far as the window shows. */
static bool has_rows(const table *t, size_t wanted) {
  size_t count = 0;
  for (const char *at = t->start; *at && count <= wanted;) {
    const slice line = next_line(&at);
    count += trimmed(line).size && !lg_is_comment(line.at, t->rows.delimiter);
  }
  return t->rows.reader->file.more ? count <= wanted : count == wanted;
}

/* Fills in a shape, or returns false if the table cannot have it. */
static bool try_matrix(const table *t, matrix_shape *m) {
  const table_head *head = &t->head;
  double cells[CORNER][CORNER];
  const size_t size = MIN(m->order, CORNER), first_label = head->widths[0] - m->order;
  if (m->order < 2 || head->count < size + m->has_header) return false;
  bool labels_agree = m->has_header && m->has_row_labels && !(first_label && is_number(cell_at(head, 0, 0)));
  for (size_t i = 0, row = m->has_header; i < size; i++, row++) {
    labels_agree = labels_agree && same_text(cell_at(head, row, 0), cell_at(head, 0, first_label + i)) &&
                   (first_label || is_new_in_column(head, 1, row, 0));
    /* Only a corner sets the header apart from a row of data, so only below one may rows end early. */
    const bool ends_early = labels_agree && first_label && head->widths[row] <= m->order;
    if (head->widths[row] != m->order + m->has_row_labels && !ends_early) return false;
    for (size_t k = 0; k < size; k++) {
      if (!parse_cell(cell_at(head, row, m->has_row_labels + k), &cells[i][k])) return false;
      if (!isfinite(cells[i][k])) cells[i][k] = 0;
    }
  }
  const bool are_text = !m->has_row_labels && !is_number(cell_at(head, 0, 0));
  const bool are_default = t->has_default_names && first_label == t->has_row_names;
  if ((m->has_header && !labels_agree && !are_default && !are_text) || !has_rows(t, m->order + m->has_header))
    return false;
  m->is_named = m->has_header && (labels_agree || !are_default);
  if (m->order > 2) judge_cells(cells, size, m);
  m->is_likely |= labels_agree;
  return m->is_likely || m->has_header || !m->has_row_labels;
}

/* The first likely shape, or else the first possible one. */
static matrix_shape find_matrix(const table *t) {
  const size_t width = t->head.widths[0];
  const size_t narrower = width ? width - 1 : 0;
  matrix_shape shapes[] = {{narrower, .has_header = true, .has_row_labels = true},
                           {width, .has_header = true, .has_row_labels = true},
                           {width},
                           {width, .has_header = true},
                           {narrower, .has_row_labels = true}};
  matrix_shape best = {0};
  for (matrix_shape *m = shapes; m < shapes + LENGTH(shapes) && !best.is_likely; m++)
    if (try_matrix(t, m) && (m->is_likely || !best.order)) best = *m;
  return best;
}

/* Its labels are the first names, so a label's name is its index. */
static legible_status read_labels(reader *r, const table_row *row, const matrix_shape *m) {
  for (size_t i = 0; i < m->order; i++) {
    const slice label = row->fields[row->count - m->order + i];
    uint32_t name;
    TRY(lg_intern_id(r, label, &name));
    if (name != i) return REFUSE(r, "two columns of the adjacency matrix are called \"%.*s\"", SHOWN(label));
  }
  return LEGIBLE_OK;
}

static legible_status read_cells(reader *r, const table_row *row, const matrix_shape *m, uint32_t node) {
  const bool is_labelled = m->is_named && m->has_row_labels;
  if (row->count > m->order + m->has_row_labels ||
      (!is_labelled && row->count < m->order + m->has_row_labels))
    return REFUSE(
        r, "a row of the adjacency matrix should have %zu entries; for an edge list, give {edge-format list}",
        m->order);
  if (is_labelled && !same_text(row->fields[0], name_of(&r->input->names, node)))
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

static legible_status read_matrix(table *t) {
  reader *r = t->rows.reader;
  const table_row *row = &t->rows.row;
  const matrix_shape m = find_matrix(t);
  if (m.order == 0) return REFUSE(r, "this is not a square matrix of numbers");
  if (m.has_row_labels && !m.has_header)
    return REFUSE(r,
                  "the adjacency matrix names its rows but not its columns: save it with both or neither, or "
                  "for an edge list, give {edge-format list}");
  t->rows.at = t->start;
  if (m.has_header) TRY(lg_next_row(&t->rows));
  if (m.is_named && row->count < m.order) return REFUSE(r, "the adjacency matrix has too few labels");
  if (m.is_named) TRY(read_labels(r, row, &m));
  for (uint32_t node = 0; node <= m.order; node++) {
    TRY(lg_next_row(&t->rows));
    if ((row->count == 0) != (node == m.order))
      return REFUSE(r, "the adjacency matrix should have %zu rows; for an edge list, give {edge-format list}",
                    m.order);
    if (row->count) TRY(read_cells(r, row, &m, node));
  }
  if (!m.is_named) declare_indices(r, m.order, 0);
  lg_describe_table(t, "an adjacency matrix");
  lg_describe(r, m.is_named ? "with labels" : "without labels");
  return LEGIBLE_OK;
}

legible_status lg_read_adjacency_matrix(reader *r) {
  return lg_with_table(r, NULL, "edges", read_matrix);
}

/* ---- Telling them from edge lists ---- */

/* NetworkX starts an adjacency list with the command line and then the time. */
static bool is_networkx_list(const char *at) {
  return *at == '#' && next_line(&at).size && begins_with(at, "# gmt ");
}

/* Whether the table has whole numbers in more columns than rows. */
static bool is_wide_array(const table *t, size_t top) {
  const table_head *head = &t->head;
  const size_t first = top && t->has_row_names, width = common_width(head, top);
  if (!head->is_whole || head->count < top + 2 || width < first + MAX(head->count - top + 2, 5 - first))
    return false;
  for (size_t row = top; row < top + 2; row++)
    for (size_t column = first; column < head->rows[row].count; column++)
      if (!is_whole_number(cell_at(head, row, column))) return false;
  return true;
}

/* As edges, rows of only 0 and 1 would be among two nodes, and some of them self loops. */
static bool is_oblong_matrix(const table_head *head) {
  bool has_loops = false;
  for (const table_row *row = head->rows; row < head->rows + head->count; row++) {
    for (size_t i = 0; i < row->count; i++) {
      uint64_t whole;
      if (!lg_parse_whole(row->fields[i], &whole) || whole > 1) return false;
    }
    has_loops |= same_text(field_at(row, 0), field_at(row, 1));
  }
  return has_loops && head->count > 2 && common_width(head, 0) > 2;
}

/* The parser of a table that is clearly no list of edges, or NULL. */
static parser *clear_parser(const table *t, const matrix_shape *m, bool is_wide) {
  const window *file = &t->rows.reader->file;
  if (is_networkx_list(file->text)) return lg_read_adjacency_list;
  if (lg_is_metis((slice){file->text, file->size}, !file->more)) return lg_read_metis;
  if (m->is_likely) return lg_read_adjacency_matrix;
  if (is_wide && t->head.count == has_row_above_two(t) + 2U) return lg_read_two_rows;
  return NULL;
}

legible_status lg_recognise_adjacency(table *t) {
  reader *r = t->rows.reader;
  const matrix_shape m = find_matrix(t);
  const bool is_wide = !t->has_names && is_wide_array(t, has_row_above_two(t));
  t->other = clear_parser(t, &m, is_wide);
  if (t->other == lg_read_adjacency_matrix && (m.order == 3 || m.may_be_list) && !m.is_named &&
      !m.has_row_labels)
    DOUBT(r,
          "the square table was read as an adjacency matrix: if its rows are edges, give {edge-format list}");
  if (t->other) return LEGIBLE_OK;
  if (m.order > 3 && !m.is_named && !m.may_be_list)
    return REFUSE(r, "the table is square: give {edge-format adjacency-matrix}, or {edge-format list}");
  if (is_wide)
    return REFUSE(r,
                  "there are more columns than rows: turn the array round if each column is an edge, or give "
                  "{edge-format list}");
  if (is_oblong_matrix(&t->head))
    return REFUSE(r,
                  "this matrix of 0 and 1 is not square, and incidence and two-mode matrices are not read: "
                  "save the edges as a list, or if these are edges, give {edge-format list}");
  if ((m.order > 3 || m.is_sparse) && !m.is_named)
    DOUBT(r,
          "each row of the square table was read as an edge: if it is a matrix, give {edge-format "
          "adjacency-matrix}");
  return LEGIBLE_OK;
}
