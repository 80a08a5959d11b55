/* NumPy's .npy: a magic string, a version, the size of a header, the header as a Python dictionary, and the
 * elements. Edges are m x 2, 2 x m or a square matrix, and positions n x 2 or n x 3, or turned round. */
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "core/graph.h"
#include "geometry/point.h"
#include "read/formats/formats.h"
#include "read/formats/table/table.h"

enum { MAGIC_SIZE = 6, LONGEST_HEADER = 1 << 16, RUN = 1024 /* values */ };

typedef struct {
  reader *reader;
  const char *at;
  char kind; /* b, i, u or f */
  size_t item_size;
  bool is_big_endian, is_by_columns;
  uint64_t rows, columns;
  double *values; /* as they are stored */
  size_t capacity;

  bool has_names; /* the links hold names, not numbers; see name_small_numbers() */
  bool *is_end;   /* until then: whether each number below `past_greatest` is an end */
  size_t past_greatest, end_capacity;
} array;

static legible_status take_bytes(array *a, size_t count, const uint8_t **bytes) {
  reader *r = a->reader;
  while ((size_t)(r->file.text + r->file.size - a->at) < count) {
    if (!r->file.more) return REFUSE(r, "the NumPy array is cut short");
    TRY(lg_slide(&r->file, &a->at));
  }
  *bytes = (const uint8_t *)a->at;
  a->at += count;
  return LEGIBLE_OK;
}

static uint64_t bits_in(const uint8_t *bytes, size_t size, bool is_big_endian) {
  uint64_t bits = 0;
  for (size_t i = 0; i < size; i++) bits = bits << 8 | bytes[is_big_endian ? i : size - 1 - i];
  return bits;
}

/* What follows a key of the dictionary. */
static const char *value_of(const char *header, const char *key) {
  const char *found = strstr(header, key);
  return found ? found + strlen(key) + strspn(found + strlen(key), "'\": ") : "";
}

static legible_status parse_header(array *a, const char *header) {
  const char *type = value_of(header, "descr"), *shape = value_of(header, "shape");
  a->is_big_endian = *type == '>';
  type += *type && strchr("<>|=", *type);
  const slice code = {type, strcspn(type, "'\"")};
  if (!is_one_of(code, "b1|i1|i2|i4|i8|u1|u2|u4|u8|f2|f4|f8") || *type != lower_case(*type))
    return REFUSE(a->reader,
                  "the array's elements are not plain numbers: save it with .astype(float) or .astype(int)");
  a->kind = type[0];
  a->item_size = (size_t)(type[1] - '0');
  a->is_by_columns = begins_with(value_of(header, "fortran_order"), "true");

  uint64_t sizes[3] = {0};
  size_t count = 0;
  for (shape += strspn(shape, "( "); count < LENGTH(sizes) && is_digit(*shape);
       shape += strspn(shape, "L, ")) {
    const slice digits = {shape, strspn(shape, "0123456789")};
    if (!lg_parse_count(digits, &sizes[count]) || sizes[count] > MOST_ITEMS)
      return REFUSE(a->reader, "the size of the array is over the limit of %d", MOST_ITEMS);
    count++;
    shape += digits.size;
  }
  if (count != 2 && (count != 1 || sizes[0]))
    return REFUSE(a->reader, "the array should have two dimensions");
  a->rows = sizes[0];
  a->columns = count == 2 ? sizes[1] : 2;
  return LEGIBLE_OK;
}

static legible_status read_header(array *a) {
  const uint8_t *bytes;
  TRY(take_bytes(a, MAGIC_SIZE + 2, &bytes)); /* with the major and minor versions */
  const int version = bytes[MAGIC_SIZE];
  if (version < 1 || version > 3) return REFUSE(a->reader, "version %d of .npy is not known", version);
  const size_t width = version == 1 ? 2 : 4;
  TRY(take_bytes(a, width, &bytes));
  const size_t size = bits_in(bytes, width, false);
  if (size > LONGEST_HEADER)
    return REFUSE(a->reader, "the header is over the limit of %d bytes", LONGEST_HEADER);
  TRY(take_bytes(a, size, &bytes));
  char *header;
  TAKE_ZEROED(&a->reader->input->scratch, header, size + 1);
  memcpy(header, bytes, size);
  return parse_header(a, header);
}

