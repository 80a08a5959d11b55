/* A program written against 0.2.0, which calls every function that its header added to eb50f03. The build
 * gives it that header, unchanged, and today's shared library. It prints what does not hold. */
#include <legible/legible.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

static int failures;

static void expect(int holds, int line, const char *condition) {
  if (holds) return;
  printf("line %d: %s\n", line, condition);
  failures++;
}

#define EXPECT(condition) expect((condition) != 0, __LINE__, #condition)
#define EXPECT_OK(call) EXPECT((call) == LEGIBLE_OK)
#define EXPECT_NEAR(a, b) EXPECT(fabs((a) - (b)) < 1e-6)
#define BIT(index) ((uint64_t)1 << (index))

/* Two diagonals of a square and one of its sides. */
static const double square[] = {0, 0, 4, 4, 0, 4, 4, 0};
static const uint32_t square_ends[] = {0, 1, 2, 3, 0, 2};

/* The diagram, which command_test.cpp also writes as diagram.svg. The nodes a, b, c and d are 20 by 20.
 *
 * The edge a -> c runs through b, through b's group g, and 2 inside the label "go" of a -> d. That label
 * overlaps b by 12, and the group h overlaps g by 10. So each of these five counts is 1.
 *
 * Two of the three edges point right, so the flow is 2/3. The picture is 220 by 220, so the compactness is
 * 4 * 400 / 48400. The routes are 200, 350 and 150 long, and their ends are 200, 250 and 150 apart, so the
 * detour is 1 - 600 / 700. */
static const double centres[] = {0, 0, 100, 0, 200, 0, 200, 150};
static const double sizes[] = {20, 20, 20, 20, 20, 20, 20, 20};
static const uint8_t boxes[] = {1, 1, 1, 1};
static const uint32_t ends[] = {0, 2, 0, 3, 3, 2};
static const size_t route_starts[] = {0, 2, 5, 7};
static const double route_points[] = {0, 0, 200, 0, 0, 0, 0, 150, 200, 150, 200, 150, 200, 0};
static const legible_group groups[] = {{100, 0, 60, 60, LEGIBLE_NONE, LEGIBLE_NONE, "g"},
                                       {140, -40, 40, 40, LEGIBLE_NONE, LEGIBLE_NONE, "h"}};
static const uint32_t group_of[] = {LEGIBLE_NONE, 0, LEGIBLE_NONE, LEGIBLE_NONE};
static const legible_label label = {100, 8, 40, 20, {LEGIBLE_KIND_EDGE, 1}, 1, "go"};
static const legible_diagram diagram = {2, groups, group_of, 1, &label};

static void set_the_diagram(legible_context *context) {
  EXPECT_OK(legible_set_routed_graph(context, 4, 3, ends, route_starts, route_points));
  EXPECT_OK(legible_set_shapes(context, sizes, boxes));
  EXPECT_OK(legible_set_diagram(context, &diagram));
  EXPECT_OK(legible_set_metrics(context, LEGIBLE_DIAGRAM_METRICS));
}

static void expect_the_scores_of_the_diagram(const legible_context *context) {
  EXPECT(legible_count(context, LEGIBLE_NODE_OCCLUSION) == 0);
  EXPECT(legible_count(context, LEGIBLE_NODE_EDGE_OCCLUSION) == 1);
  EXPECT(legible_count(context, LEGIBLE_LABEL_OCCLUSION) == 1);
  EXPECT(legible_count(context, LEGIBLE_LABEL_EDGE_OCCLUSION) == 1);
  EXPECT(legible_count(context, LEGIBLE_GROUP_OCCLUSION) == 1);
  EXPECT(legible_count(context, LEGIBLE_GROUP_EDGE_OCCLUSION) == 1);
  EXPECT_NEAR(legible_value(context, LEGIBLE_FLOW), 2.0 / 3);
  EXPECT_NEAR(legible_value(context, LEGIBLE_COMPACTNESS), 4.0 / 121);
  EXPECT_NEAR(legible_value(context, LEGIBLE_DETOUR), 1.0 / 7);
  EXPECT(legible_get(context, LEGIBLE_FACT_AS_DRAWN) == 1);
}

static int is_part(legible_part part, legible_kind kind, uint32_t index) {
  return part.kind == kind && part.index == index;
}

