#include "core/options.h"

#include "geometry/point.h"

enum { ALL_METRICS = (1 << METRIC_COUNT) - 1 };

options lg_default_options(void) {
  return (options){.ideal_angle = 70, .timeout = 60, .metrics = ALL_METRICS};
}

static legible_status check_whole(double value, int most, const char *what, messages *log) {
  if (value >= 0 && value <= most && value == floor(value)) return LEGIBLE_OK;
  return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "%s must be a whole number, at most %d and not negative", what,
                 most);
}

static legible_status set_length(double *length, double value, const char *what, messages *log) {
  if (value != 0 && !(value >= SMALLEST_COORDINATE && value <= LARGEST_COORDINATE))
    return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "%s must be between 1e-100 and 1e100", what);
  *length = value;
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
      TRY(check_whole(value, ALL_METRICS, "the set of metrics", log));
      o->metrics = value == 0 ? ALL_METRICS : (unsigned)value;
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
