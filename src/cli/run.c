/* Decides who scores each input. Usually all threads and ranks work together on one layout at a time. With
 * many files, each rank scores whole files instead, and each thread scores whole small files. Rank 0 then
 * reads and broadcasts any file that is left without a result. */
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/threads.h"
#include "cli/score_input.h"

enum { SMALL_FILE = 1 << 20, MOST_WAITING = 256 << 20 }; /* bytes of files */

static const ranks alone = {.count = 1, .local_count = 1};

static bool is_scored(const result *r) {
  return r->status != LEGIBLE_OK || r->fact[LEGIBLE_FACT_RANKS] > 0;
}

/* Collective. The first input from `input` on that rank 0 has no result for, or else the number of inputs. */
static size_t next_input(const run *r, size_t input) {
  while (input < r->settings->input_count && (r->edges_failed || is_scored(&r->results[input]))) input++;
  return (size_t)of_rank_zero(r->ranks, input);
}

static bool score_in_turn(run *r) {
  const size_t count = r->settings->input_count;
  if (next_input(r, 0) == count) return true;
  scorer sc;
  const bool ready = all_ranks(r->ranks, open_scorer(&sc, r, r->ranks, 0));
  if (ready) {
    share_context(r->ranks, sc.context);
    watch_scorer(&sc);
    for (size_t input = next_input(r, 0); input < count; input = next_input(r, input + 1))
      score_input(&sc, input);
  }
  close_scorer(&sc);
  return ready;
}

/* ---- Many files. Rank k has the inputs k, k + ranks, and so on: its *turns* ---- */

static int thread_limit(const run *r) {
  const settings *s = r->settings;
  if (s->option_given[LEGIBLE_OPTION_THREADS]) return (int)s->option[LEGIBLE_OPTION_THREADS];
  return usable_cores(r->ranks->local_count);
}

static bool wants_gpu(const settings *s) {
  return s->gpu_count || s->option[LEGIBLE_OPTION_BACKEND] == LEGIBLE_BACKEND_CUDA;
}

/* SIZE_MAX unless it is a regular file. */
static size_t bytes_in(const char *path) {
  struct stat about;
  const bool is_regular = strcmp(path, "-") != 0 && stat(path, &about) == 0 && S_ISREG(about.st_mode);
  return is_regular ? (size_t)about.st_size : SIZE_MAX;
}

/* With its edge list. */
static size_t bytes_of(const settings *s, size_t input) {
  const size_t own = bytes_in(s->inputs[input]);
  const size_t edges = s->edges_of[input] ? bytes_in(s->edges_of[input]) : 0;
  return own == SIZE_MAX || edges == SIZE_MAX ? own : own + edges;
}

typedef struct {
  run *run;
  int threads;
  scorer *of_threads; /* each opens its own. NULL if there are too few files for the threads */
  scorer with_all;    /* the threads, and the GPUs */
  size_t first_turn;
} crew;

static size_t input_of(const run *r, size_t turn) {
  return MIN(turn * (size_t)r->ranks->count + (size_t)r->ranks->rank, r->settings->input_count);
}

static bool open_on_one_thread(scorer *sc, run *r) {
  return open_scorer(sc, r, &alone, 1) && legible_set_gpus(sc->context, NULL, 0) == LEGIBLE_OK &&
         legible_set(sc->context, LEGIBLE_OPTION_REDUCE, LEGIBLE_REDUCE_AUTO) == LEGIBLE_OK &&
         legible_set(sc->context, LEGIBLE_OPTION_BACKEND, LEGIBLE_BACKEND_CPU) == LEGIBLE_OK;
}

/* A thread that cannot open its scorer stops, and its file is scored later with the large ones. */
static bool score_if_small(void *data, size_t task, int thread) {
  const crew *c = data;
  run *r = c->run;
  scorer *sc = &c->of_threads[thread];
  const size_t input = input_of(r, c->first_turn + task);
  if (!sc->run && !open_on_one_thread(sc, r)) {
    close_scorer(sc);
    *sc = (scorer){0};
    return false;
  }
  if (bytes_of(r->settings, input) < SMALL_FILE) score_input(sc, input);
  if (thread == 0) show_run_progress(r, 0);
  return true;
}

