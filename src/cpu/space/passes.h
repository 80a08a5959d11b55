/* The data of the search for edges through nodes: the radii in each branch of the k-d tree, and its sites in
 * single precision. */
#pragma once

#include "cpu/space/tree.h"

/* Of a distance in single precision, in a block's unit. The two coordinates along and across the segment each
 * have an error under 13 * 2^-24, from the inputs and from two additions. */
#define BLOCK_ERROR 0x1p-18

/* In those units. From farther away, the errors of the doubles would count too. */
#define BLOCK_RANGE 0x1p24

/* The squared distances under which a segment surely enters all nodes of a site, and may enter one. */
typedef struct {
  float sure[BLOCK_SITES], maybe[BLOCK_SITES];
} site_reaches;

/* A block's sites in single precision, from its middle. The unit is such that |x| + |y| + radius <= 1. */
typedef struct {
  _Alignas(64) point middle;
  double per_unit;
  float sure, maybe; /* if all nodes have the same radius */
  _Alignas(64) float x[BLOCK_SITES], y[BLOCK_SITES];
} rough_block;

/* One thread's. The counts are NULL unless each node's is wanted. */
typedef struct {
  _Alignas(64) uint32_t *lists[2]; /* of branches */
  int32_t *on_branch, *on_site;    /* what all of its nodes get */
} pass_buffers;

typedef struct pass_search {
  const step_context *step;
  const site_tree *tree;
  /* Of each branch, down to the blocks: its radii, and the sides of its box or of its band. */
  double *least, *greatest;
  struct {
    double *x, *y;
  } sides[2];
  rough_block *blocks;
  site_reaches *reaches; /* for each block, or NULL if all nodes have the same radius */
  pass_buffers *of_thread;
} pass_search;

/* A segment adds `sign` to each node that it enters. */
typedef struct signed_segment {
  ordered_ends ends;
  int sign;
} signed_segment;

/* The exact test, for a site that the filter leaves in doubt. Returns how many of its nodes the segment
 * enters. */
int64_t lg_count_at_site(const pass_search *all, const pass_buffers *own, const signed_segment *e,
                         uint32_t site);
