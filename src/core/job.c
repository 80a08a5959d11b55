#include "core/job.h"

#include "base/threads.h"
#include "core/details.h"
#include "core/parts.h"
#include "geometry/angle.h"
#include "geometry/outline.h"

enum { DEFAULT_STRIPS = 1000, MOST_STRIPS = 1000000, ENOUGH_SOURCES = 30 };

typedef struct {
  const double *xy;
  point *copy; /* or NULL */
  box *bounds; /* of each run */
  atomic_bool has_tiny, has_bad;
} position_check;

static void check_positions(void *data, item_range run) {
  position_check *c = data;
  box bounds = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
  bool has_tiny = false;
  bool are_good = true;
  for (size_t i = run.begin; i < run.end; i++) {
    const point given = {c->xy[2 * i], c->xy[2 * i + 1]};
    const point at = {flush_tiny(given.x), flush_tiny(given.y)};
    has_tiny |= bits_of(at.x) != bits_of(given.x) || bits_of(at.y) != bits_of(given.y);
    are_good &= fabs(given.x) <= LARGEST_COORDINATE && fabs(given.y) <= LARGEST_COORDINATE;
    if (c->copy) c->copy[i] = at;
    bounds = box_around(bounds, box_of(at));
  }
  c->bounds[run.index] = bounds;
  if (has_tiny) c->has_tiny = true;
  if (!are_good) c->has_bad = true;
}

/* A job without steps borrows the positions, since a copy's fresh pages would take most of its time. */
static legible_status take_positions(job *j, const double *xy, arena *memory, messages *log) {
  const size_t count = j->graph->node_count;
  if (!xy && count) return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "the positions are NULL");
  box bounds[MOST_RUNS];
  position_check c = {xy, NULL, bounds};
  if (!j->steps) spread_runs(j->planning_threads, count, check_positions, &c);
  if (j->steps || c.has_tiny) {
    TAKE(memory, c.copy, count);
    spread_runs(j->planning_threads, count, check_positions, &c);
  }
  for (size_t i = 0; c.has_bad && i < count; i++) TRY(take_position(&(point){0, 0}, xy + 2 * i, i, log));
  j->at = c.copy ? c.copy : (const point *)xy;
  j->bounds = count ? bounds[0] : (box){{0, 0}, {0, 0}};
  for (size_t run = 1; run < run_count(count); run++) j->bounds = box_around(j->bounds, bounds[run]);
  return LEGIBLE_OK;
}

static double choose_radius(const job *j, const options *o) {
  if (j->radii) {
    double greatest = 0;
    for (size_t i = 0; i < j->graph->node_count; i++) greatest = greater(greatest, j->radii[i]);
    return greatest;
  }
  if (o->of[LEGIBLE_OPTION_RADIUS] > 0) return o->of[LEGIBLE_OPTION_RADIUS];
  const double side = longer_side(j->bounds);
  return side > 0 ? 0.1 * side / sqrt(j->graph->node_count) : 1;
}

typedef struct {
  const job *job;
  double *longest; /* of each run */
} length_search;

static void find_longest(void *data, item_range run) {
  const length_search *search = data;
  const job *j = search->job;
  double longest = 0;
  for (size_t i = run.begin; i < run.end; i++) {
    const point a = j->at[j->graph->edges[i].u];
    const point b = j->at[j->graph->edges[i].v];
    longest = greater(longest, fabs(a.x - b.x) + fabs(a.y - b.y));
  }
  search->longest[run.index] = longest;
}

/* Scaled by the longest edge, not the bounding box, which one stray node can blow up. */
static double choose_length_scale(const job *j) {
  double of_run[MOST_RUNS];
  memset(of_run, 0, run_count(j->graph->edge_count) * sizeof *of_run);
  spread_runs(j->planning_threads, j->graph->edge_count, find_longest, &(length_search){j, of_run});
  double longest = 0;
  for (size_t run = 0; run < run_count(j->graph->edge_count); run++) longest = greater(longest, of_run[run]);
  return longest > 0 ? ldexp(1, 60 - ilogb(longest)) : 1;
}

static legible_status lay_strips(strip_grid *grid, double low, double high, double width, messages *log) {
  if ((high - low) / width > MOST_STRIPS)
    return FAILURE(
        log, LEGIBLE_BAD_INPUT,
        "a strip width of %g makes %.3g strips, and the limit is %d: use a width of %.3g or more, or the "
        "exact method",
        width, (high - low) / width, MOST_STRIPS, 1.01 * (high - low) / MOST_STRIPS);
  *grid = (strip_grid){low, width, (uint32_t)((high - low) / width) + 1};
  return LEGIBLE_OK;
}

