/* Reads the environment to find out whether a launcher, such as mpirun or srun, started several processes. */
#pragma once

#include <fcntl.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define TO_WORK_ALONE "give --no-mpi, or set LEGIBLE_NO_MPI=1"

static inline bool environment_forbids_mpi(void) {
  const char *value = getenv("LEGIBLE_NO_MPI");
  return value && *value && strcmp(value, "0") != 0;
}

/* Whether this command was typed into the shell of `srun --pty sh`, and so runs on that task only. A task of
 * another srun from that shell inherits SLURM_PTY_PORT, but has no terminal. A task that is legible, or a
 * script, has no job control, so it stays in the task's process group. */
static inline bool is_typed_under_srun(void) {
  const char *task = getenv("SLURM_TASK_PID");
  if (!getenv("SLURM_PTY_PORT") || !task || strtol(task, NULL, 10) == getpgrp()) return false;
  const int terminal = open("/dev/tty", O_RDONLY);
  return terminal >= 0 && close(terminal) == 0;
}

/* How many processes were launched together, by what Open MPI, MPICH, MVAPICH and srun tell each of them.
 * A batch script has SLURM_NTASKS too, but only a step has SLURM_STEP_NUM_TASKS. */
static inline long launched_count(void) {
  const char *count = getenv("OMPI_COMM_WORLD_SIZE");
  if (!count) count = getenv("MV2_COMM_WORLD_SIZE");
  if (!count && is_typed_under_srun()) return 1; /* srun may have set both of the next two */
  if (!count) count = getenv("PMI_SIZE");
  if (!count) count = getenv("SLURM_STEP_NUM_TASKS");
  return count ? strtol(count, NULL, 10) : 1;
}
