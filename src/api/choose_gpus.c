/* Which devices, if any, this process uses. */
#include <stdio.h>

#include "api/context.h"

/* Starting CUDA and checking a device is taken to cost this many seconds. */
#define GPU_START_UP 1.0

/* The ranks of a machine take the listed devices in turn, or one each of those visible. */
static open_gpus devices_for_rank(const legible_context *context, int visible) {
  const options *o = &context->options;
  const process_group *group = &context->group;
  const size_t rank = (size_t)(group->peers ? group->local_rank : o->local_rank);
  const size_t ranks = (size_t)(group->peers ? group->local_peers + 1 : MAX(o->local_ranks, 1));
  open_gpus found = {.sharers = (uint32_t)divide_up(ranks, o->gpu_count ? o->gpu_count : (size_t)visible)};
  if (!o->gpu_count)
    found.devices[found.count++] = (int)rank % visible;
  else
    for (size_t i = rank % o->gpu_count; i < o->gpu_count; i += ranks)
      found.devices[found.count++] = o->gpus[i];
  return found;
}

void lg_close_gpus(open_gpus *gpus) {
  if (gpus->backend) {
    lg_gpu_disconnect(gpus->backend, false);
    lg_gpu_close(gpus->backend);
  }
  *gpus = (open_gpus){0};
}

static legible_status open_devices(legible_context *context, int visible) {
  open_gpus wanted = devices_for_rank(context, visible), *gpus = &context->gpus;
  gpus->sharers = wanted.sharers;
  if (wanted.count == gpus->count && memcmp(wanted.devices, gpus->devices, sizeof wanted.devices) == 0)
    return LEGIBLE_OK;
  lg_close_gpus(gpus);
  for (size_t i = 0; i < wanted.count; i++) {
    gpu_description description;
    TRY(lg_gpu_describe(wanted.devices[i], &description, &context->log));
    wanted.identities[i] = description.identity;
  }
  TRY(lg_gpu_open(&wanted.backend, wanted.devices, wanted.count, &context->log));
  *gpus = wanted;
  return LEGIBLE_OK;
}

static legible_status open_checked_devices(legible_context *context, int visible, const job *j) {
  open_gpus *gpus = &context->gpus;
  TRY(open_devices(context, visible));
  const bit_set unchecked = j->steps & ~gpus->checked[j->method];
  for (size_t i = 0; unchecked && i < gpus->count; i++)
    TRY(lg_check_device(context, gpus->devices[i], j->method, unchecked));
  gpus->checked[j->method] |= unchecked;
  return LEGIBLE_OK;
}

legible_status lg_choose_gpus(legible_context *context, const job *j, int cpu_threads) {
  const options *o = &context->options;
  const bool demanded = demands_gpu(o);
  const double threshold = j->tuning.gpu_threshold > 0 ? j->tuning.gpu_threshold : GPU_START_UP;
  const bool worthwhile = o->backend == LEGIBLE_BACKEND_AUTO && lg_cpu_seconds(j) / cpu_threads > threshold;

  int visible = 0;
  if (!demanded && !worthwhile) {
    lg_close_gpus(&context->gpus);
    return LEGIBLE_OK;
  }
  /* Having no device is an error only if no rank has one. */
  const legible_status counted = lg_gpu_count(&visible, &context->log);
  if (counted != LEGIBLE_OK && demanded && !context->group.peers) return counted;
  if (counted != LEGIBLE_OK) return lg_conclude(&context->log, LEGIBLE_OK);
  if (demanded) return open_devices(context, visible);

  const legible_status status = open_checked_devices(context, visible, j);
  if (status == LEGIBLE_OK) return LEGIBLE_OK;
  lg_conclude(&context->log, status);
  lg_add_note(&context->log, "not using the GPU, which failed its check: %.400s", context->log.error);
  lg_close_gpus(&context->gpus);
  return lg_conclude(&context->log, LEGIBLE_OK);
}

legible_status legible_gpu_name(legible_context *context, int device, char *name, size_t size) {
  if (!context) return LEGIBLE_BAD_ARGUMENT;
  context->log.error[0] = '\0';
  gpu_description description;
  const legible_status status =
      name ? lg_gpu_describe(device, &description, &context->log) : LEGIBLE_BAD_ARGUMENT;
  if (status == LEGIBLE_OK) snprintf(name, size, "%s", description.name);
  return lg_conclude(&context->log, status);
}