static void choosing_metrics(legible_context *context) {
  const uint64_t known = BIT(LEGIBLE_METRIC_COUNT) - 1;
  EXPECT(strcmp(legible_metric_name(LEGIBLE_DETOUR), "detour") == 0);
  EXPECT(legible_about_metric(LEGIBLE_FLOW)->is_for_diagrams);
  EXPECT(!legible_about_metric(LEGIBLE_BENDING)->is_for_diagrams);
  EXPECT_OK(legible_set_metrics(context, BIT(LEGIBLE_STRESS)));
  EXPECT(legible_chosen_metrics(context) == BIT(LEGIBLE_STRESS));
  EXPECT_OK(legible_set_metrics(context, 0));
  EXPECT(legible_chosen_metrics(context) == 0xff);
  EXPECT_OK(legible_set_metrics(context, LEGIBLE_ALL_METRICS));
  EXPECT((legible_chosen_metrics(context) & known) == BIT(LEGIBLE_LABEL_OCCLUSION) - 1);
  EXPECT_OK(legible_set(context, LEGIBLE_OPTION_AS_DRAWN, 1));
  EXPECT((legible_chosen_metrics(context) & known) == known);
}

static void diagram_metrics(legible_context *context) {
  set_the_diagram(context);
  EXPECT(legible_chosen_metrics(context) == LEGIBLE_DIAGRAM_METRICS);
  EXPECT_OK(legible_score(context, centres));
  expect_the_scores_of_the_diagram(context);
  EXPECT(legible_get(context, LEGIBLE_FACT_ESTIMATED_LABELS) == 1);
  EXPECT(legible_accuracy_of(context, LEGIBLE_LABEL_OCCLUSION) == LEGIBLE_IS_ESTIMATE);
  EXPECT(legible_accuracy_of(context, LEGIBLE_GROUP_OCCLUSION) == LEGIBLE_IS_EXACT);

  EXPECT_OK(legible_set_diagram(context, NULL));
  EXPECT_OK(legible_score(context, centres));
  EXPECT(legible_count(context, LEGIBLE_GROUP_OCCLUSION) == 0);
  EXPECT(legible_get(context, LEGIBLE_FACT_ESTIMATED_LABELS) == 0);
}

/* Both boxes of a pair shrink, so the three faults end at margins of 2, 5 and 6. */
static void margins(legible_context *context) {
  const double tried[] = {1, 3, 5.5, 7};
  set_the_diagram(context);
  for (size_t i = 0; i < sizeof tried / sizeof *tried; i++) {
    const double margin = tried[i];
    EXPECT_OK(legible_set(context, LEGIBLE_OPTION_MARGIN, margin));
    EXPECT_OK(legible_score(context, centres));
    EXPECT(legible_get(context, LEGIBLE_FACT_MARGIN) == margin);
    EXPECT(legible_count(context, LEGIBLE_LABEL_EDGE_OCCLUSION) == (margin < 2));
    EXPECT(legible_count(context, LEGIBLE_GROUP_OCCLUSION) == (margin < 5));
    EXPECT(legible_count(context, LEGIBLE_LABEL_OCCLUSION) == (margin < 6));
  }
}

static void faults(legible_context *context) {
  const legible_fault *list = NULL;
  size_t count = 0;
  set_the_diagram(context);
  EXPECT_OK(legible_list_faults(context, centres, LEGIBLE_FAULT_METRICS, &list, &count));
  EXPECT(count == 5);
  if (count != 5) return;
  EXPECT(list[0].metric == LEGIBLE_NODE_EDGE_OCCLUSION);
  EXPECT(list[0].relation == LEGIBLE_PASSES_THROUGH);
  EXPECT(is_part(list[0].first, LEGIBLE_KIND_EDGE, 0));
  EXPECT(is_part(list[0].second, LEGIBLE_KIND_NODE, 1));
  EXPECT(list[1].metric == LEGIBLE_LABEL_OCCLUSION);
  EXPECT(list[1].relation == LEGIBLE_OVERLAPS);
  EXPECT(is_part(list[1].first, LEGIBLE_KIND_LABEL, 0));
  EXPECT_NEAR(list[1].x, 100);
  EXPECT_NEAR(list[1].y, 4);
  EXPECT(list[4].metric == LEGIBLE_GROUP_EDGE_OCCLUSION);
  EXPECT(is_part(list[4].second, LEGIBLE_KIND_GROUP, 0));

  EXPECT_OK(legible_list_faults(context, NULL, 0, NULL, NULL));
  EXPECT_OK(legible_set(context, LEGIBLE_OPTION_MAX_CROSSINGS, 4));
  EXPECT(legible_list_faults(context, centres, LEGIBLE_FAULT_METRICS, &list, &count) == LEGIBLE_BAD_INPUT);
  EXPECT(count == 5);

  /* At x = 75, b reaches 5 beyond the left side of g. */
  const double moved[] = {0, 0, 75, 0, 200, 0, 200, 150};
  EXPECT_OK(legible_list_faults(context, moved, BIT(LEGIBLE_GROUP_OCCLUSION), &list, &count));
  EXPECT(count == 2);
  if (count != 2) return;
  EXPECT(list[0].relation == LEGIBLE_STICKS_OUT_OF);
  EXPECT(is_part(list[0].first, LEGIBLE_KIND_NODE, 1));
  EXPECT(is_part(list[0].second, LEGIBLE_KIND_GROUP, 0));
}

