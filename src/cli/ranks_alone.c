/* The command's operations among ranks, for a build without MPI, where there is always one process. */
#include "cli/launcher.h"
#include "cli/ranks.h"
#include "cli/terminal.h"

bool join_ranks(ranks *r, bool allowed) {
  *r = (ranks){.count = 1, .local_count = 1};
  if (!allowed || launched_count() < 2) return true;
  say(NULL,
      "this build has no MPI, so each process would do all the work; if that is wanted, " TO_WORK_ALONE);
  return false;
}

int leave_ranks(const ranks *r, int status) {
  (void)r;
  return status;
}

bool all_ranks(const ranks *r, bool succeeded) {
  (void)r;
  return succeeded;
}

uint64_t of_rank_zero(const ranks *r, uint64_t value) {
  (void)r;
  return value;
}

void share_bytes(const ranks *r, char *bytes, size_t size) { /* NOLINT(readability-non-const-parameter) */
  (void)r;
  (void)bytes;
  (void)size;
}

void share_context(const ranks *r, legible_context *context) {
  (void)r;
  (void)context;
}

legible_status share_layout(const ranks *r, legible_layout *layout, legible_status read) {
  (void)r;
  (void)layout;
  return read;
}

void abort_if_mpi_failed(const ranks *r, legible_status status, const char *message) {
  (void)r;
  (void)status;
  (void)message;
}

void gather_results(const ranks *r, result *results, size_t count) {
  (void)r;
  (void)results;
  (void)count;
}
