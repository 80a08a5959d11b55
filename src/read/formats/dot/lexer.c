#include "read/formats/dot/lexer.h"

/* Each of these returns where the thing at `at` ends, or NULL if the window does first. */

static const char *past_comment(const char *at) {
  if (at[1] != '*' || *at == '#') return strchr(at, '\n');
  const char *closer = strstr(at + 2, "*/");
  return closer ? closer + 2 : NULL;
}

static const char *past_quotes(const char *at) {
  for (at++; *at != '"'; at++) {
    if (*at == '\\' && at[1]) at++;
    if (!*at) return NULL;
  }
  return at + 1;
}

static const char *past_html(const char *at) {
  for (size_t depth = 0; *at; at++) {
    depth += *at == '<';
    depth -= *at == '>';
    if (*at == '>' && depth == 0) return at + 1;
  }
  return NULL;
}

static const char *past_string(const char *at) {
  return *at == '"' ? past_quotes(at) : past_html(at);
}

static legible_status refuse_open_string(const dot_lexer *l) {
  l->reader->file.at = l->at;
  return REFUSE(l->reader, "a string or comment starts here and never ends: is the file cut short?");
}

static __attribute__((noinline)) legible_status skip_comments(dot_lexer *l) {
  reader *r = l->reader;
  for (;;) {
    l->at = skip_space(l->at);
    const char *at = l->at;
    const bool is_comment = *at == '#' || (*at == '/' && (at[1] == '/' || at[1] == '*'));
    if (!is_comment && !is_near_edge(&r->file, at)) return LEGIBLE_OK;
    const char *end = is_comment ? past_comment(at) : NULL;
    if (end)
      l->at = end;
    else if (r->file.more)
      TRY(lg_slide(&r->file, &l->at));
    else if (*at == '/' && at[1] == '*')
      return refuse_open_string(l);
    else
      l->at = r->file.text + r->file.size;
  }
}

static inline legible_status skip_blanks(dot_lexer *l) {
  l->at = skip_space(l->at);
  const char *at = l->at;
  return *at == '#' || *at == '/' || is_near_edge(&l->reader->file, at) ? skip_comments(l) : LEGIBLE_OK;
}

legible_status lg_append_unescaped(buffer *to, slice text) {
  while (text.size > 1) {
    const char *slash = memchr(text.at, '\\', text.size - 1);
    if (!slash) break;
    const size_t before = (size_t)(slash - text.at);
    TRY(append(to, text.at, before));
    if (slash[1] == '"')
      TRY(append(to, "\"", 1));
    else if (slash[1] != '\n')
      TRY(append(to, slash, 2));
    text = after(text, before + 2);
  }
  return append(to, text.at, text.size);
}

/* "a" + "b" is one ID. */
static __attribute__((noinline)) legible_status take_strings(dot_lexer *l) {
  reader *r = l->reader;
  l->string.size = 0;
  for (;;) {
    const char *end = past_string(l->at);
    while (!end && r->file.more) {
      TRY(lg_slide(&r->file, &l->at));
      end = past_string(l->at);
    }
    if (!end) return refuse_open_string(l);
    const slice inside = slice_between(l->at + 1, end - 1);
    if (l->string.size + inside.size > LONGEST_ELEMENT)
      return REFUSE(r, "a string is over the limit of %d MiB", LONGEST_ELEMENT >> 20);
    TRY(*l->at == '"' ? lg_append_unescaped(&l->string, inside) : append(&l->string, inside.at, inside.size));
    l->text = contents_of(&l->string);
    l->kind = ID;
    l->at = end;
    TRY(skip_blanks(l));
    if (*l->at != '+') return LEGIBLE_OK;
    l->at++;
    TRY(skip_blanks(l));
    if (*l->at != '"' && *l->at != '<') break;
  }
  l->text = slice_of("+");
  return lg_refuse_token(l);
}

legible_status lg_next_token(dot_lexer *l) {
  TRY(skip_blanks(l));
  l->reader->file.at = l->at;
  if (*l->at == '"' || *l->at == '<') return take_strings(l);
  const char *end;
  for (;;) {
    end = past_bare_token(l->at, &l->kind);
    if (!is_near_edge(&l->reader->file, end)) break;
    TRY(lg_slide(&l->reader->file, &l->at));
  }
  l->text = slice_between(l->at, end);
  l->at = end;
  if (l->kind == ID) l->kind = keyword_or_id(l->text);
  return LEGIBLE_OK;
}

legible_status lg_refuse_token(const dot_lexer *l) {
  reader *r = l->reader;
  if (l->kind == END) return REFUSE(r, "a closing brace is missing: is the file cut short?");
  const size_t line = lg_line_number(&r->file, r->file.at ? r->file.at : l->at);
  r->file.at = NULL;
  return REFUSE(r, "syntax error in line %zu near '%.*s'", line, SHOWN(l->text));
}

bool lg_is_invisible(slice style) {
  while (style.size) {
    const slice part = trimmed(next_token(&style, ",()"));
    if (spells(part, "invis") || spells(part, "invisible")) return true;
  }
  return false;
}
