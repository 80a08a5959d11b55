/* The tokens of DOT. */
#pragma once

#include "read/formats/reader.h"

/* Punctuation is its own character. */
enum { END = 256, ID, EDGE_OPERATOR, NODE, EDGE, GRAPH, DIGRAPH, SUBGRAPH, STRICT };

typedef struct {
  reader *reader;
  const char *at;
  int kind;      /* of the current token */
  slice text;    /* valid until the next */
  buffer string; /* the text of a quoted one */
} dot_lexer;

legible_status lg_next_token(dot_lexer *l);
legible_status lg_refuse_token(const dot_lexer *l);

static inline bool starts_name(char c) {
  return is_letter(c) || c == '_' || is_beyond_ascii(c);
}

/* A number ends at the first character that cannot continue it, so 1x is two IDs, as it is to Graphviz. */
static inline const char *past_bare_token(const char *at, int *kind) {
  const char *digits = at + (*at == '-');
  *kind = ID;
  if (is_digit(digits[*digits == '.'])) {
    for (at = digits; is_digit(*at);) at++;
    if (*at == '.')
      for (at++; is_digit(*at);) at++;
    return at;
  }
  if (starts_name(*at)) {
    while (starts_name(*at) || is_digit(*at)) at++;
    return at;
  }
  if (*at == '-' && (at[1] == '-' || at[1] == '>')) {
    *kind = EDGE_OPERATOR;
    return at + 2;
  }
  *kind = *at ? *at : END;
  return *at ? at + 1 : at;
}

static inline int keyword_or_id(slice text) {
  const char first = lower_case(*text.at);
  const bool may_be_one =
      text.size >= 4 && (first == 'n' || first == 'e' || first == 'g' || first == 'd' || first == 's');
  const int rank = may_be_one ? rank_among(text, "node|edge|graph|digraph|subgraph|strict") : 0;
  return rank ? NODE + rank - 1 : ID;
}

/* The inside of a quoted string. A backslash hides a quote or a line's end, and otherwise stays. */
legible_status lg_append_unescaped(buffer *to, slice text);

/* Whether a Graphviz style, such as "filled, invis", keeps its node or edge from being drawn. */
bool lg_is_invisible(slice style);
