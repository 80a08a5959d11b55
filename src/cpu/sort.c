/* A most-significant-digit radix sort. Each pass divides the range of the keys into about as many buckets as
 * there are keys, so evenly spread keys need one or two passes and one insertion sort. */
#include "cpu/sort.h"

enum { MOST_BITS = 11, MOST_BUCKETS = 1 << MOST_BITS, MOST_EVEN_BUCKETS = 1 << 13, FEW = 20 };

typedef struct {
  uint64_t least, most;
} key_range;

typedef struct {
  uint64_t least;
  int shift;
  size_t buckets;
} digit;

static int bit_length(uint64_t a) {
  return a ? 64 - __builtin_clzll(a) : 0;
}

static key_range range_of(const keyed *items, size_t count) {
  key_range range = {UINT64_MAX, 0};
  for (size_t i = 0; i < count; i++)
    range = (key_range){MIN(range.least, items[i].key), MAX(range.most, items[i].key)};
  return range;
}

static digit top_digit(key_range range, int bits) {
  const int shift = MAX(bit_length(range.most - range.least) - MIN(bits, MOST_BITS), 0);
  return (digit){range.least, shift, (size_t)((range.most - range.least) >> shift) + 1};
}

static size_t bucket_of(digit d, keyed item) {
  return (size_t)((item.key - d.least) >> d.shift);
}

static void count_buckets(const keyed *items, size_t count, digit d, uint32_t *sizes) {
  memset(sizes, 0, d.buckets * sizeof *sizes);
  for (size_t i = 0; i < count; i++) sizes[bucket_of(d, items[i])]++;
}

static void scatter(const keyed *items, size_t count, digit d, uint32_t *cursors, keyed *to) {
  for (size_t i = 0; i < count; i++) to[cursors[bucket_of(d, items[i])]++] = items[i];
}

/* `to` may be `from`. */
static void insertion_sort(const keyed *from, keyed *to, size_t count) {
  for (size_t i = 0; i < count; i++) {
    const keyed item = from[i];
    size_t at = i;
    for (; at > 0 && to[at - 1].key > item.key; at--) to[at] = to[at - 1];
    to[at] = item;
  }
}

/* Turns the sizes of buckets into where each begins, and returns the largest. */
static uint32_t make_cursors(uint32_t *cursors, size_t buckets) {
  uint32_t total = 0, largest = 0;
  for (size_t bucket = 0; bucket < buckets; bucket++) {
    const uint32_t size = cursors[bucket];
    cursors[bucket] = total;
    total += size;
    largest = MAX(largest, size);
  }
  return largest;
}

static void sort_to(keyed *items, keyed *spare, size_t count, keyed *to);

static void sort_large_buckets(keyed *items, keyed *spare, const uint32_t *ends, size_t buckets) {
  for (size_t bucket = 0, begin = 0; bucket < buckets; bucket++) {
    const size_t size = ends[bucket] - begin;
    if (size > FEW) sort_to(items + begin, spare + begin, size, items + begin);
    begin = ends[bucket];
  }
}

/* `to` is either `items` or `spare`. */
static void sort_to(keyed *items, keyed *spare, size_t count, keyed *to) {
  const key_range range = count > FEW ? range_of(items, count) : (key_range){0, 0};
  if (range.least == range.most) {
    insertion_sort(items, to, count);
    return;
  }
  const digit d = top_digit(range, bit_length(count) + 1);
  uint32_t cursors[MOST_BUCKETS];
  count_buckets(items, count, d, cursors);
  const uint32_t largest = make_cursors(cursors, d.buckets);
  scatter(items, count, d, cursors, spare);
  if (largest > FEW) sort_large_buckets(spare, items, cursors, d.buckets);
  insertion_sort(spare, to, count);
}

void lg_sort(keyed *items, keyed *spare, size_t count) {
  sort_to(items, spare, count, items);
}

/* The top bits of such keys are an exponent, so the first pass goes by the numbers themselves. */
void lg_sort_reals(keyed *items, keyed *spare, size_t count) {
  const key_range range = count > FEW ? range_of(items, count) : (key_range){0, 0};
  const double least = from_sort_key(range.least), width = from_sort_key(range.most) - least;
  if (!(width > 1e-200)) {
    lg_sort(items, spare, count);
    return;
  }
  const size_t buckets = MIN(2 * count, MOST_EVEN_BUCKETS);
  const double scale = (double)(buckets - 1) / width;
  uint32_t cursors[MOST_EVEN_BUCKETS];
  memset(cursors, 0, buckets * sizeof *cursors);
  for (size_t i = 0; i < count; i++) cursors[(int32_t)((from_sort_key(items[i].key) - least) * scale)]++;
  const uint32_t largest = make_cursors(cursors, buckets);
  for (size_t i = 0; i < count; i++)
    spare[cursors[(int32_t)((from_sort_key(items[i].key) - least) * scale)]++] = items[i];
  if (largest > FEW) sort_large_buckets(spare, items, cursors, buckets);
  insertion_sort(spare, items, count);
}

