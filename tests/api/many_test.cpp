// Many layouts or graphs in one call, against one call for each.
#include <gmock/gmock.h>

#include <chrono>
#include <functional>
#include <thread>

#include "support/allocations.hpp"
#include "support/batches.hpp"
#include "support/routed.hpp"

namespace {

TEST(Many, HaveTheDigitsOfOneAtATime) {
  for (const drawing &d : {make_drawing(shape::random, 150, 400, 1), make_routed(40, 60, 9, 1)})
    for (const int threads : {1, 3}) {
      const std::vector<point> all = layouts_of(d);
      const size_t count = all.size() / d.at.size();
      const scorer many, one;
      for (const scorer *s : {&many, &one}) {
        s->score(d);
        s->set(LEGIBLE_OPTION_METRICS, -1);
      }
      for (const scorer *s : {&many, &one}) s->set(LEGIBLE_OPTION_SAMPLE, threads == 3 ? 20 : 0);
      ASSERT_EQ(legible_score_many(many.set(LEGIBLE_OPTION_THREADS, threads).get(), count, &all[0].x),
                LEGIBLE_OK);
      for (size_t i = 0; i < count; i++) {
        ASSERT_EQ(legible_score(one.get(), &all[i * d.at.size()].x), LEGIBLE_OK);
        ASSERT_EQ(legible_select(many.get(), i), LEGIBLE_OK);
        ASSERT_EQ(last_score(many), last_score(one)) << i;
      }
      EXPECT_EQ(legible_select(many.get(), count), LEGIBLE_BAD_ARGUMENT);
    }
}

TEST(Graphs, HaveTheDigitsOfOneAtATime) {
  std::vector<drawing> all = {{}, make_drawing(shape::short_edges, 2500, 8000, 1), {{{1, 1}}, {}}, {}};
  for (const shape kind : all_shapes()) all.push_back(make_drawing(kind, 5 * all.size(), 11 * all.size(), 2));
  for (const int threads : {1, 3}) {
    const scorer many, one;
    many.score(all.back());
    for (const scorer *s : {&many, &one})
      s->set(LEGIBLE_OPTION_METRICS, EVERY_METRIC).set(LEGIBLE_OPTION_SAMPLE, threads == 3 ? 20 : 0);
    ASSERT_EQ(joined_graphs(all).score(many.set(LEGIBLE_OPTION_THREADS, threads)), LEGIBLE_OK);
    for (size_t i = 0; i < all.size(); i++) {
      one.score(all[i]);
      ASSERT_EQ(legible_select(many.get(), i), LEGIBLE_OK);
      ASSERT_EQ(last_score(many), last_score(one)) << i;
    }
    EXPECT_EQ(legible_score(many.get(), all.back().xy()), LEGIBLE_BAD_ARGUMENT);
    EXPECT_EQ(many.error(), "set a graph first");
  }
}

TEST(Graphs, AnErrorNamesTheGraph) {
  const drawing pair = {{{0, 0}, {1, 1}}, {0, 1}};
  const joined_graphs good({pair, {}, pair, pair});
  for (const int threads : {1, 3}) {
    const scorer s;
    const auto error_after = [&](const std::function<void(joined_graphs &)> &spoil) {
      joined_graphs bad = good;
      spoil(bad);
      EXPECT_EQ(good.score(s.set(LEGIBLE_OPTION_THREADS, threads)), LEGIBLE_OK);
      EXPECT_NE(bad.score(s), LEGIBLE_OK);
      EXPECT_EQ(legible_count(s.get(), LEGIBLE_EDGE_CROSSINGS), -1);
      return s.error();
    };
    EXPECT_EQ(error_after([](auto &g) { g.at[3].x = NAN; }), "graph 2: the position of node 1 is NaN");
    EXPECT_EQ(error_after([](auto &g) { g.ends[3] = 1; }),
              "edge 1 joins two graphs: node 2 is in graph 2, and node 1 in graph 0");
    EXPECT_EQ(error_after([](auto &g) { g.ends[4] = 6; }),
              "edge 2 ends on node 6, but there are only 6 nodes");
    EXPECT_EQ(error_after([](auto &g) { g.starts[2] = 1; }), "graph 1 ends before it starts");
    EXPECT_EQ(error_after([](auto &g) { g.starts[0] = 1; }), "the first graph must start at node 0");
  }
  EXPECT_EQ(legible_score_graphs(scorer().get(), 0, nullptr, nullptr, 0, nullptr), LEGIBLE_OK);
  EXPECT_EQ(legible_score_graphs(scorer().get(), 1, nullptr, nullptr, 0, nullptr), LEGIBLE_BAD_ARGUMENT);
}

TEST(Graphs, SayThatThereAreMoreNotesThanAreGiven) {
  std::vector<drawing> all;
  for (size_t edges = 1; edges <= 40; edges++) {
    all.push_back(make_drawing(shape::one_point, edges + 1, 0, 1));
    for (uint32_t node = 1; node <= edges; node++) all.back().ends.insert(all.back().ends.end(), {0, node});
  }
  for (const int threads : {1, 3})
    for (const long count : {16, 17, 40}) {
      const scorer s;
      s.set(LEGIBLE_OPTION_METHOD, LEGIBLE_METHOD_STRIPS).set(LEGIBLE_OPTION_THREADS, threads);
      ASSERT_EQ(joined_graphs({all.begin(), all.begin() + count}).score(s), LEGIBLE_OK);
      EXPECT_THAT(legible_note(s.get(), 15), testing::HasSubstr("too short"));
      EXPECT_STREQ(legible_note(s.get(), 16),
                   count > 16 ? "there are more notes, and only the first 16 are given" : nullptr);
    }
}

TEST(Graphs, ARefusalKeepsTheContextsGraph) {
  const drawing d = make_drawing(shape::random, 30, 60, 1);
  const joined_graphs good({make_drawing(shape::star, 9, 20, 1), make_drawing(shape::star, 12, 20, 1)});
  const scorer s;
  s.set(LEGIBLE_OPTION_METRICS, EIGHT_AND_STRESSES).set(LEGIBLE_OPTION_THREADS, 1).score(d);
  const std::vector<uint64_t> wanted = last_score(s);
  for (const bool is_refused_late : {false, true}) {
    joined_graphs bad = good;
    if (is_refused_late)
      bad.at.back().x = NAN;
    else
      bad.starts[0] = 1;
    EXPECT_NE(bad.score(s), LEGIBLE_OK);
    ASSERT_EQ(legible_score(s.get(), d.xy()), LEGIBLE_OK);
    EXPECT_EQ(last_score(s), wanted);
  }
}

TEST(Graphs, AnyAllocationMayFail) {
  const joined_graphs all({make_drawing(shape::random, 9, 20, 1), make_drawing(shape::star, 9, 20, 1)});
  for (const int threads : {1, 2})
    for (long skipped = 0;; skipped++) {
      const scorer s;
      s.set(LEGIBLE_OPTION_THREADS, threads);
      const long failing = failing_allocation = allocation_count + skipped;
      const legible_status status = all.score(s);
      failing_allocation = -1;
      if (status != LEGIBLE_NO_MEMORY) {
        ASSERT_EQ(status, LEGIBLE_OK);
      }
      ASSERT_EQ(legible_select(s.get(), 1) == LEGIBLE_OK, status == LEGIBLE_OK);
      if (allocation_count <= failing) break;
    }
}

class ManyOnThreads : public testing::TestWithParam<int> {
 protected:
  ManyOnThreads() { s.set(LEGIBLE_OPTION_THREADS, GetParam()).score(d); }
  legible_status score() const { return legible_score_many(s.get(), all.size() / d.at.size(), &all[0].x); }

