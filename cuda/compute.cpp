// Gives each device a share of one job, or some of many jobs whole, and reads their sums.
#include "backend.hpp"
#include "small/small_layouts.hpp"
#include "sums.hpp"

namespace legible {
namespace {

task start_task(open_device &d, const job &j, share part, unsigned sharers) {
  INVARIANT(part.index < part.count);
  d.memory.start(sharers, j.tuning.gpu_separate_arrays, d.is_connecting ? NCCL_BYTES : 0);
  return {j, part, d.stream, d.memory, d.kept, d.news, d.multiprocessors};
}

void download(const open_device &d, std::vector<limb> &to) {
  CHECK_CUDA(cudaMemcpyAsync, to.data(), d.sums, to.size() * sizeof(limb), cudaMemcpyDeviceToHost, d.stream);
  CHECK_CUDA(cudaStreamSynchronize, d.stream);
}

// Leaves the sums on the device, and a copy in `d.own`.
void compute(open_device &d, task t, unsigned sharers) {
  const job &j = t.job;
  d.memory.expect(LEAST_BYTES + BYTES_PER_NODE * j.graph->node_count + BYTES_PER_EDGE * j.graph->edge_count);
  // Idle blocks from an earlier score must not crowd out a larger graph, or NCCL.
  const size_t graph_bytes = KEPT_BYTES * (size_t{j.graph->node_count} + j.graph->edge_count + 256);
  const bool is_resized =
      j.graph_version && d.kept.start(j.graph_version, graph_bytes, sharers, j.tuning.gpu_separate_arrays);
  if (is_resized || d.is_connecting) d.memory.trim();
  t.sum_count = values_in_sums(j);
  d.own.resize(limbs_in_sums(j));
  d.sums = t.zeroed<limb>(d.own.size());
  t.sums = d.sums;
  if (j.words[GPU_DETAIL]) t.halves = t.sums + t.sum_count * LIMBS_PER_TOTAL;
  const scratch temporary(d.memory);
  const awaited copies(d.stream);
  run_steps(t);
  download(d, d.own);
}

void compute_whole(open_device &d, const gpu_item *items, size_t count, share turns, unsigned sharers) {
  std::vector<gpu_item> small;
  std::vector<gpu_item> large;
  for (size_t turn = 0; turn < dealt_count(turns, count); turn++) {
    const gpu_item item = items[dealt_item(turns, turn)];
    if (lg_gpu_takes_as_small(item.job))
      small.push_back(item);
    else
      large.push_back(item);
  }
  for (size_t done = 0; done < small.size();) {
    const task t = start_task(d, *small[done].job, {0, 1}, sharers);
    t.report(0);
    done += compute_small(t, &small[done], small.size() - done);
  }
  const auto part = [&](size_t done) {
    return static_cast<double>(done) / static_cast<double>(large.size());
  };
  for (size_t i = 0; i < large.size(); i++) {
    compute(d, start_task(d, *large[i].job, {0, 1}, sharers).part(part(i), part(i + 1)), sharers);
    unpack_sums(d.own.data(), *large[i].job, large[i].sum);
  }
}

}  // namespace
}  // namespace legible

using namespace legible;

legible_status lg_gpu_compute(gpu_backend *gpus, const job *j, share first, const uint32_t *sharers,
                              progress *reporter, messages *log) {
  const auto compute_share = [&](open_device &d) {
    compute(d, start_task(d, *j, {first.index + d.index, first.count}, sharers[d.index]), sharers[d.index]);
    d.memory.keep_first_block();  // which holds the sums
  };
  return guarded(log, [&] { gpus->run(compute_share, reporter); });
}

legible_status lg_gpu_compute_whole(gpu_backend *gpus, const gpu_item *items, size_t count,
                                    const uint32_t *sharers, progress *reporter, messages *log) {
  const auto compute_dealt = [&](open_device &d) {
    compute_whole(d, items, count, {d.index, static_cast<uint32_t>(gpus->devices.size())}, sharers[d.index]);
    d.memory.keep_first_block();
  };
  return guarded(log, [&] { gpus->run(compute_dealt, reporter); });
}

legible_status lg_gpu_read_own(gpu_backend *gpus, const job *j, totals *sum, messages *log) {
  return guarded(log, [&] {
    std::vector<limb> limbs(gpus->devices[0].own.size());
    for (const open_device &d : gpus->devices) {
      INVARIANT(d.own.size() == limbs_in_sums(*j));  // it has computed a share of this job
      for (size_t i = 0; i < limbs.size(); i++) limbs[i] += d.own[i];
    }
    unpack_sums(limbs.data(), *j, sum);
  });
}

legible_status lg_gpu_read_reduced(gpu_backend *gpus, const job *j, totals *sum, messages *log) {
  return guarded(log, [&] {
    std::vector<limb> limbs(gpus->devices[0].own.size());
    gpus->run([&](const open_device &d) {
      if (d.index == 0) download(d, limbs);
    });
    unpack_sums(limbs.data(), *j, sum);
  });
}
