/* Reads and scores the inputs. Usually all threads and ranks work together on one layout at a time. With many
 * files, each rank scores whole files instead, and each thread scores whole small files. Rank 0 then reads
 * and broadcasts any file that another rank could not read. */
#include "cli/run.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/clock.h"
#include "base/threads.h"
#include "cli/terminal.h"

enum { SMALL_FILE = 1 << 20 };

typedef struct {
  run *run;
  const ranks *together; /* those that score each layout */
  legible_context *context;
  legible_layout *layout;
  size_t done;        /* inputs, for the progress bar */
  double score_began; /* on the clock, or 0 outside a score */
  size_t notes_said;
} scorer;

static const ranks alone = {.count = 1, .local_count = 1};

/* A line for each. There is always room left for the last, which says that others are left out. */
static void add_remark(result *r, const char *text) {
  static const char more[] = "there are more notes than can be shown";
  const size_t used = strlen(r->remarks);
  const size_t room = sizeof r->remarks - used;
  if (strstr(r->remarks, more)) return;
  if (used > 0 && strlen(text) + sizeof more + 2 > room) text = more;
  const size_t size = MIN(strlen(text), text == more ? room - 2 : room - sizeof more - 2);
  for (size_t i = 0; i < size; i++) r->remarks[used + i] = (char)(text[i] == '\n' ? ' ' : text[i]);
  memcpy(r->remarks + used + size, "\n", 2);
}

static void fail(result *r, legible_status status, const char *message) {
  r->status = status;
  r->remarks[0] = '\0';
  add_remark(r, *message ? message : legible_status_text(status));
}

/* The error may be about the edge list, or about a companion that the command line does not name. */
static void fail_to_read(const scorer *sc, result *r, legible_status status) {
  const settings *s = sc->run->settings;
  const char *path = legible_layout_error_path(sc->layout);
  char message[REMARKS_SIZE];
  r->blames_edges = path && s->edges && strcmp(path, s->edges) == 0;
  const bool names_another = path && !r->blames_edges && strcmp(path, s->inputs[r->input]) != 0;
  snprintf(message, sizeof message, "%s%s%s", names_another ? path : "", names_another ? ": " : "",
           legible_layout_error(sc->layout));
  fail(r, status, message);
}

static legible_status read_input(const scorer *sc, result *r) {
  const settings *s = sc->run->settings;
  if (!s->edges) return legible_layout_read(sc->layout, s->inputs[r->input]);
  if (r->input == 0) {
    const legible_status status = legible_layout_read_edges(sc->layout, s->edges);
    sc->run->edges_failed = status != LEGIBLE_OK;
    if (status != LEGIBLE_OK) return status;
    for (size_t i = 0; !s->quiet && legible_layout_note(sc->layout, i); i++)
      say_note(s->edges, legible_layout_note(sc->layout, i));
  }
  return s->random ? legible_layout_randomize(sc->layout, s->seed)
                   : legible_layout_read_nodes(sc->layout, s->inputs[r->input]);
}

/* Every rank has the radii, so every rank finds the same. */
static bool has_radii(const legible_layout *layout, result *r) {
  const double *radii = legible_layout_radii(layout);
  for (size_t node = 0; node < legible_layout_node_count(layout); node++) {
    if (radii[node] >= 0 && radii[node] <= 1e100) continue;
    char message[200];
    const char *id = legible_layout_id(layout, node);
    snprintf(message, sizeof message,
             "node \"%.80s\" has no %ssize: give --radius a number instead of \"file\"", id ? id : "",
             isnan(radii[node]) ? "" : "valid ");
    fail(r, LEGIBLE_BAD_INPUT, message);
    return false;
  }
  return true;
}

static void copy_scores(result *r, const legible_context *context, size_t notes_said) {
  for (legible_metric m = 0; m < LEGIBLE_METRIC_COUNT; m++)
    r->of[m] = (score){legible_value(context, m), legible_count(context, m), legible_accuracy_of(context, m),
                       legible_standard_error(context, m)};
  for (int fact = 0; fact < FACTS; fact++) r->fact[fact] = legible_get(context, (legible_fact)fact);
  for (size_t i = notes_said; legible_note(context, i); i++) add_remark(r, legible_note(context, i));
}

/* Any --radius makes every node a circle. */
static legible_status set_drawing(legible_context *context, const legible_layout *layout, const settings *s) {
  legible_status status = select_metrics(s, context, legible_layout_traits(layout) & LEGIBLE_IS_PICTURE);
  if (status == LEGIBLE_OK) status = legible_set_layout(context, layout);
  if (status != LEGIBLE_OK || !(s->radii_from_file || s->option_given[LEGIBLE_OPTION_RADIUS])) return status;
  return legible_set_radii(context, s->radii_from_file ? legible_layout_radii(layout) : NULL);
}

