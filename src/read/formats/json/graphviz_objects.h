/* What only Graphviz's JSON needs: its labels, and its list of *objects* (subgraphs, and then nodes). */
#pragma once

#include "read/formats/json/dialects.h"

legible_status lg_add_graphviz_object(json_document *d, const cJSON *object, const dialect *writer);

/* For the object that was just added. This makes a subgraph a cluster. */
legible_status lg_add_graphviz_node_labels(json_document *d, const cJSON *object);

/* This also turns the edge round if its arrow points back. */
legible_status lg_add_graphviz_edge_labels(json_document *d, const cJSON *edge, uint32_t index);
