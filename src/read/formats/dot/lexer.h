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

/* The short way through the commonest statement. After an ID, takes "-- ID;" if that is just what follows.
 * The current token stays valid. */
bool lg_take_plain_edge(dot_lexer *l, char arrow, slice *head);

/* The inside of a quoted string. A backslash hides a quote or a line's end, and otherwise stays. */
legible_status lg_append_unescaped(buffer *to, slice text);

/* Whether a Graphviz style, such as "filled, invis", keeps its node or edge from being drawn. */
bool lg_is_invisible(slice style);