/* IEEE 754's 16 bits: a sign, 5 of exponent and 10 of fraction. */
static double from_half(uint64_t bits) {
  enum { FRACTION_BITS = 10, LEADING_ONE = 1 << FRACTION_BITS, TOP_EXPONENT = 31, BIAS = 15, SIGN = 1 << 15 };
  const int exponent = bits >> FRACTION_BITS & TOP_EXPONENT, fraction = bits & (LEADING_ONE - 1);
  double size;
  if (exponent == TOP_EXPONENT)
    size = fraction ? NAN : INFINITY;
  else if (exponent == 0)
    size = ldexp(fraction, 1 - BIAS - FRACTION_BITS); /* subnormal */
  else
    size = ldexp(LEADING_ONE + fraction, exponent - BIAS - FRACTION_BITS);
  return bits & SIGN ? -size : size;
}

static inline double value_in(const uint8_t *bytes, char kind, size_t size, bool is_big_endian) {
  uint64_t bits = 0;
  if (!is_big_endian && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__)
    memcpy(&bits, bytes, size);
  else
    bits = bits_in(bytes, size, is_big_endian);
  const uint64_t sign = UINT64_C(1) << (8 * size - 1);
  float four;
  memcpy(&four, &(uint32_t){(uint32_t)bits}, sizeof four);
  if (kind == 'f' && size == 8) return from_bits(bits);
  if (kind == 'f') return size == 4 ? four : from_half(bits);
  return kind == 'i' ? (double)(int64_t)((bits ^ sign) - sign) : (double)bits;
}

/* At most a RUN. The usual types get loops of their own. */
static legible_status next_values(array *a, size_t count, double *values) {
  const uint8_t *bytes;
  TRY(take_bytes(a, count * a->item_size, &bytes));
  const size_t usual_size = a->is_big_endian ? 0 : a->item_size;
  if (a->kind == 'i' && usual_size == 4)
    for (size_t i = 0; i < count; i++) values[i] = value_in(bytes + 4 * i, 'i', 4, false);
  else if (a->kind == 'i' && usual_size == 8)
    for (size_t i = 0; i < count; i++) values[i] = value_in(bytes + 8 * i, 'i', 8, false);
  else
    for (size_t i = 0; i < count; i++)
      values[i] = value_in(bytes + a->item_size * i, a->kind, a->item_size, a->is_big_endian);
  return LEGIBLE_OK;
}

static legible_status expect_end(array *a) {
  reader *r = a->reader;
  if (a->at == r->file.text + r->file.size && r->file.more) TRY(lg_slide(&r->file, &a->at));
  return a->at == r->file.text + r->file.size
             ? LEGIBLE_OK
             : REFUSE(r, "there is more after the array: give one array a file");
}

/* The header may promise more than the file has, so memory grows as they are read. */
static legible_status read_values(array *a, size_t count) {
  for (size_t done = 0; done < count; done += RUN) {
    RESERVE(a->values, a->capacity, MIN(done + RUN, count));
    TRY(next_values(a, MIN(RUN, count - done), a->values + done));
  }
  return LEGIBLE_OK;
}

/* Of a node, whichever way round the array has them. */
static double part_of(const array *a, bool is_turned, uint64_t item, uint64_t part) {
  const uint64_t row = is_turned ? part : item, column = is_turned ? item : part;
  return a->values[a->is_by_columns ? column * a->rows + row : row * a->columns + column];
}