/* A pipe can be read only once, so only rank 0 tries. */
static bool is_left_for_all_threads(const run *r, size_t input) {
  if (is_scored(&r->results[input]) || (r->waiting && r->waiting[input].xy)) return false;
  return r->ranks->rank == 0 || bytes_of(r->settings, input) != SIZE_MAX;
}

/* As many turns as may wait in memory together. Returns the first of the next round. */
static size_t score_round(crew *c, size_t turns) {
  run *r = c->run;
  size_t past = r->waiting ? c->first_turn : turns;
  for (size_t bytes = 0; past < turns && bytes < MOST_WAITING; past++) {
    const size_t more = bytes_of(r->settings, input_of(r, past));
    bytes += MIN(more, MOST_WAITING);
  }
  if (c->of_threads) spread_tasks(c->threads, past - c->first_turn, score_if_small, c);
  for (size_t turn = c->first_turn; turn < past; turn++)
    if (is_left_for_all_threads(r, input_of(r, turn))) score_input(&c->with_all, input_of(r, turn));
  if (r->waiting) score_waiting(&c->with_all, input_of(r, c->first_turn), input_of(r, past));
  return past;
}

/* A batch has no routes, sizes or lengths. */
static bool suits_batches(const settings *s, legible_context *context) {
  char name[8];
  if (!s->is_study || s->option[LEGIBLE_OPTION_BACKEND] == LEGIBLE_BACKEND_CPU) return false;
  if (s->option_given[LEGIBLE_OPTION_AS_DRAWN] || s->radii_from_file) return false;
  return !(s->chosen[false].metrics & metrics_by_lengths()) &&
         legible_gpu_name(context, 0, name, sizeof name) == LEGIBLE_OK;
}

static bool shares_one_edge_list(const settings *s) {
  return !s->is_study && s->edge_list_count > 0;
}

static bool score_apart(run *r) {
  const settings *s = r->settings;
  const size_t turns = divide_up(s->input_count - (size_t)r->ranks->rank, (size_t)r->ranks->count);
  crew c = {r, thread_limit(r)};
  const bool ready =
      open_scorer(&c.with_all, r, &alone, c.threads) &&
      legible_set(c.with_all.context, LEGIBLE_OPTION_LOCAL_RANK, r->ranks->local_rank) == LEGIBLE_OK &&
      legible_set(c.with_all.context, LEGIBLE_OPTION_LOCAL_RANKS, r->ranks->local_count) == LEGIBLE_OK;
  watch_scorer(&c.with_all);
  if (ready && suits_batches(s, c.with_all.context)) r->waiting = calloc(s->input_count, sizeof *r->waiting);
  if (turns >= (size_t)c.threads && (r->waiting || !wants_gpu(s)))
    c.of_threads = calloc((size_t)c.threads, sizeof *c.of_threads);
  r->step_count = r->waiting ? 2 * turns : turns;
  if (ready && shares_one_edge_list(s)) { /* whose notes or error come once, with the first input */
    score_input(&c.with_all, 0);
    c.first_turn = r->edges_failed ? turns : 1;
  }
  while (ready && c.first_turn < turns) c.first_turn = score_round(&c, turns);

  for (int i = 0; c.of_threads && i < c.threads; i++) close_scorer(&c.of_threads[i]);
  close_scorer(&c.with_all);
  free(c.of_threads);
  free(r->waiting);
  r->waiting = NULL;
  gather_results(r->ranks, r->results, s->input_count);
  return all_ranks(r->ranks, ready);
}

static bool can_score_apart(const run *r) {
  const settings *s = r->settings;
  bool can = s->input_count > 1 && s->input_count >= (size_t)r->ranks->count;
  if (s->is_study) return can;
  if (shares_one_edge_list(s)) /* each thread would read it */
    can &= r->ranks->count == 1 && bytes_in(s->edge_lists[0]) < SMALL_FILE;
  can &= !s->is_check || r->ranks->count == 1; /* findings are not sent between ranks */
  for (size_t i = 0; i < OUTPUT_FILES; i++) can &= !s->outputs[i];
  for (size_t i = 0; i < s->input_count; i++) can &= r->ranks->count == 1 || strcmp(s->inputs[i], "-") != 0;
  return can;
}

bool score_inputs(run *r) {
  r->step_count = r->settings->input_count;
  return (!can_score_apart(r) || score_apart(r)) && score_in_turn(r);
}
