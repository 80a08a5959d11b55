/* The state of a JSON file while its elements are read. Any element may reveal which tool wrote the file (its
 * *dialect*), so whatever depends on that is kept until the end. */
#pragma once

#include "read/formats/dot/label_attributes.h"
#include "read/formats/json/amendments.h"
#include "read/formats/json/elk.h"
#include "read/formats/json/recognise.h"
#include "read/formats/json/styles.h"

/* The kinds of element that have been seen. The short way takes only those that would add none. */
enum { TEXT_IDS = 1, NUMBER_IDS = 2, NO_IDS = 4, TEXT_ENDS = 8, NUMBER_ENDS = 16, INDEX_ENDS = 32 };

/* Nodes that are set aside until the end. */
typedef struct {
  node_record *items;
  size_t count, capacity;
} record_list;

struct json_document {
  reader *reader;
  json_evidence evidence;
  unsigned seen;
  name_list parents;      /* pairs: a record, and its parent's id */
  name_list groups;       /* ids that have the dialect's group mark */
  name_list neighbours;   /* pairs: edges that nodes list, which count if there is no list of edges */
  record_list placements; /* positions that CX gives apart from its nodes */
  record_list outsiders;  /* G6's combos and the ports of ELK's root: nodes only if an edge ends on them */
  amendment_list amendments;
  name_list hidden_nodes, hidden_edges; /* the indices of those with "hidden", which not every writer obeys */
  style_sheet styles;
  bool ends_are_names; /* of the nodes, though those have ids too */
  bool has_aspects;    /* as CX and CX2 have */
  size_t hyperedges;
  bool has_nested_edges; /* a node has its own list of them */
  bool has_end_lists;    /* an edge has lists of ends */
  elk_state elk;
  graphviz_attributes attributes;
  buffer texts[2];
};

/* The position, size and shape of a node, as `writer` gives them. */
quantities lg_json_quantities(reader *r, const cJSON *node, const dialect *writer);

/* The member that --length-column names, or NaN. */
double lg_json_length(reader *r, const cJSON *edge);

/* From an object, a list or a text. It does nothing if `f` has a position already. */
void lg_take_json_position(reader *r, quantities *f, const cJSON *holder);

/* `key` is the element's name in an object of nodes, or absent. */
legible_status lg_add_json_node(json_document *d, const cJSON *node, slice key);
legible_status lg_add_json_edge(json_document *d, const cJSON *edge);
legible_status lg_add_outsider(json_document *d, const cJSON *element, const dialect *writer);
legible_status lg_add_placement(json_document *d, const cJSON *placement);

/* For the edges from `first` on, which the element has just added. */
legible_status lg_add_json_route(json_document *d, const cJSON *edge, size_t first);

/* As drawn, for the node or the edge that was just added. An edge needs its route first. */
legible_status lg_add_json_node_labels(json_document *d, const cJSON *node, const dialect *writer);
legible_status lg_add_json_edge_labels(json_document *d, const cJSON *edge, const dialect *writer,
                                       uint32_t index);

/* Hands the element's keys to lg_notice(). */
void lg_notice_json(reader *r, const cJSON *element, unsigned owners);

/* Revises the elements that came before the dialect showed. */
legible_status lg_revise_json_elements(json_document *d, const dialect *writer, bool obeys_hidden);

/* Makes every position an absolute centre. */
legible_status lg_place_json_nodes(json_document *d, const dialect *writer);

/* Adds the plain elements at the scanner, which is in an array. It stops at the start of an element. */
legible_status lg_take_plain_json(json_scanner *s, const json_document *d, bool are_edges);
