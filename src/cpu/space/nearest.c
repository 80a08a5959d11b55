/* Neighbourhood preservation at one node. A BFS of a few hops marks its k neighbours in the graph. A
 * selection over the k-d tree then finds the distance to its k-th nearest node, and counts the marks within
 * it. Most of those are in whole branches, so this takes about sqrt(k) steps. This file is compiled
 * once for each instruction set. */
#include "cpu/space/neighbourhoods.h"
#include "cpu/vector/lanes.h"
#include "geometry/nearness.h"

enum { PARTS = LANES == 8 ? 8 : 4, FEW_BRANCHES = 12 };

/* ---- The neighbourhood, with the node itself ---- */

typedef struct {
  uint64_t *bits;
  const uint32_t *list; /* NULL once a hub has added its set */
  uint32_t count;
} node_set;

INLINE uint32_t add_neighbours(const neighbourhood_search *all, const nearest_buffers *own, uint32_t slot,
                               uint32_t count) {
  uint64_t *restrict bits = own->members;
  uint32_t *restrict queue = own->queue;
  for (uint32_t k = all->first_neighbour[slot], end = all->first_neighbour[slot + 1]; k < end; k++) {
    const uint32_t next = all->neighbours[k];
    queue[count] = next; /* and stays there only if it is new */
    const uint64_t before = bits[next / 64];
    const bool is_new = (~before >> (next % 64)) & 1;
    count += is_new;
    bits[next / 64] = before | UINT64_C(1) << next % 64;
  }
  return count;
}

INLINE uint32_t ones_in(const uint64_t *words, size_t count) {
  uint32_t sum = 0;
  for (size_t i = 0; i < count; i++) sum += (uint32_t)__builtin_popcountll(words[i]);
  return sum;
}

/* The nodes of the last hop need no queue, so there a hub adds all its neighbours at once. */
INLINE node_set find_neighbourhood(const neighbourhood_search *all, const nearest_buffers *own,
                                   uint32_t slot) {
  const job *j = all->step->job;
  uint32_t count = 1, i = 0;
  bool has_hubs = false;
  own->queue[0] = slot;
  own->members[slot / 64] = UINT64_C(1) << slot % 64;
  for (uint32_t hop = 1; hop <= j->neighbourhood_hops && i < count; hop++)
    for (const uint32_t end = count; i < end; i++) {
      if (count == j->graph->connected_nodes) return (node_set){own->members, own->queue, count};
      const uint32_t from = own->queue[i];
      if (hop < j->neighbourhood_hops ||
          all->first_neighbour[from + 1] - all->first_neighbour[from] < all->hub_degree) {
        count = add_neighbours(all, own, from, count);
        continue;
      }
      has_hubs = true;
      const uint64_t *set = all->hub_sets + all->hub_number[from] * all->words;
      for (size_t k = 0, words = all->words; k < words; k += LANES)
        NATURALS(own->members + k) |= NATURALS(set + k);
    }
  return has_hubs ? (node_set){own->members, NULL, ones_in(own->members, all->words)}
                  : (node_set){own->members, own->queue, count};
}

INLINE void clear_set(node_set set, size_t words) {
  if (!set.list || set.count > words / LANES)
    memset(set.bits, 0, words * sizeof *set.bits);
  else
    for (uint32_t i = 0; i < set.count; i++) set.bits[set.list[i] / 64] = 0;
}

/* The members among the 64 slots from this one. */
INLINE uint64_t members_from(node_set set, uint32_t slot) {
  const uint64_t low = set.bits[slot / 64] >> (slot % 64);
  const uint64_t high = set.bits[slot / 64 + 1] << 1 << (63 - slot % 64); /* one shift by 64 is undefined */
  return low | high;
}

/* Of the bits of a set that are in the same word as a slot, how many are set before it. */
INLINE uint32_t ones_before(node_set set, uint32_t slot) {
  const uint64_t earlier = (UINT64_C(1) << (slot % 64)) - 1;
  return (uint32_t)__builtin_popcountll(set.bits[slot / 64] & earlier);
}

/* A find's two counts share a word, so that one addition serves both. */
INLINE uint64_t pack_counts(uint64_t nodes, uint64_t members) {
  return members << 32 | nodes;
}

INLINE uint32_t node_count_in(uint64_t counts) {
  return (uint32_t)counts;
}

INLINE uint32_t member_count_in(uint64_t counts) {
  return (uint32_t)(counts >> 32);
}

/* The counts of a find, for the nodes of some consecutive sites. */
INLINE uint64_t counts_of(const site_tree *t, node_set set, index_range sites) {
  const uint32_t begin = t->sites[sites.begin].first, end = t->sites[sites.end].first;
  uint64_t members = 0;
  if (set.list && set.count < (end - begin) / 64)
    for (uint32_t i = 0; i < set.count; i++) members += set.list[i] - begin < end - begin;
  else
    members = ones_in(set.bits + begin / 64, end / 64 - begin / 64) + ones_before(set, end) -
              ones_before(set, begin);
  return pack_counts(end - begin, members);
}