/* An edge loses about one width of its length at its ends, so one under four widths loses a quarter. */
static void note_short_edges(const job *j, double width, messages *log) {
  size_t short_edges = 0;
  for (size_t i = 0; i < j->graph->edge_count; i++) {
    const point a = j->at[j->graph->edges[i].u];
    const point b = j->at[j->graph->edges[i].v];
    const double across = j->grids[LEGIBLE_STRIPS_VERTICAL].count ? fabs(a.x - b.x) : 0;
    const double up = j->grids[LEGIBLE_STRIPS_HORIZONTAL].count ? fabs(a.y - b.y) : 0;
    short_edges += greater(across, up) < 4 * width;
  }
  if (2 * short_edges > j->graph->edge_count)
    lg_add_note(
        log,
        "%zu of %u edges are too short for a strip width of %g (under four strips), so many crossings are "
        "missed: use a smaller width or the exact method",
        short_edges, j->graph->edge_count, width);
}

static legible_status plan_strips(job *j, const options *o, messages *log) {
  if (!are_straight(j))
    return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "{method strips} cannot follow routes: use exact");
  const double side = longer_side(j->bounds);
  const double usual_width = side > 0 ? side / DEFAULT_STRIPS : 1;
  const double width =
      o->of[LEGIBLE_OPTION_STRIP_WIDTH] > 0 ? o->of[LEGIBLE_OPTION_STRIP_WIDTH] : usual_width;
  const box b = j->bounds;
  if (o->of[LEGIBLE_OPTION_ORIENTATION] != LEGIBLE_STRIPS_HORIZONTAL)
    TRY(lay_strips(&j->grids[LEGIBLE_STRIPS_VERTICAL], b.low.x, b.high.x, width, log));
  if (o->of[LEGIBLE_OPTION_ORIENTATION] != LEGIBLE_STRIPS_VERTICAL)
    TRY(lay_strips(&j->grids[LEGIBLE_STRIPS_HORIZONTAL], b.low.y, b.high.y, width, log));
  note_short_edges(j, width, log);
  return LEGIBLE_OK;
}

static legible_status plan_sources(job *j, search_plan *searches, const options *o, arena *memory,
                                   messages *log) {
  j->neighbourhood_hops = (uint32_t)o->of[LEGIBLE_OPTION_HOPS];
  j->is_estimate = o->of[LEGIBLE_OPTION_SAMPLE] > 0;
  j->seed = (uint64_t)o->of[LEGIBLE_OPTION_SEED];
  TRY(lg_draw_sample(&j->sample, j->graph, (uint32_t)o->of[LEGIBLE_OPTION_SAMPLE], j->seed, memory));
  const bool by_hops = has(j->steps, STEP_STRESS);
  const bool by_lengths = has(j->steps, STEP_WEIGHTED_STRESS);
  if (!by_hops && !by_lengths) return LEGIBLE_OK;
  TRY(lg_plan_searches(searches, j->graph, by_hops && !j->sample.turn_of));
  const double worth = j->sample.turn_of ? lg_worth_of_a_source(searches) : 1;
  if (worth < 0.5 && worth * j->sample.count < ENOUGH_SOURCES)
    lg_add_note(log,
                "a few nodes have most of the connected pairs, so the sampled stresses may be far off, "
                "whatever their standard errors: give {sample %.0f} or more",
                ceil(ENOUGH_SOURCES / worth));
  j->hops.plan = searches;
  if (by_lengths) TAKE_ZEROED(memory, j->source_sums, j->graph->node_count);
  if (!by_hops) return LEGIBLE_OK;
  TRY(lg_plan_hops(&j->hops, searches, j->at, &j->sample, memory));
  if (j->words[LEGIBLE_PER_NODE_STRESS]) lg_choose_scales(&j->hops);
  return LEGIBLE_OK;
}

static legible_status settle_outlines(job *j, arena *memory) {
  outline *outlines;
  TAKE(memory, outlines, j->graph->node_count);
  for (uint32_t i = 0; i < j->graph->node_count; i++)
    outlines[i] = shrunk(shape_of(j, i), stands_for_group(diagram_of(j), i) ? INFINITY : j->margin);
  j->outlines = outlines;
  return LEGIBLE_OK;
}

static void count_estimated_labels(job *j) {
  for (uint32_t i = 0; i < diagram_of(j)->label_count; i++)
    j->estimated_labels += diagram_of(j)->labels[i].is_estimate && is_scored_label(j, i);
}

