#include "read/formats/batch.h"

#include <math.h>
#include <stdlib.h>

#include "base/threads.h"
#include "core/graph.h"

enum { MOST_PIECES = 256, PIECES_PER_THREAD = 4 };
enum { LEAST_PIECE = 1 << 15, WINDOW_PER_THREAD = 1 << 19, WIDEST_WINDOW = 16 << 20 }; /* bytes */
enum { TRIAL = 16 };        /* plain elements that must come in a row before threads are started */
enum { HANDFUL = 64 };      /* elements whose ids are looked up together */
enum { LONE_BATCH = 4096 }; /* elements that one thread takes at a time */

/* An id that had no name when it was looked up. */
typedef struct {
  plain_id id;
  uint32_t index; /* among the piece's ends, or else its nodes */
  bool is_end;
} stranger;

typedef struct {
  _Alignas(64) const char *begin;
  const char *end, *stop;
  legible_status status;
  plain_run run;
  stranger *strangers;
  name_key *keys; /* of each stranger, but written only if it is spelt */
  size_t stranger_count;
  size_t node_capacity, end_capacity, mark_capacity, stranger_capacity, key_capacity;
} piece;

struct batches {
  uint64_t last_window; /* that was shared out, by the offset of its end */
  size_t count;
  piece pieces[];
};

void lg_free_batches(struct batches *all) {
  for (size_t i = 0; all && i < all->count; i++) {
    free(all->pieces[i].run.nodes);
    free(all->pieces[i].run.ends);
    free(all->pieces[i].run.edge_marks);
    free(all->pieces[i].strangers);
    free(all->pieces[i].keys);
  }
  free(all);
}

static legible_status make_pieces(reader *r, size_t count) {
  if (r->batches && r->batches->count >= count) return LEGIBLE_OK;
  const size_t size = sizeof *r->batches + count * sizeof(piece);
  lg_free_batches(r->batches);
  r->batches = lg_allocate(size, 1);
  if (!r->batches) return LEGIBLE_NO_MEMORY;
  memset(r->batches, 0, size);
  r->batches->count = count;
  return LEGIBLE_OK;
}

typedef struct {
  reader *reader;
  const plain_syntax *syntax;
  const void *how;
} scanning;

/* ---- 1. Scanning ---- */

static inline bool is_spelt(plain_id id) {
  return id.size < NO_ID;
}

static inline slice text_of_id(const reader *r, plain_id id) {
  INVARIANT(is_spelt(id) && (size_t)id.start + id.size <= r->file.size); /* the window has not slid */
  return (slice){r->file.text + id.start, id.size};
}

PREFETCHER void prefetch_id(const names *all, plain_id id, const name_key *key) {
  if (is_spelt(id))
    prefetch_key(all, *key);
  else
    prefetch_number(all, id.start);
}

/* Starts the lookup of an id. False if it is too long, which the general parser will say. */
static inline bool prepare_id(const reader *r, plain_id id, name_key *key) {
  if (!is_spelt(id)) {
    prefetch_number(&r->input->names, id.start);
    return true;
  }
  if (id.size > LONGEST_ID) return false;
  *key = lg_key_of(text_of_id(r, id));
  prefetch_key(&r->input->names, *key);
  return true;
}

static inline uint32_t look_up(const reader *r, const plain_id *id, const name_key *key) {
  if (id->size == IS_NUMBER) return find_number(&r->input->names, id->start);
  return is_spelt(*id) ? lg_find_by_key(&r->input->names, text_of_id(r, *id), *key) : NONE;
}

static inline void add_stranger(piece *p, const plain_id *id, const name_key *key, size_t index,
                                bool is_end) {
  if (is_spelt(*id)) p->keys[p->stranger_count] = *key;
  p->strangers[p->stranger_count++] = (stranger){*id, (uint32_t)index, is_end};
}

static inline void keep_elements(const reader *r, piece *p, const plain_element *few, name_key (*keys)[2],
                                 size_t count) {
  plain_run run = p->run;
  for (size_t i = 0; i < count; i++) {
    const plain_element *e = &few[i];
    if (e->is_edge) {
      for (size_t end = 0; end < 2; end++) {
        const size_t index = 2 * run.edge_count + end;
        run.ends[index] = look_up(r, &e->ids[end], &keys[i][end]);
        if (run.ends[index] == NONE) add_stranger(p, &e->ids[end], &keys[i][end], index, true);
      }
      run.edge_marks[run.edge_count++] = e->edge_marks;
    } else {
      plain_node *node = &run.nodes[run.node_count];
      *node = e->node;
      node->name = look_up(r, &e->ids[0], &keys[i][0]);
      if (node->name == NONE) add_stranger(p, &e->ids[0], &keys[i][0], run.node_count, false);
      run.node_count++;
    }
  }
  p->run = run;
}

