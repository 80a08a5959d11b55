#include "read/formats/dot/label_attributes.h"

#include "read/formats/dot/lexer.h"
#include "read/formats/formats.h"
#include "read/text/entities.h"

enum { DEFAULT_FONT_SIZE = 14 };

const char *const lg_graphviz_attribute_names[ATTRIBUTE_COUNT] = {
    "label", "fontsize", "style",   "lp",      "lwidth", "lheight", "xlabel",
    "xlp",   "_ldraw_",  "head_lp", "tail_lp", "dir",    "bb"};

static bool take_numbers(slice *text, double *numbers, size_t count) {
  for (size_t i = 0; i < count; i++)
    if (!lg_parse_real(next_token(text, " ,\n"), &numbers[i])) return false;
  return true;
}

static double number_or(slice text, double otherwise) {
  double number;
  return take_numbers(&text, &number, 1) ? number : otherwise;
}

/* ---- The text that is shown ---- */

static bool is_html(slice text) {
  for (size_t i = 1; i < text.size; i++)
    if (starts_with_bytes(after(text, i - 1), "</", 2) || starts_with_bytes(after(text, i - 1), "/>", 2))
      return true;
  return false;
}

/* Tags are dropped, and so is the white space around a table's cells. */
static legible_status spell_html(buffer *to, slice text) {
  for (const char *at = text.at, *end = end_of_text(text); at < end; at++) {
    const char *close = *at == '<' ? memchr(at, '>', (size_t)(end - at)) : NULL;
    const bool is_spare = is_space(*at) && (!to->size || is_space(to->bytes[to->size - 1]));
    if (*at == '<' && !close) break;
    if (close && (begins_with(at, "<br") || begins_with(at, "</tr"))) TRY(append(to, "\n", 1));
    if (!close && !is_spare) TRY(append(to, is_space(*at) ? " " : at, 1));
    if (close) at = close;
  }
  return LEGIBLE_OK;
}

static legible_status spell_escapes(buffer *to, slice text, const slice ids[2]) {
  for (size_t i = 0; i < text.size && to->size < LONGEST_ELEMENT; i++) {
    char escape = ' ';
    if (text.at[i] == '\\' && i + 1 < text.size) {
      i++;
      escape = text.at[i];
    }
    if (strchr("NGTE", escape)) TRY(append(to, ids[0].at, ids[0].size));
    if (escape == 'E') TRY(append(to, "->", 2));
    if (strchr("HE", escape)) TRY(append(to, ids[1].at, ids[1].size));
    if (!strchr("NGTHE", escape)) TRY(append(to, strchr("nlr", escape) ? "\n" : text.at + i, 1));
  }
  return LEGIBLE_OK;
}

static legible_status spell(graphviz_attributes *a, slice *text) {
  a->text.size = 0;
  TRY(is_html(*text) ? spell_html(&a->text, *text) : spell_escapes(&a->text, *text, a->names));
  *text = contents_of(&a->text);
  return lg_decode_entities(text, &a->decoded);
}

/* ---- xdot ---- */

legible_status lg_add_text_operation(graphviz_attributes *a, text_operation operation) {
  RESERVE(a->operations, a->operation_capacity, a->operation_count + 1);
  a->operations[a->operation_count++] = operation;
  return LEGIBLE_OK;
}

/* An operation is a letter, some numbers, and perhaps a list of points or a string: "3 -abc". If one is not
 * understood, none is kept, and the size is estimated. */
static legible_status parse_operations(graphviz_attributes *a, slice text) {
  static const char letters[] = "TFIcCSteEpPLbB";
  static const uint8_t counts[] = {5, 2, 5, 1, 1, 1, 1, 4, 4, 1, 1, 1, 1, 1};
  double font_size = DEFAULT_FONT_SIZE, n[5] = {0};
  while (text.size) {
    const slice token = next_token(&text, " ");
    if (!token.size) break;
    const char *letter = token.size == 1 ? strchr(letters, *token.at) : NULL;
    bool is_valid = letter && take_numbers(&text, n, counts[letter - letters]);
    const double last = is_valid ? n[counts[letter - letters] - 1] : 0;
    if (is_valid && strchr("TFIcCS", *letter)) {
      is_valid = last >= 0 && last + 2 <= (double)text.size;
      text = after(text, is_valid ? (size_t)last + 2 : 0);
    }
    for (size_t i = 0; is_valid && strchr("pPLbB", *letter) && (double)i < last; i++)
      is_valid = take_numbers(&text, n, 2);
    if (!is_valid) {
      a->operation_count = 0;
      return LEGIBLE_OK;
    }
    if (*letter == 'F') font_size = n[0];
    if (*letter == 'T') TRY(lg_add_text_operation(a, (text_operation){{n[0], n[1]}, n[2], n[3], font_size}));
  }
  return LEGIBLE_OK;
}