/* ---- Selection ---- */

INLINE void append(find_list *finds, double away, uint64_t counts) {
  finds->away[finds->count] = away;
  finds->counts[finds->count++] = counts;
}

/* The k-th nearest node is from `low` to `high` away, squared. */
typedef struct {
  double low, high;
  uint64_t nearer; /* the counts of all that have been set aside as nearer than `low` */
} ring;

/* Cuts the ring into equal parts, and keeps the one with the wanted node. Returns that part's lower border,
 * which is not in it. */
INLINE double choose_part(ring *w, uint32_t wanted, find_list finds) {
  double borders[PARTS + 1] = {-1, [PARTS] = w->high};
  naturals up_to[PARTS] = {0};
  for (int part = 1; part < PARTS; part++)
    borders[part] = w->low + (w->high - w->low) * ((double)part / PARTS);
  for (size_t i = 0; i < finds.count; i += LANES)
    for (int part = 1; part < PARTS; part++)
      up_to[part] += NATURALS(finds.counts + i) & (naturals)(REALS(finds.away + i) <= borders[part]);
  uint64_t sums[PARTS] = {0};
  size_t chosen = 0;
  for (int part = 1; part < PARTS; part++) {
    sums[part] = (uint64_t)sum_of_lanes((ints)up_to[part]);
    chosen += node_count_in(w->nearer + sums[part]) < wanted;
  }
  w->nearer += sums[chosen];
  w->high = borders[chosen + 1];
  return borders[chosen];
}

/* Narrows a ring until at most `few` finds are in it, or it has no width, and drops the others. None may
 * start outside it. A round always drops some once the ring's ends are finds themselves. */
INLINE ring narrow(ring w, uint32_t wanted, find_list *list, size_t few) {
  find_list finds = *list;
  while (finds.count > few && w.low < w.high) {
    REALS_AT(finds.away + finds.count) = (reals){0} + INFINITY;
    const double over = choose_part(&w, wanted, finds), up_to = w.high;
    const size_t count = finds.count;
    finds.count = 0;
    w.low = INFINITY;
    w.high = 0;
    for (size_t first = 0; first < count; first += 64) {
      uint64_t kept = 0;
      for (size_t i = 0; i < MIN(count - first, 64); i += LANES) {
        const reals away = REALS(finds.away + first + i);
        kept |= (bits_up_to(away, up_to) & ~bits_up_to(away, over)) << i;
      }
      for (; kept; kept &= kept - 1) {
        const double away = finds.away[first + lowest_set(kept)];
        append(&finds, away, finds.counts[first + lowest_set(kept)]);
        w.low = lesser(w.low, away);
        w.high = greater(w.high, away);
      }
    }
  }
  *list = finds;
  return w;
}

typedef struct {
  const neighbourhood_search *all;
  const nearest_buffers *own;
  node_set set;
  point at;
  ring ring;
  open_branch *open; /* those that may have nodes in the ring */
  size_t open_count;
} selection_state;

/* The ring, if every branch's nodes were at its nearest point, or at its farthest. */
INLINE ring ring_at_extremes(const selection_state *s, bool farthest) {
  find_list finds = s->own->finds;
  for (size_t i = 0; i < s->open_count; i++) {
    const double away = farthest ? s->open[i].far : s->open[i].near;
    append(&finds, lesser(greater(away, s->ring.low), s->ring.high),
           s->all->tree->weights[s->open[i].branch]);
  }
  return narrow(s->ring, s->set.count, &finds, finds.count / 4);
}

/* Sets aside the branches that are then outside the ring. */
INLINE void tighten(selection_state *s) {
  const site_tree *t = s->all->tree;
  s->ring.high = ring_at_extremes(s, true).high;
  s->ring.low = ring_at_extremes(s, false).low;
  size_t kept = 0;
  for (size_t i = 0; i < s->open_count; i++) {
    const open_branch b = s->open[i];
    s->open[kept] = b;
    if (b.far < s->ring.low) s->ring.nearer += counts_of(t, s->set, items_of(t->blocks, b.branch));
    kept += (size_t)(b.far >= s->ring.low) & (b.near <= s->ring.high);
  }
  s->open_count = kept;
}

