/* Compares devices with the CPU on built-in layouts: one with long edges and one with short, each in general
 * position and on small integers, where ties and exact arithmetic decide nearly everything. Launches are made
 * small, so that even these take several cells, buckets, slices and batches. */
#include "api/context.h"
#include "base/random.h"

enum { SIDE = 20, NODES = SIDE * SIDE, EDGES = 3 * NODES, STRIPS = 5, LAUNCH_WORK = 1 << 17 };

static legible_status compare(legible_context *subject, const double *xy, messages *log) {
  scores found[2];
  for (int on_gpu = 0; on_gpu < 2; on_gpu++) {
    subject->options.backend = on_gpu ? LEGIBLE_BACKEND_CUDA : LEGIBLE_BACKEND_CPU;
    const legible_status status = legible_score(subject, xy);
    if (status != LEGIBLE_OK) return FAILURE(log, status, "%s", subject->log.error);
    found[on_gpu] = subject->last.scores;
  }
  if (*subject->gpus.nccl_failure) return FAILURE(log, LEGIBLE_GPU_ERROR, "%s", subject->gpus.nccl_failure);
  for (int metric = 0; metric < LEGIBLE_METRIC_COUNT; metric++)
    if (bits_of(found[0].of[metric].value) != bits_of(found[1].of[metric].value))
      return FAILURE(log, LEGIBLE_GPU_ERROR, "%s is %.17g on the GPU but %.17g on the CPU",
                     legible_metric_name((legible_metric)metric), found[1].of[metric].value,
                     found[0].of[metric].value);
  return LEGIBLE_OK;
}

static legible_status check_layout(legible_context *subject, bool short_edges, messages *log) {
  uint64_t seed = 1;
  uint32_t ends[2 * EDGES];
  double xy[2 * NODES];
  for (size_t i = 0; i < EDGES; i++) {
    const uint64_t draw = next_random(&seed);
    ends[2 * i] = (uint32_t)(i % NODES);
    ends[2 * i + 1] = (uint32_t)((short_edges ? i + draw % 3 + draw / 3 % 2 * SIDE : draw) % NODES);
  }
  for (size_t i = 0; i < LENGTH(xy); i++)
    xy[i] = (double)(i % 2 ? i / 2 / SIDE : i / 2 % SIDE) + 2 * next_fraction(&seed);
  subject->options.tuning.always_nearby = short_edges;
  TRY(legible_set_graph(subject, NODES, EDGES, ends));
  TRY(compare(subject, xy, log));
  for (size_t i = 0; i < LENGTH(xy); i++) xy[i] = floor(xy[i]);
  return compare(subject, xy, log);
}

static legible_status check(options o, bit_set steps, messages *log) {
  legible_context *subject = legible_create();
  if (!subject) return LEGIBLE_NO_MEMORY;
  o.radius = 0.6;
  o.strip_width = (double)SIDE / STRIPS;
  o.orientation = LEGIBLE_STRIPS_BOTH;
  o.metrics = lg_metrics_of_steps(only(LEGIBLE_METRIC_COUNT) - 1, steps);
  o.tuning.gpu_launch_work = LAUNCH_WORK;
  subject->options = o;
  legible_status status = check_layout(subject, false, log);
  if (status == LEGIBLE_OK) status = check_layout(subject, true, log);
  legible_destroy(subject);
  return status;
}

legible_status lg_check_device(legible_context *context, int device, legible_method method, bit_set steps) {
  options o = lg_default_options();
  TRY(lg_set_option(&o, LEGIBLE_OPTION_METHOD, method, &context->log));
  TRY(lg_set_gpus(&o, &device, 1, &context->log));
  return check(o, steps, &context->log);
}

legible_status legible_check_gpu(legible_context *context, int device, legible_method method) {
  if (!context) return LEGIBLE_BAD_ARGUMENT;
  context->log.error[0] = '\0';
  return lg_conclude(&context->log, lg_check_device(context, device, method, lg_gpu_steps()));
}

static legible_status check_nccl(legible_context *context) {
  if (!lg_gpu_has_nccl())
    return FAILURE(&context->log, LEGIBLE_BAD_ARGUMENT, "this build of legible has no NCCL");
  options o = lg_default_options();
  TRY(lg_set_gpus(&o, context->options.gpus, context->options.gpu_count, &context->log));
  o.timeout = context->options.timeout;
  o.tuning.always_nccl = true;
  return check(o, lg_gpu_steps(), &context->log);
}

legible_status legible_check_nccl(legible_context *context) {
  if (!context) return LEGIBLE_BAD_ARGUMENT;
  context->log.error[0] = '\0';
  return lg_conclude(&context->log, check_nccl(context));
}