static bool has_idle_sizes(const settings *s) {
  return has_reading_option(s, "size-column") && !s->radii_from_file &&
         !s->option_given[LEGIBLE_OPTION_AS_DRAWN];
}

static void score_input(scorer *sc, uint32_t input) {
  const settings *s = sc->run->settings;
  const legible_layout *layout = sc->layout;
  const bool reads = sc->together->rank == 0;
  result *r = &sc->run->results[input];
  r->input = input;
  r->start_seconds = sc->run->ranks->start_seconds;

  const double start = seconds_now();
  legible_status status = share_layout(sc->together, sc->layout, reads ? read_input(sc, r) : LEGIBLE_OK);
  if (status != LEGIBLE_OK) {
    if (reads && sc->run->ranks->rank > 0)
      memset(r, 0, sizeof *r); /* left for rank 0, which may see files that this rank does not */
    else
      fail_to_read(sc, r, status);
    return;
  }
  for (size_t i = 0; legible_layout_note(layout, i); i++) add_remark(r, legible_layout_note(layout, i));
  const bool names_flow = s->named_metrics >> LEGIBLE_FLOW & 1;
  if (names_flow && legible_layout_traits(layout) & LEGIBLE_IS_UNDIRECTED)
    add_remark(r, "the graph is undirected, so its flow only shows in which order the file lists the ends");
  if (has_idle_sizes(s)) add_remark(r, "--size-column is ignored: it needs --radius file or --as-drawn");
  snprintf(r->read_as, sizeof r->read_as, "%s", legible_layout_read_as(layout));
  if (s->radii_from_file && !has_radii(layout, r)) return;
  status = set_drawing(sc->context, layout, s);
  if (!all_ranks(sc->together, status == LEGIBLE_OK)) {
    /* All ranks have the same layout, so another can fail alone only for lack of memory. */
    fail(r, status == LEGIBLE_OK ? LEGIBLE_NO_MEMORY : status, legible_error(sc->context));
    return;
  }
  r->read_seconds = seconds_now() - start;

  sc->notes_said = 0;
  sc->score_began = reads && !s->quiet ? seconds_now() : 0;
  status = legible_score(sc->context, legible_layout_positions(layout));
  sc->score_began = 0;
  r->score_seconds = seconds_now() - start - r->read_seconds;
  abort_if_mpi_failed(sc->together, status, legible_error(sc->context));
  if (status == LEGIBLE_OK && reads) {
    copy_scores(r, sc->context, sc->notes_said);
    if (s->input_count > 1) r->fingerprint = graph_fingerprint(sc->context);
    status = add_to_files(sc->run, sc->context, layout, input);
    if (status == LEGIBLE_OK && s->write == write_text) status = name_first_faults(r, sc->context, layout);
  }
  if (status != LEGIBLE_OK) fail(r, status, legible_error(sc->context));
}

/* Once a score has taken a second, its notes do not wait for its end: one may say how to make it quicker. */
static int on_progress(double done, void *user) {
  scorer *sc = user;
  if (sc->score_began > 0 && seconds_now() > sc->score_began + 1)
    for (; legible_note(sc->context, sc->notes_said); sc->notes_said++)
      say_note(sc->run->settings->inputs[sc->done], legible_note(sc->context, sc->notes_said));
  show_progress(((double)sc->done + done) / (double)sc->run->settings->input_count);
  return 0;
}

static bool open_scorer(scorer *sc, run *r, const ranks *together) {
  *sc = (scorer){r, together, legible_create(), legible_layout_create(), 0};
  return sc->context && sc->layout && configure(r->settings, sc->context, sc->layout) == LEGIBLE_OK;
}

static void close_scorer(const scorer *sc) {
  legible_destroy(sc->context);
  legible_layout_destroy(sc->layout);
}

static bool is_scored(const result *r) {
  return r->status != LEGIBLE_OK || r->fact[LEGIBLE_FACT_RANKS] > 0;
}

/* Collective. The first input from `input` on that rank 0 has no result for, or else the number of inputs. */
static size_t next_input(const run *r, size_t input) {
  while (input < r->settings->input_count && (r->edges_failed || is_scored(&r->results[input]))) input++;
  return (size_t)of_rank_zero(r->ranks, input);
}

