/* Matrix Market: a square matrix whose entries are the edges, and a dense one with a row for each node's
 * position. Nodes are numbered from 1, and dense matrices are stored column by column. */
#include <inttypes.h>
#include <stdlib.h>

#include "core/graph.h"
#include "read/formats/formats.h"

typedef struct {
  reader *reader;
  bool dense, symmetric, skew;
  uint64_t rows, columns, entries;
  uint64_t least, greatest; /* of the rows and columns of the entries so far */
} matrix;

/* Absent at the end of the file. */
static legible_status next_data_line(matrix *m, slice *line) {
  do {
    TRY(lg_next_line(&m->reader->file, line));
    *line = trimmed(*line);
  } while (line->at && (!line->size || *line->at == '%'));
  return LEGIBLE_OK;
}

static legible_status read_header(matrix *m) {
  reader *r = m->reader;
  slice line, tokens[5];
  TRY(lg_use_whole_lines(&r->file));
  do TRY(lg_next_line(&r->file, &line));
  while (line.at && !trimmed(line).size);
  for (size_t i = 0; i < LENGTH(tokens); i++) tokens[i] = next_word(&line);
  if (!is_one_of(tokens[0], "%%matrixmarket") || !is_one_of(tokens[1], "matrix") ||
      !is_one_of(tokens[2], "coordinate|array"))
    return REFUSE(r,
                  "the first line should be \"%%%%MatrixMarket matrix coordinate ...\" or \"... array ...\"");
  m->dense = is_one_of(tokens[2], "array");
  m->skew = is_one_of(tokens[4], "skew-symmetric");
  m->symmetric = m->skew || is_one_of(tokens[4], "symmetric|hermitian");

  TRY(next_data_line(m, &line));
  if (!lg_parse_count(next_word(&line), &m->rows) || !lg_parse_count(next_word(&line), &m->columns) ||
      (!m->dense && !lg_parse_count(next_word(&line), &m->entries)))
    return REFUSE(r, "the line that gives the size of the matrix is missing or not valid");
  if (m->rows > MOST_ITEMS || m->columns > MOST_ITEMS || m->entries > MOST_ITEMS)
    return REFUSE(r, "the size of the matrix is over the limit of %d", MOST_ITEMS);
  if (!m->dense) return LEGIBLE_OK;
  if (m->skew)
    m->entries = m->rows * (m->rows - 1) / 2; /* below the diagonal */
  else if (m->symmetric)
    m->entries = m->rows * (m->rows + 1) / 2; /* with the diagonal */
  else
    m->entries = m->rows * m->columns;
  return LEGIBLE_OK;
}

static legible_status next_entry(matrix *m, uint64_t index, slice *line) {
  TRY(next_data_line(m, line));
  if (line->at) return LEGIBLE_OK;
  return REFUSE(m->reader, "the file is cut short after %" PRIu64 " of %" PRIu64 " entries", index,
                m->entries);
}

static legible_status expect_end(matrix *m) {
  slice line;
  TRY(next_data_line(m, &line));
  if (!line.at) return LEGIBLE_OK;
  return REFUSE(m->reader, "there are more than the %" PRIu64 " entries declared", m->entries);
}

/* Some writers count from 0, against the standard. Their last row is then one less. */
static legible_status read_sparse_entry(matrix *m, slice line) {
  uint64_t row = 0;
  uint64_t column = 0;
  const bool are_counts = lg_parse_count(next_word(&line), &row) && lg_parse_count(next_word(&line), &column);
  m->least = MIN(m->least, MIN(row, column));
  m->greatest = MAX(m->greatest, MAX(row, column));
  if (!are_counts || m->greatest >= m->least + m->rows)
    return REFUSE(m->reader, "an entry needs a row and a column from 1 to %" PRIu64, m->rows);
  return lg_add_numbered_edge(m->reader, row, column);
}

/* Collections of test graphs pad such a matrix with zeros. It could as well be a bipartite graph, whose
 * layout has a position for each row and each column. */
static legible_status make_square(matrix *m) {
  reader *r = m->reader;
  if (m->dense || m->symmetric || r->wanted != EDGES_ONLY)
    return REFUSE(
        r, "the matrix is not square, so it is no graph; for a _coord file, give the matrix beside it");
  DOUBT(r,
        "the matrix is not square, and row k and column k were read as one node: if it is bipartite, list "
        "its edges");
  m->rows = m->columns = MAX(m->rows, m->columns);
  r->input->edge_list.needs_exact_count = true;
  return LEGIBLE_OK;
}

legible_status lg_read_mtx_edges(reader *r) {
  matrix m = {.reader = r, .least = 1};
  TRY(read_header(&m));
  if (m.rows != m.columns) TRY(make_square(&m));
  r->needs_companion = r->wanted == WHOLE_LAYOUT;
  for (uint64_t i = 0, row = 1 + m.skew, column = 1; i < m.entries; i++) {
    slice line;
    TRY(next_entry(&m, i, &line));
    if (!m.dense) {
      TRY(read_sparse_entry(&m, line));
      continue;
    }
    double real, imaginary;
    if (!lg_parse_real(next_word(&line), &real)) return REFUSE(r, "an entry is not a number");
    if (real != 0 || (lg_parse_real(next_word(&line), &imaginary) && imaginary != 0))
      TRY(lg_add_numbered_edge(r, row, column));
    row++;
    if (row > m.rows) {
      column++;
      row = m.symmetric ? column + m.skew : 1;
    }
  }
  declare_indices(r, m.rows, m.least);
  if (m.least == 0) NOTE(r, "the matrix counts its rows from 0, though Matrix Market counts from 1");
  return expect_end(&m);
}

/* The x of every node comes first, and waits for its y. A fault in either makes adding the node fail. */
static legible_status read_columns(matrix *m, double **xs, size_t *capacity) {
  reader *r = m->reader;
  for (uint64_t i = 0; i < m->entries; i++) {
    const uint64_t row = i % m->rows;
    const quantity q = (quantity)(i / m->rows);
    quantities f = {0};
    slice line;
    TRY(next_entry(m, i, &line));
    lg_take_quantity(r, &f, q, line);
    if (q == X && !f.fault[0]) {
      RESERVE(*xs, *capacity, row + 1);
      (*xs)[row] = f.of[X];
    } else if (q == Z) {
      r->raised_nodes += f.of[Z] != 0;
    } else {
      if (q == Y && *xs) set_quantity(&f, X, (*xs)[row]);
      TRY(lg_add_node(r, DECIMAL(row + 1), (slice){0}, &f));
    }
  }
  return expect_end(m);
}

legible_status lg_read_mtx_nodes(reader *r) {
  matrix m = {.reader = r};
  TRY(read_header(&m));
  if (!m.dense || m.symmetric || m.columns < 2 || m.columns > 3)
    return REFUSE(r, "positions should be a general array with 2 or 3 columns");
  double *xs = NULL;
  size_t capacity = 0;
  const legible_status status = read_columns(&m, &xs, &capacity);
  free(xs);
  return status;
}
