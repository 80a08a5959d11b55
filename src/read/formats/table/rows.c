#include "read/formats/table/rows.h"

#include "read/formats/batch.h"

/* In a delimited table an id may start with '#', as hashtags do. */
bool lg_is_comment(const char *line, char delimiter) {
  if (*line != '#' && *line != '%') return false;
  return delimiter == ' ' || line[1] == ' ' || line[1] == line[0] ||
         !memchr(line, delimiter, strcspn(line, "\n"));
}

static const char *field_end(const char *at, char delimiter) {
  const char other = delimiter == ' ' ? '\t' : '\n';
  while (*at && *at != delimiter && *at != other && *at != '\n') at++;
  return at;
}

/* Python prints a tuple or a dictionary with blanks and commas inside, and NetworkX writes it unquoted. */
static const char *past_brackets(const char *at, char delimiter, size_t column) {
  const bool is_tuple = *at == '(' && delimiter == ' ', is_dictionary = *at == '{' && column >= 2;
  if (!is_tuple && !is_dictionary) return at;
  const char *line_end = at + strcspn(at, "\n");
  if (is_dictionary) return line_end[-1] == '}' && delimiter != '\t' ? line_end : at;
  for (const char *end = at; end < line_end; end++)
    if (*end == ')' && is_space(end[1] ? end[1] : ' ')) return end;
  return at;
}

/* Says in `*is_open` if the window ends before the field does. */
static legible_status take_quoted(rows *t, slice *field, bool *has_quotes, bool *is_open) {
  const char *start = t->at + 1, *end = start;
  for (end = strchr(end, '"'); end && end[1] == '"'; end = strchr(end + 2, '"')) *has_quotes = true;
  *is_open = !end && t->reader->file.more;
  if (*is_open) return LEGIBLE_OK;
  if (!end) return REFUSE(t->reader, "a quoted field starts here and never ends: is the file cut short?");
  *field = trimmed(slice_between(start, end));
  t->at = field_end(end + 1, t->delimiter);
  if (trimmed(slice_between(end + 1, t->at)).size)
    return REFUSE(t->reader, "a field goes on after its closing quote");
  return LEGIBLE_OK;
}

/* Rewrites the row's fields that hold doubled quotes. The room is reserved first, so nothing moves. */
static legible_status undouble_quotes(rows *t, const char *row) {
  RESERVE(t->unquoted.bytes, t->unquoted.capacity, (size_t)(t->at - row));
  char *to = t->unquoted.bytes;
  for (slice *field = t->row.fields; field < t->row.fields + t->row.count; field++) {
    const char *start = to;
    for (size_t i = 0; i < field->size; i++) {
      *to++ = field->at[i];
      i += field->at[i] == '"' && i + 1 < field->size && field->at[i + 1] == '"';
    }
    *field = slice_between(start, to);
  }
  return LEGIBLE_OK;
}

static legible_status split_row(rows *t, bool *is_open) {
  const char *row = t->at;
  t->reader->file.at = row;
  bool has_quotes = false;
  size_t count = 0;
  t->row.count = 0;
  for (bool more = true; more;) {
    if (count == MOST_COLUMNS) return REFUSE(t->reader, "the columns are over the limit of %d", MOST_COLUMNS);
    RESERVE(t->row.fields, t->capacity, count + 1);
    slice *field = &t->row.fields[count++];
    while (*t->at == ' ' || (*t->at == '\t' && t->delimiter != '\t')) t->at++;
    if (*t->at == '"') {
      TRY(take_quoted(t, field, &has_quotes, is_open));
      if (*is_open) return LEGIBLE_OK;
    } else {
      const char *start = t->at;
      t->at = field_end(past_brackets(start, t->delimiter, count - 1), t->delimiter);
      *field = trimmed(slice_between(start, t->at));
    }
    if (field->size) t->row.count = count;
    more = *t->at && *t->at != '\n';
    t->at += *t->at != '\0';
  }
  return has_quotes ? undouble_quotes(t, row) : LEGIBLE_OK;
}

static legible_status split_whole_row(rows *t) {
  for (const char *start = t->at;; t->at = start) {
    bool is_open = false;
    TRY(split_row(t, &is_open));
    if (!is_open) return LEGIBLE_OK;
    t->row.count = 0;
    t->at = t->reader->file.text + t->reader->file.size;
    if (t->is_peeking) return LEGIBLE_OK;
    TRY(lg_slide(&t->reader->file, &start));
  }
}

static bool could_be_a_row(const char *comment) {
  return comment[1] && !is_space(comment[1]) && comment[1] != comment[0] &&
         comment[strcspn(comment, "\"\n")] != '"';
}

legible_status lg_next_row(rows *t) {
  for (t->row.count = 0; t->row.count == 0;) {
    if (!*t->at && t->reader->file.more && !t->is_peeking) TRY(lg_slide(&t->reader->file, &t->at));
    if (!*t->at) break;
    t->is_commented = lg_is_comment(t->at, t->delimiter);
    if (t->is_commented && !(t->sees_commented && t->delimiter == ' ' && could_be_a_row(t->at)))
      next_line(&t->at);
    else
      TRY(split_whole_row(t));
  }
  return LEGIBLE_OK;
}

