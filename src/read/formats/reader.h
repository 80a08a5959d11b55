/* The interface that every format's parser uses. A parser sees the file through a sliding window, and calls
 * these functions to add nodes and edges. They give each id a number, and add the line number to errors. */
#pragma once

#include <math.h>

#include "read/formats/input.h"
#include "read/formats/labels.h"
#include "read/formats/quantities.h"
#include "read/formats/routes/sketch.h"
#include "read/text/window.h"

/* What the ends of the edges may be. Each rule has its list of readings. */
typedef enum {
  ENDS_ARE_IDS,        /* or failing that, labels */
  ENDS_ARE_LABELS,     /* or failing that, ids */
  ENDS_ARE_INDICES,    /* indices in the list of nodes, from 0 */
  ENDS_ARE_OPEN,       /* ids if all match one, and indices if none does */
  ENDS_MAY_BE_INDICES, /* the same, with a note if both fit and differ */
  ENDS_MAY_BE_ROWS,    /* ids, or indices from 0 or from 1, likewise */
  ENDS_ARE_ROWS        /* indices from 0 or from 1, since the nodes have no ids */
} ends_rule;

/* A column of a table of nodes that may hold the ids. */
typedef struct {
  size_t column;
  name_list ids; /* one for each record */
  bool is_rival; /* to the usual column, so that it earns a note if both fit */
  char heading[EXAMPLE_SIZE];
} id_column;

/* What a table of nodes leaves for the edges to settle. */
typedef struct {
  enum { NOT_A_HEADER, PERHAPS_A_HEADER, LIKELY_A_HEADER } first_record;
  bool may_lose_first_row;       /* which --header could make a header */
  size_t usual_column;           /* of ids */
  char id_heading[EXAMPLE_SIZE]; /* of that */
  id_column other_ids[4];
  size_t other_count;
  bool has_three_columns; /* and no header; they were taken for id, x and y */
  bool may_be_xyz;        /* instead */
} node_choices;

/* What a key that was not read may speak of. See unread.c. */
typedef enum { OF_VISIBILITY, OF_PLACE, OF_ANCHOR, OF_SIZE, OF_ROUTE, ASPECTS } aspect;

/* What a file is read for. */
typedef enum { WHOLE_LAYOUT, EDGES_ONLY, NODES_ONLY, PURPOSES } purpose;

typedef struct reader {
  input *input;
  const char *path;
  window file;
  purpose wanted;
  struct batches *batches;

  const char *format_title;
  char writer[EXAMPLE_SIZE];
  char description[DESCRIPTION_SIZE]; /* the rest of how the file was read */
  const char *edge_description;       /* how the other file was read, where it had several readings */
  const char *layout_advice;          /* a command that would lay out a file of this format, called FILE */
  bool is_whole_layout;               /* though only nodes are wanted. The window shows its start again */
  bool needs_companion;               /* the positions are in a file beside this one */

  bit_set settings_taken; /* those that apply to this file, of the ones that only some files take */

  ends_rule ends;
  bool ends_take_option;  /* --ends applies */
  bool labels_name_nodes; /* if they are distinct, the user knows the nodes by their labels */
  node_choices choices;

  bool declares_charset;
  bool comma_is_usual; /* as in a table with semicolons */
  decimal_mark given_mark;
  char mark_examples[MARK_KINDS][EXAMPLE_SIZE];
  char stray_coordinates[EXAMPLE_SIZE]; /* an attribute that was not read, and may be a position */
  bool has_chosen_positions;            /* by --x-column or --y-column */
  char unchosen_node[EXAMPLE_SIZE];     /* that has its position under other names */
  char unread_keys[ASPECTS][EXAMPLE_SIZE];
  size_t groups, hidden_nodes, hidden_edges; /* that are left out */
  size_t bent_edges, raised_nodes, rival_positions, void_cells;
  bool has_corners;          /* as positions, which have been moved to the centres */
  bool assumes_inches;       /* for sizes, as DOT has them, though Graphviz did not write the file */
  bool shows_no_other_lines; /* a picture has none but its edges, so no edge can have been missed */
  unsigned traits;           /* that the file shows; see legible_trait */
  double route_slack;        /* how far short of its node the writer may stop a route */
  sketch sketch;
  label_list labels;
  buffer copy;   /* of a picture, for the report; or empty */
  box copy_view; /* what that shows */
} reader;

typedef legible_status parser(reader *r);

