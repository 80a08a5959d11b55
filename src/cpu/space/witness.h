/* Searches the k-d tree for a *witness*: a site in the closed disc that has two other sites as its diameter.
 */
#pragma once

#include "cpu/space/tree.h"

/* `leaf` holds the first site. NULL if there is none. */
const tree_site *lg_find_witness(const site_tree *t, const tree_site *site, size_t leaf,
                                 const tree_site *other);
