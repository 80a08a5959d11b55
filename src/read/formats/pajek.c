/* Pajek networks: vertices, then arcs and edges as pairs, as lists or as matrices. */
#include <inttypes.h>

#include "core/graph.h"
#include "read/formats/formats.h"

typedef enum { SKIPPED, VERTICES, PAIRS, LISTS, MATRIX } section;

typedef struct {
  reader *reader;
  section section;
  bool has_vertices, doubts_labels;
  bool in_other_object; /* a partition or the like, which has a *Vertices line of its own */
  uint64_t declared;
  uint64_t first_mode; /* a two-mode network's matrix has the first mode's rows, the other's columns */
  uint64_t cells;      /* of the matrix so far */
} pajek;

static bool starts_like_a_number(slice token) {
  return token.at && token.size && (!is_letter(*token.at) || is_one_of(token, "nan|inf|infinity"));
}

/* Pajek itself needs a label, but other writers leave it out. Two numbers can only be x and y. Three are x, y
 * and z if the first is a fraction and no shape follows, and otherwise start with the label. */
static bool has_label(pajek *p, slice line) {
  const input *in = p->reader->input;
  if (is_set_to(in, SET_X_COLUMN, "2|3")) {
    p->reader->settings_taken |= only(SET_X_COLUMN);
    return is_set_to(in, SET_X_COLUMN, "3");
  }
  line = trimmed(line);
  if (!line.size || *line.at == '"') return true;
  const slice first = next_word(&line);
  size_t numbers = 1;
  if (!is_number(first)) return true;
  slice next = next_word(&line);
  for (; is_number(next); next = next_word(&line)) numbers++;
  const bool is_bare_triple = numbers == 3 && !next.at && memchr(first.at, '.', first.size);
  p->doubts_labels |= is_bare_triple;
  return numbers != 2 && !is_bare_triple;
}

static legible_status read_vertex(pajek *p, slice line) {
  reader *r = p->reader;
  const slice token = next_word(&line);
  const slice label = has_label(p, line) ? next_word(&line) : (slice){0};
  uint64_t number;
  if (!lg_parse_count(token, &number) || number < 1 || number > p->declared)
    return REFUSE(r, "\"%.*s\" is not a vertex number from 1 to %" PRIu64, SHOWN(token), p->declared);

  /* The coordinates are the first run of numbers that is not the value of a parameter. */
  quantities f = {0};
  slice next = next_word(&line);
  for (; next.at && !starts_like_a_number(next); next = next_word(&line))
    if (!is_one_of(next, "ellipse|box|diamond|triangle|cross|empty|house|man|woman|circle")) next_word(&line);
  for (quantity q = X; q <= Z && starts_like_a_number(next) && *next.at != '['; q++, next = next_word(&line))
    lg_take_quantity(r, &f, q, next);
  return lg_add_node(r, DECIMAL(number), label, &f);
}

/* A list may negate a number to hide its edge. */
static slice vertex_named(slice token, char digits[DECIMAL_SIZE]) {
  const size_t sign = token.size && *token.at == '-';
  uint64_t number;
  return lg_parse_count(after(token, sign), &number) ? decimal(digits, number) : token;
}

static legible_status read_edges(pajek *p, slice line) {
  char digits[2][DECIMAL_SIZE];
  slice token = next_word(&line);
  if (token.size && token.at[token.size - 1] == ':') token = next_word(&line); /* the number of a relation */
  const slice from = vertex_named(token, digits[0]);
  if (p->section == LISTS) {
    for (token = next_word(&line); token.at; token = next_word(&line))
      TRY(lg_add_edge(p->reader, from, vertex_named(token, digits[1])));
    return LEGIBLE_OK;
  }
  TRY(lg_add_edge(p->reader, from, vertex_named(next_word(&line), digits[1])));
  do token = next_word(&line);
  while (token.at && !is_one_of(token, "a1|a2|k1|k2")); /* the parameters that bend an edge */
  p->reader->bent_edges += token.at != NULL;
  return LEGIBLE_OK;
}

static uint64_t matrix_size(const pajek *p) {
  return (p->first_mode ? p->first_mode : p->declared) * (p->declared - p->first_mode);
}