/* Returns how many of the elements have ids that can be looked up. */
static inline size_t prepare_ids(const reader *r, const plain_element *few, name_key (*keys)[2],
                                 size_t count) {
  for (size_t i = 0; i < count; i++)
    if (!prepare_id(r, few[i].ids[0], &keys[i][0]) ||
        (few[i].is_edge && !prepare_id(r, few[i].ids[1], &keys[i][1])))
      return i;
  return count;
}

static legible_status make_room_for_handful(piece *p) {
  RESERVE(p->run.nodes, p->node_capacity, p->run.node_count + HANDFUL);
  RESERVE(p->run.ends, p->end_capacity, 2 * (p->run.edge_count + HANDFUL));
  RESERVE(p->run.edge_marks, p->mark_capacity, p->run.edge_count + HANDFUL);
  RESERVE(p->strangers, p->stranger_capacity, p->stranger_count + 2 * (size_t)HANDFUL);
  RESERVE(p->keys, p->key_capacity, p->stranger_capacity);
  return LEGIBLE_OK;
}

/* Takes up to `most` elements from the piece's `stop` on, and returns how many. */
static size_t scan_handful(const scanning *s, piece *p, size_t most) {
  const reader *r = s->reader;
  plain_element few[HANDFUL];
  name_key keys[HANDFUL][2];
  const char *starts[HANDFUL + 1];
  const char *end = p->end;
  const char *at = starts[0] = p->stop;
  size_t scanned = 0;
  while (scanned < most && at < end) {
    at = s->syntax->scan(r, s->how, at, &few[scanned]);
    if (!at) break;
    scanned++;
    starts[scanned] = at;
  }
  const size_t taken = prepare_ids(r, few, keys, scanned);
  keep_elements(r, p, few, keys, taken);
  p->stop = starts[taken];
  return taken;
}

static legible_status scan_piece(const scanning *s, piece *p, size_t most) {
  p->stop = p->begin;
  p->run.node_count = p->run.edge_count = p->stranger_count = 0;
  for (;; most -= HANDFUL) {
    TRY(make_room_for_handful(p));
    if (scan_handful(s, p, MIN(most, HANDFUL)) < HANDFUL) return LEGIBLE_OK;
  }
}

/* Reading ahead is the first task, since inflating may take longest. */
static bool read_or_scan(void *data, size_t task, int thread) {
  (void)thread;
  const scanning *s = data;
  piece *pieces = s->reader->batches->pieces;
  if (task == 0)
    lg_read_ahead(&s->reader->file);
  else
    pieces[task - 1].status = scan_piece(s, &pieces[task - 1], SIZE_MAX);
  return true;
}

/* ---- 2. Naming ---- */

static legible_status name_strangers(reader *r, const piece *p) {
  enum { AHEAD = 16 };
  names *all = &r->input->names;
  for (size_t i = 0; i < p->stranger_count; i++) {
    const stranger *s = &p->strangers[i];
    const size_t soon = MIN(i + AHEAD, p->stranger_count - 1);
    prefetch_id(all, p->strangers[soon].id, &p->keys[soon]);
    uint32_t *name = s->is_end ? &p->run.ends[s->index] : &p->run.nodes[s->index].name;
    if (is_spelt(s->id))
      TRY(lg_intern_by_key(all, text_of_id(r, s->id), p->keys[i], name));
    else if (s->id.size == IS_NUMBER)
      TRY(intern_number(all, s->id.start, name));
    else
      TRY(intern_number(all, r->input->record_count + p->run.first_node + s->index, name));
  }
  return LEGIBLE_OK;
}

/* ---- 3. Storing ---- */

typedef struct {
  const plain_batch *batch;
  node_record *records;
  uint32_t *ends;
  atomic_size_t raised_nodes;
} storing;

static inline double given_quantity(const plain_node *node, quantity q) {
  return node->given & quantity_bit(q) ? node->of[q] : NAN;
}

static bool store_run(void *data, size_t task, int thread) {
  (void)thread;
  storing *s = data;
  const plain_run *run = &s->batch->runs[task];
  if (run->edge_count)
    memcpy(s->ends + 2 * run->first_edge, run->ends, 2 * run->edge_count * sizeof *run->ends);
  size_t raised = 0;
  for (size_t i = 0; i < run->node_count; i++) {
    const plain_node *node = &run->nodes[i];
    INVARIANT(has_plain_position(node));
    raised += node->given & quantity_bit(Z) && node->of[Z] != 0;
    s->records[run->first_node + i] = (node_record){.x = node->of[X],
                                                    .y = node->of[Y],
                                                    .radius = given_quantity(node, RADIUS),
                                                    .width = given_quantity(node, WIDTH),
                                                    .height = given_quantity(node, HEIGHT),
                                                    .id = node->name,
                                                    .label = NONE,
                                                    .is_round = node->marks & MARK_ROUND};
  }
  s->raised_nodes += raised;
  return true;
}

