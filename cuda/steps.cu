// The table of the steps that have kernels, and the loop that runs them.
#include "steps.cuh"

namespace legible {
namespace {

void count_crossings(const task &t, drawing &d) {
  if (d.view.edge_count < 2) return;
  if (t.job.method == LEGIBLE_METHOD_EXACT && !(takes_grid(&t.job) && count_on_grid(t, d.view)))
    count_by_endpoints(t, d);
  if (t.job.method == LEGIBLE_METHOD_PAIRS) count_by_pairs(t, d.view);
  const bool has_vertical = t.job.grids[LEGIBLE_STRIPS_VERTICAL].count > 0;
  const bool has_horizontal = t.job.grids[LEGIBLE_STRIPS_HORIZONTAL].count > 0;
  if (has_vertical) count_by_strips(t.part(0, has_horizontal ? 0.5 : 1), d.view, LEGIBLE_STRIPS_VERTICAL);
  if (has_horizontal) count_by_strips(t.part(has_vertical ? 0.5 : 0, 1), d.view, LEGIBLE_STRIPS_HORIZONTAL);
}

// Each gives back the memory that it takes, but for the drawing's orders and tree.
constexpr struct {
  step_kind step;
  void (*run)(const task &t, drawing &d);
  double weight;  // in the progress
} steps[] = {{STEP_OCCLUSION, count_occlusions, 1},
             {STEP_FANS, measure_fans, 1},
             {STEP_LENGTHS, measure_lengths, 0.1},
             {STEP_CROSSINGS, count_crossings, 20},
             {STEP_EDGES_THROUGH, count_edges_through, 20},
             {STEP_NEIGHBOURHOODS, compare_neighbourhoods, 20},
             {STEP_STRESS, measure_stress, 100}};

}  // namespace

void checkpoint(const task &t, double done) {
  limb *sums = t.sums;
  for_each(t, t.sum_count, [=] __device__(uint32_t i) {
    limb *limbs = limbs_of(sums, i);
    const wide value = value_of(limbs);
    for (int k = 0; k < LIMBS_PER_TOTAL; k++) limbs[k] = limb_of(value, k);
  });
  CHECK_CUDA(cudaStreamSynchronize, t.stream);
  t.report(done);
}

void drawing::order_nodes(const task &t) {
  if (by_point) return;
  const layout l = view;
  const keyed_items upwards(t, l.node_count), rightwards(t, l.node_count);
  sort_into(t, upwards, nullptr, 64, [=] __device__(uint32_t node) { return sort_key(l.at[node].y); });
  sort_into(t, rightwards, upwards.values, 64,
            [=] __device__(uint32_t node) { return sort_key(l.at[node].x); });
  by_height = upwards.values;
  by_point = rightwards.values;
}

void run_steps(const task &t) {
  if (t.job.steps & ~lg_gpu_steps()) throw failure{LEGIBLE_GPU_ERROR, "the CUDA back end lacks a step"};
  const graph &g = *t.job.graph;
  drawing d = {
      {g.node_count, g.edge_count, t.upload(t.job.at, g.node_count), t.upload_once(g.edges, g.edge_count)}};
  double whole = 0, done = 0;
  for (const auto &row : steps) whole += has(t.job.steps, row.step) ? row.weight : 0;
  for (const auto &row : steps) {
    if (!has(t.job.steps, row.step)) continue;
    row.run(t.part(done / whole, (done + row.weight) / whole), d);
    done += row.weight;
  }
  checkpoint(t, 1);
}

}  // namespace legible

bit_set lg_gpu_steps(void) {
  bit_set found = 0;
  for (const auto &row : legible::steps) found |= only(row.step);
  return found;
}

bit_set lg_gpu_steps_of(const job *j) {
  bit_set found = j->steps & lg_gpu_steps() & ~j->tuning.cpu_steps;
  if (j->outlines) found &= ~only(STEP_OCCLUSION);  // its kernels know only discs
  return found;
}