#define REFUSE(r, ...) REFUSE_IN(&(r)->file, __VA_ARGS__)
/* A note says what is left out by rule. A doubt is a note that a strict read fails on. */
#define NOTE(r, ...) lg_add_note(&(r)->input->log, __VA_ARGS__)
#define DOUBT(r, ...) lg_add_doubt((r)->input, __VA_ARGS__)

void lg_free_findings(reader *r); /* all that it holds but its window */

/* Forgets all that was read of a whole layout, and shows the file from its start. See can_rewind(). */
legible_status lg_start_over(reader *r);

/* Adds a phrase to the line that says how the file was read. */
void lg_describe(reader *r, const char *format, ...) PRINTF_LIKE(2);

/* The arguments for "%zu edge%s". */
#define COUNTED(count) (size_t)(count), (count) == 1 ? "" : "s"

/* ---- Nodes and edges ---- */

legible_status lg_intern_id(reader *r, slice id, uint32_t *name);
legible_status lg_push_id(reader *r, name_list *list, slice id); /* its name */

/* An absent id stands for the node's index in the file, from 0. */
legible_status lg_add_node(reader *r, slice id, slice label, const quantities *f);
legible_status lg_add_named_node(reader *r, uint32_t id, slice label, const quantities *f);
legible_status lg_add_record(reader *r, node_record record);

static inline double given_or_nan(const quantities *f, quantity q) {
  return has_quantity(f, q) ? f->of[q] : NAN;
}

static inline node_record record_with(uint32_t id, const quantities *f) {
  return (node_record){.x = is_placed(f) ? f->of[X] : NAN,
                       .y = is_placed(f) ? f->of[Y] : NAN,
                       .radius = given_or_nan(f, RADIUS),
                       .width = given_or_nan(f, WIDTH),
                       .height = given_or_nan(f, HEIGHT),
                       .id = id,
                       .label = NONE,
                       .is_round = f->is_round,
                       .is_rough = f->is_rough};
}

/* Checks a node's position and makes its record, but does not add it. */
legible_status lg_make_record(reader *r, uint32_t id, slice label, const quantities *f, node_record *made);

/* Takes each position for the corner of its node that has the least x and y. Returns how many had a size. */
size_t lg_move_to_centres(reader *r);

legible_status lg_make_room_for_nodes(reader *r, size_t count);
legible_status lg_make_room_for_edges(reader *r, size_t count);
legible_status lg_add_edge(reader *r, slice from, slice to);
legible_status lg_add_numbered_edge(reader *r, uint64_t from, uint64_t to);
legible_status lg_add_named_edge(reader *r, uint32_t from, uint32_t to);

/* Leaves out as hidden the edges whose first end is NONE, with their routes, labels and any lengths. Lowers
 * `*count`. */
legible_status lg_drop_edges(reader *r, uint32_t *ends, double *lengths, size_t *count);

legible_status lg_mark_container(reader *r, slice id);
legible_status lg_add_member(reader *r, uint32_t id, uint32_t group); /* which that makes a container */
legible_status lg_add_alias(reader *r, slice alias, uint32_t id);

static inline node_record *last_record(const reader *r) {
  return &r->input->records[r->input->record_count - 1];
}

static inline size_t edges_so_far(const reader *r) {
  return r->input->links.count / 2;
}

static inline bool is_as_drawn(const reader *r) {
  return r->input->settings[SET_AS_DRAWN] != NULL || r->traits & LEGIBLE_IS_PICTURE;
}

static inline void declare_undirected(reader *r, bool is_undirected) {
  r->traits |= is_undirected ? LEGIBLE_IS_UNDIRECTED : 0;
}

/* Of an adjacency matrix, where infinity or NaN stands for no edge as 0 does. */
static inline bool is_edge_cell(reader *r, double value) {
  if (!isfinite(value)) r->void_cells++;
  return value != 0 && isfinite(value);
}

/* For a format whose ends are indices among so many nodes. */
static inline void declare_indices(const reader *r, uint64_t node_count, uint64_t first) {
  edge_list *list = &r->input->edge_list;
  list->has_indices = true;
  list->node_count = node_count;
  list->first_index = first;
}

/* Once all numbers are read: refuses the file if they leave its decimal mark open. */
legible_status lg_check_decimal_marks(const reader *r);

/* For rows that would be `what`, "a node" or "an edge", if they did not start with '#'. */
void lg_doubt_commented_rows(const reader *r, size_t count, const char *what);

/* Says that no node has a position, and what to do about it. */
legible_status lg_refuse_unplaced(reader *r);
