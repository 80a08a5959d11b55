/* A program written against eb50f03, which calls every function that its header added to 0.1.0. The build
 * gives it that header, unchanged, and today's shared library. It prints what does not hold. */
#include <legible/legible.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

static int failures;

#define EXPECT(condition) (failures += (condition) ? 0 : printf("line %d: %s\n", __LINE__, #condition) > 0)
#define EXPECT_OK(call) EXPECT((call) == LEGIBLE_OK)
#define EXPECT_NEAR(a, b) EXPECT(fabs((a) - (b)) < 1e-6)

/* Two diagonals of a square and one of its sides; and then the same graph along a line. */
static const double xy[] = {0, 0, 4, 4, 0, 4, 4, 0, 1, 0, 0, 0, 2, 0, 3, 0};
static const uint32_t ends[] = {0, 1, 2, 3, 0, 2};

/* Two level edges. The route of the second dips across the first, and turns four right angles. */
static const double level[] = {0, 0, 4, 0, 0, 2, 4, 2};
static const double points[] = {0, 0, 4, 0, 0, 2, 1, 2, 1, -1, 3, -1, 3, 2, 4, 2};
static const size_t starts[] = {0, 2, 8};
static const double sizes[] = {5, 3, 5, 3, 5, 3, 5, 3};
static const uint8_t boxes[] = {1, 1, 1, 1};

static int are_equal(const double *found, const double *wanted, size_t count) {
  while (found && count && found[count - 1] == wanted[count - 1]) count--;
  return count == 0;
}

static void descriptions(void) {
  const legible_metric_info *metric = legible_about_metric(LEGIBLE_EDGE_CROSSINGS);
  EXPECT(strcmp(metric->key, "edge_crossings") == 0 && *metric->title && *metric->meaning);
  EXPECT(metric->is_count && metric->lower_is_better && metric->is_default && !metric->can_be_sampled);
  metric = legible_about_metric(LEGIBLE_NEIGHBORHOOD_PRESERVATION);
  EXPECT(!metric->is_count && !metric->lower_is_better && !metric->is_default && metric->can_be_sampled);
  const legible_detail_info *detail = legible_about_detail(LEGIBLE_PER_EDGE_CROSSINGS);
  EXPECT(strcmp(detail->key, "crossings") == 0 && *detail->title && *detail->worst);
  EXPECT(detail->metric == LEGIBLE_EDGE_CROSSINGS && detail->is_per_edge && detail->is_count);
  EXPECT(detail->lower_is_better && detail->best == 0);
  EXPECT(legible_about_detail(LEGIBLE_PER_NODE_NEIGHBORHOOD_PRESERVATION)->best == 1);
}

static void further_metrics(legible_context *context) {
  /* The six pairs' distances over their hops, in sides of the square, are sqrt 2 twice, 1, 1/2 twice and 1/3.
   */
  const double stress = (6 - pow(2 * M_SQRT2 + 7.0 / 3, 2) / (101.0 / 18)) / 8;
  const double wanted[] = {stress, sqrt(0.5 - M_SQRT2 / 3), 1.0 / 6, 1.0 / 6, 4, 1, 0, 1, M_SQRT1_2, 1.0 / 3};
  const uint64_t all = (1 << LEGIBLE_METRIC_COUNT) - 1;
  EXPECT_OK(legible_set_graph(context, 4, 3, ends));
  EXPECT(legible_chosen_metrics(context) == 0xff && legible_chosen_details(context) == 0xf);
  EXPECT_OK(legible_set(context, LEGIBLE_OPTION_HOPS, 1));
  EXPECT(legible_check_options(context) == LEGIBLE_BAD_ARGUMENT);
  EXPECT_OK(legible_set(context, LEGIBLE_OPTION_METRICS, -1));
  EXPECT_OK(legible_set(context, LEGIBLE_OPTION_RADIUS, 3));
  EXPECT_OK(legible_check_options(context));
  EXPECT((legible_chosen_metrics(context) & all) == all && (legible_chosen_details(context) & 0x7f) == 0x7f);
  EXPECT_OK(legible_score(context, xy));
  for (int i = LEGIBLE_STRESS; i < LEGIBLE_METRIC_COUNT; i++)
    EXPECT_NEAR(legible_value(context, (legible_metric)i), wanted[i - LEGIBLE_STRESS]);
  EXPECT(legible_accuracy_of(context, LEGIBLE_STRESS) == LEGIBLE_IS_EXACT);
  EXPECT(isnan(legible_standard_error(context, LEGIBLE_STRESS)) &&
         legible_get(context, LEGIBLE_FACT_HOPS) == 1);

  double each[4] = {0};
  EXPECT_OK(legible_details(context, xy, LEGIBLE_PER_NODE_STRESS, each));
  EXPECT_NEAR(each[0] + each[1] + each[2] + each[3], 4 * stress);
  EXPECT_OK(legible_details(context, xy, LEGIBLE_PER_NODE_NEIGHBORHOOD_PRESERVATION, each));
  EXPECT_NEAR(each[0], 1.0 / 3);
  EXPECT_OK(legible_details(context, xy, LEGIBLE_PER_NODE_EDGES_THROUGH, each));
  EXPECT(each[0] == 1 && each[3] == 1);
}