static legible_status read_matrix_cells(pajek *p, slice line) {
  const uint64_t columns = p->declared - p->first_mode;
  for (slice token = next_word(&line); token.at; token = next_word(&line), p->cells++) {
    double value;
    decimal_mark mark;
    if (!lg_parse_written(token, NO_MARK, &value, &mark))
      return REFUSE(p->reader, "the matrix has \"%.*s\" where a number should be", SHOWN(token));
    if (p->cells == matrix_size(p)) return REFUSE(p->reader, "the matrix has too many entries");
    if (value != 0)
      TRY(lg_add_numbered_edge(p->reader, p->cells / columns + 1, p->first_mode + p->cells % columns + 1));
  }
  return LEGIBLE_OK;
}

static legible_status end_section(const pajek *p) {
  const size_t listed = p->reader->input->record_count;
  if (p->section == VERTICES && listed == 0 && p->declared > 0) return lg_refuse_unplaced(p->reader);
  if (p->section == VERTICES && listed < p->declared)
    return REFUSE(p->reader, "only %zu of %" PRIu64 " vertices are listed, so the rest have no position",
                  listed, p->declared);
  if (p->section == MATRIX && p->cells < matrix_size(p)) return REFUSE(p->reader, "the matrix is cut short");
  return LEGIBLE_OK;
}

static legible_status begin_vertices(pajek *p, slice line) {
  if (p->has_vertices) return REFUSE(p->reader, "a second network starts here: give one layout a file");
  if (!lg_parse_count(next_word(&line), &p->declared)) return REFUSE(p->reader, "*Vertices needs a count");
  if (p->declared > MOST_ITEMS)
    return REFUSE(p->reader, "the count of vertices is over the limit of %d", MOST_ITEMS);
  if (!lg_parse_count(next_word(&line), &p->first_mode) || p->first_mode > p->declared) p->first_mode = 0;
  p->has_vertices = true;
  p->section = VERTICES;
  return LEGIBLE_OK;
}

static legible_status begin_section(pajek *p, slice line) {
  TRY(end_section(p));
  const slice name = next_word(&line);
  p->section = SKIPPED;
  p->cells = 0;
  if (is_one_of(name, "network|partition|vector|permutation|cluster|hierarchy")) {
    p->in_other_object = !is_one_of(name, "network");
    return LEGIBLE_OK;
  }
  if (is_one_of(name, "vertices")) return p->in_other_object ? LEGIBLE_OK : begin_vertices(p, line);
  if (is_one_of(name, "description|date|time|author|creator|title|comment")) return LEGIBLE_OK;
  if (is_one_of(name, "arcs|edges"))
    p->section = PAIRS;
  else if (is_one_of(name, "arcslist|edgeslist"))
    p->section = LISTS;
  else if (is_one_of(name, "matrix"))
    p->section = MATRIX;
  else
    return REFUSE(p->reader, "the section *%.*s is not known", SHOWN(name));
  return p->has_vertices ? LEGIBLE_OK : REFUSE(p->reader, "*Vertices should come first");
}

legible_status lg_read_pajek(reader *r) {
  pajek p = {.reader = r};
  r->labels_name_nodes = r->input->y_points_down = true;
  TRY(lg_use_whole_lines(&r->file));
  for (slice line;;) {
    TRY(lg_next_line(&r->file, &line));
    if (!line.at) break;
    line = trimmed(line);
    if (!line.size || *line.at == '%' || *line.at == '#' || begins_with(line.at, "/*")) continue;
    if (*line.at == '*')
      TRY(begin_section(&p, (slice){line.at + 1, line.size - 1}));
    else if (p.section == VERTICES)
      TRY(read_vertex(&p, line));
    else if (p.section != SKIPPED)
      TRY(p.section == MATRIX ? read_matrix_cells(&p, line) : read_edges(&p, line));
  }
  TRY(end_section(&p));
  if (p.doubts_labels)
    DOUBT(r,
          "vertices with three numbers were read as x, y and z: if the first is a label, give {x-column 3}");
  return p.has_vertices ? LEGIBLE_OK : REFUSE(r, "there is no *Vertices section");
}
