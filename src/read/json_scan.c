#include "read/json_scan.h"

#include <errno.h>

static legible_status expected(json_scanner *s, const char *what) {
  s->reader->at = s->at;
  if (!*s->at) return REFUSE(s->reader, "the JSON is cut short");
  return REFUSE(s->reader, "the JSON should have %s before \"%.*s\"", what,
                (int)MIN(strcspn(s->at, "\n"), 20), s->at);
}

static legible_status pass_string(json_scanner *s) {
  for (s->at++; *s->at != '"'; s->at++) {
    if (*s->at == '\\') s->at++;
    if (!*s->at) return expected(s, "a quote");
  }
  s->at++;
  return LEGIBLE_OK;
}

static bool is_bare(char c) {
  return is_digit(c) || is_letter(c) || c == '-' || c == '+' || c == '.';
}

/* cJSON would end a string at \u0000, and two ids might become one. */
static legible_status copy_string(buffer *to, slice string) {
  const size_t start = to->size;
  TRY(lg_append(to, string.at, string.size));
  for (char *at = to->bytes + start; (at = strchr(at, '\\')); at += 2)
    if (strncmp(at, "\\u0000", 6) == 0) memcpy(at, (char[]){'\\', 'u', '2', '4'}, 4);
  return LEGIBLE_OK;
}

static legible_status pass_bare_word(json_scanner *s, buffer *copy) {
  const char *start = s->at;
  while (is_bare(*s->at)) s->at++;
  const slice word = slice_between(start, s->at);
  const bool literal = is_letter(*start) && is_one_of(word, "true|false|null");
  if (is_letter(*start) && !literal && !is_one_of(word, "nan|infinity")) {
    s->at = start;
    return expected(s, "a value or a quoted key");
  }
  if (!copy) return LEGIBLE_OK;
  TRY(lg_append(copy, (char[]){'"', JSON_NUMBER_MARK}, literal ? 0 : 2));
  TRY(lg_append(copy, word.at, word.size));
  return lg_append(copy, "\"", !literal);
}

/* Follows only the strings and brackets; cJSON checks the rest of what is copied. */
static legible_status pass_value(json_scanner *s, buffer *copy) {
  char closers[DEEPEST_NESTING];
  int depth = 0;
  s->reader->at = s->at = skip_space(s->at);
  do {
    const char *start = s->at = skip_space(s->at);
    if (*start == '"') {
      TRY(pass_string(s));
      if (copy) TRY(copy_string(copy, slice_between(start, s->at)));
    } else if (is_bare(*start)) {
      TRY(pass_bare_word(s, copy));
    } else {
      if (*start == '{' || *start == '[') {
        if (depth == DEEPEST_NESTING) return REFUSE(s->reader, "the nesting is over the limit of %d", depth);
        closers[depth++] = *start == '{' ? '}' : ']';
      } else if (depth && *start == closers[depth - 1]) {
        depth--;
      } else if (!depth || (*start != ',' && *start != ':')) {
        return expected(s, "a value");
      }
      if (copy) TRY(lg_append(copy, start, 1));
      s->at++;
    }
    if (copy && copy->size > LONGEST_ELEMENT)
      return REFUSE(s->reader, "a node or an edge is over the limit of %d MiB", LONGEST_ELEMENT >> 20);
  } while (depth > 0);
  return LEGIBLE_OK;
}

legible_status lg_json_skip(json_scanner *s) {
  return pass_value(s, NULL);
}

legible_status lg_json_parse(json_scanner *s, cJSON **value) {
  s->element.size = 0;
  TRY(pass_value(s, &s->element));
  errno = 0;
  *value = cJSON_ParseWithLength(s->element.bytes, s->element.size);
  if (*value) return LEGIBLE_OK;
  return errno == ENOMEM ? LEGIBLE_NO_MEMORY
                         : REFUSE(s->reader, "the element that starts here is not valid JSON");
}

static legible_status pass_key(json_scanner *s, slice *key) {
  const char *start = s->at;
  if (*start != '"') return expected(s, "a quoted key");
  TRY(pass_string(s));
  *key = slice_between(start + 1, s->at - 1);
  s->at = skip_space(s->at);
  if (*s->at != ':') return expected(s, "a colon");
  s->at = skip_space(s->at + 1);
  return LEGIBLE_OK;
}

legible_status lg_json_each(json_scanner *s, json_visitor *visit, void *data) {
  s->at = skip_space(s->at);
  if (*s->at != '{' && *s->at != '[') return expected(s, "a list");
  const char closer = *s->at == '{' ? '}' : ']';
  s->at = skip_space(s->at + 1);
  for (bool more = *s->at != closer; more;) {
    slice key = {0};
    if (closer == '}') TRY(pass_key(s, &key));
    TRY(visit(s, key, data));
    s->at = skip_space(s->at);
    more = *s->at == ',';
    if (more) s->at = skip_space(s->at + 1);
  }
  if (*s->at != closer) return expected(s, "a comma");
  s->at++;
  return LEGIBLE_OK;
}
