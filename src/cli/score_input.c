#include "cli/score_input.h"

#include <math.h>
#include <string.h>

#include "base/clock.h"
#include "cli/terminal.h"

static void fail(result *r, legible_status status, const char *message) {
  r->status = status;
  r->remarks[0] = '\0';
  add_remark(r, *message ? message : legible_status_text(status));
}

/* The error may be about the edge list, or about a companion that the command line does not name. */
static void fail_to_read(const settings *s, const legible_layout *layout, result *r, legible_status status) {
  const char *path = legible_layout_error_path(layout);
  const char *edges = s->edges_of[r->input];
  char message[REMARKS_SIZE];
  r->blames_edges = path && edges && strcmp(path, edges) == 0;
  const bool names_another =
      path && (s->is_study || !r->blames_edges) && strcmp(path, s->inputs[r->input]) != 0;
  snprintf(message, sizeof message, "%s%s%s", names_another ? path : "", names_another ? ": " : "",
           legible_layout_error(layout));
  fail(r, status, message);
}

static void skip(const legible_layout *layout, result *r) {
  char message[REMARKS_SIZE];
  snprintf(message, sizeof message, "skipped: %s", legible_layout_error(layout));
  fail(r, LEGIBLE_BAD_INPUT, message);
  r->is_skipped = true;
}

/* Outside a study there is one edge list, so the first input says its notes at once, and its failure ends the
 * run. */
static legible_status read_edges(scorer *sc, const char *path) {
  const settings *s = sc->run->settings;
  if (sc->edges_read && strcmp(sc->edges_read, path) == 0) return LEGIBLE_OK;
  const legible_status status = legible_layout_read_edges(sc->in_halves, path);
  sc->edges_read = status == LEGIBLE_OK ? path : NULL;
  sc->of_edges.remarks[0] = '\0';
  if (!s->is_study && sc->input > 0) return status;
  if (!s->is_study) sc->run->edges_failed = status != LEGIBLE_OK;
  for (size_t i = 0; status == LEGIBLE_OK && !s->quiet && legible_layout_note(sc->in_halves, i); i++)
    if (s->is_study)
      add_remark_about(&sc->of_edges, path, legible_layout_note(sc->in_halves, i));
    else
      say_note(path, legible_layout_note(sc->in_halves, i));
  return status;
}

