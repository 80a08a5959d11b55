/* A variant is a table of the SIMD loops, compiled for one instruction set. One is chosen at run time. */
#pragma once

#include "core/job.h"
#include "core/totals.h"
#include "cpu/discs.h"
#include "geometry/shear.h"

struct box_columns;
struct edge_columns;
struct edge_star;
struct hop_search;
struct neighbourhood_search;
struct pair_list;
struct pass_search;
struct sampled_source;
struct signed_segment;
struct site_tree;
struct slab;
struct slab_queries;
struct strip_order;
struct tip_sides;

typedef struct {
  const char *name;
  /* direction_of() each offset. */
  void (*find_directions)(const point *offsets, size_t count, uint64_t *directions);
  /* slope_of() each pair of points. */
  void (*find_slopes)(const point *p, const point *q, size_t count, int32_t *slopes);
  /* Each point with its height_over() the line as its y. */
  void (*shear)(baseline line, const point *at, size_t count, point *sheared);
  /* The pairs that discs_overlap(), of one from [begin, end) in the first cell and any in the second. */
  size_t (*count_overlaps)(const disc_cell *a, size_t begin, size_t end, const disc_cell *b);
  /* The bounds of a run's cells are every second one from its first. */
  run_verdicts (*compare_runs)(const disc_bounds *a, size_t a_count, const disc_bounds *b, size_t b_count);
  /* One edge against some others. Unless `met` is NULL, it lists those that cross, and returns how many. */
  size_t (*test_edge)(const struct edge_columns *edges, size_t row, index_range others, totals *sum,
                      uint32_t *met);
  /* Fills the rows of a star, given all edges of the job. */
  void (*aim_star)(const struct edge_columns *edges, const job *j, struct edge_star *star);
  /* Writes for each edge the star's edges that cross it, as bits, and adds to the crossings and the touching.
   * `spare` has room for each node. */
  void (*test_star)(const struct edge_columns *edges, const job *j, const struct edge_star *star,
                    struct tip_sides *spare, uint64_t *met, totals *sum);
  /* Each edge in [begin, end) against the earlier ones among the first `partners`, where the boxes meet.
   * test_listed() finishes the list. */
  void (*list_near_pairs)(const struct box_columns *boxes, size_t begin, size_t end, size_t partners,
                          struct pair_list *list);
  void (*test_listed)(struct pair_list *list);
  legible_status (*sweep)(struct slab *s, const struct slab_queries *queries, totals *sum);
  legible_status (*credit_sweep)(struct slab *s);
  /* Searches for the segments that end in a slab, and returns how many. `ranks` needs one to spare. */
  size_t (*find_ends)(const struct slab *s, uint32_t *ranks);
  /* Searches for the next batch of those that pass right through, and makes it the upcoming one. */
  void (*find_passing)(struct slab *s);
  /* An insertion sort, which stops early once it has made this many swaps. */
  void (*insert_members)(struct strip_order *order, uint64_t most_swaps);
  /* The nodes that a segment enters, and a node's neighbourhood preservation. Both use the thread's buffers.
   */
  int64_t (*count_entered)(const struct pass_search *all, const struct signed_segment *e, size_t thread);
  double (*preservation_at)(const struct neighbourhood_search *all, uint32_t slot, size_t leaf,
                            size_t thread);
  /* Of the graph and the Gabriel graph, at the nodes of a leaf. */
  void (*add_similarities)(const struct site_tree *t, const graph *g, size_t leaf, totals *sum);
  legible_status (*search_by_bits)(struct hop_search *s);
  legible_status (*search_by_offsets)(struct hop_search *s);
  legible_status (*search_by_word)(struct hop_search *s, const struct sampled_source *sources);
} vector_variant;

/* The variants that this CPU can run, best first, then NULL. */
const vector_variant *lg_vector_variant(int index);