/* Replaces each open branch by those `step` levels below it. This is squared_gap() and squared_span(). */
INLINE void open_branches(selection_state *s, int step, open_branch *next) {
  const box_table *b = &s->all->tree->columns;
  const reals zero = {0};
  size_t count = 0;
  for (size_t i = 0; i < s->open_count; i++) {
    const uint32_t first = s->open[i].branch << step;
    double near[FAN], far[FAN];
    uint64_t within = 0;
    for (size_t lane = 0; lane < FAN; lane += LANES) {
      const reals left = REALS(b->left + first + lane) - s->at.x;
      const reals right = s->at.x - REALS(b->right + first + lane);
      const reals bottom = REALS(b->bottom + first + lane) - s->at.y;
      const reals top = s->at.y - REALS(b->top + first + lane);
      const reals dx = greater_reals(greater_reals(left, right), zero);
      const reals dy = greater_reals(greater_reals(bottom, top), zero);
      const reals far_x = greater_reals(-left, -right), far_y = greater_reals(-bottom, -top);
      REALS_AT(near + lane) = dx * dx + dy * dy;
      REALS_AT(far + lane) = far_x * far_x + far_y * far_y;
      within |= bits_up_to(REALS(near + lane), s->ring.high) << lane;
    }
    for (within &= all_below(step); within; within &= within - 1)
      next[count++] =
          (open_branch){near[lowest_set(within)], far[lowest_set(within)], first + lowest_set(within)};
  }
  s->open = next;
  s->open_count = count;
}

/* Lists a block's sites that are in the ring, and sets aside the nearer ones. */
INLINE void open_block(selection_state *s, size_t branch, find_list *finds) {
  const site_tree *t = s->all->tree;
  const index_range r = items_of(t->blocks, branch);
  double away[BLOCK_SITES];
  uint64_t nearer = 0, within = 0;
  for (size_t i = 0; i < r.end - r.begin; i += LANES) {
    const reals dx = s->at.x - REALS(s->all->x + r.begin + i), dy = s->at.y - REALS(s->all->y + r.begin + i);
    const reals squared = dx * dx + dy * dy;
    REALS_AT(away + i) = squared;
    nearer |= (uint64_t)lane_bits(squared < s->ring.low) << i;
    within |= bits_up_to(squared, s->ring.high) << i;
  }
  /* NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): no block is empty */
  within &= UINT64_MAX >> (BLOCK_SITES - (r.end - r.begin));
  nearer &= within;
  if (t->crowded[branch - t->blocks.first_leaf]) {
    for (; within; within &= within - 1) {
      const uint32_t i = lowest_set(within);
      const uint64_t counts = counts_of(t, s->set, (index_range){r.begin + i, r.begin + i + 1});
      if (nearer >> i & 1)
        s->ring.nearer += counts;
      else
        append(finds, away[i], counts);
    }
    return;
  }
  const uint64_t members = members_from(s->set, t->sites[r.begin].first);
  const uint64_t nearer_members = nearer & members;
  s->ring.nearer += pack_counts(ones_in(&nearer, 1), ones_in(&nearer_members, 1));
  for (within ^= nearer; within; within &= within - 1)
    append(finds, away[lowest_set(within)], pack_counts(1, (members >> lowest_set(within)) & 1));
}

/* The smallest branch around the node that has enough nodes gives the first bound. */
INLINE double first_bound(const site_tree *t, point at, size_t branch, uint32_t wanted) {
  for (;; branch /= 2) {
    const index_range r = items_of(t->shape, branch);
    if (t->sites[r.end].first - t->sites[r.begin].first >= wanted) return squared_span(at, &t->boxes[branch]);
  }
}

INLINE double preservation_of(selection_state *s, size_t leaf) {
  const site_tree *t = s->all->tree;
  s->ring.high = first_bound(t, s->at, leaf, s->set.count);
  s->open[0] = (open_branch){0, INFINITY, ROOT};
  for (int left = block_depth(t), step = first_step(t); left > 0; left -= step, step = FAN_LEVELS) {
    open_branches(s, step, s->own->lists[s->open == s->own->lists[0]]);
    if (s->open_count > FEW_BRANCHES) tighten(s);
  }
  find_list finds = s->own->finds;
  for (size_t i = 0; i < s->open_count; i++) open_block(s, s->open[i].branch, &finds);
  const ring last = narrow(s->ring, s->set.count, &finds, 0);
  uint64_t tied = 0;
  for (size_t i = 0; i < finds.count; i++) tied += finds.counts[i];
  const nearness all = {node_count_in(last.nearer), node_count_in(tied)};
  const nearness members = {member_count_in(last.nearer), member_count_in(tied)};
  return preservation_from(s->set.count - 1, last.high, all, members);
}

double OF_VARIANT(lg_preservation_at)(const neighbourhood_search *all, uint32_t slot, size_t leaf,
                                      size_t thread) {
  const nearest_buffers *own = &all->of_thread[thread];
  const job *j = all->step->job;
  const node_set set = find_neighbourhood(all, own, slot);
  selection_state s = {all, own, set, j->at[all->tree->nodes[slot]], .open = own->lists[0], .open_count = 1};
  const double found = set.count == j->graph->node_count ? 1 : preservation_of(&s, leaf);
  clear_set(set, all->words);
  return found;
}
