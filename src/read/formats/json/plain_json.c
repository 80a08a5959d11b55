/* The fast path for JSON. It reads flat elements of the usual dialect, such as
 *
 *     {"id": 7, "x": 1.5, "y": 2}    {"source": 7, "target": "b"}    [7, 8]
 *
 * and skips members that no dialect uses. It accepts only valid JSON. An element with an escape, a nested
 * value or an unusual number is left to cJSON. */
#include "read/formats/json/document.h"
#include "read/formats/unread.h"

enum { MOST_IGNORED = 8, LONGEST_KEY = 24 };

typedef struct {
  unsigned seen;
  struct {
    char key[LONGEST_KEY];
    value_test *unless;    /* or NULL */
  } ignored[MOST_IGNORED]; /* members that are known to mean nothing */
} plain_rules;

typedef struct {
  slice text;
  bool is_text;
  double number;
} scalar;

static inline const char *past_space(const char *at) {
  while (*at == ' ' || *at == '\n' || *at == '\t') at++;
  return at;
}

static inline const char *scan_string(const char *at, slice *inside) {
  const char *start = ++at;
  while ((unsigned char)*at >= ' ' && *at != '"' && *at != '\\') at++;
  *inside = slice_between(start, at);
  return *at == '"' ? at + 1 : NULL;
}

/* Returns the next character that is not white space. */
static inline const char *scan_scalar(const reader *r, const char *at, scalar *found) {
  found->is_text = *at == '"';
  const char *end = found->is_text ? scan_string(at, &found->text)
                                   : lg_scan_real(at, r->file.text + r->file.size, &found->number);
  if (end && !found->is_text) found->text = slice_between(at, end);
  return end ? past_space(end) : NULL;
}

/* At the '{' or the ',' before a member. */
static inline const char *scan_member(const reader *r, const char *at, slice *key, scalar *value) {
  at = past_space(at + 1);
  if (*at != '"') return NULL;
  at = scan_string(at, key);
  if (!at) return NULL;
  at = past_space(at);
  if (*at != ':') return NULL;
  return scan_scalar(r, past_space(at + 1), value);
}

static bool is_ignored(const plain_rules *rules, slice key, slice value) {
  for (size_t i = 0; i < MOST_IGNORED && rules->ignored[i].key[0]; i++)
    if (spells(key, rules->ignored[i].key))
      return !rules->ignored[i].unless || !rules->ignored[i].unless(trimmed(value));
  return false;
}

/* The last element of a list has no comma, and goes the long way. */
static inline const char *past_element(const char *at, char closer) {
  if (*at != closer) return NULL;
  at = past_space(at + 1);
  if (*at != ',') return NULL;
  at = past_space(at + 1);
  return *at == '{' || *at == '[' ? at : NULL;
}

static inline plain_id id_of(const reader *r, const scalar *s) {
  return id_between(r, s->text.at, s->text.at + s->text.size);
}

#define IS_KEY(key, name) ((key).size == sizeof(name) - 1 && memcmp((key).at, name, sizeof(name) - 1) == 0)

/* The members that are read, as flags. */
enum { MEMBER_X = 1, MEMBER_Y = 2, MEMBER_ID = 4, MEMBER_NAME = 8 };
enum { MEMBER_SOURCE = 1, MEMBER_TARGET = 2 };

static inline unsigned node_member(slice key) {
  if (IS_KEY(key, "x")) return MEMBER_X;
  if (IS_KEY(key, "y")) return MEMBER_Y;
  if (IS_KEY(key, "id")) return MEMBER_ID;
  return IS_KEY(key, "name") ? MEMBER_NAME : 0;
}

static inline unsigned edge_member(slice key) {
  if (IS_KEY(key, "source")) return MEMBER_SOURCE;
  return IS_KEY(key, "target") ? MEMBER_TARGET : 0;
}

/* What the next item of an edge that is a list stands for. */
static inline unsigned next_pair_member(unsigned given) {
  if (!given) return MEMBER_SOURCE;
  return given == MEMBER_SOURCE ? MEMBER_TARGET : 0;
}

