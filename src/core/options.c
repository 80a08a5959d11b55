#include "core/options.h"

#include "geometry/point.h"

options lg_default_options(void) {
  return (options){.ideal_angle = 70, .timeout = 60, .hops = DEFAULT_HOPS, .max_crossings = 10000000};
}

static legible_status check_whole(double value, int64_t most, const char *what, messages *log) {
  if (value >= 0 && value <= (double)most && value == floor(value)) return LEGIBLE_OK;
  return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "%s must be a whole number, at most %lld and not negative", what,
                 (long long)most);
}

static legible_status set_length(double *length, double value, const char *what, messages *log) {
  if (value != 0 && !(value >= SMALLEST_COORDINATE && value <= LARGEST_COORDINATE))
    return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "%s must be between 1e-100 and 1e100", what);
  *length = value;
  return LEGIBLE_OK;
}

static legible_status set_count(uint32_t *count, double value, int too_few, const char *what, messages *log) {
  TRY(check_whole(value, INT32_MAX, what, log));
  if (value == too_few) return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "%s must be over %d", what, too_few);
  *count = (uint32_t)value;
  return LEGIBLE_OK;
}

static legible_status set_metrics(options *o, double value, messages *log) {
  if (value != -1)
    TRY(check_whole(value, (int64_t)only(LEGIBLE_METRIC_COUNT) - 1, "the set of metrics", log));
  o->all_metrics = value == -1;
  o->metrics = o->all_metrics ? 0 : (bit_set)value;
  return LEGIBLE_OK;
}

legible_status lg_set_option(options *o, legible_option option, double value, messages *log) {
  switch (option) {
    case LEGIBLE_OPTION_RADIUS:
      return set_length(&o->radius, value, "the radius", log);
    case LEGIBLE_OPTION_STRIP_WIDTH:
      return set_length(&o->strip_width, value, "the strip width", log);
    case LEGIBLE_OPTION_IDEAL_ANGLE:
      if (!(value >= SMALLEST_COORDINATE && value <= 90))
        return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "the ideal angle must be over 0 and at most 90 degrees");
      o->ideal_angle = value;
      return LEGIBLE_OK;
    case LEGIBLE_OPTION_TIMEOUT:
      if (!(value > 0)) return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "the timeout must be over 0 seconds");
      o->timeout = value;
      return LEGIBLE_OK;
    case LEGIBLE_OPTION_METRICS:
      return set_metrics(o, value, log);
    case LEGIBLE_OPTION_HOPS:
      return set_count(&o->hops, value, 0, "the number of hops", log);
    case LEGIBLE_OPTION_SAMPLE:
      return set_count(&o->sample, value, 1, "the size of the sample", log);
    case LEGIBLE_OPTION_SEED:
      TRY(check_whole(value, (INT64_C(1) << 53) - 1, "the seed", log));
      o->seed = (uint64_t)value;
      return LEGIBLE_OK;
    case LEGIBLE_OPTION_MAX_CROSSINGS:
      TRY(check_whole(value, INT64_C(1) << 53, "the most crossings to list", log));
      o->max_crossings = (uint64_t)value;
      return LEGIBLE_OK;
    case LEGIBLE_OPTION_AS_DRAWN:
      TRY(check_whole(value, 1, "as-drawn", log));
      o->as_drawn = value == 1;
      return LEGIBLE_OK;
    case LEGIBLE_OPTION_METHOD:
      TRY(check_whole(value, LEGIBLE_METHOD_STRIPS, "the method", log));
      o->method = (legible_method)value;
      return LEGIBLE_OK;
    case LEGIBLE_OPTION_THREADS:
      TRY(check_whole(value, MOST_THREADS, "the number of threads", log));
      o->threads = (int)value;
      return LEGIBLE_OK;
    case LEGIBLE_OPTION_LOCAL_RANK:
    case LEGIBLE_OPTION_LOCAL_RANKS:
      TRY(check_whole(value, INT32_MAX, "a local rank or count", log));
      *(option == LEGIBLE_OPTION_LOCAL_RANK ? &o->local_rank : &o->local_ranks) = (int)value;
      return LEGIBLE_OK;
    case LEGIBLE_OPTION_BACKEND:
      TRY(check_whole(value, LEGIBLE_BACKEND_CUDA, "the back end", log));
      o->backend = (legible_backend)value;
      return LEGIBLE_OK;
    case LEGIBLE_OPTION_ORIENTATION:
      TRY(check_whole(value, LEGIBLE_STRIPS_BOTH, "the orientation", log));
      o->orientation = (legible_orientation)value;
      return LEGIBLE_OK;
  }
  return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "this version has no option %d", (int)option);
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

bit_set lg_chosen_metrics(const options *o) {
  const bit_set of_drawings = o->as_drawn ? only(LEGIBLE_NODE_EDGE_OCCLUSION) | only(LEGIBLE_BENDING) : 0;
  const bit_set named = o->all_metrics ? ~(bit_set)0 : o->metrics;
  return (named ? named : lg_default_metrics() | of_drawings) & lg_metrics_of_method(o->method);
}

/* ---- Contradictions ---- */

enum { MOST_CONTRADICTIONS = LEGIBLE_METRIC_COUNT + 5 };

typedef struct {
  const char *cause, *subject; /* one sentence */
  const char *outcome;         /* of scoring all the same */
} contradiction;

static size_t find_contradictions(const options *o, contradiction *found) {
  size_t count = 0;
  const bit_set impossible = o->metrics & ~lg_metrics_of_method(o->method);
  for (unsigned metric = 0; metric < LEGIBLE_METRIC_COUNT; metric++)
    if (has(impossible, metric))
      found[count++] =
          (contradiction){"--method strips does not count ", lg_metrics[metric].about.key, "it is left out"};
  if (o->method != LEGIBLE_METHOD_STRIPS && (o->strip_width > 0 || o->orientation != LEGIBLE_STRIPS_VERTICAL))
    found[count++] =
        (contradiction){"--strip-width and --orientation need --method strips", "", "they are ignored"};
  if (o->gpu_count && o->backend == LEGIBLE_BACKEND_CPU)
    found[count++] = (contradiction){"--gpus cannot go with --backend cpu", "", "no GPU is used"};
  if (o->hops != DEFAULT_HOPS && !has(lg_chosen_metrics(o), LEGIBLE_NEIGHBORHOOD_PRESERVATION))
    found[count++] =
        (contradiction){"--hops needs --metrics to name ", "neighborhood_preservation", "it is ignored"};
  if (o->sample && !(lg_chosen_metrics(o) & lg_sampled_metrics()))
    found[count++] = (contradiction){"--sample needs --metrics to name one that uses hops, such as ",
                                     "stress", "it is ignored"};
  if (o->seed && !o->sample) found[count++] = (contradiction){"--seed needs --sample", "", "it is ignored"};
  return count;
}

legible_status lg_refuse_contradictions(const options *o, messages *log) {
  contradiction found[MOST_CONTRADICTIONS];
  if (!find_contradictions(o, found)) return LEGIBLE_OK;
  return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "%s%s", found->cause, found->subject);
}

void lg_note_contradictions(const options *o, messages *log) {
  contradiction found[MOST_CONTRADICTIONS];
  for (size_t i = 0, count = find_contradictions(o, found); i < count; i++)
    lg_add_note(log, "%s%s, so %s", found[i].cause, found[i].subject, found[i].outcome);
}
