/* Counts the nodes that one segment enters. The search goes down the tree eight branches at a time. It skips
 * a branch that is farther away than its largest radius, and counts a whole branch that is nearer than its
 * smallest. The sites of the blocks that remain are tested in single precision. This file is compiled once
 * for each instruction set. */
#include "cpu/space/passes.h"
#include "cpu/vector/lanes.h"
#include "geometry/passing_filter.h"

typedef struct {
  uint64_t maybe, sure; /* a bit for each branch or site; the second is a subset of the first */
} verdicts;

/* Each box or band is bounded by a box with sides along and across the segment. All lengths here are doubled.
 */
INLINE verdicts test_branches(const pass_search *all, ray_segment r, size_t first) {
  const box_table *b = &all->tree->columns;
  const point d = r.direction;
  const reals zero = {0};
  verdicts found = {0, 0};
  for (size_t lane = 0; lane < FAN; lane += LANES) {
    const size_t i = first + lane;
    const reals left = REALS(b->left + i) - r.from.x, right = REALS(b->right + i) - r.from.x;
    const reals bottom = REALS(b->bottom + i) - r.from.y, top = REALS(b->top + i) - r.from.y;
    const reals x = left + right, y = bottom + top, width = right - left, height = top - bottom;
    const reals error = RAY_ERROR * (magnitude(x) + magnitude(y) + (width + height));
    const reals across = magnitude(minus_product(d.x * y, d.y, x)), along = minus_product(d.x * x, -d.y, y);
    const reals past = greater_reals(-along, along - 2 * r.length);
    reals breadth = error, depth = error;
    for (int side = 0; side < 2; side++) {
      const reals side_x = REALS(all->sides[side].x + i), side_y = REALS(all->sides[side].y + i);
      breadth += magnitude(minus_product(d.x * side_y, d.y, side_x));
      depth += magnitude(minus_product(d.x * side_x, -d.y, side_y));
    }

    const reals near_x = greater_reals(past - depth, zero), near_y = greater_reals(across - breadth, zero);
    const reals far_x = greater_reals(past + depth, zero), far_y = across + breadth;
    const reals most = REALS(all->greatest + i) * (2 + RAY_ERROR);
    const reals least = REALS(all->least + i) * (2 - RAY_ERROR);
    found.maybe |= lane_bits(near_x * near_x + near_y * near_y < most * most) << lane;
    found.sure |= lane_bits(far_x * far_x + far_y * far_y < least * least) << lane;
  }
  return found;
}

INLINE verdicts test_sites(const rough_block *b, const site_reaches *reaches, size_t count, ray_segment r) {
  const point d = r.direction;
  const point middle = {(b->middle.x - r.from.x) * b->per_unit, (b->middle.y - r.from.y) * b->per_unit};
  if (fabs(middle.x) + fabs(middle.y) > BLOCK_RANGE)
    return (verdicts){UINT64_MAX >> (BLOCK_SITES - count), 0};
  const double start = -(d.x * middle.x + d.y * middle.y);
  const floats zero = {0}, side = zero + (float)(d.x * middle.y - d.y * middle.x);
  const floats begin = zero + (float)start;
  const floats end = zero + (float)lesser(start + r.length * b->per_unit, 2 * BLOCK_RANGE);
  verdicts found = {0, 0};
  for (size_t i = 0; i < count; i += NARROW_LANES) {
    const floats x = FLOATS(b->x + i), y = FLOATS(b->y + i);
    const floats across = plus_product(plus_product(side, (float)d.x, y), (float)-d.y, x);
    const floats along = plus_product((float)d.x * x, (float)d.y, y);
    const floats past = along - clamped(along, begin, end);
    const floats away = across * across + past * past;
    found.maybe |= bits_under(away, reaches ? FLOATS(reaches->maybe + i) : zero + b->maybe) << i;
    found.sure |= bits_under(away, reaches ? FLOATS(reaches->sure + i) : zero + b->sure) << i;
  }
  return found;
}

INLINE int64_t count_in_block(const pass_search *all, const pass_buffers *own, const signed_segment *e,
                              ray_segment r, size_t branch) {
  const site_tree *t = all->tree;
  const size_t block = branch - t->blocks.first_leaf;
  const index_range sites = items_of(t->blocks, branch);
  const verdicts found =
      all->reaches ? test_sites(&all->blocks[block], &all->reaches[block], sites.end - sites.begin, r)
                   : test_sites(&all->blocks[block], NULL, sites.end - sites.begin, r);
  int64_t count = __builtin_popcountll(found.sure);
  for (uint64_t left = found.sure & t->crowded[block]; left; left &= left - 1)
    count += t->sites[sites.begin + lowest_set(left)].weight - 1;
  for (uint64_t left = own->on_site ? found.sure : 0; left; left &= left - 1)
    own->on_site[sites.begin + lowest_set(left)] += e->sign;
  for (uint64_t left = found.maybe & ~found.sure; left; left &= left - 1)
    count += lg_count_at_site(all, own, e, sites.begin + lowest_set(left));
  return count;
}

int64_t OF_VARIANT(lg_count_entered)(const pass_search *all, const signed_segment *e, size_t thread) {
  const site_tree *t = all->tree;
  const pass_buffers *own = &all->of_thread[thread];
  const ray_segment r = ray_between(e->ends.p, e->ends.q, t->middle);
  uint32_t *open = own->lists[0], *next = own->lists[1];
  size_t open_count = 1;
  int64_t count = 0;
  open[0] = ROOT;
  for (int left = block_depth(t), step = first_step(t); left > 0; left -= step, step = FAN_LEVELS) {
    const uint64_t real = all_below(step);
    size_t next_count = 0;
    for (size_t i = 0; i < open_count; i++) {
      const uint32_t first = open[i] << step;
      const verdicts found = test_branches(all, r, first);
      for (uint64_t whole = found.sure & real; whole; whole &= whole - 1) {
        count += t->weights[first + lowest_set(whole)];
        if (own->on_branch) own->on_branch[first + lowest_set(whole)] += e->sign;
      }
      const uint64_t partly = found.maybe & ~found.sure & real;
#pragma GCC unroll 8
      for (uint32_t k = 0; k < FAN; k++) {
        next[next_count] = first + k;
        next_count += partly >> k & 1;
      }
    }
    uint32_t *done = open;
    open = next;
    open_count = next_count;
    next = done;
  }
  for (size_t i = 0; i < open_count; i++) count += count_in_block(all, own, e, r, open[i]);
  return count;
}
