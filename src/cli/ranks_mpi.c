/* Starts and ends MPI for the command, and passes layouts and results between its ranks. */
#include <legible/legible_mpi.h>

#include "base/clock.h"
#include "cli/launcher.h"
#include "cli/ranks.h"
#include "cli/settings.h"
#include "cli/terminal.h"

#define TO_LAUNCH                                                                                     \
  "use the launcher of the MPI that legible was built with (srun needs --mpi=pmix for Open MPI, and " \
  "--mpi=pmi2 for MPICH), or " TO_WORK_ALONE

enum { RESULTS_PER_MESSAGE = 4096 };

static void require(bool succeeded, const char *message) {
  if (succeeded) return;
  say(NULL, message);
  MPI_Abort(MPI_COMM_WORLD, EXIT_FAILED);
}

#define REQUIRE_MPI(function, ...) require(function(__VA_ARGS__) == MPI_SUCCESS, #function " failed")

/* Open MPI ends the process inside MPI_Init if srun gives it no PMI server, so the advice must come first. */
static void advise_if_srun_has_no_pmi(void) {
  const char *task = getenv("SLURM_PROCID");
  if (task && strcmp(task, "0") == 0 && !getenv("PMIX_RANK") && !getenv("PMI_RANK"))
    say_note(NULL, "srun started several tasks without PMI; if MPI does not start, " TO_LAUNCH);
}

bool join_ranks(ranks *r, bool allowed) {
  *r = (ranks){.count = 1, .local_count = 1};
  if (!allowed || launched_count() < 2) return true;
  advise_if_srun_has_no_pmi();
  const double start = seconds_now();
  int provided;
  if (MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided) != MPI_SUCCESS) {
    say(NULL, "MPI did not start");
    return false;
  }
  MPI_Comm machine;
  REQUIRE_MPI(MPI_Comm_rank, MPI_COMM_WORLD, &r->rank);
  REQUIRE_MPI(MPI_Comm_size, MPI_COMM_WORLD, &r->count);
  require(r->count > 1, "several processes were launched, but MPI sees one: " TO_LAUNCH);
  REQUIRE_MPI(MPI_Comm_split_type, MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  REQUIRE_MPI(MPI_Comm_rank, machine, &r->local_rank);
  REQUIRE_MPI(MPI_Comm_size, machine, &r->local_count);
  REQUIRE_MPI(MPI_Comm_free, &machine);
  r->start_seconds = seconds_now() - start;
  return true;
}

int leave_ranks(const ranks *r, int status) {
  if (r->count == 1) return status;
  REQUIRE_MPI(MPI_Bcast, &status, 1, MPI_INT, 0, MPI_COMM_WORLD);
  return MPI_Finalize() == MPI_SUCCESS ? status : EXIT_FAILED;
}

bool all_ranks(const ranks *r, bool succeeded) {
  int all = succeeded;
  if (r->count > 1) REQUIRE_MPI(MPI_Allreduce, MPI_IN_PLACE, &all, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD);
  return all;
}

uint64_t of_rank_zero(const ranks *r, uint64_t value) {
  if (r->count > 1) REQUIRE_MPI(MPI_Bcast, &value, 1, MPI_UINT64_T, 0, MPI_COMM_WORLD);
  return value;
}

void share_bytes(const ranks *r, char *bytes, size_t size) {
  for (size_t sent = 0; r->count > 1 && sent < size; sent += INT32_MAX)
    REQUIRE_MPI(MPI_Bcast, bytes + sent, (int)MIN(size - sent, INT32_MAX), MPI_BYTE, 0, MPI_COMM_WORLD);
}

void share_context(const ranks *r, legible_context *context) {
  if (r->count > 1)
    require(legible_set_communicator(context, MPI_COMM_WORLD) == LEGIBLE_OK, legible_error(context));
}

legible_status share_layout(const ranks *r, legible_layout *layout, legible_status read) {
  if (r->count == 1) return read;
  const legible_status status = legible_layout_broadcast(layout, MPI_COMM_WORLD);
  abort_if_mpi_failed(r, status, legible_layout_error(layout));
  return status;
}

void abort_if_mpi_failed(const ranks *r, legible_status status, const char *message) {
  require(r->count == 1 || status != LEGIBLE_MPI_ERROR, message);
}

void gather_results(const ranks *r, result *results, size_t count) {
  for (size_t sent = 0; r->count > 1 && sent < count; sent += RESULTS_PER_MESSAGE) {
    const size_t size = sizeof *results * MIN(count - sent, RESULTS_PER_MESSAGE);
    REQUIRE_MPI(MPI_Reduce, r->rank == 0 ? MPI_IN_PLACE : results + sent,
                r->rank == 0 ? results + sent : NULL, (int)size, MPI_BYTE, MPI_BOR, 0, MPI_COMM_WORLD);
  }
}
