// Stress: sums the pairs of nodes at each graph distance. A block runs a multi-source BFS from up to 64
// sources, with one bit per source. It visits only the frontier, so a BFS level costs no more than its
// frontier, even in a deep graph. All pairs of one level go to the same total, so they are summed in
// registers.
//
// A BFS can take longer than one launch is allowed to. So its whole state is in device memory. A block stops
// between two levels when it has used its budget, and the next launch continues from there.
#include "steps.cuh"

namespace legible {
namespace {

using source_bits = unsigned long long;
constexpr uint32_t WORD_SOURCES = 64;

// The sources of one search, and the run of places that holds their components.
struct word {
  uint32_t first_source, source_count, group;
  uint32_t first_place, place_count;
};

struct alignas(16) place {
  rough_point at;
  uint32_t component_first, shift;
};

struct alignas(16) marks {
  source_bits seen, arriving;  // the second is 0 between hops
};

// A block takes every gridDim.x-th word.
struct search_state {
  uint32_t turn, hop, front_size;  // the last is 0 between searches
};

struct searches {
  const uint32_t *first_neighbour, *neighbours;
  const place *places;
  const uint32_t *sampled;  // the places of a sample's sources, or null if a source is its own place
  const word *words;
  uint32_t word_count, hop_limit;
  uint64_t budget, node_work;  // steps for a block in a launch, and for a node on a front
  limb *hop_sums;
  uint32_t *finished;  // words

  size_t stride;  // the rest has this many items for each block, or twice that, or one
  marks *all_marks;
  source_bits *all_fronts;
  uint32_t *all_queues;
  search_state *states;
};

// One block's view of its search. Queues hold places.
struct search {
  const searches &s;
  word w;
  rough_point *sources;  // in shared memory, as is the next
  uint32_t *arrivals;

  __device__ marks &marks_of(uint32_t node) const {
    return s.all_marks[blockIdx.x * s.stride + (node - w.first_place)];
  }
  __device__ source_bits *front() const { return s.all_fronts + blockIdx.x * s.stride; }
  __device__ uint32_t *queue(uint32_t hop) const {
    return s.all_queues + (2 * blockIdx.x + hop % 2) * s.stride;
  }
  __device__ uint32_t source(uint32_t i) const {
    return s.sampled ? s.sampled[w.first_source + i] : w.first_source + i;
  }

  __device__ void begin() const {
    for (uint32_t i = threadIdx.x; i < w.place_count; i += SEARCH_BLOCK) marks_of(w.first_place + i) = {0, 0};
    __syncthreads();
    if (threadIdx.x >= w.source_count) return;
    queue(0)[threadIdx.x] = source(threadIdx.x);
    marks_of(source(threadIdx.x)).seen = front()[threadIdx.x] = source_bits{1} << threadIdx.x;
  }

  __device__ void reach(uint32_t node, source_bits bits, uint32_t *next) const {
    marks &there = marks_of(node);
    bits &= ~there.seen;
    if (bits && atomicOr(&there.arriving, bits) == 0) next[atomicAdd(arrivals, 1U)] = node;
  }

  // A lane takes a node of the front, and a node with many edges gets the whole warp.
  __device__ void spread(search_state now) const {
    uint32_t *next = queue(now.hop + 1);
    for (uint32_t i = threadIdx.x; i - lane() < now.front_size; i += SEARCH_BLOCK) {
      const bool active = i < now.front_size;
      const uint32_t node = active ? queue(now.hop)[i] : 0, base = s.places[node].component_first;
      const uint32_t begin = s.first_neighbour[node], end = active ? s.first_neighbour[node + 1] : begin;
      const source_bits bits = active ? front()[i] : 0;
      const bool is_hub = end - begin >= WARP_DEGREE;
      for (unsigned hubs = __ballot_sync(ALL_LANES, is_hub); hubs; hubs &= hubs - 1) {
        const unsigned hub = lowest_bit(hubs);
        const uint32_t its_base = __shfl_sync(ALL_LANES, base, hub),
                       its_end = __shfl_sync(ALL_LANES, end, hub);
        const source_bits its_bits = __shfl_sync(ALL_LANES, bits, hub);
        for (uint32_t k = __shfl_sync(ALL_LANES, begin, hub) + lane(); k < its_end; k += WARP)
          reach(its_base + s.neighbours[k], its_bits, next);
      }
      for (uint32_t k = is_hub ? end : begin; k < end; k++) reach(base + s.neighbours[k], bits, next);
    }
  }

