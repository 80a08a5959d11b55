/* Gathers the evidence of which tool wrote a JSON file, and chooses its dialect. */
#pragma once

#include "read/formats/json/dialects.h"

typedef struct {
  const dialect *of_nodes, *of_edges; /* the best that either has shown */
  uint32_t hinted;                    /* a bit for each dialect whose hint some node has */
  unsigned signs;
  const json_plotter *plotter; /* or NULL */
} json_evidence;

static inline const dialect *best_shown(const json_evidence *e) {
  return lg_better_dialect(e->of_nodes, e->of_edges);
}

/* These add an element's marks to the evidence, and return the dialect in which to read it. */
const dialect *lg_recognise_node(json_evidence *e, const cJSON *node);
const dialect *lg_recognise_edge(json_evidence *e, const cJSON *edge);

/* Once the whole file is read. */
json_writer lg_choose_writer(const json_document *d);