/* ---- The parallel sort: threads share the first pass, and then divide its buckets ---- */

enum {
  LEAST_SHARED_BITS = 4,
  SHARED_BITS = 10,
  BUCKET_SIZE_BITS = 9, /* the first pass aims at buckets of up to 2^this items */
  BUCKETS_PER_TASK = 8
};

typedef struct {
  key_range range;
  uint32_t cursors[1 << SHARED_BITS];
} part_table;

typedef struct {
  keyed *items, *spare, *to;
  size_t parts, largest_task;
  part_table *tables;
  digit digit;
  uint32_t begins[(1 << SHARED_BITS) + 1];
} shared_sort;

static void measure_part(void *data, item_run part) {
  shared_sort *s = data;
  s->tables[part.index].range = range_of(s->items + part.begin, part.end - part.begin);
}

static void count_part(void *data, item_run part) {
  shared_sort *s = data;
  count_buckets(s->items + part.begin, part.end - part.begin, s->digit, s->tables[part.index].cursors);
}

static void scatter_part(void *data, item_run part) {
  shared_sort *s = data;
  scatter(s->items + part.begin, part.end - part.begin, s->digit, s->tables[part.index].cursors, s->spare);
}

static legible_status sort_buckets(void *data, size_t task, worker *w) {
  (void)w;
  const shared_sort *s = data;
  for (size_t b = task * BUCKETS_PER_TASK; b < MIN((task + 1) * BUCKETS_PER_TASK, s->digit.buckets); b++) {
    const size_t begin = s->begins[b], size = s->begins[b + 1] - begin;
    if (size <= s->largest_task) sort_to(s->spare + begin, s->items + begin, size, s->to + begin);
  }
  return LEGIBLE_OK;
}

static void make_shared_cursors(shared_sort *s) {
  uint32_t total = 0;
  for (size_t bucket = 0; bucket < s->digit.buckets; bucket++) {
    for (size_t part = 0; part < s->parts; part++) {
      const uint32_t size = s->tables[part].cursors[bucket];
      s->tables[part].cursors[bucket] = total;
      total += size;
    }
    s->begins[bucket + 1] = total;
  }
}

static legible_status sort_together_to(thread_pool *pool, part_table *tables, keyed *items, keyed *spare,
                                       size_t count, keyed *to) {
  shared_sort s = {items, spare, to, lg_part_count(pool, count), .tables = tables};
  s.largest_task = MAX(count / s.parts, pool->grain);
  TRY(lg_for_parts(pool, s.parts, count, measure_part, &s));
  key_range range = tables[0].range;
  for (size_t part = 1; part < s.parts; part++)
    range = (key_range){MIN(range.least, tables[part].range.least), MAX(range.most, tables[part].range.most)};
  if (range.least == range.most) {
    memmove(to, items, count * sizeof *items);
    return LEGIBLE_OK;
  }

  s.digit = top_digit(range, MIN(MAX(bit_length(count) - BUCKET_SIZE_BITS, LEAST_SHARED_BITS), SHARED_BITS));
  TRY(lg_for_parts(pool, s.parts, count, count_part, &s));
  make_shared_cursors(&s);
  TRY(lg_for_parts(pool, s.parts, count, scatter_part, &s));
  TRY(lg_for_each(pool, divide_up(s.digit.buckets, BUCKETS_PER_TASK), sort_buckets, &s));
  for (size_t bucket = 0; bucket < s.digit.buckets; bucket++) {
    const size_t begin = s.begins[bucket], size = s.begins[bucket + 1] - begin;
    if (size > s.largest_task)
      TRY(sort_together_to(pool, tables, spare + begin, items + begin, size, to + begin));
  }
  return LEGIBLE_OK;
}

legible_status lg_sort_together(thread_pool *pool, keyed *items, keyed *spare, size_t count) {
  if (count <= pool->grain) {
    lg_sort(items, spare, count);
    return LEGIBLE_OK;
  }
  part_table *tables;
  const arena_mark kept = lg_mark(&pool->shared);
  TAKE(&pool->shared, tables, lg_part_count(pool, count));
  TRY(sort_together_to(pool, tables, items, spare, count, items));
  lg_release(&pool->shared, kept);
  return LEGIBLE_OK;
}