static void survey_edges(job *j, const graph *pieces, const point *at, box bounds) {
  if (has(j->steps, STEP_CROSSINGS) || has(j->steps, STEP_EDGES_THROUGH))
    j->survey = lg_survey(pieces, at, bounds, pieces->edge_count > FEW_EDGES || has_many_edges(j));
}

/* The constants that depend on where the straight edges are. */
static void measure_edges(job *j) {
  if (has(j->steps, STEP_LENGTHS)) j->length_scale = choose_length_scale(j);
  survey_edges(j, j->graph, j->at, j->bounds);
}

/* A score finds a wanted detail if that detail's step runs anyway. For the crossings of each edge it adds the
 * step, unless the method is `strips`, because GPUs and ranks can then share that work. */
static legible_status choose_steps(job *j, const options *o, arena *memory) {
  const bit_set of_edges = only(LEGIBLE_PER_EDGE_CROSSINGS);
  const bool counts_each_edge = has(j->metrics, LEGIBLE_MAX_EDGE_CROSSINGS) ||
                                (o->details & of_edges && j->method != LEGIBLE_METHOD_STRIPS);
  j->steps = lg_steps_for(j->metrics);
  if (counts_each_edge) j->steps |= only(STEP_CROSSINGS);
  bit_set details = o->details & lg_details_of_steps(j->steps) & ~of_edges;
  if (counts_each_edge) details |= of_edges;
  return lg_take_words(j, details, memory);
}

legible_status lg_plan_job(job *j, const graph_drawing *d, search_plan *searches, const double *xy,
                           const options *o, int threads, arena *memory, messages *log) {
  TRY(check_scorable(d, log));
  *j = (job){.drawing = d,
             .graph = &d->graph,
             .margin = o->of[LEGIBLE_OPTION_MARGIN],
             .radii = d->radii,
             .routes = d->routes,
             .proper_angles = d->routes != NULL,
             .method = (legible_method)o->of[LEGIBLE_OPTION_METHOD],
             .tuning = o->tuning,
             .planning_threads = threads};
  j->metrics = lg_metrics_for_drawing(o, d->lengths != NULL);
  if (!d->lengths && o->metrics != LEGIBLE_ALL_METRICS && o->metrics & NEED_LENGTHS)
    lg_add_note(log, "the edges have no lengths, so weighted_stress is left out");
  TRY(choose_steps(j, o, memory));
  TRY(take_positions(j, xy, memory, log));
  j->ideal_degrees = o->of[LEGIBLE_OPTION_IDEAL_ANGLE];
  j->radius = choose_radius(j, o);
  j->ideal = MAX(llround(o->of[LEGIBLE_OPTION_IDEAL_ANGLE] * DEGREE), 1);
  if (are_straight(j))
    measure_edges(j);
  else
    survey_edges(j, &j->routes->pieces.graph, j->routes->pieces.at, j->routes->bounds);
  if (d->outlines || d->diagram.group_count || j->margin != 0) TRY(settle_outlines(j, memory));
  if (has(j->steps, STEP_LABELS)) count_estimated_labels(j);
  if (has(j->steps, STEP_CROSSINGS) && j->method == LEGIBLE_METHOD_STRIPS) TRY(plan_strips(j, o, log));
  if (j->metrics & lg_sampled_metrics()) TRY(plan_sources(j, searches, o, memory, log));
  j->graph_version = 2 * d->version + searches->has_batches; /* a graph's plan is remade only to add those */
  return LEGIBLE_OK;
}

job lg_job_on(const job *j, const straight_layout *layout, step_kind step) {
  job made = *j;
  made.graph = &layout->graph;
  made.at = layout->at;
  made.radii = NULL;
  made.outlines = NULL;
  made.routes = NULL;
  made.bounds = j->routes->bounds;
  made.steps = only(step);
  memset((void *)made.words, 0, sizeof made.words);
  measure_edges(&made);
  return made;
}

/* At two hops, a node follows as many edges as its neighbours have. It follows more for each hop after the
 * second. */
double lg_neighbourhood_edges(const job *j) {
  const graph *g = j->graph;
  const double ends = 2.0 * g->edge_count;
  const double walks = ends + 2 * (double)(pairs_among(g->edge_count) - g->possible_crossings);
  const double growth = greater(walks / greater(ends, 1) - 1, 1);
  const double hops = lesser(j->neighbourhood_hops, 4);
  const double across_a_plane = pow(j->neighbourhood_hops / 2.0, lesser(growth, 2));
  const double all = hops == 1 ? ends : walks * greater(pow(growth, hops - 2), across_a_plane);
  return lesser(all / MAX(g->connected_nodes, 1), ends);
}
