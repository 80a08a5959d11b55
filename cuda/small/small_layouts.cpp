// Joins small layouts into one array of each kind, uploads those, and hands out the rows that come back.
#include "small/small_layouts.hpp"

#include "sums.hpp"

namespace legible {
namespace {

template <class T>
void append(std::vector<T> &to, const T *items, size_t count) {
  to.insert(to.end(), items, items + count);
}

struct joined_layouts {
  std::vector<small_layout> each;
  std::vector<point> at;
  std::vector<double> radii;
  std::vector<hop_node> hop_nodes;
  std::vector<edge> edges;
  std::vector<uint32_t> first_neighbour, neighbours;
  const graph *last_graph = nullptr;
  size_t edge_count = 0;  // of all the layouts, which may share their edges
  size_t limb_count = 0;
  bit_set steps = 0;  // of any layout. They differ only in whether they have stress

  void add_graph(const graph &g) {
    last_graph = &g;
    append(edges, g.edges, g.edge_count);
    append(first_neighbour, g.first_neighbour, g.node_count + size_t{1});
    append(neighbours, g.neighbours, 2 * size_t{g.edge_count});
  }

  // For the layout whose positions were added last.
  void add_hop_nodes(const hop_job &hops, size_t nodes_before) {
    hop_nodes.resize(at.size());
    for (uint32_t i = 0; i < hops.plan->component_count; i++) {
      const component c = hops.plan->components[i];
      for (uint32_t number = c.first; number < c.first + c.size; number++)
        hop_nodes[nodes_before + hops.plan->node_at[number]] = {hops.at[number], hops.shifts[i]};
    }
  }

  void add(const job &j) {
    const graph &g = *j.graph;
    INVARIANT(has_small_size(g.node_count, g.edge_count));
    INVARIANT((j.steps & ~lg_gpu_small_steps_of(&j)) == 0);
    if (&g != last_graph) add_graph(g);
    small_layout made = {g.node_count, g.edge_count};
    made.nodes_before = static_cast<uint32_t>(at.size());
    made.edges_before = static_cast<uint32_t>(edge_count);
    made.first_offset = static_cast<uint32_t>(first_neighbour.size() - g.node_count - 1);
    made.first_edge = static_cast<uint32_t>(edges.size() - g.edge_count);
    made.row = limb_count;
    made.credits_edges = j.words[GPU_DETAIL] != nullptr;
    made.radius = j.radius;
    made.length_scale = j.length_scale;
    made.frame = rough_frame_for(j.survey.bulk, j.bounds);
    append(at, j.at, g.node_count);
    if (j.radii) append(radii, j.radii, g.node_count);
    if (has(j.steps, STEP_STRESS)) {
      made.hop_limit = j.hops.plan->hop_limit;
      add_hop_nodes(j.hops, made.nodes_before);
    }
    each.push_back(made);
    edge_count += g.edge_count;
    limb_count += limbs_in_sums(j);
    steps |= j.steps;
  }
};

// More than a layout takes on the device, with the scratch of any step.
size_t bytes_for(const job &j) {
  return sizeof(small_layout) + limbs_in_sums(j) * sizeof(limb) +
         SMALL_BYTES * (size_t{j.graph->node_count} + j.graph->edge_count);
}

// In the steps of LAUNCH_WORK. Each hop of each search may visit every node and end.
uint64_t search_work(const job &j) {
  if (!has(j.steps, STEP_STRESS) || j.sample.turn_of) return 0;
  const uint64_t nodes = j.graph->node_count;
  return divide_up(nodes, SMALL_SEARCH_SOURCES) * j.hops.plan->hop_limit *
         (nodes + 2 * uint64_t{j.graph->edge_count});
}

// Of its longest kernel.
uint64_t work_for(const job &j) {
  const uint64_t most = std::max(j.graph->node_count, j.graph->edge_count);
  return std::max(2 * most * most, search_work(j));
}

}  // namespace

size_t compute_small(const task &t, const gpu_item *items, size_t count) {
  const size_t room = std::min(t.memory.room() / 2, MOST_JOINED_BYTES);
  joined_layouts joined;
  size_t bytes = 0;
  uint64_t work = 0;
  size_t taken = 0;
  for (; taken < count; taken++) {
    const job &j = *items[taken].job;
    if (taken > 0 && (bytes + bytes_for(j) > room || work + work_for(j) > t.launch_work())) break;
    bytes += bytes_for(j);
    work += work_for(j);
    joined.add(j);
  }

  INVARIANT(joined.radii.empty() || joined.radii.size() == joined.at.size());  // all have radii, or none

  t.memory.expect(LEAST_BYTES + bytes);
  const scratch temporary(t.memory);
  const awaited copies(t.stream);
  const auto upload = [&](const auto &array) { return t.upload(array.data(), array.size()); };
  const small_layouts all = {static_cast<uint32_t>(taken),
                             joined.at.size(),
                             joined.edge_count,
                             upload(joined.each),
                             upload(joined.at),
                             joined.radii.empty() ? nullptr : upload(joined.radii),
                             upload(joined.hop_nodes),
                             upload(joined.edges),
                             upload(joined.first_neighbour),
                             upload(joined.neighbours),
                             t.zeroed<limb>(joined.limb_count)};
  run_small_steps(t, all, joined.steps);
  const std::vector<limb> rows = t.download(all.rows, joined.limb_count);
  for (size_t i = 0; i < taken; i++)
    unpack_sums(rows.data() + joined.each[i].row, *items[i].job, items[i].sum);
  return taken;
}

}  // namespace legible

bool lg_gpu_takes_as_small(const job *j) {
  return has_small_size(j->graph->node_count, j->graph->edge_count) &&
         legible::search_work(*j) <= legible::MOST_BLOCK_SEARCH;
}

bit_set lg_gpu_small_steps_of(const job *j) {
  bit_set found = only(STEP_OCCLUSION) | only(STEP_FANS) | only(STEP_LENGTHS);
  if (j->method != LEGIBLE_METHOD_STRIPS) found |= only(STEP_CROSSINGS);
  if (!j->sample.turn_of) found |= only(STEP_STRESS);
  return found & lg_gpu_steps_of(j);
}
