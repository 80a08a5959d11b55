/* The public functions that say what is built in, and list and check GPUs. */
#include <stdio.h>

#include "api/context.h"

const char *legible_built_with(size_t index) {
  const char *const parts[] = {
#ifdef _OPENMP
      "OpenMP",
#endif
#ifdef LEGIBLE_HAS_MPI
      "MPI",
#endif
      lg_gpu_toolkit()};
  return index < LENGTH(parts) ? parts[index] : NULL;
}

legible_status legible_gpu_name(legible_context *context, int device, char *name, size_t size) {
  if (!context) return LEGIBLE_BAD_ARGUMENT;
  context->space.log.error[0] = '\0';
  gpu_description description;
  const legible_status status =
      name ? lg_gpu_describe(device, &description, &context->space.log) : LEGIBLE_BAD_ARGUMENT;
  if (status == LEGIBLE_OK) snprintf(name, size, "%s", description.name);
  return lg_conclude(&context->space.log, status);
}

legible_status legible_check_gpu(legible_context *context, int device, legible_method method) {
  if (!context) return LEGIBLE_BAD_ARGUMENT;
  options o = lg_default_options();
  TRY(lg_set_option(&o, LEGIBLE_OPTION_METHOD, method, &context->space.log));
  TRY(lg_set_gpus(&o, &device, 1, &context->space.log));
  return lg_conclude(&context->space.log, lg_check_gpus(o, lg_gpu_steps(), &context->space.log));
}

legible_status legible_check_nccl(legible_context *context) {
  if (!context) return LEGIBLE_BAD_ARGUMENT;
  if (lg_gpu_find_nccl(&context->space.log) != LEGIBLE_OK) return LEGIBLE_BAD_ARGUMENT;
  options o = lg_default_options();
  TRY(lg_set_gpus(&o, context->options.gpus, context->options.gpu_count, &context->space.log));
  o.of[LEGIBLE_OPTION_TIMEOUT] = context->options.of[LEGIBLE_OPTION_TIMEOUT];
  o.of[LEGIBLE_OPTION_REDUCE] = LEGIBLE_REDUCE_NCCL;
  return lg_conclude(&context->space.log, lg_check_gpus(o, lg_gpu_steps(), &context->space.log));
}
