/* There are two ways. With few threads, each counts its part of the items in a table of all the keys, and
 * then writes them straight to their places. With many threads or keys those tables would cost more than the
 * items. So runs of the items are dealt into buckets of consecutive keys, and each bucket is sorted alone. */
#include "core/grouping.h"

#include <stdlib.h>
#include <string.h>

#include "base/threads.h"

enum { BUCKET_BITS = 9, BUCKETS = 1 << BUCKET_BITS };
enum { FEW_THREADS = 4, FEW_KEYS = 1 << 21 /* whose table stays in the cache */ };
enum { LOADED_PAIRS = LOADED_ITEMS * MOST_PAIRS_OF_AN_ITEM };

/* Turns counts into the starts of their groups, from `first` on. Returns the end of the last. */
static uint32_t counts_to_starts(uint32_t *counts, size_t count, uint32_t first) {
  for (size_t i = 0; i < count; i++) {
    const uint32_t size = counts[i];
    counts[i] = first;
    first += size;
  }
  return first;
}

static size_t load_from(const grouping *job, size_t first, size_t end, keyed_value *to) {
  return job->load(job->data, first, MIN(end - first, LOADED_ITEMS), to);
}

/* ---- Straight to their places ---- */

/* The last part's cursors are the starts from the second on, which they have reached once all is written. */
typedef struct {
  const grouping *job;
  uint32_t *values;
  size_t parts;
  uint32_t *cursors[FEW_THREADS];
} direct_sort;

static bool count_part(void *data, size_t part, int thread) {
  (void)thread;
  const direct_sort *s = data;
  const item_range run = run_among(part, s->parts, s->job->item_count);
  keyed_value pairs[LOADED_PAIRS];
  uint32_t *counts = memset(s->cursors[part], 0, s->job->key_count * sizeof *counts);
  for (size_t first = run.begin; first < run.end; first += LOADED_ITEMS)
    for (size_t i = 0, count = load_from(s->job, first, run.end, pairs); i < count; i++)
      counts[pairs[i].key]++;
  return true;
}

/* Finds and prefetches the places of a load, before it writes to any. */
static bool write_part(void *data, size_t part, int thread) {
  (void)thread;
  const direct_sort *s = data;
  const item_range run = run_among(part, s->parts, s->job->item_count);
  keyed_value pairs[LOADED_PAIRS];
  uint32_t *cursors = s->cursors[part];
  uint32_t *values = s->values;
  for (size_t first = run.begin; first < run.end; first += LOADED_ITEMS) {
    const size_t count = load_from(s->job, first, run.end, pairs);
    for (size_t i = 0; i < count; i++) {
      pairs[i].key = cursors[pairs[i].key]++;
      __builtin_prefetch(&values[pairs[i].key], 1);
    }
    for (size_t i = 0; i < count; i++) values[pairs[i].key] = pairs[i].value;
  }
  return true;
}

static legible_status group_directly(const grouping *job, uint32_t *values, uint32_t *starts) {
  direct_sort s = {job, values, (size_t)job->threads};
  uint32_t *tables = s.parts > 1 ? lg_allocate((s.parts - 1) * job->key_count, sizeof *tables) : NULL;
  if (s.parts > 1 && !tables) return LEGIBLE_NO_MEMORY;
  for (size_t part = 0; part + 1 < s.parts; part++) s.cursors[part] = tables + part * job->key_count;
  s.cursors[s.parts - 1] = starts + 1;
  starts[0] = 0;
  spread_on_brief_threads(job->threads, s.parts, count_part, &s);
  uint32_t total = 0;
  for (size_t key = 0; key < job->key_count; key++)
    for (size_t part = 0; part < s.parts; part++) total = counts_to_starts(s.cursors[part] + key, 1, total);
  spread_on_brief_threads(job->threads, s.parts, write_part, &s);
  free(tables);
  return LEGIBLE_OK;
}

/* ---- By buckets ---- */

typedef struct {
  grouping job;
  uint32_t *values, *starts;
  int shift;                    /* from a key to its bucket */
  uint32_t (*cursors)[BUCKETS]; /* of each run */
  uint32_t bucket_starts[BUCKETS + 1];
} bucketing;