legible_status lg_split_line(rows *t, const char *at) {
  bool is_open = false;
  t->at = at;
  const legible_status status = split_row(t, &is_open);
  if (status == LEGIBLE_NO_MEMORY) return status;
  t->reader->input->log.error[0] = '\0';
  next_line(&at);
  if (status != LEGIBLE_OK || t->at != at) t->row.count = 0;
  t->at = at;
  return LEGIBLE_OK;
}

void lg_free_rows(rows *t) {
  free(t->row.fields);
  free(t->unquoted.bytes);
}

/* ---- Plain rows ---- */

typedef struct {
  char delimiter;
  size_t width;
  const size_t *columns;
} plain_shape;

static const char *next_line_start(const char *at, const char *end) {
  const char *found = memchr(at, '\n', (size_t)(end - at));
  return found ? found + 1 : NULL;
}

static inline const char *scan_id(const reader *r, const plain_shape *shape, const char *at, plain_id *id) {
  const char *start = at;
  uint64_t number = 0;
  at = scan_digits(at, r->file.text + r->file.size, &number);
  const size_t digits = (size_t)(at - start);
  while ((signed char)*at > '"' && *at != shape->delimiter) at++;
  const bool is_small =
      start + digits == at && digits <= 8 && number < SMALL_NUMBERS && (*start != '0' || digits == 1);
  *id = is_small ? (plain_id){(uint32_t)number, IS_NUMBER}
                 : (plain_id){(uint32_t)(start - r->file.text), (uint32_t)(at - start)};
  return at > start && *start != '(' ? at : NULL;
}

/* Where a field that ends at `at` is followed by what should follow it, returns the next field or row. */
static inline const char *end_field(const plain_shape *shape, size_t column, const char *at) {
  const bool is_last = column + 1 == shape->width;
  return at && *at == (is_last ? '\n' : shape->delimiter) ? at + 1 : NULL;
}

/* A dictionary may hold delimiters, and a row may be a comment. */
static inline bool is_plain_start(const plain_shape *shape, size_t column, const char *at) {
  if (column == 0 && (*at == '#' || *at == '%')) return false;
  return *at != '{' || column + 1 == shape->width;
}

static const char *scan_edge(const reader *r, const void *context, const char *at, plain_element *found) {
  const plain_shape *shape = context;
  start_plain_edge(found);
  for (size_t column = 0; at && column < shape->width; column++) {
    if (!is_plain_start(shape, column, at)) return NULL;
    plain_id unused;
    plain_id *id = &unused;
    if (column == shape->columns[0]) id = &found->ids[0];
    if (column == shape->columns[1]) id = &found->ids[1];
    at = end_field(shape, column, scan_id(r, shape, at, id));
  }
  return at;
}

static const char *scan_node(const reader *r, const void *context, const char *at, plain_element *found) {
  const plain_shape *shape = context;
  const char *end = r->file.text + r->file.size;
  plain_node *node = start_plain_node(found);
  for (size_t column = 0; at && column < shape->width; column++) {
    if (!is_plain_start(shape, column, at)) return NULL;
    plain_id unused;
    if (column == shape->columns[PLAIN_X])
      at = scan_plain_number(r, at, end, give_quantity(node, X));
    else if (column == shape->columns[PLAIN_Y])
      at = scan_plain_number(r, at, end, give_quantity(node, Y));
    else if (column == shape->columns[PLAIN_Z])
      at = lg_scan_real(at, end, give_quantity(node, Z));
    else
      at = scan_id(r, shape, at, column == shape->columns[PLAIN_ID] ? &found->ids[0] : &unused);
    at = end_field(shape, column, at);
  }
  return at;
}

/* Each role has a column of its own within the rows, though a node needs no id and no z. */
static bool are_apart(const size_t *columns, size_t count, size_t width) {
  for (size_t i = 0; i < count; i++) {
    const bool is_optional = count == PLAIN_ROLES && (i == PLAIN_ID || i == PLAIN_Z);
    if (is_optional && columns[i] == NO_COLUMN) continue;
    if (columns[i] >= width) return false;
    for (size_t k = 0; k < i; k++)
      if (columns[k] == columns[i]) return false;
  }
  return true;
}

legible_status lg_take_plain_rows(rows *t, size_t width, const size_t *columns, bool are_edges) {
  static const plain_syntax of_edges = {next_line_start, scan_edge};
  static const plain_syntax of_nodes = {next_line_start, scan_node};
  reader *r = t->reader;
  const plain_shape shape = {t->delimiter, width, columns};
  if (!are_apart(columns, are_edges ? 2 : PLAIN_ROLES, width)) return LEGIBLE_OK;
  return lg_take_plain_elements(r, &t->at, are_edges ? &of_edges : &of_nodes, &shape);
}