static bool score_in_turn(run *r) {
  if (next_input(r, 0) == r->settings->input_count) return true;
  scorer sc;
  const bool ready = all_ranks(r->ranks, open_scorer(&sc, r, r->ranks));
  if (ready) {
    share_context(r->ranks, sc.context);
    legible_set_progress(sc.context, on_progress, &sc);
    for (sc.done = next_input(r, 0); sc.done < r->settings->input_count; sc.done = next_input(r, sc.done + 1))
      score_input(&sc, (uint32_t)sc.done);
  }
  close_scorer(&sc);
  return ready;
}

/* ---- Many files ---- */

static int thread_limit(const run *r) {
  const settings *s = r->settings;
  if (s->option_given[LEGIBLE_OPTION_THREADS]) return (int)s->option[LEGIBLE_OPTION_THREADS];
  return usable_cores(r->ranks->local_count);
}

static bool wants_gpu(const settings *s) {
  return s->gpu_count || s->option[LEGIBLE_OPTION_BACKEND] == LEGIBLE_BACKEND_CUDA;
}

static bool is_small(const settings *s, size_t input) {
  struct stat about;
  return !wants_gpu(s) && stat(s->inputs[input], &about) == 0 && S_ISREG(about.st_mode) &&
         about.st_size < SMALL_FILE;
}

/* A pipe can be read only once, so only rank 0 tries. */
static bool may_read(const run *r, size_t input) {
  struct stat about;
  return r->ranks->rank == 0 || (stat(r->settings->inputs[input], &about) == 0 && S_ISREG(about.st_mode));
}

typedef struct {
  run *run;
  scorer *scorers; /* one for each thread, which opens it */
} small_files;

static bool open_on_one_thread(scorer *sc, run *r) {
  return open_scorer(sc, r, &alone) && limit_threads(sc->context, sc->layout, 1) == LEGIBLE_OK &&
         legible_set(sc->context, LEGIBLE_OPTION_REDUCE, LEGIBLE_REDUCE_AUTO) == LEGIBLE_OK &&
         legible_set(sc->context, LEGIBLE_OPTION_BACKEND, LEGIBLE_BACKEND_CPU) == LEGIBLE_OK;
}

/* A thread that cannot open its scorer stops, and its file is scored later with the large ones. */
static bool score_if_small(void *data, size_t task, int thread) {
  const small_files *all = data;
  run *r = all->run;
  scorer *sc = &all->scorers[thread];
  const size_t input = task * (size_t)r->ranks->count + (size_t)r->ranks->rank;
  const bool is_open = sc->run != NULL;
  if (!is_open && !open_on_one_thread(sc, r)) return false;
  if (input < r->settings->input_count && is_small(r->settings, input)) score_input(sc, (uint32_t)input);
  if (thread == 0) show_progress((double)input / (double)r->settings->input_count);
  return true;
}

static bool score_apart(run *r) {
  const size_t count = r->settings->input_count;
  const size_t own = divide_up(count, (size_t)r->ranks->count);
  const int threads = thread_limit(r);
  small_files all = {r, own >= (size_t)threads ? calloc((size_t)threads, sizeof(scorer)) : NULL};
  if (all.scorers) spread_tasks(threads, own, score_if_small, &all);
  for (int i = 0; all.scorers && i < threads; i++) close_scorer(&all.scorers[i]);
  free(all.scorers);

  scorer sc;
  const bool ready = open_scorer(&sc, r, &alone) &&
                     limit_threads(sc.context, sc.layout, threads) == LEGIBLE_OK &&
                     legible_set(sc.context, LEGIBLE_OPTION_LOCAL_RANK, r->ranks->local_rank) == LEGIBLE_OK &&
                     legible_set(sc.context, LEGIBLE_OPTION_LOCAL_RANKS, r->ranks->local_count) == LEGIBLE_OK;
  legible_set_progress(sc.context, on_progress, &sc);
  for (sc.done = (size_t)r->ranks->rank; ready && sc.done < count; sc.done += (size_t)r->ranks->count)
    if (!is_scored(&r->results[sc.done]) && may_read(r, sc.done)) score_input(&sc, (uint32_t)sc.done);
  close_scorer(&sc);
  gather_results(r->ranks, r->results, count);
  return all_ranks(r->ranks, ready);
}

static bool can_score_apart(const run *r) {
  const settings *s = r->settings;
  bool can = !s->edges && s->input_count > 1 && s->input_count >= (size_t)r->ranks->count;
  for (size_t i = 0; i < OUTPUT_FILES; i++) can &= !s->outputs[i];
  for (size_t i = 0; i < s->input_count; i++) can &= r->ranks->count == 1 || strcmp(s->inputs[i], "-") != 0;
  return can;
}

bool score_inputs(run *r) {
  return (!can_score_apart(r) || score_apart(r)) && score_in_turn(r);
}