  const drawing d = make_drawing(shape::random, 20, 40, 1);
  std::vector<point> all = layouts_of(d);
  const scorer s;
};

INSTANTIATE_TEST_SUITE_P(Threads, ManyOnThreads, testing::Values(1, 3));

TEST_P(ManyOnThreads, ABadLayoutIsNamedAndLeavesNoScores) {
  all[7 * 20 + 2].y = NAN;
  EXPECT_EQ(score(), LEGIBLE_BAD_INPUT);
  EXPECT_EQ(s.error(), "layout 7: the position of node 2 is NaN");
  EXPECT_EQ(legible_count(s.get(), LEGIBLE_EDGE_CROSSINGS), -1);
  EXPECT_EQ(legible_select(s.get(), 0), LEGIBLE_BAD_ARGUMENT);
  EXPECT_EQ(legible_score_many(s.get(), 2, nullptr), LEGIBLE_BAD_ARGUMENT);
  EXPECT_EQ(legible_score_many(s.get(), 0, nullptr), LEGIBLE_OK);
}

TEST_P(ManyOnThreads, ARefusedSelectKeepsTheScore) {
  ASSERT_EQ(score(), LEGIBLE_OK);
  ASSERT_EQ(legible_select(s.get(), 3), LEGIBLE_OK);
  const std::vector<uint64_t> before = last_score(s);
  EXPECT_EQ(legible_select(s.get(), 1000), LEGIBLE_BAD_ARGUMENT);
  EXPECT_EQ(last_score(s), before);
}

// A slower machine only raises the limit.
TEST_P(ManyOnThreads, ReportProgressAtMostFiftyTimesASecond) {
  for (int i = 0; i < 6; i++) {
    all.resize(2 * all.size());
    std::copy_n(all.begin(), all.size() / 2, all.rbegin());
  }
  int calls = 0;
  legible_set_progress(
      s.get(),
      [](double, void *user) {
        ++*static_cast<int *>(user);
        return 0;
      },
      &calls);
  const auto start = std::chrono::steady_clock::now();
  ASSERT_EQ(score(), LEGIBLE_OK);
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
  EXPECT_THAT(calls, testing::AllOf(testing::Ge(1), testing::Le(2 + 50 * taken.count())));
}

TEST_P(ManyOnThreads, GiveEachNoteOnce) {
  s.set(LEGIBLE_OPTION_STRIP_WIDTH, 1).score(d);
  const std::string wanted = s.notes();
  ASSERT_EQ(score(), LEGIBLE_OK);
  EXPECT_THAT(s.notes(), testing::AllOf(wanted, testing::HasSubstr("ignored")));
}

TEST_P(ManyOnThreads, AreCancelledFromTheCallingThread) {
  std::thread::id caller;
  legible_set_progress(
      s.get(),
      [](double, void *user) {
        *static_cast<std::thread::id *>(user) = std::this_thread::get_id();
        return 1;
      },
      &caller);
  EXPECT_EQ(score(), LEGIBLE_CANCELLED);
  EXPECT_EQ(caller, std::this_thread::get_id());
}

TEST_P(ManyOnThreads, SurviveEachAllocationFailing) {
  for (long failing = 0;; failing++) {
    failing_allocation = allocation_count + failing;
    const legible_status status = score();
    const bool was_reached = allocation_count > failing_allocation;
    failing_allocation = -1;
    ASSERT_THAT(status, testing::AnyOf(LEGIBLE_OK, LEGIBLE_NO_MEMORY));
    ASSERT_EQ(legible_select(s.get(), 3) == LEGIBLE_OK, status == LEGIBLE_OK);
    if (!was_reached) break;
  }
}

}  // namespace
