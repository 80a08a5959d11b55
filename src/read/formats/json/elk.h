/* What only ELK's JSON needs. ELK nests its nodes and edges, lets edges end on ports, and may leave out a
 * coordinate that is 0. Its options say what each position is relative to. */
#pragma once

#include "read/formats/json/dialects.h"

/* What ELK's options json.shapeCoords and json.edgeCoords make positions relative to. */
typedef enum { AS_INHERITED, TO_PARENT, TO_ROOT, TO_CONTAINER } elk_frame;
typedef enum { ELK_UNSAID, ELK_SPLINES, ELK_LINES } elk_routing;

typedef struct {
  elk_frame shapes, edges;
  elk_routing routing;
  bool includes_children; /* in its own layout */
} elk_options;

/* A route that waits for the positions of the nodes, and the options of the root. */
typedef struct {
  size_t route;
  uint32_t holder, container; /* the ids of the nodes that list it and that it lies in, or NONE */
  uint32_t ends[2];           /* names */
  elk_options options;
  index_range labels; /* which are relative to what it is */
} elk_route;

typedef struct {
  elk_options root;
  name_list root_parents; /* pairs: a record and its parent's id, unless the root says that positions are
                             absolute */
  name_list routings;     /* as drawn, the elk_routing of each record */
  bool has_positions, has_sizes; /* on any node */
  uint32_t holder;               /* the id of the node whose edges are being read, or NONE */
  elk_frame edge_frame;          /* of that node */
  elk_route *routes;
  size_t route_count, route_capacity;
} elk_state;

/* ---- Nodes and labels ---- */

/* Adds a child of the root, with all the nodes and edges within it. */
legible_status lg_add_elk_child(json_document *d, const cJSON *node, const dialect *writer);

/* For the edge at `index`, which needs its route first. */
legible_status lg_add_elk_edge_labels(json_document *d, const cJSON *edge, uint32_t index);

/* Whether the nested nodes are not ELK's after all: D3's hierarchies have "children" too. */
bool lg_is_mere_tree(const json_document *d);

/* Refuses a graph that has not been laid out. */
legible_status lg_check_elk_positions(const json_document *d);

/* Decides whether the nested nodes are relative to their parents, and lists those that are. */
legible_status lg_settle_elk_nodes(json_document *d);

/* ---- Options and routes ---- */

/* The options of a node or an edge, over those in `outer`. */
elk_options lg_elk_options(const cJSON *options, elk_options outer);

/* Whether the options of an edge's label put it at the head or the tail. */
bool lg_is_at_an_end(const cJSON *options);

legible_status lg_keep_elk_route(json_document *d, const cJSON *edge); /* of the last edge */

/* While the records hold absolute corners. The tables have the record of each name, and
 * the parent of each record. */
void lg_place_elk_routes(const json_document *d, const uint32_t *record_of, const uint32_t *parent_of);