static void kept_details_and_crossings(legible_context *context) {
  double each[3] = {0};
  EXPECT_OK(legible_set_graph(context, 4, 3, square_ends));
  EXPECT_OK(legible_set(context, LEGIBLE_OPTION_DETAILS, 1 << LEGIBLE_PER_EDGE_CROSSINGS));
  EXPECT_OK(legible_score(context, square));
  EXPECT_OK(legible_details(context, square, LEGIBLE_PER_EDGE_CROSSINGS, each));
  EXPECT(each[0] + each[1] + each[2] == 2);

  const legible_crossing *list = NULL;
  size_t count = 0;
  EXPECT_OK(legible_list_crossings(context, square, &list, &count));
  EXPECT(count == 1 && list[0].x == 2 && list[0].y == 2);
  legible_free_crossings(context);
  legible_free_crossings(context); /* there is no list now */
  EXPECT(legible_count(context, LEGIBLE_EDGE_CROSSINGS) == 1);
}

static void spellings(legible_context *context) {
  static const char *const names[] = {[LEGIBLE_SPELL_CONSTANTS] = "LEGIBLE_OPTION_STRIP_WIDTH",
                                      [LEGIBLE_SPELL_FLAGS] = "--strip-width",
                                      [LEGIBLE_SPELL_KEYWORDS] = "strip_width="};
  EXPECT_OK(legible_set(context, LEGIBLE_OPTION_STRIP_WIDTH, 1));
  for (int spelling = LEGIBLE_SPELL_CONSTANTS; spelling <= LEGIBLE_SPELL_KEYWORDS; spelling++) {
    EXPECT_OK(legible_set(context, LEGIBLE_OPTION_SPELLING, spelling));
    EXPECT(legible_check_options(context) == LEGIBLE_BAD_ARGUMENT);
    EXPECT(strstr(legible_error(context), names[spelling]));
  }
}

static void reducing(legible_context *context) {
  EXPECT_OK(legible_set(context, LEGIBLE_OPTION_BACKEND, LEGIBLE_BACKEND_CPU));
  EXPECT_OK(legible_set(context, LEGIBLE_OPTION_REDUCE, LEGIBLE_REDUCE_NCCL));
  EXPECT(legible_check_options(context) == LEGIBLE_BAD_ARGUMENT);
  EXPECT_OK(legible_set(context, LEGIBLE_OPTION_REDUCE, LEGIBLE_REDUCE_HOST));
  EXPECT_OK(legible_check_options(context));
  EXPECT_OK(legible_set_graph(context, 4, 3, square_ends));
  EXPECT_OK(legible_score(context, square));
  EXPECT(isnan(legible_get(context, LEGIBLE_FACT_REDUCE)));
}

/* The square, and then a graph of one edge. */
static void many_graphs(legible_context *context) {
  const size_t starts[] = {0, 4, 6};
  const double xy[] = {0, 0, 4, 4, 0, 4, 4, 0, 0, 2, 4, 2};
  const uint32_t separate[] = {4, 5, 0, 1, 2, 3, 0, 2};
  const uint32_t joining[] = {3, 4};
  EXPECT_OK(legible_score_graphs(context, 2, starts, xy, 4, separate));
  EXPECT(legible_count(context, LEGIBLE_EDGE_CROSSINGS) == 1);
  EXPECT(legible_get(context, LEGIBLE_FACT_EDGES) == 3);
  EXPECT_OK(legible_select(context, 1));
  EXPECT(legible_count(context, LEGIBLE_EDGE_CROSSINGS) == 0);
  EXPECT(legible_get(context, LEGIBLE_FACT_NODES) == 2);
  EXPECT(legible_score_graphs(context, 2, starts, xy, 1, joining) == LEGIBLE_BAD_INPUT);
}

