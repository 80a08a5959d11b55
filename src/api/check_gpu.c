/* Compares GPUs with the CPU on four built-in layouts. They have long or short edges, and are in general
 * position or on small integers, where ties and exact arithmetic decide nearly everything. Launches are made
 * small, so that even these layouts take several cells, buckets, slices and batches. */
#include "api/workspace.h"
#include "base/random.h"

enum { SIDE = 20, NODES = SIDE * SIDE, EDGES = 3 * NODES, STRIPS = 5, LAUNCH_WORK = 1 << 17 };

typedef enum { ON_CPU, ON_GPU, ON_GPU_AMONG_MANY } check_way;

typedef struct {
  scores scores;
  uint64_t of_edges; /* a hash of their crossings */
} check_result;

_Static_assert(NODES < EDGES && EDGES <= (int)MOST_SMALL_FOR_GPU,
               "the layouts must suit the kernels for batches");

static legible_status add_among_many(scoring *s, totals *sum) {
  const job part = lg_part_for_gpu(&s->job, lg_gpu_small_steps_of(&s->job));
  const open_gpus *gpus = &s->space->gpus;
  uint32_t sharers[MOST_GPUS] = {gpus->sharers};
  TRY(lg_gpu_compute_whole(gpus->backend, &(gpu_item){&part, sum}, 1, sharers, NULL, &s->space->log));
  return lg_add_rest(s, &s->job, part.steps, sum);
}

static legible_status find(workspace *w, const graph_drawing *d, const options *o, const double *xy,
                           check_way way, check_result *found) {
  progress silent = {0};
  scoring s;
  totals sum = {{0}};
  bool any;
  TRY(lg_begin_scoring(&s, w, d, o, xy, &silent));
  s.gpu_count = w->gpus.count;
  if (way == ON_CPU) TRY(lg_cpu_totals(w->cpu, &s.job, s.request, &sum));
  if (way == ON_GPU) TRY(lg_total_on_gpus(&s, &s.job, &sum, &any));
  if (way == ON_GPU_AMONG_MANY) TRY(add_among_many(&s, &sum));
  *found = (check_result){lg_derive_scores(&s.job, &sum)};
  for (size_t i = 0; i < lg_word_count(&s.job, GPU_DETAIL); i++)
    found->of_edges = scramble(found->of_edges + (uint64_t)crossings_on(&s.job, i));
  return *w->nccl_failure ? FAILURE(&w->log, LEGIBLE_GPU_ERROR, "%s", w->nccl_failure) : LEGIBLE_OK;
}

static legible_status compare(workspace *w, const graph_drawing *d, const options *o, const double *xy) {
  check_result wanted;
  TRY(find(w, d, o, xy, ON_CPU, &wanted));
  for (check_way way = ON_GPU; way <= ON_GPU_AMONG_MANY; way++) {
    check_result found;
    TRY(find(w, d, o, xy, way, &found));
    for (legible_metric metric = 0; metric < LEGIBLE_METRIC_COUNT; metric++) {
      const double on_gpu = found.scores.of[metric].value;
      const double on_cpu = wanted.scores.of[metric].value;
      if (bits_of(on_gpu) != bits_of(on_cpu))
        return FAILURE(&w->log, LEGIBLE_GPU_ERROR, "%s is %.17g on the GPU but %.17g on the CPU",
                       legible_metric_name(metric), on_gpu, on_cpu);
    }
    if (found.of_edges != wanted.of_edges)
      return FAILURE(&w->log, LEGIBLE_GPU_ERROR, "the GPU and the CPU give some edge different crossings");
  }
  return LEGIBLE_OK;
}

static legible_status check_layout(workspace *w, graph_drawing *d, options o, bool short_edges) {
  uint64_t seed = 1;
  uint32_t ends[2 * EDGES];
  double xy[2 * NODES];
  for (size_t i = 0; i < EDGES; i++) {
    const uint64_t draw = next_random(&seed);
    const uint64_t columns = draw % 3;
    const uint64_t rows = draw / 3 % 2;
    const uint64_t other = short_edges ? i + columns + rows * SIDE : draw;
    ends[2 * i] = (uint32_t)(i % NODES);
    ends[2 * i + 1] = (uint32_t)(other % NODES);
  }
  for (size_t i = 0; i < LENGTH(xy); i++)
    xy[i] = (double)(i % 2 ? i / 2 / SIDE : i / 2 % SIDE) + 2 * next_fraction(&seed);
  o.tuning.always_nearby = short_edges;
  w->searches.is_made = false;
  TRY(lg_set_edges(d, NODES, EDGES, ends, NULL, NULL, 1, &w->log));
  TRY(compare(w, d, &o, xy));
  for (size_t i = 0; i < LENGTH(xy); i++) xy[i] = floor(xy[i]);
  return compare(w, d, &o, xy);
}

static legible_status check(workspace *w, graph_drawing *d, options o) {
  int visible;
  TRY(lg_open_workspace(w));
  TRY(lg_gpu_count(&visible, &w->log));
  TRY(lg_open_gpus(w, &o, visible));
  TRY(check_layout(w, d, o, false));
  return check_layout(w, d, o, true);
}

legible_status lg_check_gpus(options o, bit_set steps, messages *log) {
  o.of[LEGIBLE_OPTION_BACKEND] = LEGIBLE_BACKEND_CUDA;
  o.of[LEGIBLE_OPTION_RADIUS] = 0.6;
  o.of[LEGIBLE_OPTION_STRIP_WIDTH] = (double)SIDE / STRIPS;
  o.of[LEGIBLE_OPTION_ORIENTATION] = LEGIBLE_STRIPS_BOTH;
  o.metrics = lg_metrics_of_steps(KNOWN_METRICS, steps);
  o.tuning.gpu_launch_work = LAUNCH_WORK;
  workspace w;
  graph_drawing d = {0};
  const legible_status status = lg_conclude(&w.log, check(&w, &d, o));
  lg_close_workspace(&w);
  lg_free_drawing(&d);
  return status == LEGIBLE_OK ? status : FAILURE(log, status, "%s", w.log.error);
}