  // Without a sample, a pair belongs to its earlier place.
  __device__ source_bits counted_for(uint32_t target) const {
    const uint32_t earlier = target - min(target, w.first_source);
    return s.sampled || earlier >= WORD_SOURCES ? ~source_bits{0} : (source_bits{1} << earlier) - 1;
  }

  __device__ void add_pairs(hop_total &total, uint32_t target, source_bits bits) const {
    const place to = s.places[target];
    uint32_t sum = 0;
    uint64_t squares = 0;
    for (uint32_t half = 0; half < WORD_SOURCES; half += 32)
      for (auto left = static_cast<unsigned>(bits >> half); left; left &= left - 1) {
        const rough_point from = sources[half + lowest_bit(left)];
        const uint32_t distance = rounded_distance(from.x - to.at.x, from.y - to.at.y);
        sum += distance;
        squares += uint64_t{distance} * distance;
      }
    total.count += __popcll(bits);
    total.sum += uint64_t{sum} << to.shift;
    total.squares += wide{squares} << 2 * to.shift;
  }

  // Makes the nodes that bits have arrived at the new front, and adds their pairs.
  __device__ void settle(search_state now) const {
    hop_total total = {};
    for (uint32_t i = threadIdx.x; i < now.front_size; i += SEARCH_BLOCK) {
      const uint32_t node = queue(now.hop)[i];
      const marks old = marks_of(node);
      marks_of(node) = {old.seen | old.arriving, 0};
      front()[i] = old.arriving;
      add_pairs(total, node, old.arriving & counted_for(node));
    }
    if (!__ballot_sync(ALL_LANES, total.count != 0)) return;
    limb *sums = limbs_of(s.hop_sums, (size_t{w.group} * s.hop_limit + now.hop) * VALUES_PER_HOP);
    warp_add(limbs_of(sums, 0), total.count);
    warp_add(limbs_of(sums, 1), total.sum);
    warp_add(limbs_of(sums, 2), total.squares);
  }

  __device__ search_state take_hop(search_state now) const {
    if (threadIdx.x == 0) *arrivals = 0;
    __syncthreads();
    spread(now);
    __syncthreads();
    now = {now.turn, now.hop + 1, *arrivals};
    settle(now);
    __syncthreads();
    return now;
  }
};

__global__ void __launch_bounds__(SEARCH_BLOCK, SEARCH_BLOCKS) search_kernel(searches s) {
  __shared__ rough_point sources[WORD_SOURCES];
  __shared__ uint32_t arrivals;
  search_state now = s.states[blockIdx.x];
  __syncthreads();
  for (uint64_t work = 0; work < s.budget && now.turn * gridDim.x + blockIdx.x < s.word_count;) {
    const search mine = {s, s.words[now.turn * gridDim.x + blockIdx.x], sources, &arrivals};
    if (threadIdx.x < mine.w.source_count) sources[threadIdx.x] = s.places[mine.source(threadIdx.x)].at;
    if (now.front_size == 0) {
      now = {now.turn, 0, mine.w.source_count};
      work += mine.w.place_count;
      mine.begin();
    }
    do {
      work += HOP_WORK + now.front_size * s.node_work;
      now = mine.take_hop(now);
    } while (now.front_size && work < s.budget);
    if (now.front_size) break;
    now.turn++;
    if (threadIdx.x == 0) atomicAdd(s.finished, 1U);
  }
  if (threadIdx.x == 0) s.states[blockIdx.x] = now;
}

// ---- The host's side ----

// All shares' words, of which this keeps its own.
struct word_list {
  const search_plan &plan;
  share part;
  std::vector<word> words = {};
  std::vector<uint32_t> sampled = {};
  size_t dealt = 0, most_places = 0;

  void add(uint32_t first_source, uint32_t count, uint32_t group) {
    if (dealt++ % part.count != part.index) return;
    const auto place_of = [&](uint32_t i) {
      return sampled.empty() ? first_source + i : sampled[first_source + i];
    };
    const component first = *lg_component_at(&plan, place_of(0)),
                    last = *lg_component_at(&plan, place_of(count - 1));
    words.push_back({first_source, count, group, first.first, last.first + last.size - first.first});
    most_places = std::max<size_t>(most_places, words.back().place_count);
  }