static bool is_id(double value) {
  return value >= 0 && value < 0x1p53 && value == (double)(int64_t)value;
}

static legible_status read_matrix(array *a) {
  for (uint64_t i = 0; i < a->rows * a->rows; i++) {
    double value;
    TRY(next_values(a, 1, &value));
    if (is_edge_cell(a->reader, value)) TRY(lg_add_numbered_edge(a->reader, i / a->rows, i % a->rows));
  }
  if (a->rows == 3 && !a->reader->input->settings[SET_EDGE_FORMAT])
    DOUBT(a->reader,
          "the 3 x 3 array was read as an adjacency matrix: if its rows are edges, give {edge-format list}");
  declare_indices(a->reader, a->rows, 0);
  lg_describe(a->reader, "an adjacency matrix");
  return expect_end(a);
}

/* While all ends are small numbers, the links hold those numbers themselves. This then names them in rising
 * order. So if none is missing, as is usual, each is its own name and the links need no change. */
static legible_status name_small_numbers(array *a) {
  input *in = a->reader->input;
  bool are_own_names = true;
  for (uint32_t number = 0, name; number < a->past_greatest; number++) {
    if (!a->is_end[number]) continue;
    TRY(intern_number(&in->names, number, &name));
    are_own_names &= name == number;
  }
  for (size_t i = 0; !are_own_names && i < in->links.count; i++)
    in->links.items[i] = in->names.by_number[in->links.items[i]] - 1;
  in->edge_list.is_named_out_of_order = true;
  a->has_names = true;
  return LEGIBLE_OK;
}

/* False if one is no small whole number. Adding 2^52 leaves such a number in the low bits, and is exact. */
static bool take_small_numbers(const double *values, size_t count, uint32_t *numbers, size_t *past_greatest) {
  uint64_t all = 0, changes = 0;
  for (size_t i = 0; i < count; i++) {
    const double raised = values[i] + 0x1p52;
    numbers[i] = (uint32_t)bits_of(raised);
    all |= bits_of(raised) ^ bits_of(0x1p52);
    changes |= bits_of(raised - 0x1p52) ^ bits_of(values[i]);
  }
  if (changes || all >= SMALL_NUMBERS) return false;
  *past_greatest = MAX(*past_greatest, (size_t)all + 1);
  return true;
}

static legible_status add_edges(array *a, const double *ends, size_t count) {
  reader *r = a->reader;
  TRY(lg_make_room_for_edges(r, count));
  name_list *links = &r->input->links;
  uint32_t *to = links->items + links->count;
  size_t past = a->past_greatest;
  if (!a->has_names && take_small_numbers(ends, 2 * count, to, &past)) {
    RESERVE(a->is_end, a->end_capacity, past);
    bool *is_end = a->is_end;
    memset(is_end + a->past_greatest, 0, past - a->past_greatest);
    a->past_greatest = past;
    for (size_t i = 0; i < 2 * count; i++) is_end[to[i]] = true;
  } else {
    if (!a->has_names) TRY(name_small_numbers(a));
    for (size_t i = 0; i < 2 * count; i++) {
      if (!is_id(ends[i]))
        return REFUSE(r, "an end of edge %zu is not a whole number from 0 to 2^53: are these the positions?",
                      (links->count + i) / 2);
      TRY(intern_number(&r->input->names, (uint64_t)ends[i], &to[i]));
    }
  }
  links->count += 2 * count;
  return LEGIBLE_OK;
}

/* The file has the `parts` values of each edge together. */
static legible_status read_by_edges(array *a, uint64_t count, uint64_t parts) {
  const size_t run = divide_up(RUN, parts);
  for (uint64_t first = 0; first < count; first += run) {
    const size_t edges = MIN(run, count - first);
    TRY(read_values(a, edges * parts));
    for (size_t i = 0; parts > 2 && i < 2 * edges; i++) a->values[i] = a->values[i / 2 * parts + i % 2];
    TRY(add_edges(a, a->values, edges));
  }
  return LEGIBLE_OK;
}

