// Building a graph on several threads.
#include <gmock/gmock.h>
#include <sys/wait.h>

#include "support/scorer.hpp"

namespace {

constexpr size_t EDGES = 5 * EDGES_PER_BUILDER + 77;

legible_status set_graph(const scorer &s, const drawing &d, int threads) {
  return legible_set_graph(s.set(LEGIBLE_OPTION_THREADS, threads).get(), d.at.size(), d.edge_count(),
                           d.ends.data());
}

// By lower end, and then as they were given.
TEST(Graph, HasTheSameOrderOnAnyThreads) {
  for (const shape kind : {shape::random, shape::star}) {
    const drawing d = make_drawing(kind, 2000, EDGES, 1);
    std::vector<std::vector<uint32_t>> higher(d.at.size()), neighbours(d.at.size());
    std::vector<bool> seen(d.at.size() * d.at.size());
    size_t loops = 0;
    for (size_t i = 0; i < d.ends.size(); i += 2) {
      const auto [u, v] = std::minmax(d.ends[i], d.ends[i + 1]);
      loops += u == v;
      if (u != v && !seen[u * d.at.size() + v]) higher[u].push_back(v);
      seen[u * d.at.size() + v] = true;
    }
    std::vector<uint32_t> kept;
    for (uint32_t u = 0; u < d.at.size(); u++)
      for (const uint32_t v : higher[u]) {
        kept.insert(kept.end(), {u, v});
        neighbours[u].push_back(v);
        neighbours[v].push_back(u);
      }
    for (const int threads : {1, 2, 5, 64}) {
      const scorer s;
      ASSERT_EQ(set_graph(s, d, threads), LEGIBLE_OK);
      const graph &g = s.get()->drawing.graph;
      EXPECT_EQ(std::vector(legible_edges(s.get()), legible_edges(s.get()) + 2 * size_t{g.edge_count}), kept);
      EXPECT_EQ(g.self_loops, loops);
      EXPECT_EQ(g.duplicate_edges, EDGES - loops - kept.size() / 2);
      for (uint32_t u = 0; u < g.node_count; u++)
        ASSERT_EQ(std::vector(g.neighbours + g.first_neighbour[u], g.neighbours + g.first_neighbour[u + 1]),
                  neighbours[u]);
    }
  }
}

TEST(Graph, TheFirstBadEdgeIsNamedOnAnyThreads) {
  drawing d = make_drawing(shape::random, 2000, EDGES, 2);
  d.ends[2 * 200000 + 1] = 2000;
  d.ends[2 * 200001] = 2001;
  d.ends.back() = 2002;
  for (const int threads : {1, 5}) {
    const scorer s;
    EXPECT_EQ(set_graph(s, d, threads), LEGIBLE_BAD_INPUT);
    EXPECT_EQ(s.error(), "edge 200000 ends on node 2000, but there are only 2000 nodes");
  }
}

// A child cannot use OpenMP once its parent has, and would wait for ever.
TEST(Graph, CanBeSetInAChildWhoseParentHasScored) {
  const drawing d = make_drawing(shape::random, 2000, EDGES, 3);
  const scorer s;
  s.set(LEGIBLE_OPTION_THREADS, 2).score_one(d, LEGIBLE_MINIMUM_ANGLE);
  const pid_t child = fork();
  if (child == 0) {
    alarm(20);
    _exit(set_graph(s, d, 2));
  }
  int status = -1;
  waitpid(child, &status, 0);
  EXPECT_EQ(status, 0);
}

}  // namespace
