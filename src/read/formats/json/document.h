/* The state of a JSON file while its elements are read. Any element may reveal which tool wrote the file (its
 * *dialect*), so whatever depends on that is kept until the end. */
#pragma once

#include "read/formats/dot/words.h"
#include "read/formats/json/amendments.h"
#include "read/formats/json/styles.h"

/* The kinds of element that have been seen. The short way takes only those that would add none. */
enum { TEXT_IDS = 1, NUMBER_IDS = 2, NO_IDS = 4, TEXT_ENDS = 8, NUMBER_ENDS = 16, INDEX_ENDS = 32 };

/* Nodes that are set aside until the end. */
typedef struct {
  node_record *items;
  size_t count, capacity;
} record_list;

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
  reader *reader;
  dialect_id of_nodes, of_edges; /* the best that either has shown */
  unsigned seen;
  bool has_position_objects;
  name_list parents; /* pairs: a record, and its parent's id */

  name_list root_parents; /* likewise, unless ELK's root says that positions are absolute */
  name_list groups;       /* ids that have the dialect's group mark */
  name_list neighbours;   /* pairs: edges that nodes list, which count if there is no list of edges */
  record_list placements; /* positions that CX gives apart from its nodes */
  record_list outsiders;  /* G6's combos and the ports of ELK's root: nodes only if an edge ends on them */
  amendment_list amendments;
  name_list hidden_nodes, hidden_edges; /* the places of those with "hidden", which not every writer obeys */
  style_sheet styles;
  bool has_aspects;    /* as CX and CX2 have */
  bool has_end_points; /* on an edge, as G6 4 saves them */
  size_t hyperedges;
  bool has_elk_edges, has_elk_positions;
  bool is_surely_elk; /* a nested node has a size, or an edge has lists of ends */
  elk_options root;
  uint32_t holder;      /* the id of the node whose edges are being read, or NONE */
  elk_frame edge_frame; /* of that node */
  name_list routings;   /* as drawn, the elk_routing of each record */
  elk_route *elk_routes;
  size_t elk_route_count, elk_route_capacity;
  graphviz_words words;
  buffer texts[2];
} json_document;

/* The options of a node or an edge, over those in `outer`. */
elk_options lg_elk_options(const cJSON *options, elk_options outer);

/* Whether the options of an edge's label put it at the head or the tail. */
bool lg_is_at_an_end(const cJSON *options);

/* `key` is the element's name in an object of nodes, or absent. */
legible_status lg_add_json_node(json_document *d, const cJSON *node, slice key);
legible_status lg_add_json_edge(json_document *d, const cJSON *edge);
legible_status lg_add_elk_node(json_document *d, const cJSON *node, uint32_t parent, elk_options outer);
legible_status lg_add_outsider(json_document *d, const cJSON *element, dialect_id writer);
legible_status lg_add_placement(json_document *d, const cJSON *placement);

/* For the edges from `first` on, which the element has just added. */
legible_status lg_add_json_route(json_document *d, const cJSON *edge, size_t first);

/* As drawn, for the node or the edge that was just added. An edge needs its route first. */
legible_status lg_add_json_node_labels(json_document *d, const cJSON *node, const dialect *writer);
legible_status lg_add_json_edge_labels(json_document *d, const cJSON *edge, const dialect *writer,
                                       uint32_t place);
legible_status lg_add_elk_labels(reader *r, const cJSON *node, uint32_t id, elk_frame frame);

/* Hands the element's keys to lg_notice(). */
void lg_notice_json(reader *r, const cJSON *element, unsigned aspects);

legible_status lg_keep_elk_route(json_document *d, const cJSON *edge); /* of the last edge */

/* While the records hold absolute corners. The tables have the record of each name, and
 * the parent of each record. */
void lg_place_elk_routes(const json_document *d, const uint32_t *record_of, const uint32_t *parent_of);

/* Whether nested nodes lie within their parents only if their positions are absolute. */
legible_status lg_are_elk_positions_absolute(const json_document *d, bool *found);

/* Revises the elements that came before the dialect showed. */
legible_status lg_revise_json_elements(json_document *d, const dialect *writer, bool obeys_hidden);

/* Makes every position an absolute centre. */
legible_status lg_place_json_nodes(json_document *d, const dialect *writer);

/* Adds the plain elements at the scanner, which is in an array. It stops at the start of an element. */
legible_status lg_take_plain_json(json_scanner *s, const json_document *d, bool are_edges);