/* The file has all first ends, then all second ends, and then any other parts. */
static legible_status read_by_ends(array *a, uint64_t count, uint64_t parts) {
  TRY(read_values(a, count));
  for (uint64_t part = 1; count && part < parts; part++)
    for (uint64_t first = 0; first < count; first += RUN) {
      const size_t edges = MIN(RUN, count - first);
      double run[RUN], ends[2 * RUN];
      TRY(next_values(a, edges, run));
      if (part > 1) continue;
      for (size_t i = 0; i < edges; i++) {
        ends[2 * i] = a->values[first + i];
        ends[2 * i + 1] = run[i];
      }
      TRY(add_edges(a, ends, edges));
    }
  return LEGIBLE_OK;
}

static legible_status read_edges(array *a) {
  reader *r = a->reader;
  TRY(read_header(a));
  const bool is_chosen = r->input->settings[SET_EDGE_FORMAT] != NULL;
  if (a->rows == a->columns &&
      (is_chosen ? is_set_to(r->input, SET_EDGE_FORMAT, "adjacency-matrix") : a->rows > 2))
    return read_matrix(a);
  const bool is_turned = is_chosen ? is_set_to(r->input, SET_EDGE_FORMAT, "two-rows") : a->columns != 2;
  const uint64_t parts = is_turned ? a->rows : a->columns;
  if (parts < 2 || (parts > 2 && !is_set_to(r->input, SET_EDGE_FORMAT, "list")))
    return REFUSE(r,
                  "the array is %" PRIu64 " x %" PRIu64
                  ", and edges are m x 2, 2 x m or a square matrix: to read its first two columns, give "
                  "{edge-format list}",
                  a->rows, a->columns);
  if (a->rows == 2 && a->columns == 2 && !is_chosen)
    DOUBT(r,
          "each row of the 2 x 2 array was read as an edge: if each column is one, give {edge-format "
          "two-rows}");
  lg_describe(r, "an edge in each %s", is_turned ? "column" : "row");
  const uint64_t count = is_turned ? a->columns : a->rows;
  TRY(is_turned == a->is_by_columns ? read_by_edges(a, count, parts) : read_by_ends(a, count, parts));
  if (!a->has_names) TRY(name_small_numbers(a));
  return expect_end(a);
}

/* The first of three columns holds ids if it has each end once, and the last is no constant z. */
static legible_status find_ids(const array *a, bool is_turned, bool *found) {
  input *in = a->reader->input;
  const size_t end_count = in->edge_list.name_count;
  bool *seen, is_flat = true;
  TAKE_ZEROED(&in->scratch, seen, end_count);
  size_t known = 0, wanted = 0; /* a header's names are among the first, but are no numbers */
  for (uint32_t name = 0; name < end_count; name++) wanted += is_whole_number(name_of(&in->names, name));
  *found = true;
  for (uint64_t node = 0; node < (is_turned ? a->columns : a->rows) && *found; node++) {
    const double id = part_of(a, is_turned, node, 0);
    const uint32_t name = is_id(id) ? lg_find_name(&in->names, DECIMAL((uint64_t)id)) : NONE;
    *found = is_id(id) && (name >= end_count || !seen[name]);
    if (name < end_count) {
      seen[name] = true;
      known++;
    }
    is_flat &= part_of(a, is_turned, node, 2) == part_of(a, is_turned, 0, 2);
  }
  *found &= known == wanted && known > 0 && !is_flat;
  return LEGIBLE_OK;
}

/* The columns of an array of nodes, from 0. Each may be NO_COLUMN. */
typedef struct {
  size_t id, of[Z + 1];
} node_columns;

