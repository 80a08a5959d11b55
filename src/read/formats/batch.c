#include "read/formats/batch.h"

#include <math.h>
#include <stdlib.h>

#include "base/threads.h"

enum { MOST_PIECES = 16, LEAST_PIECE = 1 << 16 /* bytes */ };
enum { TRIAL = 16 }; /* plain elements that must come in a row before threads are started */

typedef struct {
  _Alignas(64) const char *begin, *end, *stop;
  plain_element *elements;
  size_t count, capacity;
} piece;

struct batches {
  piece pieces[MOST_PIECES];
  uint64_t last_window; /* that was shared out, by the bytes read up to its end */
};

void lg_free_batches(struct batches *all) {
  for (size_t i = 0; all && i < MOST_PIECES; i++) free(all->pieces[i].elements);
  free(all);
}

static inline legible_status name_for(reader *r, plain_id id, uint32_t *name) {
  names *all = &r->input->names;
  if (id.size == IS_NUMBER) return intern_number(all, id.start, name);
  if (id.size == NO_ID) return intern_number(all, r->input->record_count, name);
  INVARIANT((size_t)id.start + id.size <= r->file.size); /* the window has not slid since the scan */
  return lg_intern_id(r, (slice){r->file.text + id.start, id.size}, name);
}

static legible_status add_edges(reader *r, const plain_element *all, size_t count) {
  name_list *links = &r->input->links;
  TRY(lg_make_room_for_edges(r, count));
  INVARIANT(links->count + 2 * count <= links->capacity);
  for (const plain_element *e = all; e < all + count; e++, links->count += 2) {
    TRY(name_for(r, e->ends[0], &links->items[links->count]));
    TRY(name_for(r, e->ends[1], &links->items[links->count + 1]));
  }
  return LEGIBLE_OK;
}

static legible_status add_elements(reader *r, const plain_element *all, size_t count, bool are_edges) {
  if (are_edges) return add_edges(r, all, count);
  for (const plain_element *e = all; e < all + count; e++) {
    uint32_t id;
    TRY(name_for(r, e->node.id, &id));
    r->raised_nodes += e->node.z != 0;
    TRY(lg_add_record(r, (node_record){e->node.x, e->node.y, NAN, NAN, NAN, id, NONE}));
  }
  return LEGIBLE_OK;
}

typedef struct {
  const reader *reader;
  const plain_syntax *syntax;
  const void *how;
} scanning;

/* If memory runs out it just stops, and the general parser takes the rest. */
static bool scan_piece(void *data, size_t task, int thread) {
  (void)thread;
  const scanning *s = data;
  piece *p = &s->reader->batches->pieces[task];
  const char *at = p->begin, *next;
  for (p->count = 0; at < p->end; at = next, p->count++) {
    if (p->count == p->capacity &&
        lg_grow((void *)&p->elements, &p->capacity, p->count + 4096, sizeof *p->elements) != LEGIBLE_OK)
      break;
    next = s->syntax->scan(s->reader, s->how, at, &p->elements[p->count]);
    if (!next) break;
  }
  p->stop = at;
  return true;
}

static int piece_count(const reader *r, size_t size) {
  const size_t least = r->input->window_size ? r->input->window_size / 4 + 1 : LEAST_PIECE;
  uint64_t threads = 0;
  if (size < 2 * least) return 1;
  if (!lg_parse_count(slice_of(r->input->settings[SET_THREADS]), &threads) || !threads)
    threads = (uint64_t)usable_cores(1);
  return (int)MIN(MIN(threads, MOST_PIECES), size / least);
}

/* Once a window, so that a file with few plain elements is not scanned over and over. */
static legible_status share_out(reader *r, const char **at, const plain_syntax *syntax, const void *how) {
  const char *end = r->file.text + r->file.size;
  if (r->batches && r->batches->last_window == r->file.source.size) return LEGIBLE_OK;
  const int count = piece_count(r, (size_t)(end - *at));
  if (count < 2) return LEGIBLE_OK;
  if (!r->batches) {
    r->batches = lg_allocate(1, sizeof *r->batches);
    if (!r->batches) return LEGIBLE_NO_MEMORY;
    memset(r->batches, 0, sizeof *r->batches);
  }
  r->batches->last_window = r->file.source.size;
  piece *pieces = r->batches->pieces;
  for (int i = 0; i < count; i++) {
    const char *guess = i + 1 < count ? syntax->guess_start(*at + (end - *at) / count * (i + 1), end) : NULL;
    pieces[i].begin = i ? pieces[i - 1].end : *at;
    pieces[i].end = guess ? guess : end;
    INVARIANT(pieces[i].end >= *at && pieces[i].end <= end);
  }
  spread_tasks(count, (size_t)count, scan_piece, &(scanning){r, syntax, how});

  for (const piece *p = pieces; p < pieces + count && p->begin == *at; p++) {
    INVARIANT(p->stop >= p->begin && p->stop <= end);
    if (p->count) TRY(add_elements(r, p->elements, p->count, syntax->of_edges));
    *at = p->stop;
  }
  return LEGIBLE_OK;
}

legible_status lg_take_plain_elements(reader *r, const char **at, const plain_syntax *syntax,
                                      const void *how) {
  for (bool has_shared = false; !r->input->no_short_ways; has_shared = true) {
    plain_element few[TRIAL];
    size_t count = 0;
    r->file.at = *at;
    for (; count < TRIAL; count++) {
      const char *next = syntax->scan(r, how, *at, &few[count]);
      if (!next) break;
      *at = next;
    }
    TRY(add_elements(r, few, count, syntax->of_edges));
    if (count < TRIAL) break;
    if (!has_shared) TRY(share_out(r, at, syntax, how));
  }
  return LEGIBLE_OK;
}