static void count_run(void *data, item_range run) {
  const bucketing *b = data;
  const int shift = b->shift;
  keyed_value pairs[LOADED_PAIRS];
  uint32_t *counts = memset(b->cursors[run.index], 0, sizeof *b->cursors);
  for (size_t first = run.begin; first < run.end; first += LOADED_ITEMS)
    for (size_t i = 0, count = load_from(&b->job, first, run.end, pairs); i < count; i++)
      counts[pairs[i].key >> shift]++;
}

static void make_cursors(bucketing *b, size_t runs) {
  uint32_t *next = memset(b->bucket_starts, 0, sizeof b->bucket_starts);
  for (size_t run = 0; run < runs; run++)
    for (size_t bucket = 0; bucket < BUCKETS; bucket++) next[bucket] += b->cursors[run][bucket];
  counts_to_starts(b->bucket_starts, BUCKETS + 1, 0);
  uint32_t at[BUCKETS];
  memcpy(at, b->bucket_starts, sizeof at);
  for (size_t run = 0; run < runs; run++)
    for (size_t bucket = 0; bucket < BUCKETS; bucket++) {
      const uint32_t count = b->cursors[run][bucket];
      b->cursors[run][bucket] = at[bucket];
      at[bucket] += count;
    }
}

static void deal_run(void *data, item_range run) {
  enum { PAIRS_AHEAD = 8 }; /* a cache line */
  const bucketing *b = data;
  const int shift = b->shift;
  keyed_value pairs[LOADED_PAIRS];
  keyed_value *dealt = b->job.spare;
  uint32_t *cursors = b->cursors[run.index];
  for (size_t first = run.begin; first < run.end; first += LOADED_ITEMS)
    for (size_t i = 0, count = load_from(&b->job, first, run.end, pairs); i < count; i++) {
      keyed_value *to = &dealt[cursors[pairs[i].key >> shift]++];
      __builtin_prefetch((char *)to + PAIRS_AHEAD * sizeof *to, 1);
      *to = pairs[i];
    }
}

static bool sort_bucket(void *data, size_t bucket, int thread) {
  (void)thread;
  const bucketing *b = data;
  const size_t first_key = MIN(bucket << b->shift, b->job.key_count);
  const size_t key_count = MIN((size_t)1 << b->shift, b->job.key_count - first_key);
  const keyed_value *begin = b->job.spare + b->bucket_starts[bucket];
  const keyed_value *end = b->job.spare + b->bucket_starts[bucket + 1];
  uint32_t *cursors = b->starts + 1;
  uint32_t *values = b->values;
  memset(cursors + first_key, 0, key_count * sizeof *cursors);
  for (const keyed_value *pair = begin; pair < end; pair++) cursors[pair->key]++;
  counts_to_starts(cursors + first_key, key_count, b->bucket_starts[bucket]);
  for (const keyed_value *pair = begin; pair < end; pair++) values[cursors[pair->key]++] = pair->value;
  return true;
}

static legible_status group_by_buckets(bucketing *b) {
  const grouping given = b->job;
  spread_runs_briefly(given.threads, given.item_count, count_run, b);
  make_cursors(b, run_count(given.item_count));
  if (!given.spare) b->job.spare = lg_allocate(b->bucket_starts[BUCKETS], sizeof *given.spare);
  if (!b->job.spare) return LEGIBLE_NO_MEMORY;
  spread_runs_briefly(given.threads, given.item_count, deal_run, b);
  b->starts[0] = 0;
  spread_on_brief_threads(given.threads, BUCKETS, sort_bucket, b);
  INVARIANT(b->starts[given.key_count] == b->bucket_starts[BUCKETS]);
  if (!given.spare) free(b->job.spare);
  return LEGIBLE_OK;
}

legible_status lg_group(grouping job, uint32_t *values, uint32_t *starts) {
  job.threads = (int)MIN((size_t)job.threads, run_count(job.item_count));
  if (job.threads <= FEW_THREADS && MIN(job.key_count, job.item_count) <= FEW_KEYS)
    return group_directly(&job, values, starts);
  bucketing b = {job, values, starts};
  while (job.key_count > (uint64_t)BUCKETS << b.shift) b.shift++;
  b.cursors = lg_allocate(run_count(job.item_count), sizeof *b.cursors);
  const legible_status status = b.cursors ? group_by_buckets(&b) : LEGIBLE_NO_MEMORY;
  free(b.cursors);
  return status;
}
