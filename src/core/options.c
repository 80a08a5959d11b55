#include "core/options.h"

#include "base/sizes.h"
#include "geometry/point.h"

options lg_default_options(void) {
  return (options){.ideal_angle = 70, .timeout = 60, .hops = DEFAULT_HOPS, .max_crossings = 10000000};
}

legible_status lg_set_metrics(options *o, bit_set metrics, messages *log) {
  if (metrics != LEGIBLE_ALL_METRICS && metrics >> LEGIBLE_METRIC_COUNT)
    return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "the set of metrics has one that this version lacks");
  o->metrics = metrics;
  return LEGIBLE_OK;
}

/* A whole number from `least` to `most`, or else a real number in that range. */
/* clang-format off */
static const struct {
  const char *title;
  double least, most;
  bool is_whole, may_be_0;
} ranges[] = {
  [LEGIBLE_OPTION_RADIUS] = {"the radius", SMALLEST_COORDINATE, LARGEST_COORDINATE, .may_be_0 = true},
  [LEGIBLE_OPTION_IDEAL_ANGLE] = {"the ideal angle", SMALLEST_COORDINATE, 90},
  [LEGIBLE_OPTION_METRICS] = {"the set of metrics", -1, 0x1p53, true},
  [LEGIBLE_OPTION_METHOD] = {"the method", 0, LEGIBLE_METHOD_STRIPS, true},
  [LEGIBLE_OPTION_THREADS] = {"the number of threads", 0, MOST_THREADS, true},
  [LEGIBLE_OPTION_BACKEND] = {"the back end", 0, LEGIBLE_BACKEND_CUDA, true},
  [LEGIBLE_OPTION_STRIP_WIDTH] = {"the strip width", SMALLEST_COORDINATE, LARGEST_COORDINATE, .may_be_0 = true},
  [LEGIBLE_OPTION_ORIENTATION] = {"the orientation", 0, LEGIBLE_STRIPS_BOTH, true},
  [LEGIBLE_OPTION_TIMEOUT] = {"the timeout", SMALLEST_COORDINATE, INFINITY},
  [LEGIBLE_OPTION_LOCAL_RANK] = {"the local rank", 0, INT32_MAX, true},
  [LEGIBLE_OPTION_LOCAL_RANKS] = {"the number of local ranks", 0, INT32_MAX, true},
  [LEGIBLE_OPTION_HOPS] = {"the number of hops", 1, INT32_MAX, true},
  [LEGIBLE_OPTION_SAMPLE] = {"the size of the sample", 2, INT32_MAX, true, true},
  [LEGIBLE_OPTION_SEED] = {"the seed", 0, 0x1p53 - 1, true},
  [LEGIBLE_OPTION_AS_DRAWN] = {"as-drawn", 0, 1, true},
  [LEGIBLE_OPTION_MAX_CROSSINGS] = {"the most crossings to list", 0, 0x1p53, true},
  [LEGIBLE_OPTION_SPELLING] = {"the spelling", 0, LEGIBLE_SPELL_KEYWORDS, true},
  [LEGIBLE_OPTION_REDUCE] = {"the reduction", 0, LEGIBLE_REDUCE_HOST, true},
  [LEGIBLE_OPTION_DETAILS] = {"the set of details", 0, (1 << LEGIBLE_DETAIL_COUNT) - 1, true},
  [LEGIBLE_OPTION_MARGIN] = {"the margin", -LARGEST_COORDINATE, LARGEST_COORDINATE, .may_be_0 = true}};
/* clang-format on */

static legible_status check_range(legible_option option, double value, messages *log) {
  if ((unsigned)option >= LENGTH(ranges))
    return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "this version has no option %d", (int)option);
  const double least = ranges[option].least, most = ranges[option].most;
  const bool is_whole = ranges[option].is_whole;
  if ((value == 0 && ranges[option].may_be_0) ||
      (value >= least && value <= most && (!is_whole || value == floor(value))))
    return LEGIBLE_OK;
  if (!is_whole && !ranges[option].may_be_0)
    return FAILURE(log, LEGIBLE_BAD_ARGUMENT,
                   isinf(most) ? "%s must be over 0" : "%s must be over 0 and at most %g",
                   ranges[option].title, most);
  return FAILURE(log, LEGIBLE_BAD_ARGUMENT,
                 is_whole ? "%s must be a whole number from %.0f to %.0f" : "%s must be from %g to %g",
                 ranges[option].title, least, most);
}

