/* Searches the k-d tree for a *witness*: a site in the closed disc that has two other sites as its diameter.
 */
#pragma once

#include "cpu/space/tree.h"

typedef struct witness_search {
  const site_tree *tree;
  struct band *bands; /* by branch */
} witness_search;

legible_status lg_prepare_witnesses(witness_search *all, const site_tree *t, arena *memory);

/* `leaf` holds the first site. NULL if there is none. */
const tree_site *lg_find_witness(const witness_search *all, const tree_site *site, size_t leaf,
                                 const tree_site *other);