  void cut(uint32_t first, uint32_t past, uint32_t group) {
    for (; first < past; first += WORD_SOURCES) add(first, std::min(past - first, WORD_SOURCES), group);
  }
};

// A word's sources are in order of place, and in one group.
word_list list_words(const job &j, share part) {
  const search_plan &plan = *j.hops.plan;
  word_list list = {plan, part};
  if (!j.sample.turn_of) {
    for (const source_batch *b = plan.batches; b < plan.batches + plan.batch_count; b++)
      list.cut(b->first, b->first + b->count, 0);
    return list;
  }
  std::vector<std::vector<uint32_t>> groups(j.hops.group_count);
  for (uint32_t at = 0; at < plan.place_count; at++)
    if (const uint32_t turn = j.sample.turn_of[plan.node_at[at]])
      groups[(turn - 1) % groups.size()].push_back(at);
  for (uint32_t group = 0; group < groups.size(); group++) {
    const auto first = static_cast<uint32_t>(list.sampled.size());
    list.sampled.insert(list.sampled.end(), groups[group].begin(), groups[group].end());
    list.cut(first, static_cast<uint32_t>(list.sampled.size()), group);
  }
  return list;
}

const place *upload_places(const task &t) {
  const hop_job &h = t.job.hops;
  const uint32_t count = h.plan->component_count;
  place *places = t.take<place>(h.plan->place_count);
  const scratch temporary(t.memory);
  const rough_point *at = t.upload(h.at, h.plan->place_count);
  const component *components = t.upload(h.plan->components, count);
  const uint8_t *shifts = t.upload(h.shifts, count);
  for_each(t, h.plan->place_count, [=] __device__(uint32_t i) {
    const uint32_t k = partition_point(1, count, [&](uint32_t c) { return components[c].first <= i; }) - 1;
    places[i] = {at[i], components[k].first, shifts[k]};
  });
  return places;
}

// As many as fill the device, or as fit in it.
unsigned take_blocks(const task &t, searches &s) {
  const size_t bytes = s.stride * (sizeof(marks) + sizeof(source_bits) + 2 * sizeof(uint32_t));
  const size_t wanted = std::min(s.word_count, SEARCH_BLOCKS * t.multiprocessors);
  const size_t blocks = std::clamp<size_t>(t.memory.room() / 4 * 3 / bytes, 1, wanted);
  s.budget = std::max<uint64_t>(t.launch_work() / std::max<size_t>(blocks, LEAST_BLOCKS), 1);
  s.states = t.zeroed<search_state>(blocks);
  t.memory.expect(blocks * bytes + LEAST_BYTES);
  s.all_marks = t.take<marks>(blocks * s.stride);
  s.all_fronts = t.take<source_bits>(blocks * s.stride);
  s.all_queues = t.take<uint32_t>(2 * blocks * s.stride);
  return static_cast<unsigned>(blocks);
}

}  // namespace

void measure_stress(const task &t, drawing & /*d*/) {
  const search_plan &plan = *t.job.hops.plan;
  const word_list list = list_words(t.job, t.share);
  if (list.words.empty()) return;
  const scratch temporary(t.memory);
  const size_t ends = plan.first_neighbour[plan.place_count];
  searches s = {t.upload(plan.first_neighbour, plan.place_count + size_t{1}),
                t.upload(plan.neighbours, ends),
                upload_places(t),
                list.sampled.empty() ? nullptr : t.upload(list.sampled),
                t.upload(list.words),
                static_cast<uint32_t>(list.words.size()),
                plan.hop_limit,
                0,
                ends / plan.place_count + WORD_SOURCES / 2,
                limbs_of(t.sums, TOTAL_COUNT),
                t.zeroed<uint32_t>(1),
                list.most_places};
  const unsigned blocks = take_blocks(t, s);
  for (uint32_t finished = 0; finished < s.word_count;) {
    t.launch(search_kernel, blocks, SEARCH_BLOCK, s);
    finished = t.download(s.finished, 1)[0];
    checkpoint(t, static_cast<double>(finished) / s.word_count);
  }
}

}  // namespace legible