static void many_and_a_report(legible_context *context) {
  legible_report *report = legible_report_create();
  EXPECT_OK(legible_set_graph(context, 4, 3, ends));
  EXPECT_OK(legible_score_many(context, 2, xy));
  EXPECT_OK(legible_select(context, 0));
  EXPECT(legible_count(context, LEGIBLE_EDGE_CROSSINGS) == 1);
  EXPECT_OK(legible_report_add(report, context, xy, "Worse", (const char *[]){"Ann", "b", "c", "d"},
                               LEGIBLE_Y_DOWN));
  EXPECT_OK(legible_select(context, 1));
  EXPECT(legible_count(context, LEGIBLE_EDGE_CROSSINGS) == 0);
  EXPECT_OK(legible_report_add(report, context, xy + 8, "Better", NULL, LEGIBLE_Y_UP));
  EXPECT(legible_select(context, 2) == LEGIBLE_BAD_ARGUMENT);
  legible_report_sort(report, LEGIBLE_EDGE_CROSSINGS);
  const char *page = legible_report_html(report), *better = strstr(page, "Better");
  EXPECT(better && better < strstr(page, "Worse") && strstr(page, "Ann"));
  legible_report_destroy(report);
}

/* All nodes of a square's outline are alike, so every sample gives the true value. */
static void estimates_and_bounds(legible_context *context) {
  EXPECT_OK(legible_set_graph(context, 4, 4, (uint32_t[]){0, 2, 2, 1, 1, 3, 3, 0}));
  EXPECT_OK(legible_set(context, LEGIBLE_OPTION_METRICS, -1));
  EXPECT_OK(legible_set(context, LEGIBLE_OPTION_SAMPLE, 2));
  EXPECT_OK(legible_set(context, LEGIBLE_OPTION_SEED, 7));
  EXPECT_OK(legible_set(context, LEGIBLE_OPTION_METHOD, LEGIBLE_METHOD_STRIPS));
  EXPECT_OK(legible_score(context, xy));
  EXPECT_NEAR(legible_value(context, LEGIBLE_STRESS), (6 - pow(4 + M_SQRT2, 2) / 5) / 8);
  EXPECT_NEAR(legible_standard_error(context, LEGIBLE_STRESS), 0);
  EXPECT(legible_get(context, LEGIBLE_FACT_SAMPLE) == 2 && legible_get(context, LEGIBLE_FACT_SEED) == 7);
  EXPECT(legible_accuracy_of(context, LEGIBLE_STRESS) == LEGIBLE_IS_ESTIMATE);
  EXPECT(legible_accuracy_of(context, LEGIBLE_EDGE_CROSSINGS) == LEGIBLE_IS_LOWER_BOUND);
  EXPECT(legible_accuracy_of(context, LEGIBLE_CROSSLESSNESS) == LEGIBLE_IS_UPPER_BOUND);
  EXPECT(legible_accuracy_of(context, LEGIBLE_TOUCHING) == LEGIBLE_IS_MISSING);
  EXPECT(legible_get(context, LEGIBLE_FACT_CPU_METRICS) == 0);
  EXPECT_OK(legible_set_gpus(context, (int[]){999}, 1));
  const legible_status status = legible_check_nccl(context); /* which depends on whether the build has NCCL */
  EXPECT(status == LEGIBLE_GPU_ERROR || status == LEGIBLE_BAD_ARGUMENT);
}