/* An array has no names, so only a number chooses a column. */
static legible_status find_chosen_column(reader *r, reader_setting option, uint64_t parts, size_t *column) {
  const size_t number = lg_column_number(r->input->settings[option]);
  *column = number ? number - 1 : NO_COLUMN;
  if (number) r->settings_taken |= only(option);
  return number > parts ? REFUSE(r, "the array has no column %zu", number) : LEGIBLE_OK;
}

/* What no option has chosen comes in the order x, y, z. */
static legible_status find_columns(const array *a, bool is_turned, uint64_t parts, node_columns *c) {
  reader *r = a->reader;
  *c = (node_columns){.of[Z] = NO_COLUMN};
  TRY(find_chosen_column(r, SET_ID_COLUMN, parts, &c->id));
  TRY(find_chosen_column(r, SET_X_COLUMN, parts, &c->of[X]));
  TRY(find_chosen_column(r, SET_Y_COLUMN, parts, &c->of[Y]));
  bool has_ids = false;
  if (parts == 3 && c->id == NO_COLUMN && c->of[X] != 0 && c->of[Y] != 0)
    TRY(find_ids(a, is_turned, &has_ids));
  if (has_ids) {
    c->id = 0;
    DOUBT(r, "the three columns were read as id, x and y: if they are x, y and z, give {x-column 1}");
  }
  for (size_t column = 0; column < parts; column++) {
    if (column == c->id || column == c->of[X] || column == c->of[Y]) continue;
    quantity q = X;
    while (q < Z && c->of[q] != NO_COLUMN) q++;
    c->of[q] = column;
  }
  if (c->of[X] != NO_COLUMN && c->of[Y] != NO_COLUMN) return LEGIBLE_OK;
  return REFUSE(r, "the array has no column of ids, only x and y");
}

static legible_status add_node(const array *a, bool is_turned, const node_columns *c, uint64_t node) {
  quantities f = {0};
  for (quantity q = X; q <= Z; q++)
    if (c->of[q] != NO_COLUMN) set_quantity(&f, q, part_of(a, is_turned, node, c->of[q]));
  if (c->id == NO_COLUMN) return lg_add_node(a->reader, (slice){0}, (slice){0}, &f);
  const double id = part_of(a, is_turned, node, c->id);
  if (!is_id(id)) return REFUSE(a->reader, "the id of node %" PRIu64 " is no whole number from 0", node);
  return lg_add_node(a->reader, DECIMAL((uint64_t)id), (slice){0}, &f);
}

static legible_status read_nodes(array *a) {
  reader *r = a->reader;
  TRY(read_header(a));
  const names *ends = &r->input->names;
  const bool from_0 = lg_find_name(ends, slice_of("0")) != NONE;
  const bool needs_three =
      a->rows == 2 && a->columns == 3 && lg_find_name(ends, slice_of(from_0 ? "2" : "3")) != NONE;
  const bool is_turned = a->columns > 3 || a->columns < 2 || needs_three;
  const uint64_t parts = is_turned ? a->rows : a->columns;
  if (parts < 2 || parts > 3)
    return REFUSE(r, "the array is %" PRIu64 " x %" PRIu64 ", and positions are n x 2 or n x 3", a->rows,
                  a->columns);
  TRY(read_values(a, a->rows * a->columns));
  TRY(expect_end(a));
  lg_describe(r, "a node in each %s", is_turned ? "column" : "row");
  node_columns columns;
  TRY(find_columns(a, is_turned, parts, &columns));
  for (uint64_t node = 0; node < (is_turned ? a->columns : a->rows); node++)
    TRY(add_node(a, is_turned, &columns, node));
  r->ends = columns.id == NO_COLUMN ? ENDS_ARE_ROWS : ENDS_ARE_IDS;
  return LEGIBLE_OK;
}

legible_status lg_read_npy(reader *r) {
  array a = {r, r->file.text};
  const legible_status status = r->wanted == EDGES_ONLY ? read_edges(&a) : read_nodes(&a);
  free(a.values);
  free(a.is_end);
  return status;
}
