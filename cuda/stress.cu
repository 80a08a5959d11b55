// The host's side of stress, which sums the pairs of nodes at each graph distance. It divides the sources
// among searches, runs as many searches at once as fit, and chooses the kernel for each hop.
#include "search.cuh"

namespace legible {
namespace {

// A share's searches. A sample's sources are in order of BFS number, so a search may mix groups.
struct search_list {
  const search_plan &plan;
  share part;
  std::vector<search_state> searches = {};
  std::vector<sampled_source> sampled = {};
  size_t dealt = 0;

  const component &component_of(uint32_t source) const {
    return *lg_component_at(&plan, sampled.empty() ? source : sampled[source].number);
  }

  void cut(uint32_t first, uint32_t past, uint32_t set_size) {
    for (; first < past; first += set_size) {
      if (dealt++ % part.count != part.index) continue;
      const uint32_t count = std::min(past - first, set_size);
      INVARIANT(count > 0 && count <= SEARCH_SOURCES);
      const component low = component_of(first), high = component_of(first + count - 1);
      searches.push_back({{first, count, low.first, high.first + high.size - low.first}, {0, count}});
    }
  }
};

search_list list_searches(const job &j, share part) {
  const search_plan &plan = *j.hops.plan;
  search_list list = {plan, part};
  if (!j.sample.turn_of) {
    for (const source_batch *b = plan.batches; b < plan.batches + plan.batch_count; b++)
      list.cut(b->first, b->first + b->count, SEARCH_SOURCES);
    return list;
  }
  for (uint32_t at = 0; at < plan.numbered_count; at++)
    if (const uint32_t turn = j.sample.turn_of[plan.node_at[at]])
      list.sampled.push_back({at, (turn - 1) % j.hops.group_count});
  // Each search gets 64 sources, unless that would leave a device without a search.
  list.cut(0, j.sample.count, std::min(blocks_for(j.sample.count, part.count), SEARCH_SOURCES));
  return list;
}

const numbered_node *upload_nodes(const task &t) {
  const hop_job &h = t.job.hops;
  const uint32_t count = h.plan->component_count;
  numbered_node *nodes = t.take<numbered_node>(h.plan->numbered_count);
  const scratch temporary(t.memory);
  const rough_point *at = t.upload(h.at, h.plan->numbered_count);
  const component *components = t.upload(h.plan->components, count);
  const uint8_t *shifts = t.upload(h.shifts, count);
  for_each(t, h.plan->numbered_count, [=] __device__(uint32_t i) {
    const uint32_t k = partition_point(1, count, [&](uint32_t c) { return components[c].first <= i; }) - 1;
    nodes[i] = {at[i], components[k].first, shifts[k]};
  });
  return nodes;
}

// Searches that run at once. The host keeps their state between launches.
class search_round {
 public:
  // Takes searches from `first` on: as many as fill the device, or as fit in it.
  search_round(const task &t, search_data data, const std::vector<search_state> &all, size_t first)
      : t_(t), temporary_(t.memory), data_(data) {
    constexpr size_t NODE_BYTES = sizeof(marks) + 2 * sizeof(uint32_t);
    const size_t room = t.memory.room() / 4 * 3 / NODE_BYTES;
    size_t nodes = 0;
    for (size_t i = first; i < std::min(all.size(), first + device_blocks()); i++) {
      if (nodes && nodes + all[i].sources.node_count > room) break;
      searches_.push_back(all[i]);
      searches_.back().sources.offset = nodes;
      nodes += all[i].sources.node_count;
    }
    t.memory.expect(nodes * NODE_BYTES + LEAST_BYTES);
    data_.all_marks = t.zeroed<marks>(nodes);
    data_.all_queues = t.take<uint32_t>(2 * nodes);
    data_.searches = t.take<search_state>(searches_.size());
    data_.count = static_cast<uint32_t>(searches_.size());
    const search_plan &plan = *t.job.hops.plan;
    chunk_work_ = CHUNK * (uint64_t{plan.first_neighbour[plan.numbered_count]} / plan.numbered_count +
                           SEARCH_SOURCES / 2);
  }

