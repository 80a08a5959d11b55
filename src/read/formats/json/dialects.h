/* The table of JSON's writers. A row, or *dialect*, says how its writer is recognised, where it keeps things,
 * and how it differs from the rest. Other code reads the fields of a row, and never asks which row it is. */
#pragma once

#include "read/formats/json/lookup.h"

typedef struct json_document json_document;

typedef enum {
  FIELD_ID,
  FIELD_LABEL,
  FIELD_TEXT,  /* that a node shows, if that is not its "label" */
  FIELD_ALIAS, /* another spelling of the id, which ends may use */
  FIELD_POSITION,
  FIELD_FAR_CORNER, /* X and Y, where the position is the near one */
  FIELD_ORIGIN,     /* which point of its box the position is, as two fractions */
  FIELD_WIDTH,
  FIELD_HEIGHT,
  FIELD_SHAPE,
  FIELD_PARENT,
  FIELD_NEIGHBOURS,
  FIELD_STYLE, /* in Graphviz's notation */
  FIELD_SOURCE,
  FIELD_TARGET,
  FIELD_ROUTE,
  FIELD_STOPS_AT,  /* a group, at whose border the route stops short of its node */
  FIELD_LABEL_BOX, /* of an edge: an object with the centre and the size of its label */
  FIELD_COUNT
} json_field;

/* A *sign* is something that the file as a whole has, and that speaks for or against a writer. */
enum {
  SIGN_BARE_LIST = 1 << 0, /* the file is one list of elements */
  SIGN_SERIES = 1 << 1,    /* the nodes are within "series" */
  SIGN_LINKS = 1 << 2,     /* these five are outer keys */
  SIGN_ELEMENTS = 1 << 3,
  SIGN_VIEWPORT = 1 << 4,
  SIGN_COMBOS = 1 << 5,
  SIGN_CX2 = 1 << 6,
  SIGN_END_POINTS = 1 << 7 /* on an edge */
};

/* What "hidden": true does to a node or an edge. */
typedef enum {
  HIDDEN_IS_DATA,
  HIDDEN_HIDES,
  HIDDEN_MAY_HIDE /* unless the file has a sign of a writer to which it is data */
} hidden_rule;

typedef struct dialect dialect;

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): there are few rows, and this order reads best */
struct dialect {
  const char *name;

  /* ---- Recognising it. Of several rows that fit, the earliest in the table wins ---- */
  const char *node_mark, *edge_mark;
  const char *end_lists_mark; /* of an edge whose ends may be lists. Only that edge is then in this dialect */
  const char *own_keys;       /* outer keys whose values this row reads, whatever the elements show */
  bool needs_edge_mark;       /* a file with edges is not this writer's unless an edge has the mark */
  bool has_weak_marks;        /* any file might have them, so they give way to an earlier element's */
  const dialect
      *guessed_dialect;    /* the row that this one repeats, with marks that other writers could leave too */
  unsigned shown_by;       /* signs, any of which shows this writer. If it has a hint, that is needed too */
  unsigned not_shown_with; /* signs that cancel those */
  const char *hint_mark;   /* of a node that may turn out to be this writer's */
  const char *amending_keys; /* such a node may need amendments if it has one of these */
  unsigned named_by;         /* if not 0, the user is told the name only if the file has one of these signs */
  bool yields_its_name;      /* to a plotter */

  /* ---- Reading an element ---- */
  const char *paths[FIELD_COUNT]; /* tried before the usual dialect's */
  const char *group_mark;
  bool is_round, paints_curves; /* unless a node or an edge says otherwise */
  bool sizes_are_inches, size_is_diameter;
  bool labels_name_nodes; /* the ids are only serial numbers */
  bool shows_node_labels; /* but does not say where */
  bool has_short_way;     /* the fast path reads its plain elements as the general path would */

  /* ---- Once the file is read ---- */
  bool gives_corners, is_relative; /* the top left; to the parent's */
  bool y_points_up;
  bool ends_are_ids;           /* always */
  bool numbers_spell_ids;      /* an end that is a number is no likely index, though the ids are texts */
  bool numbers_may_be_indices; /* such an end is a likely index, though the ids are numbers */
  bool needs_no_edges;         /* it leaves out a list of edges that is empty */
  bool comes_in_fragments;     /* a file of aspects may have several lists of nodes or of edges */
  bool lists_subgraphs;        /* at the start of its list of nodes */
  bool hides_members;          /* with their group */
  hidden_rule hidden;
  const char *layout_advice; /* for a file with no positions */

  /* ---- Its own code. Each may be NULL ---- */

  /* For each object in a list that has one of its own keys, and that no other writer has. */
  legible_status (*add_own_node)(json_document *d, const cJSON *node, const dialect *self);

  /* As drawn, instead of the general code for labels. */
  legible_status (*add_node_labels)(json_document *d, const cJSON *node);
  legible_status (*add_edge_labels)(json_document *d, const cJSON *edge, uint32_t index);

  /* At the end, if the nodes showed this dialect: whether the file is in the usual one after all, any
   * refusal, and what must be done before the positions are made absolute. */
  bool (*is_mistaken)(const json_document *d);
  legible_status (*check_nodes)(const json_document *d);
  legible_status (*settle_nodes)(json_document *d);
};

/* A library that writes the usual dialect, is known by a key at the top, and has y pointing up. */
typedef struct {
  const char *name, *key;
  bool ignores_hidden;
} json_plotter;

/* What the writer of a file is taken to be: its row, as the file's signs and any plotter adjust it. */
typedef struct {
  const dialect *row;
  const char *name; /* for the user, or "" */
  const char *layout_advice;
  bool y_points_up, obeys_hidden, needs_no_edges;
} json_writer;

/* ---- Rows ---- */

/* The row of an element that has no mark. Any other outranks it. */
const dialect *lg_usual_dialect(void);

/* The row after `d`, the first after NULL, and NULL after the last. */
const dialect *lg_next_dialect(const dialect *d);

const dialect *lg_better_dialect(const dialect *a, const dialect *b);

/* For sets of rows. */
uint32_t lg_dialect_bit(const dialect *d);

/* Whether `d` is `other`, or repeats it. */
static inline bool reads_as(const dialect *d, const dialect *other) {
  return d == other || d->guessed_dialect == other;
}

/* The best row whose mark the element has. */
const dialect *lg_dialect_of(const cJSON *element, bool is_edge);

/* These are NULL if there is none. */
const dialect *lg_dialect_of_end_lists(const cJSON *edge);
const dialect *lg_dialect_of_key(slice outer_key);
const json_plotter *lg_plotter_of_key(slice top_key);

/* ---- Signs ---- */

unsigned lg_signs_of_key(slice outer_key);
unsigned lg_signs_of_edge(const cJSON *edge);

/* `plotter` may be NULL. */
json_writer lg_json_writer(const dialect *row, unsigned signs, const json_plotter *plotter);

/* ---- Fields ---- */

/* NULL for a value that is absent or null. */
const cJSON *lg_json_field(const cJSON *element, const dialect *d, json_field field);

/* Whether a member of this name could mean anything, to any dialect. */
bool lg_is_json_keyword(slice key);
