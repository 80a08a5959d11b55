// Counts the edges that pass through nodes. A warp takes a piece of an edge, and searches the tree. A route
// passes through a node as often as its pieces enter it, less the bends inside it.
//
// The exact test needs kilobytes of integers, too many for a thread. So the few pairs that the filter leaves
// in doubt are listed, and the host decides them.
#include "steps.cuh"

namespace legible {
namespace {

struct doubt {
  pass_question question;
  int sign;
};

// Of one launch.
struct findings {
  limb passes, doubts;
};

// The edges as they are drawn. Without routes, a piece is an edge.
struct paths {
  layout straight;
  const uint32_t *first_point;  // or null
  const point *points;

  __device__ uint32_t path_of(uint32_t piece) const {
    if (!first_point) return piece;
    // A path has one more point than it has pieces.
    const auto has_begun = [&](uint32_t path) { return first_point[path] - path <= piece; };
    return partition_point(1, straight.edge_count, has_begun) - 1;
  }
};

struct pass_counter {
  node_tree tree;
  node_sizes sizes;
  point middle;
  findings *found;
  doubt *doubts;
  uint32_t room;  // for doubts

  __device__ int test(ordered_ends e, point centre, uint32_t node, int sign) const {
    pass_question open;
    const pass_verdict verdict = filter_outline(e.p, e.q, centre, sizes.of(node), &open);
    if (verdict != IN_DOUBT) return verdict == PASSES ? sign : 0;
    const limb turn = atomicAdd(&found->doubts, limb{1});
    if (turn < room) doubts[turn] = {open, sign};
    return 0;
  }

  // Bounds the box by one with sides along and across the segment. IN_DOUBT means some of the nodes.
  __device__ static pass_verdict test_box(ray_segment r, const disc_bounds &b) {
    const point d = r.direction, low = {b.centres.low.x - r.from.x, b.centres.low.y - r.from.y};
    const point high = {b.centres.high.x - r.from.x, b.centres.high.y - r.from.y};
    const point middle = {(low.x + high.x) / 2, (low.y + high.y) / 2};
    const point half = {(high.x - low.x) / 2, (high.y - low.y) / 2};
    const double error = RAY_ERROR * (fabs(middle.x) + fabs(middle.y) + (half.x + half.y));
    const double across = fabs(d.x * middle.y - d.y * middle.x), along = d.x * middle.x + d.y * middle.y;
    const double past = greater(-along, along - r.length);
    const double breadth = error + fabs(d.x) * half.y + fabs(d.y) * half.x;
    const double depth = error + fabs(d.x) * half.x + fabs(d.y) * half.y;
    if (!within_reach(greater(past - depth, 0), greater(across - breadth, 0), b.greatest_radius))
      return MISSES;
    return within_reach(greater(past + depth, 0), across + breadth, b.least_radius) ? PASSES : IN_DOUBT;
  }

  // This lane's part of the nodes that a segment enters, but for its edge's own.
  __device__ int count(point a, point b, edge own, const point *at, int sign) const {
    const ordered_ends e = in_point_order(a, b);
    const ray_segment r = ray_between(e.p, e.q, middle);
    const uint32_t end = lane() ? own.v : own.u;
    int sum = lane() < 2 ? test(e, at[end], end, -sign) : 0;
    tree.search(
        [&](const disc_bounds &bounds, uint32_t nodes) {
          const pass_verdict verdict = test_box(r, bounds);
          sum += verdict == PASSES ? sign * static_cast<int>(nodes) : 0;
          return verdict == IN_DOUBT;
        },
        [&](uint32_t slot) { sum += test(e, tree.at[slot], tree.nodes[slot], sign); });
    return sum;
  }
};

__global__ void __launch_bounds__(TILE, FEW_BLOCKS)
    pass_kernel(pass_counter s, paths all, share part, index_range turns) {
  const uint32_t turn = turns.begin + (blockIdx.x * TILE + threadIdx.x) / WARP;
  if (turn >= turns.end) return;
  const auto piece = static_cast<uint32_t>(dealt_item(part, turn));
  const layout l = all.straight;
  const uint32_t path = all.path_of(piece);
  const edge own = l.edges[path];
  const point from = all.first_point ? all.points[piece + path] : l.at[own.u];
  const point to = all.first_point ? all.points[piece + path + 1] : l.at[own.v];
  const bool starts_at_bend = all.first_point && piece + path > all.first_point[path];
  // The piece counts +1, and then any bend at its start -1. A loop keeps one copy of the search in the
  // kernel.
  const int last_sign = starts_at_bend ? -1 : 1;
  int sum = 0;
  for (int sign = 1; sign >= last_sign; sign -= 2)
    sum += s.count(from, sign > 0 ? to : from, own, l.at, sign);
  sum = warp_sum(sum);
  if (lane() == 0 && sum) atomicAdd(&s.found->passes, static_cast<limb>(sum));
}

paths upload_paths(const task &t, layout l) {
  const routes *r = t.job.routes;
  if (!r) return {l};
  const uint32_t count = r->graph.edge_count;
  return {{l.node_count, count, l.at, t.upload(r->graph.edges, count)},
          t.upload(r->first_point, count + size_t{1}),
          t.upload(r->points, r->first_point[count])};
}

int64_t settle(const std::vector<doubt> &doubts) {
  int64_t sum = 0;
  for (const auto &[asked, sign] : doubts)
    sum += lg_passes_through_exactly(asked.p, asked.q, asked.node) ? sign : 0;
  return sum;
}

}  // namespace

void count_edges_through(const task &t, drawing &d) {
  const auto count = static_cast<uint32_t>(dealt_count(t.share, piece_count(&t.job)));
  if (count == 0) return;
  d.build_tree(t);
  const scratch temporary(t.memory);
  const paths all = upload_paths(t, d.view);
  const box bulk = t.job.survey.bulk;
  const uint32_t room = 2 * d.view.node_count + 4;  // the most that one piece can have
  const pass_counter s = {d.tree,
                          d.sizes,
                          {(bulk.low.x + bulk.high.x) / 2, (bulk.low.y + bulk.high.y) / 2},
                          t.take<findings>(1),
                          t.take<doubt>(room),
                          room};
  const auto piece_work = static_cast<uint64_t>(WARP * (WARP + std::sqrt(d.view.node_count)));
  const auto most = static_cast<uint32_t>(std::clamp<uint64_t>(t.launch_work() / piece_work, 1, count));

  // A launch with too many doubts is repeated with fewer pieces.
  int64_t passes = 0;
  for (uint32_t first = 0, size = most; first < count;) {
    size = std::min(size, count - first);
    CHECK_CUDA(cudaMemsetAsync, s.found, 0, sizeof(findings), t.stream);
    t.launch(pass_kernel, blocks_for(size, TILE / WARP), TILE, s, all, t.share,
             index_range{first, first + size});
    const findings found = t.download(s.found, 1)[0];
    INVARIANT(size > 1 || found.doubts <= room);  // or the loop would never end
    if (found.doubts <= room) {
      passes += static_cast<int64_t>(found.passes);
      if (found.doubts) passes += settle(t.download(s.doubts, found.doubts));
      first += size;
    }
    const uint64_t to_fill_half = uint64_t{size} * room / (2 * found.doubts + 1);
    size = static_cast<uint32_t>(std::clamp<uint64_t>(to_fill_half, 1, most));
    checkpoint(t, static_cast<double>(first) / count);
  }
  limb *total = limbs_of(t.sums, TOTAL_EDGES_THROUGH);
  for_each(t, 1, [=] __device__(uint32_t) { add_to_limbs(total, passes); });
}

}  // namespace legible