static const char *scan_node(const reader *r, const void *how, const char *at, plain_element *found) {
  const plain_rules *rules = how;
  unsigned given = 0, kind = NO_IDS;
  plain_node *node = start_plain_node(found);
  if (*at != '{') return NULL;
  do {
    slice key;
    scalar value;
    at = scan_member(r, at, &key, &value);
    if (!at) return NULL;
    const unsigned member = node_member(key);
    if (!member && !is_ignored(rules, key, value.text)) return NULL;
    if (given & member || (member & (MEMBER_X | MEMBER_Y) && value.is_text)) return NULL;
    given |= member;
    if (member == MEMBER_X) *give_quantity(node, X) = value.number;
    if (member == MEMBER_Y) *give_quantity(node, Y) = value.number;
    if (member == MEMBER_ID) {
      found->ids[0] = id_of(r, &value);
      kind = value.is_text ? TEXT_IDS : NUMBER_IDS;
    }
  } while (*at == ',');
  const bool has_position = given & MEMBER_X && given & MEMBER_Y;
  const bool is_named_instead = given & MEMBER_NAME && !(given & MEMBER_ID);
  return has_position && !is_named_instead && rules->seen & kind ? past_element(at, '}') : NULL;
}

static const char *scan_edge(const reader *r, const void *how, const char *at, plain_element *found) {
  const plain_rules *rules = how;
  const bool is_pair = *at == '[';
  unsigned given = 0;
  start_plain_edge(found);
  if (!is_pair && *at != '{') return NULL;
  do {
    slice key = {0};
    scalar value;
    at = is_pair ? scan_scalar(r, past_space(at + 1), &value) : scan_member(r, at, &key, &value);
    if (!at) return NULL;
    const unsigned member = is_pair ? next_pair_member(given) : edge_member(key);
    if (member) {
      const unsigned kind = value.is_text ? TEXT_ENDS : NUMBER_ENDS;
      if (given & member || !(rules->seen & kind)) return NULL;
      given |= member;
      found->ids[member == MEMBER_TARGET] = id_of(r, &value);
    } else if (!is_pair && !is_ignored(rules, key, value.text)) {
      return NULL;
    }
  } while (*at == ',');
  if (given != (MEMBER_SOURCE | MEMBER_TARGET)) return NULL;
  return past_element(at, is_pair ? ']' : '}');
}

static const char *guess_start(const char *at, const char *end) {
  for (; at < end; at++)
    if (*at == '}' || *at == ']') {
      const char *next = past_element(at, *at);
      if (next) return next;
    }
  return NULL;
}

/* Elements mostly have the same members, so the one at hand shows which to ignore. */
static void learn_ignored_keys(const reader *r, const char *at, bool are_edges, plain_rules *rules) {
  const unsigned owners = are_edges ? ON_EDGE | ON_ROUTE : ON_NODE;
  slice key;
  scalar value;
  for (size_t count = 0; (*at == '{' || *at == ',') && count < MOST_IGNORED;) {
    at = scan_member(r, at, &key, &value);
    if (!at) return;
    const bool is_harmless = is_one_of(key, are_edges ? "id|key|value|width" : "value");
    const bool is_read = IS_KEY(key, "source") || IS_KEY(key, "target") || key.size == 1;
    const bool is_drawn = are_edges && is_as_drawn(r) && is_one_of(key, "type|curvature|label");
    value_test *unless = lg_test_for_rare_value(r, owners, key);
    const bool is_keyword = lg_is_json_keyword(key) || (!unless && lg_is_noticed(r, owners, key));
    if (key.size >= LONGEST_KEY || is_read || is_drawn || (is_keyword && !is_harmless)) continue;
    memcpy(rules->ignored[count].key, key.at, key.size);
    rules->ignored[count].unless = unless;
    count++;
  }
}

legible_status lg_take_plain_json(json_scanner *s, const json_document *d, bool are_edges) {
  static const plain_syntax of_nodes = {guess_start, scan_node};
  static const plain_syntax of_edges = {guess_start, scan_edge};
  if (d->has_aspects || !best_shown(&d->evidence)->has_short_way || s->reader->input->settings[SET_X_COLUMN])
    return LEGIBLE_OK;
  if (d->ends_are_names && !are_edges) return LEGIBLE_OK;
  plain_rules rules = {d->seen};
  learn_ignored_keys(s->reader, s->at, are_edges, &rules);
  return lg_take_plain_elements(s->reader, &s->at, are_edges ? &of_edges : &of_nodes, &rules);
}