static legible_status add_to_reader(reader *r, const plain_batch *batch) {
  input *in = r->input;
  TRY(lg_make_room_for_nodes(r, batch->node_count));
  TRY(lg_make_room_for_edges(r, batch->edge_count));
  storing s = {batch};
  if (batch->node_count) s.records = in->records + in->record_count;
  if (batch->edge_count) s.ends = in->links.items + in->links.count;
  spread_tasks(batch->threads, batch->run_count, store_run, &s);
  in->record_count += batch->node_count;
  in->links.count += 2 * batch->edge_count;
  r->raised_nodes += s.raised_nodes;
  return LEGIBLE_OK;
}

/* Takes those of the first `count` pieces that follow each other from `*at`, and moves that past them. */
static legible_status take_pieces(const scanning *s, size_t count, int threads, const char **at) {
  plain_run runs[MOST_PIECES];
  plain_batch batch = {runs, .threads = threads};
  piece *pieces = s->reader->batches->pieces;
  for (piece *p = pieces; p < pieces + count && p->begin == *at; p++) {
    p->run.first_node = batch.node_count;
    p->run.first_edge = batch.edge_count;
    TRY(name_strangers(s->reader, p));
    runs[batch.run_count++] = p->run;
    batch.node_count += p->run.node_count;
    batch.edge_count += p->run.edge_count;
    *at = p->stop;
  }
  if (batch.node_count + batch.edge_count == 0) return LEGIBLE_OK;
  return s->syntax->store ? s->syntax->store(s->how, &batch) : add_to_reader(s->reader, &batch);
}

/* ---- The three steps ---- */

/* A small window stays in the cache. But the threads meet twice in each, and wait for any that touches fresh
 * memory, so it grows as the file turns out to be large. */
static size_t next_run_size(const window *file, size_t threads) {
  enum { GROWTH = 32 }; /* bytes passed for each byte of the window */
  return (size_t)MIN(MAX(threads * WINDOW_PER_THREAD, file->bytes_passed / GROWTH), WIDEST_WINDOW);
}

/* Once a window, so that a file with few plain elements is not scanned over and over. */
static legible_status share_out(scanning *s, const char **at) {
  reader *r = s->reader;
  window *file = &r->file;
  const char *end = file->text + file->size;
  const size_t size = (size_t)(end - *at);
  const size_t least = r->input->window_size ? r->input->window_size / MOST_PIECES + TRIAL : LEAST_PIECE;
  if (r->batches->last_window == offset_of(file, end) || size < 4 * least) return LEGIBLE_OK;
  const size_t allowed = (size_t)lg_reading_threads(r->input);
  const size_t count = MIN(MIN(PIECES_PER_THREAD * allowed, MOST_PIECES), size / least);
  const int threads = (int)MIN(allowed, count);
  if (threads > 1) TRY(make_pieces(r, count));
  r->batches->last_window = offset_of(file, end);
  if (threads == 1) return LEGIBLE_OK;

  piece *pieces = r->batches->pieces;
  for (size_t i = 0; i < count; i++) {
    pieces[i].begin = i ? pieces[i - 1].end : *at;
    const char *from = MAX(*at + size / count * (i + 1), pieces[i].begin);
    const char *guess = i + 1 < count ? s->syntax->guess_start(from, end) : NULL;
    pieces[i].end = guess ? guess : end;
    INVARIANT(pieces[i].end >= pieces[i].begin && pieces[i].end <= end);
  }
  if (!r->input->window_size) file->run_size = next_run_size(file, allowed);
  spread_tasks(threads, count + 1, read_or_scan, s);
  for (size_t i = 0; i < count; i++) TRY(pieces[i].status);
  return take_pieces(s, count, threads, at);
}

/* Says whether there were as many as `most`. */
static legible_status take_alone(const scanning *s, const char **at, size_t most, bool *is_full) {
  piece *p = s->reader->batches->pieces;
  p->begin = *at;
  p->end = s->reader->file.text + s->reader->file.size;
  s->reader->file.at = *at;
  TRY(scan_piece(s, p, most));
  *is_full = p->run.node_count + p->run.edge_count == most;
  return take_pieces(s, 1, 1, at);
}

legible_status lg_take_plain_elements(reader *r, const char **at, const plain_syntax *syntax,
                                      const void *how) {
  if (r->input->no_short_ways || (wants_lengths(r->input) && r->wanted != NODES_ONLY)) return LEGIBLE_OK;
  scanning s = {r, syntax, how};
  bool is_full;
  TRY(make_pieces(r, 1));
  TRY(take_alone(&s, at, TRIAL, &is_full));
  if (is_full) TRY(share_out(&s, at));
  while (is_full) TRY(take_alone(&s, at, LONE_BATCH, &is_full));
  return LEGIBLE_OK;
}
