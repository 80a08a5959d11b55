/* Streams XML through expat, by local names, and keeps the nodes that are open. GEXF and GraphML both
 * nest nodes inside nodes, and give a node's position in its children. */
#pragma once

#include "read/formats/batch.h"
#include "read/formats/unread.h"

typedef struct {
  int depth;   /* of its element */
  uint32_t id; /* a name */
  attribute_set attributes;
  quantities drawn; /* which outrank those */
  bool has_geometry, has_shape;
  bool is_closed; /* it is a folder, and what it holds is not drawn */
} open_node;

typedef struct xml_reader xml_reader;

typedef struct {
  const char *root;
  legible_status (*start)(xml_reader *x, slice name, const char **attributes);
  legible_status (*end)(xml_reader *x, slice name);
  bool needs_no_graph; /* the file may lack a <graph> element */
  bool keeps_text;     /* in the reader's `copy`, unless it is too long */

  /* The fast path, whose `how` is the xml_reader, and whether the format's state allows it. Or NULL. */
  const plain_syntax *plain;
  bool (*allows_plain)(const xml_reader *x);
} xml_format;

/* An attribute, as it is declared. */
typedef struct {
  meaning meaning;
  bool holds_bends, holds_shape, is_noticed, holds_length;
  char name[EXAMPLE_SIZE];
} xml_key;

struct xml_reader {
  reader *reader;
  void *state; /* the format's */
  int depth;   /* of the current element; the root is 1 */
  open_node *nodes;
  size_t open_count, open_capacity;
  attribute_set defaults;
  bool is_round; /* by default */
  size_t graph_count;
  buffer text; /* since collecting began */
  bool collecting;
  names key_ids;
  xml_key *keys;
  size_t key_capacity;
};

legible_status lg_read_xml(reader *r, const xml_format *format, void *state);

slice lg_xml_attribute(const char **attributes, const char *local_name);

/* Gives the attribute `id` the meaning that its name usually has, and returns that in `key`. */
legible_status lg_xml_declare(xml_reader *x, slice id, slice name, bool of_nodes, xml_key *key);

/* An id that was never declared is its own name. */
xml_key lg_xml_key(const xml_reader *x, slice id);

/* The node is added when its element ends. One that holds others is a container, unless it is closed:
 * then their ids stand for it. */
legible_status lg_xml_open_node(xml_reader *x, const char **attributes);
legible_status lg_xml_add_edge(xml_reader *x, const char **attributes);

/* The outermost open node that is closed, or NULL. */
static inline open_node *closed_folder(xml_reader *x) {
  for (size_t i = 0; i < x->open_count; i++)
    if (x->nodes[i].is_closed) return &x->nodes[i];
  return NULL;
}

static inline open_node *innermost_node(xml_reader *x) {
  return x->open_count ? &x->nodes[x->open_count - 1] : NULL;
}
