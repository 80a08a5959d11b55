// DOT's language. tests/system/test_dot.py compares it with Graphviz itself.
#include "read/reading.hpp"

namespace {

class Dot : public Reading {
 protected:
  std::string edges_of(const std::string &kind, const std::string &body) const {
    const std::string found = read(kind + " { node [pos=\"0,0\"]; " + body + " }");
    return found.rfind("error", 0) == 0 ? found : found.substr(found.rfind(',') + 1);
  }
};

TEST_F(Dot, SidesAreNodesListsAndSubgraphs) {
  EXPECT_EQ(edges_of("graph", "a, b:p:n -- {c {d} c} -- e"), " a-c a-d b-c b-d c-e d-e");
  EXPECT_EQ(edges_of("digraph", "subgraph s {a} SubGraph s {b} -> c; {subgraph s {} -> d}"), " a-c b-c");
}

TEST_F(Dot, ANodeTakesTheDefaultsOfItsFirstMention) {
  EXPECT_EQ(
      read(
          R"(graph { node [pos="1,1"] a; subgraph s { node [pos="2,2"] a b } c; node [pos="3,3"] subgraph s { d } { e } a [pos="" x=4 y=5] })"),
      "a 4 5, b 2 2, c 1 1, d 2 2, e 3 3,");
}

TEST_F(Dot, StrictGraphsAndKeysRestateEdges) {
  EXPECT_EQ(edges_of("strict graph", "a -- b; b -- a; a -- c; c -- a [style=invis]"), " a-b");
  EXPECT_EQ(edges_of("strict digraph", "a -> b; b -> a; a -> b"), " a-b a-b");
  EXPECT_EQ(edges_of("graph", "a -- b [key=1]; a -- b [key=2]; b -- a [key=1]; a -- b"), " a-b a-b a-b");
}

TEST_F(Dot, Words) {
  EXPECT_EQ(
      edges_of("graph", "\"a\" + /* c */ \"b\" -- <a<b>> -- \"q\\\"\\\\\" -- -.5 -- \"x\\\ny\" // z\n # w\n"),
      " -.5-q\"\\\\ -.5-xy a<b>-ab a<b>-q\"\\\\");
  EXPECT_EQ(read("graph { charset=latin1; \"\xE9\" [pos=\"1,2\"] }"), "é 1 2,");
  EXPECT_THAT(notes(), Not(HasSubstr("Windows-1252")));
}

TEST_F(Dot, WhatIsInvisibleIsLeftOut) {
  EXPECT_EQ(
      read(
          R"(graph { node [pos="0,1" style="filled, invis"] a -- b; edge [style=invis]; b -- c; d [style="" pos="2,3"] })"),
      "a 0 1, b 0 1, d 2 3, a-b");
  EXPECT_EQ(notes(), "1 invisible node is left out\n1 invisible edge is left out\n");
}

TEST_F(Dot, ExpansionIsBounded) {
  std::string side = "{";
  for (int i = 0; i < 5000; i++) side += std::to_string(i) + " ";
  EXPECT_THAT(edges_of("graph", side + "} -- " + side + "}"), HasSubstr("over the limit"));
  EXPECT_THAT(
      edges_of("graph", "subgraph s {" + repeated("a ", 9000) + "}" + repeated("subgraph s {} -- {};", 9000)),
      HasSubstr("over the limit"));
  EXPECT_EQ(edges_of("graph", "a -- b [label=\"" + repeated("long", 2 << 20) + "\"]"), " a-b");
}

}  // namespace
