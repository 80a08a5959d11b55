#include "cluster/team.h"

legible_status lg_team_reduce(const team *t, uint64_t *values, size_t count, reduction how, messages *log) {
  return t->peers ? t->transport->reduce(t, values, count, how, log) : LEGIBLE_OK;
}

legible_status lg_team_broadcast(const team *t, void *bytes, size_t size, int root, messages *log) {
  return t->peers ? t->transport->broadcast(t, bytes, size, root, log) : LEGIBLE_OK;
}

legible_status lg_team_add(const team *t, totals *sum, messages *log) {
  uint64_t limbs[LIMB_COUNT];
  totals_to_limbs(sum, limbs);
  TRY(lg_team_reduce(t, limbs, LIMB_COUNT, SUM, log));
  totals_from_limbs(sum, limbs);
  return LEGIBLE_OK;
}

legible_status lg_team_agree(const team *t, legible_status status, messages *log) {
  if (!t->peers) return status;
  const uint64_t none = INT64_MAX;
  uint64_t first = status == LEGIBLE_OK ? none : (uint64_t)t->rank << 8 | status;
  TRY(lg_team_reduce(t, &first, 1, LEAST, log));
  if (first == none) return LEGIBLE_OK;

  const int failed = (int)(first >> 8);
  char cause[MESSAGE_SIZE];
  lg_conclude(log, status);
  memcpy(cause, log->error, sizeof cause);
  TRY(lg_team_broadcast(t, cause, sizeof cause, failed, log));
  if (failed == 0) return FAILURE(log, (legible_status)(first & 0xFF), "%s", cause);
  return FAILURE(log, (legible_status)(first & 0xFF), "rank %d: %s", failed, cause);
}

void lg_team_leave(team *t) {
  if (t->transport) t->transport->leave(t);
  *t = (team){0};
}