/* With node 1 at (1, 1), its diagonal stops short of the other. At (3, 3) they still cross. */
static void moves(legible_context *context) {
  legible_tracker *tracker = NULL;
  EXPECT_OK(legible_set_graph(context, 4, 3, square_ends));
  EXPECT_OK(legible_set_metrics(context, BIT(LEGIBLE_EDGE_CROSSINGS) | BIT(LEGIBLE_MAX_EDGE_CROSSINGS)));
  EXPECT_OK(legible_track(context, square, &tracker));
  if (!tracker) return;
  EXPECT(strcmp(legible_tracker_column(tracker, 0)->key, "edge_crossings") == 0);
  EXPECT(strcmp(legible_tracker_column(tracker, 1)->key, "max_edge_crossings") == 0);
  EXPECT(strcmp(legible_tracker_column(tracker, 2)->key, "most_crossed_edges") == 0);
  EXPECT(!legible_tracker_column(tracker, 3));
  EXPECT_NEAR(legible_tracker_radius(tracker), 0.1 * 4 / 2);

  const double *scores = legible_tracker_scores(tracker);
  const double *positions = legible_tracker_positions(tracker);
  const double places[] = {1, 1, 3, 3};
  double rows[6] = {0};
  EXPECT_OK(legible_try_moves(tracker, 1, 2, places, rows));
  EXPECT(rows[0] == 0 && rows[1] == 0);
  EXPECT(rows[3] == 1 && rows[4] == 1 && rows[5] == 2);
  EXPECT(scores[0] == 1 && scores[1] == 1 && scores[2] == 2);

  double lengths[3] = {0};
  EXPECT_OK(legible_move(tracker, 1, 1, 1));
  EXPECT(scores[0] == 0);
  EXPECT_OK(legible_tracker_details(tracker, LEGIBLE_PER_EDGE_LENGTH, lengths));
  EXPECT_NEAR(lengths[0] + lengths[1] + lengths[2], 4 + 5 * sqrt(2));

  EXPECT(legible_move(tracker, 1, NAN, 0) == LEGIBLE_BAD_INPUT);
  EXPECT(*legible_tracker_error(tracker));
  EXPECT(positions[2] == 1 && positions[3] == 1);
  legible_tracker_destroy(tracker);
}

static void a_picture(legible_context *context) {
  legible_layout *layout = legible_layout_create();
  EXPECT_OK(legible_layout_read(layout, "diagram.svg"));
  EXPECT(legible_layout_traits(layout) & LEGIBLE_READ_AS_DRAWN);
  EXPECT(legible_layout_traits(layout) & LEGIBLE_IS_PICTURE);
  EXPECT(!(legible_layout_traits(layout) & LEGIBLE_IS_UNDIRECTED));
  EXPECT(strstr(legible_layout_read_as(layout), "SVG"));

  const legible_diagram *found = legible_layout_diagram(layout);
  EXPECT(found->group_count == 2 && strcmp(found->groups[1].id, "h") == 0 && found->groups[1].x == 140);
  EXPECT(found->group_of && memcmp(found->group_of, group_of, sizeof group_of) == 0);
  EXPECT(found->label_count == 1 && strcmp(found->labels[0].text, "go") == 0 && found->labels[0].y == 8);

  EXPECT_OK(legible_set_layout(context, layout));
  EXPECT_OK(legible_set_metrics(context, LEGIBLE_DIAGRAM_METRICS));
  EXPECT_OK(legible_score(context, legible_layout_positions(layout)));
  expect_the_scores_of_the_diagram(context);
  legible_layout_destroy(layout);
}

/* doubtful.svg is the diagram with one more edge, whose ends are not known. */
static void strict_reading(void) {
  legible_layout *layout = legible_layout_create();
  EXPECT_OK(legible_layout_read(layout, "undirected.gv"));
  EXPECT(legible_layout_traits(layout) & LEGIBLE_IS_UNDIRECTED);
  EXPECT(!(legible_layout_traits(layout) & LEGIBLE_READ_AS_DRAWN));
  EXPECT_OK(legible_layout_read(layout, "doubtful.svg"));
  EXPECT_OK(legible_layout_set(layout, "strict", "yes"));
  EXPECT_OK(legible_layout_set(layout, "spelling", "keywords"));
  EXPECT_OK(legible_layout_read(layout, "diagram.svg"));
  EXPECT(legible_layout_read(layout, "doubtful.svg") == LEGIBLE_BAD_INPUT);
  legible_layout_destroy(layout);
}

int main(void) {
  void (*const parts[])(legible_context *) = {
      choosing_metrics, diagram_metrics, margins,     faults, kept_details_and_crossings,
      spellings,        reducing,        many_graphs, moves,  a_picture};
  for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
    legible_context *context = legible_create();
    parts[i](context);
    legible_destroy(context);
  }
  strict_reading();
  return failures > 0;
}
