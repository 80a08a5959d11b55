/* What every format's parser works through. It sees the file through a window that slides along it, and hands
 * over nodes and edges; this layer interns the ids, and words the errors. */
#pragma once

#include <math.h>

#include "read/formats/quantities.h"
#include "read/formats/routes/sketch.h"
#include "read/layout.h"
#include "read/text/window.h"

typedef enum {
  ENDS_ARE_IDS,
  ENDS_ARE_INDICES,    /* places in the list of nodes, from `first_index` */
  ENDS_ARE_LABELS,     /* or failing that, ids */
  ENDS_ARE_OPEN,       /* ids if all match one, and indices if none does */
  ENDS_MAY_BE_INDICES, /* the same, with a note if both fit and differ */
  ENDS_MAY_BE_ROWS     /* ids, labels, or places from 0 or from 1, likewise */
} ends_rule;

typedef struct reader {
  legible_layout *layout;
  const char *path;

  window file;
  struct batches *batches;

  const char *layout_advice; /* a command that would lay out a file of this format, called FILE */
  ends_rule ends;
  uint64_t first_index;
  int id_shift;            /* what to add to an end's number to get its node's id */
  bool ends_take_option;   /* --ends applies */
  bool labels_name_nodes;  /* if they are distinct, the user knows the nodes by their labels */
  bool hiding_takes_edges; /* a hidden node hides its edges too */
  bool may_be_xyz;         /* three columns were taken for id, x and y */
  bool declares_charset;
  bool comma_is_usual; /* as in a table with semicolons */
  decimal_mark given_mark;
  char mark_examples[MARK_KINDS][EXAMPLE_SIZE];
  char stray_coordinates[EXAMPLE_SIZE]; /* an attribute that was not read, and may be a position */
  bool has_chosen_positions;            /* by --x-column or --y-column */
  char unchosen_node[EXAMPLE_SIZE];     /* that has its position under other names */
  size_t bent_edges, hidden_edges, raised_nodes, rival_positions, void_cells;
  sketch sketch;
} reader;

typedef legible_status parser(reader *r);

#define REFUSE(r, ...) REFUSE_IN(&(r)->file, __VA_ARGS__)
#define NOTE(r, ...) lg_add_note(&(r)->layout->log, __VA_ARGS__)

/* The arguments for "%zu edge%s". */
#define COUNTED(count) (size_t)(count), (count) == 1 ? "" : "s"

/* ---- Nodes and edges ---- */

legible_status lg_intern_id(reader *r, slice id, uint32_t *name);

/* An absent id stands for the node's place in the file, from 0. */
legible_status lg_add_node(reader *r, slice id, slice label, const quantities *f);
legible_status lg_add_named_node(reader *r, uint32_t id, slice label, const quantities *f);
legible_status lg_add_record(reader *r, node_record record);

legible_status lg_make_room_for_edges(reader *r, size_t count);
legible_status lg_add_edge(reader *r, slice from, slice to);
legible_status lg_add_numbered_edge(reader *r, uint64_t from, uint64_t to);
legible_status lg_add_named_edge(reader *r, uint32_t from, uint32_t to);

legible_status lg_mark_container(reader *r, slice id);
legible_status lg_add_alias(reader *r, slice alias, uint32_t id);

static inline node_record *last_record(const reader *r) {
  return &r->layout->records[r->layout->record_count - 1];
}

static inline size_t edges_so_far(const reader *r) {
  return r->layout->links.count / 2;
}

static inline bool is_as_drawn(const reader *r) {
  return r->layout->settings[SET_AS_DRAWN] != NULL;
}

/* Of an adjacency matrix, where infinity or NaN stands for no edge as 0 does. */
static inline bool is_edge_cell(reader *r, double value) {
  if (!isfinite(value)) r->void_cells++;
  return value != 0 && isfinite(value);
}

/* For a format whose ends are places among so many nodes. */
static inline void declare_places(const reader *r, uint64_t node_count, uint64_t first) {
  edge_list *list = &r->layout->edge_list;
  list->has_places = true;
  list->node_count = node_count;
  list->first_place = first;
}

/* Matches the ends to the nodes, and fills the layout's arrays. */
legible_status lg_finish_layout(reader *r);

/* Says that no node has a position, and what to do about it. */
legible_status lg_refuse_unplaced(reader *r);
