/* Tells a file's format from its first words. */
#include "read/formats.h"

enum { LOOKAHEAD = 1 << 16 };

static const char *past(const char *at, const char *closer) {
  const char *found = strstr(at, closer);
  return found ? found + strlen(closer) : at + strlen(at);
}

static format xml_format(const char *at) {
  while (*at == '<' && (at[1] == '?' || at[1] == '!')) {
    if (begins_with(at, "<!--")) at = past(at, "-->") - 1;
    at += 1 + strcspn(at + 1, "<");
  }
  if (*at != '<') return UNKNOWN;
  slice name = {at + 1, strcspn(at + 1, " \t\n/>")};
  const char *colon = memchr(name.at, ':', name.size);
  if (colon) name = slice_between(colon + 1, name.at + name.size);
  return is_one_of(name, "gexf") ? GEXF : is_one_of(name, "graphml") ? GRAPHML : UNKNOWN;
}

static const char *skip_comments(const char *at) {
  for (;;) {
    at = skip_space(at);
    if (begins_with(at, "/*"))
      at = past(at, "*/");
    else if (*at == '#' || *at == '%' || begins_with(at, "//"))
      at = past(at, "\n");
    else
      return at;
  }
}

static bool is_word_at(const char *at, const char *word) {
  return begins_with(at, word) && !is_letter(at[strlen(word)]) && !strchr("_,;", at[strlen(word)]);
}

format lg_detect_format(const char *text) {
  const char *at = skip_space(text);
  if (*at == '{' || *at == '[') return JSON;
  if (*at == '<') return xml_format(at);
  if (begins_with(at, "%%matrixmarket")) return MTX;

  at = skip_comments(at);
  if (is_word_at(at, "digraph") || is_word_at(at, "strict")) return DOT;
  if (is_word_at(at, "graph")) return *skip_comments(at + strlen("graph")) == '[' ? GML : DOT;
  /* GML may open with other keys, and Pajek with a title. */
  for (const char *first = at; *at && at - first < LOOKAHEAD; at++) {
    if (at > first && !is_space(at[-1])) continue;
    if (is_word_at(at, "graph") && *skip_space(at + strlen("graph")) == '[') return GML;
    if (begins_with(at, "*vertices") || begins_with(at, "*network")) return PAJEK;
  }
  return UNKNOWN;
}
