// Batches on several ranks, against one process's CPU. cluster_test.cpp starts it, with or without emulated
// GPUs.
#include <gmock/gmock.h>
#include <legible/legible_mpi.h>

#include <thread>

#include "support/batches.hpp"

namespace {

class BatchRanks : public testing::Test {
 protected:
  BatchRanks() {
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    for (const scorer *each : {&s, &alone})
      each->set(LEGIBLE_OPTION_METRICS, EIGHT_AND_STRESSES).set(LEGIBLE_OPTION_THREADS, 2);
    alone.set(LEGIBLE_OPTION_BACKEND, LEGIBLE_BACKEND_CPU);
    s.set(LEGIBLE_OPTION_BACKEND, backend);
    EXPECT_EQ(legible_set_communicator(s.get(), MPI_COMM_WORLD), LEGIBLE_OK);
  }

  void expect_agreement(size_t count) const {
    EXPECT_EQ(s.notes(),
              std::getenv("WANTED_NOTE") ? std::getenv("WANTED_NOTE") + std::string("\n") : alone.notes());
    EXPECT_TRUE(batch_scores(s) == batch_scores(alone));
    EXPECT_EQ(layouts_with(s, LEGIBLE_FACT_RANKS, 3), count);
    EXPECT_EQ(layouts_with(s, LEGIBLE_FACT_BACKEND, backend), count);
  }

  const legible_backend backend = std::getenv("ON_GPUS") ? LEGIBLE_BACKEND_CUDA : LEGIBLE_BACKEND_CPU;
  const drawing small = make_drawing(shape::random, 40, 70, 1);
  int rank = 0;
  scorer s, alone;
};

TEST_F(BatchRanks, GraphsOfEveryShapeAgree) {
  const std::vector<drawing> graphs = graphs_of_every_shape();
  for (const scorer *each : {&s, &alone})
    ASSERT_EQ(joined_graphs(graphs).score(*each), LEGIBLE_OK) << each->error();
  expect_agreement(graphs.size());
}

// The first goes to all ranks, the next few each to all the threads of one, and the last to one thread.
TEST_F(BatchRanks, GraphsOfVeryDifferentSizesAgree) {
  std::vector<drawing> graphs;
  for (const size_t nodes : {40000, 10500, 10500, 10500, 50})
    graphs.push_back(make_drawing(shape::random, nodes, 40, nodes));
  for (const scorer *each : {&s, &alone})
    ASSERT_EQ(joined_graphs(graphs).score(*each), LEGIBLE_OK) << each->error();
  expect_agreement(graphs.size());
}

TEST_F(BatchRanks, LayoutsOfEveryShapeAgree) {
  const std::vector<point> all = layouts_of(small);
  for (const scorer *each : {&s, &alone}) {
    legible_set_graph(each->get(), small.at.size(), small.edge_count(), small.ends.data());
    ASSERT_EQ(legible_score_many(each->get(), all_shapes().size(), &all[0].x), LEGIBLE_OK) << each->error();
  }
  expect_agreement(all_shapes().size());
}

TEST_F(BatchRanks, EachRankGetsTheNotesOfAll) {
  s.set(LEGIBLE_OPTION_METHOD, LEGIBLE_METHOD_STRIPS)
      .set(LEGIBLE_OPTION_STRIP_WIDTH, 1)
      .set(LEGIBLE_OPTION_METRICS, 0);
  const drawing long_edge = {{{0, 0}, {90, 0}}, {0, 1}};
  const drawing short_edge = {{{0, 0}, {1, 0}}, {0, 1}};
  ASSERT_EQ(joined_graphs({long_edge, short_edge, long_edge}).score(s), LEGIBLE_OK);
  EXPECT_THAT(s.notes(), testing::HasSubstr("1 of 1 edges are too short"));
}

// An abort on some of a machine's ranks can hang.
TEST_F(BatchRanks, ACancelledRankLeavesNcclToAll) {
  if (backend != LEGIBLE_BACKEND_CUDA) GTEST_SKIP();
  s.set(LEGIBLE_OPTION_REDUCE, LEGIBLE_REDUCE_NCCL).score(small);
  const auto cancel = [](double done, void *) -> int {
    std::this_thread::sleep_for(std::chrono::milliseconds(25));  // so that the next call is due
    return done >= 0.1;
  };
  if (rank == 1) legible_set_progress(s.get(), cancel, nullptr);
  EXPECT_EQ(joined_graphs(graphs_of_every_shape()).score(s), LEGIBLE_CANCELLED);
  EXPECT_TRUE(s.get()->space.gpus.backend && lg_gpu_is_connected(s.get()->space.gpus.backend));
}

TEST_F(BatchRanks, DifferentInputsAreAnErrorOnAll) {
  std::vector<drawing> graphs(9 + size_t(rank == 1), small);
  EXPECT_EQ(joined_graphs(graphs).score(s), LEGIBLE_BAD_ARGUMENT);
  EXPECT_EQ(s.error(), "the ranks were given different numbers of layouts, from 9 to 10");
  graphs.resize(9);
  graphs[8].at[3].x += rank;
  EXPECT_EQ(joined_graphs(graphs).score(s), LEGIBLE_BAD_ARGUMENT);
  EXPECT_THAT(s.error(), testing::HasSubstr("different graphs, positions or options"));
  graphs[8].at[3].x = NAN;
  EXPECT_EQ(joined_graphs(graphs).score(s), LEGIBLE_BAD_INPUT);
  EXPECT_THAT(s.error(), testing::HasSubstr("graph 8: the position of node 3 is NaN"));
  graphs[6].at[0].x = NAN;
  graphs[2].at[0].x = NAN;
  EXPECT_EQ(joined_graphs(graphs).score(s), LEGIBLE_BAD_INPUT);
  EXPECT_THAT(s.error(), testing::HasSubstr("graph 2:"));
  EXPECT_EQ(legible_score_many(s.get(), size_t(rank == 2), small.xy()), LEGIBLE_BAD_ARGUMENT);
}

}  // namespace

int main(int count, char **arguments) {
  MPI_Init(&count, &arguments);
  testing::InitGoogleTest(&count, arguments);
  const int status = RUN_ALL_TESTS();
  MPI_Finalize();
  return status;
}
