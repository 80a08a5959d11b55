/* The data of neighbourhood preservation's two searches: for a node's neighbours in the graph, and for its
 * nearest nodes in the plane. Nodes are numbered by their slots in the k-d tree, so a set of nodes is an
 * array of bits in which each branch is one run. */
#pragma once

#include "cpu/space/tree.h"

/* A *find* is some nodes at the same squared distance. The low half of its counts is their number, and the
 * high half is how many of them are in the neighbourhood. */
typedef struct {
  double *away;
  uint64_t *counts;
  size_t count;
} find_list;

typedef struct {
  double near, far; /* squared */
  uint32_t branch;
} open_branch;

/* One thread's, reused for each node. */
typedef struct {
  _Alignas(64) uint64_t *members; /* all 0 between nodes */
  uint32_t *queue;
  open_branch *lists[2];
  find_list finds; /* empty, with room for all sites and a vector more */
} nearest_buffers;

typedef struct neighbourhood_search {
  const step_context *step;
  const site_tree *tree;
  double *x, *y; /* of each site, and a block's worth more */

  uint32_t *first_neighbour, *neighbours; /* CSR, by slot */
  size_t words;                           /* in a set of nodes */
  uint32_t hub_degree;                    /* from here, a node's neighbours are also kept as a set */
  uint32_t *hub_number;                   /* of each such slot */
  uint64_t *hub_sets;
  nearest_buffers *of_thread;
} neighbourhood_search;
