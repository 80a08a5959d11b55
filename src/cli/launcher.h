/* Reads the environment to find out whether a launcher, such as mpirun or srun, started several processes. */
#pragma once

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "base/sizes.h"

#define TO_WORK_ALONE "give --no-mpi, or set LEGIBLE_NO_MPI=1"

static inline bool environment_forbids_mpi(void) {
  const char *value = getenv("LEGIBLE_NO_MPI");
  return value && *value && strcmp(value, "0") != 0;
}

/* How many processes were launched together, by what Open MPI, MPICH, MVAPICH and srun tell each of them.
 * A batch script has SLURM_NTASKS too, but only a step has SLURM_STEP_NUM_TASKS. */
static inline long launched_count(void) {
  static const char *const names[] = {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MV2_COMM_WORLD_SIZE",
                                      "SLURM_STEP_NUM_TASKS"};
  for (size_t i = 0; i < LENGTH(names); i++) {
    const char *value = getenv(names[i]);
    if (value) return strtol(value, NULL, 10);
  }
  return 1;
}
