/* The table of JSON's writers: how each is recognised, and where it keeps things. */
#pragma once

#include "read/formats/json/lookup.h"

typedef struct json_document json_document;

typedef enum {
  FIELD_ID,
  FIELD_LABEL,
  FIELD_ALIAS, /* another spelling of the id, which ends may use */
  FIELD_POSITION,
  FIELD_FAR_CORNER, /* X and Y, where the position is the near one */
  FIELD_ORIGIN,     /* which point of its box the position is, as two fractions */
  FIELD_WIDTH,
  FIELD_HEIGHT,
  FIELD_SHAPE,
  FIELD_PARENT,
  FIELD_NEIGHBOURS,
  FIELD_STYLE, /* Graphviz's */
  FIELD_SOURCE,
  FIELD_TARGET,
  FIELD_ROUTE,
  FIELD_COUNT
} json_field;

typedef struct dialect {
  const char *name;
  const char *node_mark, *edge_mark; /* if it has an edge mark, a file with edges must show it */
  const char *paths[FIELD_COUNT];    /* tried before the usual dialect's */
  const char *group_mark;
  bool gives_corners, is_relative; /* the top left; to the parent's */
  const struct dialect
      *guess_at;                /* the row that this one repeats, with marks that other writers could leave */
  const char *hint_mark;        /* of a node that may be this writer's */
  const char *amending_keys;    /* of such a node, that this writer reads in its own way */
  bool is_round, paints_curves; /* unless a node or an edge says otherwise */
  bool sizes_are_inches, size_is_diameter, ends_are_ids, needs_no_edges;
} dialect;

/* Whether two rows read an element alike. */
static inline bool reads_as(const dialect *d, const dialect *other) {
  return d == other || d->guess_at == other;
}

/* Those that come first outrank the rest. The last is the usual one, which has no mark. */
typedef enum {
  GRAPHVIZ,
  ELK,
  CX,
  DAGRE,
  CANVAS,
  REACT_FLOW,
  LIKE_REACT_FLOW,
  G6,
  G6_4,
  WEBCOLA,
  VIS,
  CYTOSCAPE,
  ECHARTS,
  USUAL
} dialect_id;

extern const dialect lg_dialects[USUAL + 1];

/* NULL for a value that is absent or null. */
const cJSON *lg_json_field(const cJSON *element, const dialect *d, json_field field);

dialect_id lg_dialect_of(const cJSON *element, bool is_edge);

/* Whether a member of this name could mean anything, to any dialect. */
bool lg_is_json_keyword(slice key);