  size_t size() const { return searches_.size(); }

  // `done` is the progress of the searches before these.
  void run(double done) {
    send();
    t_.launch(start_kernel, data_.count, SEARCH_SOURCES, data_);
    for (uint32_t widest = SEARCH_SOURCES; widest; widest = widest_front()) {
      if (widest <= NARROW_FRONT)
        take_narrow_hops(done);
      else
        take_wide_hop(blocks_for(widest, CHUNK), done);
      INVARIANT(fronts_fit());
    }
  }

 private:
  size_t device_blocks() const { return size_t{SEARCH_BLOCKS} * t_.multiprocessors; }

  uint32_t widest_front() const {
    uint32_t widest = 0;
    for (const search_state &s : searches_) widest = std::max(widest, s.front.size);
    return widest;
  }

  // A front must fit in its queue, and its hop must have a row of the sums.
  bool fronts_fit() const {
    return std::all_of(searches_.begin(), searches_.end(), [&](const search_state &s) {
      return s.front.size == 0 || (s.front.size <= s.sources.node_count && s.front.hop < data_.hop_limit);
    });
  }

  void send() const {
    CHECK_CUDA(cudaMemcpyAsync, data_.searches, searches_.data(), size() * sizeof(search_state),
               cudaMemcpyHostToDevice, t_.stream);
  }

  // How many chunks of each search one launch may take.
  uint32_t chunks_in_launch(size_t searches) const {
    return static_cast<uint32_t>(
        std::clamp<uint64_t>(t_.launch_work() / (searches * chunk_work_), 1, UINT32_MAX / CHUNK));
  }

  // Small launches share a checkpoint.
  void count_work(uint64_t chunks, double done) {
    work_ += chunks * size() * chunk_work_;
    if (work_ < t_.launch_work() / 2) return;
    checkpoint(t_, done);
    work_ = 0;
  }

  void take_narrow_hops(double done) {
    const uint32_t chunks = chunks_in_launch(std::max<size_t>(size(), LEAST_BLOCKS));
    t_.launch(narrow_kernel, data_.count, SEARCH_BLOCK, data_, chunks);
    count_work(chunks, done);
    searches_ = t_.download(data_.searches, size());
  }

  void take_wide_hop(uint32_t chunks, double done) {
    for (uint32_t first = 0, count = 0; first < chunks; first += count) {
      count = std::min(chunks - first, chunks_in_launch(size()));
      t_.launch(wide_kernel, data_.count * std::min(count, blocks_for(device_blocks(), size())), SEARCH_BLOCK,
                data_, index_range{first, first + count});
      count_work(count, done);
    }
    searches_ = t_.download(data_.searches, size());
    for (search_state &s : searches_) s = {s.sources, {s.front.hop + 1, s.next_size}, 0};
    send();
  }

  const task &t_;
  scratch temporary_;
  search_data data_;
  std::vector<search_state> searches_;
  uint64_t chunk_work_ = 0, work_ = 0;
};

}  // namespace

void measure_stress(const task &t, drawing & /*d*/) {
  const search_plan &plan = *t.job.hops.plan;
  const search_list list = list_searches(t.job, t.share);
  if (list.searches.empty()) return;
  const scratch temporary(t.memory);
  const search_data data = {t.upload_once(plan.first_neighbour, plan.numbered_count + size_t{1}),
                            t.upload_once(plan.neighbours, plan.first_neighbour[plan.numbered_count]),
                            upload_nodes(t),
                            list.sampled.empty() ? nullptr : t.upload(list.sampled),
                            plan.hop_limit,
                            limbs_of(t.sums, TOTAL_COUNT)};
  const auto count = static_cast<double>(list.searches.size());
  for (size_t first = 0; first < list.searches.size();) {
    search_round round(t, data, list.searches, first);
    round.run(static_cast<double>(first) / count);
    first += round.size();
    checkpoint(t, static_cast<double>(first) / count);
  }
}

}  // namespace legible
