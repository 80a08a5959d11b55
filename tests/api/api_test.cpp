#include <gmock/gmock.h>

#include <filesystem>
#include <thread>

#include "support/allocations.hpp"
#include "support/routed.hpp"
#include "support/scorer.hpp"

using testing::HasSubstr;

namespace {

TEST(Api, OneCallFillsAsManyScoresAsAskedFor) {
  const drawing d = make_drawing(shape::random, 40, 300, 1);
  std::array<double, LEGIBLE_METRIC_COUNT + 1> found = {};
  ASSERT_EQ(legible_score_once(d.at.size(), d.xy(), d.edge_count(), d.ends.data(), found.data(), 2),
            LEGIBLE_OK);
  EXPECT_EQ(found[2], 0);
  ASSERT_EQ(
      legible_score_once(d.at.size(), d.xy(), d.edge_count(), d.ends.data(), found.data(), found.size()),
      LEGIBLE_OK);
  const metrics wanted = scorer().score(d);
  for (size_t i = 0; i < wanted.size(); i++) EXPECT_EQ(std::isnan(found[i]) ? -1 : found[i], wanted[i]);
  EXPECT_TRUE(std::isnan(found.back()));
}

TEST(Api, EachMetricAloneEqualsItselfAmongAll) {
  const drawing d = make_drawing(shape::integer_grid, 200, 900, 2);
  const metrics all = scorer().set(LEGIBLE_OPTION_METRICS, EVERY_METRIC).score(d);
  for (int metric = 0; metric < LEGIBLE_METRIC_COUNT; metric++) {
    metrics wanted;
    wanted.fill(-1);
    wanted[metric] = all[metric];
    EXPECT_EQ(scorer().set(LEGIBLE_OPTION_METRICS, 1 << metric).score(d), wanted);
  }
}

TEST(Api, BadLayoutsAreRefusedAndLeaveNoScores) {
  const scorer s;
  const drawing good = {{{0, 0}, {1, 1}}, {0, 1}};
  for (const auto &[bad, cause] :
       std::vector<std::pair<drawing, std::string>>{{{{{0, 0}, {NAN, 1}}, {0, 1}}, "node 1 is NaN"},
                                                    {{{{0, 0}, {1, -2e100}}, {0, 1}}, "1e100"},
                                                    {{good.at, {0, 2}}, "ends on node 2"},
                                                    {{good.at, {0, 1}, {1, -1}}, "radius of node 1"}}) {
    s.score(good);
    EXPECT_EQ(s.try_to_score(bad), LEGIBLE_BAD_INPUT);
    EXPECT_THAT(s.error(), HasSubstr(cause));
    EXPECT_EQ(legible_count(s.get(), LEGIBLE_EDGE_CROSSINGS), -1);
  }
}

TEST(Api, AGraphCanBeSetFromTheContextsOwnArrays) {
  drawing d = make_drawing(shape::random, 4000, 30000, 1);
  const scorer s;
  const double crossings = s.score_one(d, LEGIBLE_EDGE_CROSSINGS),
               kept = legible_get(s.get(), LEGIBLE_FACT_EDGES);
  d.at.resize(9000);
  ASSERT_EQ(legible_set_graph(s.get(), d.at.size(), size_t(kept), legible_edges(s.get())), LEGIBLE_OK);
  ASSERT_EQ(legible_score(s.get(), d.xy()), LEGIBLE_OK);
  EXPECT_EQ(legible_value(s.get(), LEGIBLE_EDGE_CROSSINGS), crossings);

  s.score({{{0, 0}, {2, 0}}, {0, 1}, {}, {{{0, 0}, {1, 1}, {2, 0}}}});
  size_t starts[] = {0, 0};
  const double *points = legible_route(s.get(), 0, &starts[1]);
  ASSERT_EQ(legible_set_routed_graph(s.get(), 500, 1, legible_edges(s.get()), starts, points), LEGIBLE_OK);
  points = legible_route(s.get(), 0, &starts[1]);
  EXPECT_THAT(std::vector(points, points + 2 * starts[1]), testing::ElementsAre(0, 0, 1, 1, 2, 0));
}

TEST(Api, OneCallGivesALayoutWithItsRoutesAndShapes) {
  const std::unique_ptr<legible_layout, decltype(&legible_layout_destroy)> layout{legible_layout_create(),
                                                                                  legible_layout_destroy};
  const scorer s;
  EXPECT_EQ(legible_set_layout(s.get(), layout.get()), LEGIBLE_BAD_ARGUMENT);
  EXPECT_EQ(legible_set_layout(s.get(), nullptr), LEGIBLE_BAD_ARGUMENT);
  for (const char *as_drawn : {"yes", static_cast<const char *>(nullptr)}) {
    ASSERT_EQ(legible_layout_set(layout.get(), "as-drawn", as_drawn), LEGIBLE_OK);
    ASSERT_EQ(legible_layout_read(layout.get(), SOURCE_FOLDER "/examples/build-dot.gv"), LEGIBLE_OK);
    ASSERT_EQ(legible_set_layout(s.get(), layout.get()), LEGIBLE_OK);
    ASSERT_EQ(legible_score(s.get(), legible_layout_positions(layout.get())), LEGIBLE_OK);
    EXPECT_EQ(legible_get(s.get(), LEGIBLE_FACT_NODES), legible_layout_node_count(layout.get()));
    EXPECT_EQ(legible_route(s.get(), 0, nullptr) != nullptr, as_drawn != nullptr);
    EXPECT_EQ(s.get()->drawing.outlines != nullptr, as_drawn != nullptr);
  }
}

TEST(Api, TheListOfCrossingsCanBeFreed) {
  const drawing d = make_drawing(shape::random, 20, 40, 1);
  const scorer s;
  s.score(d);
  const legible_crossing *list;
  size_t count;
  ASSERT_EQ(legible_list_crossings(s.get(), d.xy(), &list, &count), LEGIBLE_OK);
  ASSERT_NE(list, nullptr);
  for (legible_context *context : {s.get(), s.get(), static_cast<legible_context *>(nullptr)})
    legible_free_crossings(context);
  EXPECT_EQ(s.get()->crossings.items, nullptr);
  EXPECT_EQ(legible_count(s.get(), LEGIBLE_EDGE_CROSSINGS), int64_t(count));
}

TEST(Api, BadArgumentsAreRefused) {
  const scorer s;
  for (const auto &[option, value] :
       std::vector<std::pair<legible_option, double>>{{LEGIBLE_OPTION_RADIUS, -1},
                                                      {LEGIBLE_OPTION_RADIUS, INFINITY},
                                                      {LEGIBLE_OPTION_IDEAL_ANGLE, 0},
                                                      {LEGIBLE_OPTION_IDEAL_ANGLE, 90.1},
                                                      {LEGIBLE_OPTION_THREADS, 1.5},
                                                      {LEGIBLE_OPTION_METHOD, NAN},
                                                      {LEGIBLE_OPTION_METRICS, EVERY_METRIC + 1},
                                                      {LEGIBLE_OPTION_HOPS, 0},
                                                      {LEGIBLE_OPTION_SAMPLE, 1},
                                                      {LEGIBLE_OPTION_SEED, 0.5},
                                                      {LEGIBLE_OPTION_MAX_CROSSINGS, -1}})
    EXPECT_EQ(legible_set(s.get(), option, value), LEGIBLE_BAD_ARGUMENT) << option;
  EXPECT_EQ(legible_set(s.get(), static_cast<legible_option>(LEGIBLE_OPTION_MARGIN + 1), 1),
            LEGIBLE_BAD_ARGUMENT);
  EXPECT_EQ(legible_score(s.get(), nullptr), LEGIBLE_BAD_ARGUMENT);
  EXPECT_THAT(s.error(), HasSubstr("set a graph"));
  EXPECT_EQ(legible_set_graph(s.get(), 2, 1, nullptr), LEGIBLE_BAD_ARGUMENT);
  EXPECT_EQ(legible_set_graph(s.get(), SIZE_MAX, 0, nullptr), LEGIBLE_BAD_INPUT);
  EXPECT_EQ(legible_score(nullptr, nullptr), LEGIBLE_BAD_ARGUMENT);
}

TEST(Api, ProgressRisesOnTheCallingThreadAndCanCancel) {
  struct watcher {
    std::thread::id caller = std::this_thread::get_id();
    double last = 0;
    int calls = 0, cancel_at = 0;
  };
  const drawing d = make_drawing(shape::random, 3000, 9000, 3);
  for (const legible_method method : {LEGIBLE_METHOD_EXACT, LEGIBLE_METHOD_PAIRS, LEGIBLE_METHOD_STRIPS}) {
    const scorer s;
    watcher seen;
    seen.cancel_at = 3;
    s.set(LEGIBLE_OPTION_METHOD, method).set(LEGIBLE_OPTION_THREADS, 3);
    legible_set_progress(
        s.get(),
        [](double done, void *user) -> int {
          auto &w = *static_cast<watcher *>(user);
          EXPECT_EQ(std::this_thread::get_id(), w.caller);
          EXPECT_TRUE(w.last <= done && done <= 1) << done;
          w.last = done;
          std::this_thread::sleep_for(std::chrono::milliseconds(25));  // so that the next call is due
          return ++w.calls == w.cancel_at;
        },
        &seen);
    EXPECT_EQ(s.try_to_score(d), LEGIBLE_CANCELLED);
    EXPECT_EQ(seen.calls, 3);
    EXPECT_TRUE(std::isnan(legible_value(s.get(), LEGIBLE_EDGE_CROSSINGS)));
    legible_set_progress(s.get(), nullptr, nullptr);
    EXPECT_EQ(s.set(LEGIBLE_OPTION_METHOD, LEGIBLE_METHOD_EXACT).score(d), scorer().score(d));
  }
}

TEST(Api, EachMetricThatSearchesCanBeCancelled) {
  const drawing d = make_drawing(shape::random, 3000, 3000, 3);
  for (const legible_metric metric :
       {LEGIBLE_STRESS, LEGIBLE_NEIGHBORHOOD_PRESERVATION, LEGIBLE_GABRIEL_SHAPE, LEGIBLE_NODE_EDGE_OCCLUSION,
        LEGIBLE_MAX_EDGE_CROSSINGS, LEGIBLE_NODE_RESOLUTION}) {
    const scorer s;
    s.set(LEGIBLE_OPTION_METRICS, 1 << metric).set(LEGIBLE_OPTION_THREADS, 1);
    legible_set_progress(
        s.get(),
        [](double done, void *) -> int {
          std::this_thread::sleep_for(std::chrono::milliseconds(25));
          return done > 0 && done < 1;
        },
        nullptr);
    EXPECT_EQ(s.try_to_score(d), LEGIBLE_CANCELLED) << legible_metric_name(metric);
  }
}

TEST(Api, ScoringASmallGraphAgainAllocatesNothingAndStartsNoThread) {
  const auto thread_count = [] {
    return std::distance(std::filesystem::directory_iterator("/proc/self/task"), {});
  };
  for (const auto &[nodes, edges] : {std::pair{60, 100}, {2000, 200}}) {
    const auto threads_before = thread_count();
    const scorer s;
    drawing d = make_drawing(shape::random, nodes, edges, 4);
    s.set(LEGIBLE_OPTION_THREADS, 8).score(d);
    for (const shape kind : all_shapes()) {
      d.at = make_drawing(kind, nodes, 0, 5).at;
      const long before = allocation_count;
      ASSERT_EQ(legible_score(s.get(), d.xy()), LEGIBLE_OK);
      EXPECT_EQ(allocation_count, before) << kind;
      EXPECT_EQ(legible_value(s.get(), LEGIBLE_CROSSING_ANGLE), scorer().score(d)[LEGIBLE_CROSSING_ANGLE]);
    }
    EXPECT_EQ(thread_count(), threads_before);
  }
}

TEST(Api, EachAllocationMayFail) {
  for (const shape kind : {shape::integer_grid, shape::short_edges, shape::rounded_line}) {
    drawing d =
        kind == shape::integer_grid ? make_routed(500, 1200, 12, 6) : make_drawing(kind, 2000, 4000, 6);
    d.radii.assign(d.at.size(), 0.3);
    const double chosen = kind == shape::short_edges ? -1 : 0;
    const metrics wanted = scorer().set(LEGIBLE_OPTION_METRICS, chosen).score(d);
    long failures = 0;
    for (bool reached = true; reached; failures++) {
      const scorer s;
      s.set(LEGIBLE_OPTION_THREADS, 1).set(LEGIBLE_OPTION_METRICS, chosen);
      failing_allocation = allocation_count + failures;
      const legible_status status = s.try_to_score(d);
      reached = allocation_count > failing_allocation.exchange(-1);
      if (status == LEGIBLE_OK) {
        ASSERT_EQ(legible_value(s.get(), LEGIBLE_CROSSING_ANGLE), wanted[LEGIBLE_CROSSING_ANGLE]);
      } else {
        ASSERT_EQ(s.error(), "out of memory");
      }
      ASSERT_EQ(s.score(d), wanted);
    }
    EXPECT_GT(failures, 5);
  }
}

TEST(Api, SeparateContextsWorkAtOnce) {
  const drawing d = make_drawing(shape::frame, 2000, 6000, 7);
  std::array<metrics, 4> found = {};
  std::vector<std::thread> threads;
  threads.reserve(found.size());
  for (metrics &one : found) threads.emplace_back([&] { one = scorer().score(d); });
  for (std::thread &thread : threads) thread.join();
  EXPECT_THAT(found, testing::Each(scorer().score(d)));
}

}  // namespace