legible_status lg_set_option(options *o, legible_option option, double value, messages *log) {
  TRY(check_range(option, value, log));
  /* clang-format off */
  switch (option) {
    case LEGIBLE_OPTION_METRICS:       return lg_set_metrics(o, (bit_set)(int64_t)value, log);
    case LEGIBLE_OPTION_RADIUS:        o->radius = value; break;
    case LEGIBLE_OPTION_IDEAL_ANGLE:   o->ideal_angle = value; break;
    case LEGIBLE_OPTION_METHOD:        o->method = (legible_method)value; break;
    case LEGIBLE_OPTION_THREADS:       o->threads = (int)value; break;
    case LEGIBLE_OPTION_BACKEND:       o->backend = (legible_backend)value; break;
    case LEGIBLE_OPTION_STRIP_WIDTH:   o->strip_width = value; break;
    case LEGIBLE_OPTION_ORIENTATION:   o->orientation = (legible_orientation)value; break;
    case LEGIBLE_OPTION_TIMEOUT:       o->timeout = value; break;
    case LEGIBLE_OPTION_LOCAL_RANK:    o->local_rank = (int)value; break;
    case LEGIBLE_OPTION_LOCAL_RANKS:   o->local_ranks = (int)value; break;
    case LEGIBLE_OPTION_HOPS:          o->hops = (uint32_t)value; break;
    case LEGIBLE_OPTION_SAMPLE:        o->sample = (uint32_t)value; break;
    case LEGIBLE_OPTION_SEED:          o->seed = (uint64_t)value; break;
    case LEGIBLE_OPTION_AS_DRAWN:      o->as_drawn = value == 1; break;
    case LEGIBLE_OPTION_MAX_CROSSINGS: o->max_crossings = (uint64_t)value; break;
    case LEGIBLE_OPTION_SPELLING:      log->spelling = (legible_spelling)value; break;
    case LEGIBLE_OPTION_REDUCE:        o->reduce = (legible_reduce)value; break;
    case LEGIBLE_OPTION_DETAILS:       o->details = (bit_set)value; break;
    case LEGIBLE_OPTION_MARGIN:        o->margin = flush_tiny(value); break;
  }
  /* clang-format on */
  return LEGIBLE_OK;
}

legible_status lg_set_gpus(options *o, const int *devices, size_t count, messages *log) {
  if (count > MOST_GPUS || (count && !devices))
    return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "give a list of at most %d GPUs", MOST_GPUS);
  for (size_t i = 0; i < count; i++) {
    if (devices[i] < 0) return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "GPUs are numbered from 0");
    for (size_t j = 0; j < i; j++)
      if (devices[j] == devices[i])
        return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "GPU %d is listed twice", devices[i]);
  }
  for (size_t i = 0; i < count; i++) o->gpus[i] = devices[i];
  o->gpu_count = count;
  return LEGIBLE_OK;
}

bool lg_scores_as_drawn(const options *o) {
  return o->as_drawn || (o->metrics != LEGIBLE_ALL_METRICS && o->metrics & FOR_DIAGRAMS_ONLY);
}

bit_set lg_chosen_metrics(const options *o) {
  const bit_set of_drawings = o->as_drawn ? only(LEGIBLE_NODE_EDGE_OCCLUSION) | only(LEGIBLE_BENDING) : 0;
  const bit_set wanted = o->metrics ? o->metrics : lg_default_metrics() | of_drawings;
  return wanted & lg_metrics_of_method(o->method) & ~(lg_scores_as_drawn(o) ? 0 : FOR_DIAGRAMS_ONLY);
}

/* ---- Contradictions ---- */

/* Fails with a message, or adds it as a note with the `outcome` of scoring all the same. */
static legible_status contradict(strictness how, messages *log, const char *cause, const char *metric,
                                 const char *outcome) {
  if (how == REFUSE) return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "%s%s", cause, metric);
  lg_add_note(log, "%s%s, so %s", cause, metric, outcome);
  return LEGIBLE_OK;
}

legible_status lg_check_contradictions(const options *o, strictness how, messages *log) {
  const bit_set impossible =
      o->metrics == LEGIBLE_ALL_METRICS ? 0 : o->metrics & ~lg_metrics_of_method(o->method);
  for (unsigned metric = 0; metric < LEGIBLE_METRIC_COUNT; metric++)
    if (has(impossible, metric))
      TRY(contradict(how, log, "--method strips does not count ", lg_metrics[metric].about.key,
                     "it is left out"));
  if (o->method != LEGIBLE_METHOD_STRIPS && (o->strip_width > 0 || o->orientation != LEGIBLE_STRIPS_VERTICAL))
    TRY(contradict(how, log, "--strip-width and --orientation need --method strips", "", "they are ignored"));
  if (o->gpu_count && o->backend == LEGIBLE_BACKEND_CPU)
    TRY(contradict(how, log, "--gpus cannot go with --backend cpu", "", "no GPU is used"));
  if (o->reduce == LEGIBLE_REDUCE_NCCL && o->backend == LEGIBLE_BACKEND_CPU)
    TRY(contradict(how, log, "--reduce nccl cannot go with --backend cpu", "", "it is ignored"));
  if (o->hops != DEFAULT_HOPS && !has(lg_chosen_metrics(o), LEGIBLE_NEIGHBORHOOD_PRESERVATION))
    TRY(contradict(how, log, "--hops needs --metrics to name ", "neighborhood_preservation",
                   "it is ignored"));
  if (o->sample && !(lg_chosen_metrics(o) & lg_sampled_metrics()))
    TRY(contradict(how, log, "--sample needs --metrics to name one that uses hops, such as ", "stress",
                   "it is ignored"));
  if (o->margin != 0 && !(lg_chosen_metrics(o) & LEGIBLE_FAULT_METRICS))
    TRY(contradict(how, log, "--margin needs --metrics to name an occlusion count, such as ",
                   "node_occlusion", "it is ignored"));
  return o->seed && !o->sample ? contradict(how, log, "--seed needs --sample", "", "it is ignored")
                               : LEGIBLE_OK;
}
