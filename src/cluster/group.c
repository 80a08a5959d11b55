#include "cluster/group.h"

#include "core/details.h"

legible_status lg_ranks_reduce(const process_group *group, uint64_t *values, size_t count, reduction how,
                               messages *log) {
  return group->peers ? group->transport->reduce(group, values, count, how, log) : LEGIBLE_OK;
}

legible_status lg_ranks_broadcast(const process_group *group, void *bytes, size_t size, int root,
                                  messages *log) {
  INVARIANT(root >= 0 && root <= group->peers);
  return group->peers ? group->transport->broadcast(group, bytes, size, root, log) : LEGIBLE_OK;
}

static legible_status add_values(const process_group *group, wide *values, size_t count, messages *log) {
  enum { RUN = 1024 };
  uint64_t limbs[RUN * LIMBS_PER_TOTAL];
  for (size_t done = 0; group->peers && done < count; done += RUN) {
    const size_t run = MIN(count - done, RUN);
    to_limbs(values + done, run, limbs);
    TRY(lg_ranks_reduce(group, limbs, run * LIMBS_PER_TOTAL, SUM, log));
    from_limbs(values + done, run, limbs);
  }
  return LEGIBLE_OK;
}

/* The greatest value is the one that is least far under INT64_MAX. */
static legible_status keep_greatest_of_ranks(const process_group *group, uint64_t *values, size_t count,
                                             messages *log) {
  for (size_t i = 0; i < count; i++) {
    INVARIANT(values[i] <= INT64_MAX);
    values[i] = INT64_MAX - values[i];
  }
  TRY(lg_ranks_reduce(group, values, count, LEAST, log));
  for (size_t i = 0; i < count; i++) values[i] = INT64_MAX - values[i];
  return LEGIBLE_OK;
}

legible_status lg_ranks_add(const process_group *group, const job *j, totals *sum, messages *log) {
  TRY(add_values(group, sum->of, TOTAL_COUNT, log));
  TRY(add_values(group, hop_values(j), hop_value_count(j), log));
  TRY(lg_ranks_reduce(group, (uint64_t *)j->source_sums, source_word_count(j), SUM, log));
  for (legible_detail detail = 0; detail < LEGIBLE_DETAIL_COUNT; detail++)
    TRY(lg_ranks_reduce(group, j->words[detail], lg_word_count(j, detail), SUM, log));
  return keep_greatest_of_ranks(group, sum->extremes, EXTREME_COUNT, log);
}

legible_status lg_ranks_agree(const process_group *group, legible_status status, messages *log) {
  if (!group->peers) return status;
  /* A failure is coded as its rank and then its status, so the least code is that of the first rank. */
  enum { STATUS_CODES = 256 };
  const uint64_t none = INT64_MAX;
  uint64_t first = status == LEGIBLE_OK ? none : (uint64_t)group->rank * STATUS_CODES + status;
  TRY(lg_ranks_reduce(group, &first, 1, LEAST, log));
  if (first == none) return LEGIBLE_OK;

  const int failed = (int)(first / STATUS_CODES);
  const legible_status failure = (legible_status)(first % STATUS_CODES);
  INVARIANT(failure != LEGIBLE_OK && (failed != group->rank || failure == status));
  char cause[MESSAGE_SIZE];
  lg_conclude(log, status);
  memcpy(cause, log->error, sizeof cause);
  TRY(lg_ranks_broadcast(group, cause, sizeof cause, failed, log));
  if (failed == 0) return FAILURE(log, failure, "%s", cause);
  return FAILURE(log, failure, "rank %d: %s", failed, cause);
}

/* In each round, the first rank that has a note which is not yet shared sends it. */
legible_status lg_ranks_share_notes(const process_group *group, messages *log) {
  if (!group->peers) return LEGIBLE_OK;
  messages own = *log;
  bool is_shared[MOST_NOTES] = {0};
  log->note_count = 0;
  for (size_t next = 0; log->note_count < MOST_NOTES;) {
    while (next < own.note_count && is_shared[next]) next++;
    uint64_t sender = next < own.note_count ? (uint64_t)group->rank : INT64_MAX;
    TRY(lg_ranks_reduce(group, &sender, 1, LEAST, log));
    if (sender == INT64_MAX) break;
    char note[MESSAGE_SIZE] = "";
    if (next < own.note_count) memcpy(note, own.notes[next], MESSAGE_SIZE);
    TRY(lg_ranks_broadcast(group, note, MESSAGE_SIZE, (int)sender, log));
    lg_add_note(log, "%s", note);
    for (size_t i = 0; i < own.note_count; i++) is_shared[i] |= strcmp(own.notes[i], note) == 0;
    INVARIANT(sender != (uint64_t)group->rank || is_shared[next]); /* so the rounds come to an end */
  }
  return LEGIBLE_OK;
}

/* Each rank writes its range into a zeroed table, so summing the tables gives all ranks every range. */
static legible_status gather_among_ranks(void *link, void *items, size_t item_size, index_range own) {
  rank_exchange *e = link;
  INVARIANT(!e->has_agreed_to_fail && own.begin <= own.end);
  const size_t ranks = e->peers.part.count;
  uint64_t *runs = lg_take(e->memory, ranks, sizeof *runs);
  int *counts = lg_take(e->memory, 2 * ranks, sizeof *counts);
  const legible_status status =
      lg_ranks_agree(e->group, runs && counts ? LEGIBLE_OK : LEGIBLE_NO_MEMORY, e->log);
  e->has_agreed_to_fail = true;
  if (status != LEGIBLE_OK || !runs || !counts) return status;
  memset(runs, 0, ranks * sizeof *runs);
  runs[e->group->rank] = (uint64_t)own.begin << 32 | (own.end - own.begin);
  TRY(lg_ranks_reduce(e->group, runs, ranks, SUM, e->log));
  int *begins = counts + ranks;
  for (size_t rank = 0; rank < ranks; rank++) {
    begins[rank] = (int)(runs[rank] >> 32);
    counts[rank] = (int)(uint32_t)runs[rank];
  }
  TRY(e->group->transport->gather(e->group, items, item_size, counts, begins, e->log));
  e->has_agreed_to_fail = false;
  return LEGIBLE_OK;
}

const exchange *lg_begin_exchange(rank_exchange *e, const process_group *group, arena *memory,
                                  messages *log) {
  const share own = {(uint32_t)group->rank, (uint32_t)group->peers + 1};
  *e = (rank_exchange){{own, gather_among_ranks, e}, group, memory, log};
  return group->peers ? &e->peers : NULL;
}

legible_status lg_end_exchange(const rank_exchange *e, legible_status status) {
  return e->has_agreed_to_fail ? status : lg_ranks_agree(e->group, status, e->log);
}

void lg_ranks_leave(process_group *group) {
  if (group->transport) group->transport->leave(group);
  *group = (process_group){0};
}