static box box_of_text(const text_operation *t) {
  const double left = t->at.x - t->width * (1 + t->alignment) / 2, top = t->at.y + TEXT_ASCENT * t->font_size;
  return (box){{left, top - LINE_HEIGHT * t->font_size}, {left + t->width, top}};
}

/* The operations of an xlabel follow those of the label. This takes the last few, as many as best centre on a
 * point, and returns their size. */
static point take_operations(graphviz_attributes *a, point centre) {
  const size_t count = a->operation_count;
  box all = box_of_text(&a->operations[count - 1]), best = all;
  a->operation_count = count - 1;
  for (size_t i = count; i-- > 0;) {
    all = box_around(all, box_of_text(&a->operations[i]));
    if (distance(centre_of(all), centre) <= distance(centre_of(best), centre)) {
      best = all;
      a->operation_count = i;
    }
  }
  return size_of_box(best);
}

/* ---- Labels and clusters ---- */

static legible_status add_label(reader *r, graphviz_attributes *a, label_record label, slice text,
                                slice position) {
  double xy[2];
  if (!text.size) return LEGIBLE_OK;
  TRY(spell(a, &text));
  if (!take_numbers(&position, xy, 2)) {
    r->labels.unplaced += !lg_is_blank(text);
    return LEGIBLE_OK;
  }
  label.at = (point){xy[0], xy[1]};
  if (isnan(label.size.x + label.size.y)) {
    label.is_estimate = a->operation_count == 0;
    label.size = label.is_estimate
                     ? lg_estimate_size(text, number_or(a->of[ATTRIBUTE_FONTSIZE], DEFAULT_FONT_SIZE))
                     : take_operations(a, label.at);
  }
  return lg_add_label(&r->labels, label, text);
}

legible_status lg_add_graphviz_labels(reader *r, graphviz_attributes *a, uint32_t owner, bool is_edge) {
  const label_record label = {.size = {NAN, NAN}, .owner = owner, .is_of_edge = is_edge};
  slice own = a->of[ATTRIBUTE_LABEL];
  if (!is_edge && own.size && !spells(own, "\\N")) {
    TRY(spell(a, &own));
    TRY(lg_add_inscription(&r->labels, owner, own));
  }
  if (is_edge || a->of[ATTRIBUTE_XLP].size) TRY(parse_operations(a, a->of[ATTRIBUTE_LDRAW]));
  TRY(add_label(r, a, label, a->of[ATTRIBUTE_XLABEL], a->of[ATTRIBUTE_XLP]));
  if (is_edge) TRY(add_label(r, a, label, a->of[ATTRIBUTE_LABEL], a->of[ATTRIBUTE_LP]));
  r->labels.at_ends += (size_t)(a->of[ATTRIBUTE_HEAD_LP].size > 0) + (a->of[ATTRIBUTE_TAIL_LP].size > 0);
  a->operation_count = 0;
  return LEGIBLE_OK;
}

legible_status lg_make_cluster(reader *r, graphviz_attributes *a, node_record *record) {
  slice corners = a->of[ATTRIBUTE_BB];
  double b[4];
  a->operation_count = 0;
  record->flags = IS_GROUP | IS_CLUSTER | (lg_is_invisible(a->of[ATTRIBUTE_STYLE]) ? IS_HIDDEN : 0);
  if (!take_numbers(&corners, b, 4)) return LEGIBLE_OK;
  record->x = (b[0] + b[2]) / 2;
  record->y = (b[1] + b[3]) / 2;
  record->width = fabs(b[2] - b[0]);
  record->height = fabs(b[3] - b[1]);
  record->is_round = false;
  TRY(push_name(&r->input->containers, record->id));
  const point size = {POINTS_PER_INCH * number_or(a->of[ATTRIBUTE_LWIDTH], NAN),
                      POINTS_PER_INCH * number_or(a->of[ATTRIBUTE_LHEIGHT], NAN)};
  return add_label(r, a, (label_record){.size = size, .owner = record->id}, a->of[ATTRIBUTE_LABEL],
                   a->of[ATTRIBUTE_LP]);
}

void lg_free_graphviz_attributes(graphviz_attributes *a) {
  free(a->operations);
  free(a->text.bytes);
  free(a->decoded.bytes);
}