static void routes_and_shapes(legible_context *context) {
  size_t count = 0;
  EXPECT_OK(legible_set_routed_graph(context, 4, 2, ends, starts, points));
  EXPECT(are_equal(legible_route(context, 1, &count), points + 4, 12) && count == 6);
  EXPECT_OK(legible_set(context, LEGIBLE_OPTION_AS_DRAWN, 1));
  EXPECT_OK(legible_set_shapes(context, sizes, NULL));
  EXPECT_OK(legible_score(context, level));
  EXPECT(legible_count(context, LEGIBLE_NODE_OCCLUSION) == 4 && legible_value(context, LEGIBLE_BENDING) == 4);
  EXPECT_OK(legible_set_shapes(context, sizes, boxes));
  EXPECT_OK(legible_score(context, level));
  EXPECT(legible_count(context, LEGIBLE_NODE_OCCLUSION) == 6);
  EXPECT(legible_count(context, LEGIBLE_NODE_EDGE_OCCLUSION) == 2 &&
         legible_get(context, LEGIBLE_FACT_AS_DRAWN) == 1);

  const legible_crossing *list = NULL;
  EXPECT_OK(legible_list_crossings(context, level, &list, &count));
  EXPECT(count == 2 && list[0].x == 1 && list[1].first == 0 && list[1].second == 1 && list[1].x == 3 &&
         list[1].y == 0 && list[1].angle == 90 && !list[1].is_touching);
  EXPECT_OK(legible_list_crossings(context, NULL, NULL, NULL));
  EXPECT_OK(legible_set(context, LEGIBLE_OPTION_MAX_CROSSINGS, 1));
  EXPECT(legible_list_crossings(context, level, &list, &count) == LEGIBLE_BAD_INPUT && count == 2);
}

static void files(legible_layout *layout) {
  static const char *const settings[][2] = {
      {"edge-format", "list"}, {"header", "none"},         {"anchor", "centre"}, {"threads", "1"},
      {"as-drawn", "yes"},     {"curve-tolerance", "0.5"}, {"y-axis", "up"}};
  EXPECT(legible_layout_read(layout, "absent") == LEGIBLE_IO_ERROR &&
         strcmp(legible_layout_error_path(layout), "absent") == 0);
  EXPECT_OK(legible_layout_read(layout, "dip.json"));
  EXPECT(!legible_layout_route_starts(layout) && legible_layout_y_axis(layout) == LEGIBLE_Y_DOWN);
  for (size_t i = 0; i < sizeof settings / sizeof *settings; i++)
    EXPECT_OK(legible_layout_set(layout, settings[i][0], settings[i][1]));
  EXPECT_OK(legible_layout_read(layout, "dip.json"));
  EXPECT(memcmp(legible_layout_route_starts(layout), starts, sizeof starts) == 0);
  EXPECT(are_equal(legible_layout_route_points(layout), points, 16) &&
         are_equal(legible_layout_sizes(layout), sizes, 8));
  EXPECT(memcmp(legible_layout_boxes(layout), boxes, sizeof boxes) == 0);
  EXPECT(legible_layout_y_axis(layout) == LEGIBLE_Y_UP);
}

int main(void) {
  void (*const parts[])(legible_context *) = {further_metrics, many_and_a_report, estimates_and_bounds,
                                              routes_and_shapes};
  descriptions();
  for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
    legible_context *context = legible_create();
    parts[i](context);
    legible_destroy(context);
  }
  legible_layout *layout = legible_layout_create();
  files(layout);
  legible_layout_destroy(layout);
  return failures > 0;
}
