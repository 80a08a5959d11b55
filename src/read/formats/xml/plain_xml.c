#include "read/formats/xml/plain_xml.h"

#define NAME(text) \
  { text, sizeof(text) - 1 }

static const slice tag_names[TAG_KINDS] = {
    NAME("edge"),  NAME("node"),     NAME("data"),      NAME("position"), NAME("size"),
    NAME("color"), NAME("attvalue"), NAME("attvalues"), NAME("shape"),    NAME("thickness")};

/* The first follow tag_attribute. */
static const slice attribute_names[] = {
    NAME("id"),     NAME("source"), NAME("target"), NAME("key"),      NAME("x"),  NAME("y"), NAME("z"),
    NAME("value"),  NAME("for"),    NAME("a"),      NAME("r"),        NAME("g"),  NAME("b"), NAME("label"),
    NAME("weight"), NAME("type"),   NAME("kind"),   NAME("directed"), NAME("hex")};

_Static_assert(LENGTH(attribute_names) <= 32, "a tag has a bit for each");

/* ---- Tokens ---- */

static inline const char *past_blanks(const char *at) {
  while (*at == ' ' || *at == '\n' || *at == '\t') at++;
  return at;
}

static inline const char *past_letters(const char *at) {
  while (*at >= 'a' && *at <= 'z') at++;
  return at;
}

/* `count` if it is none of them. */
static inline size_t index_of(slice name, const slice *known, size_t count) {
  for (size_t i = 0; i < count; i++) {
    if (known[i].size != name.size || *known[i].at != *name.at) continue;
    size_t same = 1;
    while (same < name.size && known[i].at[same] == name.at[same]) same++;
    if (same == name.size) return i;
  }
  return count;
}

/* At a '&'. */
static const char *past_reference(const char *at) {
  static const slice entities[] = {NAME("amp"), NAME("lt"), NAME("gt"), NAME("quot"), NAME("apos")};
  const char *end = past_letters(at + 1);
  const bool is_known = index_of(slice_between(at + 1, end), entities, LENGTH(entities)) < LENGTH(entities);
  return is_known && *end == ';' ? end + 1 : NULL;
}

/* XML forbids U+FFFE and U+FFFF, and "]]>" in text. The decoder has ruled out any other bad character. */
static inline bool is_forbidden(const char *at) {
  if (*at == ']') return at[1] == ']';
  return at[0] == '\xEF' && at[1] == '\xBF' && (at[2] == '\xBE' || at[2] == '\xBF');
}

/* Up to `closer`, which is a quote or '<'. A value with a tab or a line's end would have to be normalised. */
static inline const char *past_characters(const char *at, char closer, bool *has_reference) {
  for (;;) {
    while ((signed char)*at > '\'' && *at != '<' && *at != ']') at++;
    if (*at == closer) return at;
    if (*at == '&') {
      *has_reference = true;
      at = past_reference(at);
      if (!at) return NULL;
      continue;
    }
    const bool is_control = (unsigned char)*at < ' ' && (closer != '<' || (*at != '\n' && *at != '\t'));
    if (is_control || *at == '<' || is_forbidden(at)) return NULL;
    at++;
  }
}

static inline const char *scan_attribute(const char *at, plain_tag *tag) {
  const char *equals = past_letters(at);
  const size_t which = index_of(slice_between(at, equals), attribute_names, LENGTH(attribute_names));
  if (which == LENGTH(attribute_names) || tag->given >> which & 1) return NULL;
  if (equals[0] != '=' || (equals[1] != '"' && equals[1] != '\'')) return NULL;
  bool has_reference = false;
  const char *end = past_characters(equals + 2, equals[1], &has_reference);
  if (!end) return NULL;
  tag->given |= UINT32_C(1) << which;
  if (which < READ_ATTRIBUTES) tag->values[which] = slice_between(equals + 2, end);
  if (which == XML_VALUE && has_reference) tag->values[which] = slice_of(ANY_VALUE);
  return has_reference && which < READ_ATTRIBUTES && which != XML_VALUE ? NULL : end + 1;
}

static inline const char *scan_start_tag(const char *at, plain_tag *tag) {
  if (*at != '<') return NULL;
  const char *local = at + 1;
  const char *end = past_letters(local);
  if (*end == ':' && end > local) {
    local = end + 1;
    end = past_letters(local);
  }
  tag->name = slice_between(at + 1, end);
  tag->kind = (tag_kind)index_of(slice_between(local, end), tag_names, TAG_KINDS);
  tag->given = 0;
  if (tag->kind == TAG_KINDS) return NULL;
  for (at = past_blanks(end); *at != '/' && *at != '>'; at = past_blanks(end)) {
    if (at == end) return NULL;
    end = scan_attribute(at, tag);
    if (!end) return NULL;
  }
  tag->is_empty = *at == '/';
  at += tag->is_empty;
  return *at == '>' ? at + 1 : NULL;
}

static inline const char *scan_end_tag(const char *at, slice name) {
  if (at[0] != '<' || at[1] != '/') return NULL;
  for (size_t i = 0; i < name.size; i++)
    if (at[2 + i] != name.at[i]) return NULL;
  at += 2 + name.size;
  return *at == '>' ? at + 1 : NULL;
}

/* ---- Elements ---- */

const char *lg_scan_children(const reader *r, const void *how, const char *at, const plain_tag *parent,
                             child_scanner *scan, plain_element *found) {
  if (parent->is_empty) return at;
  for (at = past_blanks(at); at[0] != '<' || at[1] != '/'; at = past_blanks(at)) {
    plain_tag child;
    at = scan_start_tag(at, &child);
    if (at) at = scan(r, how, at, &child, found);
    if (!at) return NULL;
  }
  return scan_end_tag(at, parent->name);
}

const char *lg_scan_content(const char *at, const plain_tag *tag, slice *text) {
  *text = (slice){at, 0};
  if (tag->is_empty) return at;
  bool has_reference = false;
  const char *end = past_characters(at, '<', &has_reference);
  if (!end || end - at > LONGEST_ID) return NULL;
  *text = has_reference ? slice_of(ANY_VALUE) : slice_between(at, end);
  return scan_end_tag(end, tag->name);
}

static inline bool take_id(const reader *r, slice text, plain_id *id) {
  if (text.at) *id = id_between(r, text.at, text.at + text.size);
  return text.at != NULL;
}

const char *lg_scan_xml_element(const reader *r, const void *how, const char *at, child_scanner *scan,
                                plain_element *found) {
  plain_tag tag;
  at = scan_start_tag(past_blanks(at), &tag);
  if (!at) return NULL;
  if (tag.kind == TAG_EDGE) {
    start_plain_edge(found);
    if (!take_id(r, value_in(&tag, XML_SOURCE), &found->ids[0])) return NULL;
    if (!take_id(r, value_in(&tag, XML_TARGET), &found->ids[1])) return NULL;
  } else {
    start_plain_node(found);
    const bool has_own_position = value_in(&tag, XML_X).at || value_in(&tag, XML_Y).at;
    if (tag.kind != TAG_NODE || has_own_position || !take_id(r, value_in(&tag, XML_ID), &found->ids[0]))
      return NULL;
  }
  at = lg_scan_children(r, how, at, &tag, scan, found);
  return at && (found->is_edge || has_plain_position(&found->node)) ? past_blanks(at) : NULL;
}

const char *lg_guess_xml_start(const char *at, const char *end) {
  for (; at < end; at++)
    if (*at == '<' && (begins_with(at, "<edge ") || begins_with(at, "<node "))) return at;
  return NULL;
}
