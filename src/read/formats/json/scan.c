#include "read/formats/json/scan.h"

#include <errno.h>

static legible_status expected(json_scanner *s, const char *what) {
  s->reader->file.at = s->at;
  if (!*s->at) return REFUSE(s->reader, "the JSON is cut short");
  return REFUSE(s->reader, "the JSON should have %s before \"%.*s\"", what,
                (int)MIN(strcspn(s->at, "\n"), 20), s->at);
}

legible_status lg_json_skip_space(json_scanner *s) {
  for (;;) {
    s->at = skip_space(s->at);
    if (*s->at || !s->reader->file.more) return LEGIBLE_OK;
    TRY(lg_slide(&s->reader->file, &s->at));
  }
}

/* With its quotes. */
static legible_status pass_string(json_scanner *s, slice *string) {
  for (;;) {
    const char *at = s->at + 1;
    while (*at && *at != '"') at += *at == '\\' && at[1] ? 2 : 1;
    if (*at || !s->reader->file.more) {
      *string = slice_between(s->at, at + (*at != '\0'));
      s->at += string->size;
      return *at ? LEGIBLE_OK : expected(s, "a quote");
    }
    TRY(lg_slide(&s->reader->file, &s->at));
  }
}

static bool is_bare(char c) {
  return is_digit(c) || is_letter(c) || c == '-' || c == '+' || c == '.';
}

/* cJSON would end a string at \u0000, and two ids might become one. So it becomes \u2400, the symbol for NUL.
 */
static legible_status copy_string(buffer *to, slice string) {
  const size_t start = to->size;
  TRY(append(to, string.at, string.size));
  for (char *at = strchr(to->bytes + start, '\\'); at; at = strchr(at + 2, '\\'))
    if (strncmp(at, "\\u0000", 6) == 0) memcpy(at, (char[]){'\\', 'u', '2', '4'}, 4);
  return LEGIBLE_OK;
}

static legible_status pass_bare_token(json_scanner *s, buffer *copy) {
  size_t size = 0;
  for (;;) {
    while (is_bare(s->at[size])) size++;
    if (s->at[size] || !s->reader->file.more) break;
    TRY(lg_slide(&s->reader->file, &s->at));
  }
  const char *start = s->at;
  const slice token = {start, size};
  s->at += size;
  const bool literal = is_letter(*start) && is_one_of(token, "true|false|null");
  if (is_letter(*start) && !literal && !is_one_of(token, "nan|infinity")) {
    s->at = start;
    return expected(s, "a value or a quoted key");
  }
  if (!copy) return LEGIBLE_OK;
  if (literal) return append(copy, token.at, token.size);
  TRY(append(copy, (char[]){'"', JSON_NUMBER_MARK}, 2));
  TRY(append(copy, token.at, token.size));
  return append(copy, "\"", 1);
}

/* Follows only the strings and brackets; cJSON checks the rest of what is copied. */
static legible_status pass_value(json_scanner *s, buffer *copy) {
  char closers[DEEPEST_NESTING];
  int depth = 0;
  s->reader->file.at = s->at;
  do {
    TRY(lg_json_skip_space(s));
    const char *start = s->at;
    if (*start == '"') {
      slice string;
      TRY(pass_string(s, &string));
      if (copy) TRY(copy_string(copy, string));
    } else if (is_bare(*start)) {
      TRY(pass_bare_token(s, copy));
    } else {
      if (*start == '{' || *start == '[') {
        if (depth == DEEPEST_NESTING) return REFUSE(s->reader, "the nesting is over the limit of %d", depth);
        closers[depth++] = *start == '{' ? '}' : ']';
      } else if (depth && *start == closers[depth - 1]) {
        depth--;
      } else if (!depth || (*start != ',' && *start != ':')) {
        return expected(s, "a value");
      }
      if (copy) TRY(append(copy, start, 1));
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

static legible_status parse_element(json_scanner *s) {
  cJSON_Delete(s->value);
  errno = 0;
  s->value = cJSON_ParseWithLength(s->element.bytes, s->element.size);
  if (s->value) return LEGIBLE_OK;
  return errno == ENOMEM ? LEGIBLE_NO_MEMORY
                         : REFUSE(s->reader, "the element that starts here is not valid JSON");
}

legible_status lg_json_parse(json_scanner *s) {
  s->element.size = 0;
  TRY(pass_value(s, &s->element));
  return parse_element(s);
}

static legible_status pass_key(json_scanner *s, slice *key) {
  slice quoted;
  if (*s->at != '"') return expected(s, "a quoted key");
  TRY(pass_string(s, &quoted));
  *key = (slice){quoted.at + 1, quoted.size - 2};
  if (memchr(key->at, '\\', key->size)) {
    s->element.size = 0;
    TRY(copy_string(&s->element, quoted));
    TRY(parse_element(s));
    *key = json_text(s->value);
  }
  TRY(keep_in(&s->key, key));
  TRY(lg_json_skip_space(s));
  if (*s->at != ':') return expected(s, "a colon");
  s->at++;
  return lg_json_skip_space(s);
}

legible_status lg_json_each(json_scanner *s, json_visitor *visit, void *data) {
  TRY(lg_json_skip_space(s));
  if (*s->at != '{' && *s->at != '[') return expected(s, "a list");
  const char closer = *s->at == '{' ? '}' : ']';
  s->at++;
  TRY(lg_json_skip_space(s));
  for (bool more = *s->at != closer; more;) {
    slice key = {0};
    if (closer == '}') TRY(pass_key(s, &key));
    TRY(visit(s, key, data));
    TRY(lg_json_skip_space(s));
    more = *s->at == ',';
    s->at += more;
    TRY(lg_json_skip_space(s));
  }
  if (*s->at != closer) return expected(s, "a comma");
  s->at++;
  return LEGIBLE_OK;
}
