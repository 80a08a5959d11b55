#include "read/rows.h"

/* In a delimited table an id may start with '#', as hashtags do. */
bool lg_is_comment(const char *line, char delimiter) {
  if (*line != '#' && *line != '%') return false;
  return delimiter == ' ' || line[1] == ' ' || line[1] == line[0] ||
         !memchr(line, delimiter, strcspn(line, "\n"));
}

static bool is_padding(char c, char delimiter) {
  return c == ' ' || (c == '\t' && delimiter != '\t');
}

static const char *field_end(const char *at, char delimiter) {
  const char other = delimiter == ' ' ? '\t' : '\n';
  while (*at && *at != delimiter && *at != other && *at != '\n') at++;
  return at;
}

static legible_status take_quoted(rows *t, slice *field, bool *has_quotes) {
  const char *start = t->at + 1, *end = start;
  for (; (end = strchr(end, '"')) && end[1] == '"'; end += 2) *has_quotes = true;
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
  for (slice *field = t->fields; field < t->fields + t->count; field++) {
    const char *start = to;
    for (size_t i = 0; i < field->size; i++) {
      *to++ = field->at[i];
      i += field->at[i] == '"' && i + 1 < field->size && field->at[i + 1] == '"';
    }
    *field = slice_between(start, to);
  }
  return LEGIBLE_OK;
}

/* Nearly every row of a large table has a few fields, none quoted, padded or empty. False for any other. */
static bool split_plain_row(rows *t) {
  const char *at = t->reader->at = t->at, delimiter = t->delimiter;
  for (size_t count = 0; count < t->capacity; at++) {
    const char *start = at;
    while ((signed char)*at > '"' && *at != delimiter) at++;
    if (at == start || (*at != '\n' && *at != delimiter)) return false;
    t->fields[count++] = slice_between(start, at);
    if (*at != '\n') continue;
    t->count = count;
    t->at = at + 1;
    return true;
  }
  return false;
}

legible_status lg_split_row(rows *t) {
  const char *row = t->reader->at = t->at;
  bool has_quotes = false;
  size_t count = 0;
  t->count = 0;
  for (bool more = true; more;) {
    if (count == MOST_COLUMNS) return REFUSE(t->reader, "the columns are over the limit of %d", MOST_COLUMNS);
    RESERVE(t->fields, t->capacity, count + 1);
    slice *field = &t->fields[count++];
    while (is_padding(*t->at, t->delimiter)) t->at++;
    if (*t->at == '"') {
      TRY(take_quoted(t, field, &has_quotes));
    } else {
      const char *start = t->at;
      t->at = field_end(start, t->delimiter);
      *field = trimmed(slice_between(start, t->at));
    }
    if (field->size) t->count = count;
    more = *t->at && *t->at != '\n';
    t->at += *t->at != '\0';
  }
  return has_quotes ? undouble_quotes(t, row) : LEGIBLE_OK;
}

legible_status lg_next_row(rows *t) {
  for (t->count = 0; *t->at && t->count == 0;) {
    if (lg_is_comment(t->at, t->delimiter))
      next_line(&t->at);
    else if (!split_plain_row(t))
      TRY(lg_split_row(t));
  }
  return LEGIBLE_OK;
}