static legible_status read_input(scorer *sc, result *r) {
  const settings *s = sc->run->settings;
  if (!s->edges_of[r->input]) return legible_layout_read(sc->whole, s->inputs[r->input]);
  const legible_status status = read_edges(sc, s->edges_of[r->input]);
  if (status != LEGIBLE_OK) return status;
  memcpy(r->remarks, sc->of_edges.remarks, sizeof r->remarks);
  return s->random ? legible_layout_randomize(sc->in_halves, s->seed)
                   : legible_layout_read_nodes(sc->in_halves, s->inputs[r->input]);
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

void copy_scores(result *r, const legible_context *context, size_t notes_said) {
  for (legible_metric m = 0; m < LEGIBLE_METRIC_COUNT; m++)
    r->of[m] = (score){legible_value(context, m), legible_count(context, m), legible_accuracy_of(context, m),
                       legible_standard_error(context, m)};
  for (int fact = 0; fact < FACTS; fact++) r->fact[fact] = legible_get(context, (legible_fact)fact);
  for (size_t i = notes_said; legible_note(context, i); i++) add_remark(r, legible_note(context, i));
}

static legible_status set_drawing(legible_context *context, const legible_layout *layout, const settings *s) {
  legible_status status = select_metrics(s, context, legible_layout_traits(layout) & LEGIBLE_IS_PICTURE);
  if (status == LEGIBLE_OK) status = legible_set_layout(context, layout);
  if (status != LEGIBLE_OK || keeps_shapes(s)) return status;
  return legible_set_radii(context, s->radii_from_file ? legible_layout_radii(layout) : NULL);
}

static bool has_idle_sizes(const settings *s) {
  return has_reading_option(s, "size-column") && !s->radii_from_file &&
         !s->option_given[LEGIBLE_OPTION_AS_DRAWN];
}

static void note_reading(const settings *s, const legible_layout *layout, result *r) {
  for (size_t i = 0; legible_layout_note(layout, i); i++) add_remark(r, legible_layout_note(layout, i));
  const bool names_flow = s->named_metrics >> LEGIBLE_FLOW & 1;
  if (names_flow && legible_layout_traits(layout) & LEGIBLE_IS_UNDIRECTED)
    add_remark(r, "the graph is undirected, so its flow only shows in which order the file lists the ends");
  if (has_idle_sizes(s)) add_remark(r, "--size-column is ignored: it needs --radius file or --as-drawn");
  snprintf(r->read_as, sizeof r->read_as, "%s", legible_layout_read_as(layout));
}

/* Returns whether the context has the layout. */
static bool load_input(scorer *sc, legible_layout *layout, result *r) {
  const settings *s = sc->run->settings;
  const bool reads = sc->together->rank == 0;
  legible_status status = share_layout(sc->together, layout, reads ? read_input(sc, r) : LEGIBLE_OK);
  if (status != LEGIBLE_OK) {
    if (reads && sc->run->ranks->rank > 0)
      memset(r, 0, sizeof *r); /* left for rank 0, which may see files that this rank does not */
    else if (s->is_check && legible_layout_traits(layout) & LEGIBLE_IS_OTHER_PICTURE)
      skip(layout, r);
    else
      fail_to_read(s, layout, r, status);
    return false;
  }
  note_reading(s, layout, r);
  if (s->radii_from_file && !has_radii(layout, r)) return false;
  status = set_drawing(sc->context, layout, s);
  if (!all_ranks(sc->together, status == LEGIBLE_OK)) {
    /* All ranks have the same layout, so another can fail alone only for lack of memory. */
    fail(r, status == LEGIBLE_OK ? LEGIBLE_NO_MEMORY : status, legible_error(sc->context));
    return false;
  }
  if (reads && s->input_count > 1 && !s->is_check) r->fingerprint = graph_fingerprint(sc->context, layout);
  return true;
}

static bool shows_first_faults(const settings *s, const legible_layout *layout) {
  const size_t parts = legible_layout_node_count(layout) + legible_layout_edge_count(layout) +
                       legible_layout_diagram(layout)->label_count;
  return s->format->write == write_text && !s->is_study && parts <= SMALL_DIAGRAM;
}

/* Only its faults tell whether a count is an estimate. */
static bool may_guard_an_estimate(const settings *s, const legible_layout *layout, const result *r) {
  uint64_t guarded = 0;
  for (size_t i = 0; i < s->condition_count; i++) guarded |= UINT64_C(1) << s->conditions[i].metric;
  return guarded & LEGIBLE_FAULT_METRICS &&
         (legible_layout_looks(layout)->is_rough || r->fact[LEGIBLE_FACT_ESTIMATED_LABELS] > 0);
}

/* Lists the faults of a drawn layout, if anything needs them. Only a check fails if they are too many. */
static legible_status take_faults(const scorer *sc, const legible_layout *layout, result *r) {
  const settings *s = sc->run->settings;
  const bool shows_first = shows_first_faults(s, layout);
  if (!(r->fact[LEGIBLE_FACT_AS_DRAWN] > 0)) return LEGIBLE_OK;
  if (!s->is_check && !shows_first && !may_guard_an_estimate(s, layout, r)) return LEGIBLE_OK;
  const legible_fault *faults;
  const legible_status status =
      legible_list_faults(sc->context, legible_layout_positions(layout), legible_chosen_metrics(sc->context),
                          &faults, &r->fault_count);
  if (status != LEGIBLE_OK) return status == LEGIBLE_BAD_INPUT && !s->is_check ? LEGIBLE_OK : status;
  const part_names all = names_in(layout, keeps_shapes(s));
  r->has_listed_faults = true;
  r->counts_in_doubt = metrics_in_doubt(all, faults, r->fault_count);
  const bool is_spelt = s->is_check
                            ? spell_findings(&sc->run->findings[r->input], all, faults, r->fault_count)
                            : !shows_first || spell_first_faults(r, all, faults);
  return is_spelt ? LEGIBLE_OK : LEGIBLE_NO_MEMORY;
}

static void score_loaded(scorer *sc, const legible_layout *layout, result *r) {
  const settings *s = sc->run->settings;
  const bool reads = sc->together->rank == 0;
  const double start = seconds_now();
  sc->notes_said = 0;
  sc->score_began = reads && !s->quiet ? start : 0;
  legible_status status = legible_score(sc->context, legible_layout_positions(layout));
  sc->score_began = 0;
  r->score_seconds = seconds_now() - start;
  abort_if_mpi_failed(sc->together, status, legible_error(sc->context));
  if (status == LEGIBLE_OK && reads) {
    copy_scores(r, sc->context, sc->notes_said);
    status = add_to_files(sc->run, sc->context, layout, r->input);
    if (status == LEGIBLE_OK) status = take_faults(sc, layout, r);
  }
  if (status != LEGIBLE_OK) fail(r, status, legible_error(sc->context));
}

void score_input(scorer *sc, size_t input) {
  run *all = sc->run;
  legible_layout *layout = all->settings->edges_of[input] ? sc->in_halves : sc->whole;
  result *r = &all->results[input];
  r->input = (uint32_t)input;
  r->start_seconds = all->ranks->start_seconds;
  sc->input = input;
  sc->at_once = 1;
  const double start = seconds_now();
  const bool is_loaded = load_input(sc, layout, r);
  r->read_seconds = seconds_now() - start;
  all->steps_done += all->waiting != NULL;
  if (is_loaded && all->waiting && make_wait(all, input, layout)) return;
  if (is_loaded) score_loaded(sc, layout, r);
  all->steps_done++;
}

void show_run_progress(const run *r, double more_steps) {
  show_progress(fmin(((double)r->steps_done + more_steps) / (double)r->step_count, 1));
}

/* Once a score has taken a second, its notes do not wait for its end: one may say how to make it quicker. */
static int on_progress(double done, void *user) {
  scorer *sc = user;
  if (sc->score_began > 0 && seconds_now() > sc->score_began + 1)
    for (; legible_note(sc->context, sc->notes_said); sc->notes_said++)
      say_note(sc->run->settings->inputs[sc->input], legible_note(sc->context, sc->notes_said));
  show_run_progress(sc->run, done * (double)sc->at_once);
  return 0;
}

void watch_scorer(scorer *sc) {
  legible_set_progress(sc->context, on_progress, sc);
}

static bool set_up(const scorer *sc, legible_layout *layout, int threads) {
  if (!layout || configure(sc->run->settings, sc->context, layout) != LEGIBLE_OK) return false;
  return !threads || limit_threads(sc->context, layout, threads) == LEGIBLE_OK;
}

bool open_scorer(scorer *sc, run *r, const ranks *together, int threads) {
  *sc = (scorer){r, together, legible_create(), legible_layout_create(), legible_layout_create()};
  return sc->context && set_up(sc, sc->whole, threads) && set_up(sc, sc->in_halves, threads);
}

void close_scorer(const scorer *sc) {
  legible_destroy(sc->context);
  legible_layout_destroy(sc->whole);
  legible_layout_destroy(sc->in_halves);
}
