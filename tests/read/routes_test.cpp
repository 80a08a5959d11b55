// Routes and shapes, as each format gives them.
#include <cmath>

#include "read/reading.hpp"

namespace {

using testing::HasSubstr;

class Routes : public Reading {
 protected:
  void SetUp() override { set("as-drawn", "yes"); }

  // Each edge's points, ended by ';'. Single quotes stand for double ones.
  std::string routes(const std::string &text) const {
    std::string outcome = read(replaced(text, "'", "\""));
    if (outcome.rfind("error", 0) == 0) return outcome;
    const size_t *starts = legible_layout_route_starts(layout());
    const double *xy = legible_layout_route_points(layout());
    std::ostringstream all;
    for (size_t i = 0; starts && i < legible_layout_edge_count(layout()); i++) {
      for (size_t k = 2 * starts[i]; k < 2 * starts[i + 1]; k++)
        all << (k % 2 ? "," : k > 2 * starts[i] ? " " : "") << std::round(xy[k] * 100) / 100 + 0.0;
      all << ";";
    }
    return all.str();
  }

  std::string edge(const std::string &members) const {
    return routes("{'nodes': [{'x': 0, 'y': 0}, {'x': 54, 'y': 0}], 'edges': [{'source': 0, 'target': 1, " +
                  members + "}]}");
  }

  std::string path(const std::string &data) const { return edge("'path': '" + data + "'"); }

  std::string shapes() const {
    const double *sizes = legible_layout_sizes(layout());
    std::ostringstream all;
    for (size_t i = 0; sizes && i < legible_layout_node_count(layout()); i++)
      all << (legible_layout_boxes(layout())[i] ? "box " : "ellipse ") << sizes[2 * i] << " "
          << sizes[2 * i + 1] << ";";
    return all.str();
  }
};

TEST_F(Routes, PointsAreWholeAndBendsAreCompleted) {
  EXPECT_EQ(edge("'points': [[50, 0], [9, 9], [1, 0]]"), "1,0 9,9 50,0;");
  EXPECT_EQ(edge("'points': [1, 0, 9, 9, 50, 0]"), "1,0 9,9 50,0;");
  EXPECT_EQ(edge("'bends': [{'x': 50, 'y': 9}, {'x': 1, 'y': 9}]"), "0,0 50,9 1,9 54,0;");
  EXPECT_EQ(edge("'bends': []"), "");
  set("as-drawn", nullptr);
  EXPECT_EQ(edge("'bends': [[1, 9]]"), "");
  EXPECT_THAT(notes(), HasSubstr("--as-drawn"));
}

TEST_F(Routes, AnEdgeThatGraphvizMergedFollowsItsTwin) {
  EXPECT_EQ(routes("digraph {a [pos='0,0'] b [pos='9,0'] a -> b [pos='1,0 2,0 7,0 8,0'] b -> a}"),
            "1,0 8,0;8,0 1,0;");
  const std::string start =
      "graph 1 1 1\nnode a 0 0 1 1 a solid box black white\nnode b 1 0 1 1 b solid box black white\n";
  EXPECT_EQ(routes(start + "edge a b 4 0 0 0 0 1 0 1 0 solid black\n solid black\nstop\n"), "0,0 72,0;");
  EXPECT_THAT(notes(), HasSubstr("1 edge left out"));
  EXPECT_EQ(routes(start + "edge a b 8 0 0 0 1 0 2 0 3 1 3 1 2 1 1 1 0 solid black\nstop\n"), "");
  EXPECT_THAT(notes(), HasSubstr("has a gap"));
}

TEST_F(Routes, SvgLines) {
  EXPECT_EQ(path("m1 1 2 2h3v-4H20V5L30,1l.5.5-1e1-1z"),
            "1,1 3,3 6,3 6,-1 20,-1 20,5 30,1 30.5,1.5 20.5,0.5 1,1;");
  EXPECT_EQ(path("M9 9L54 0M0 0L9 9"), "0,0 9,9 54,0;");
  for (const char *broken :
       {"M0 0L9 9M9 8L54 0", "M0 0L9 9L54 0M9 9L5 5", "M0 0L9", "M0 0X1 1", "M0 0L1 1z5"}) {
    EXPECT_EQ(path(broken), "") << broken;
    EXPECT_THAT(notes(), HasSubstr("1 edge scored straight")) << broken;
  }
}

TEST_F(Routes, SvgCurvesAreCutIntoAnOddNumberOfPieces) {
  set("curve-tolerance", "8");
  EXPECT_EQ(path("M0 0C0 27 54 27 54 0"), "0,0 14,18 40,18 54,0;");
  EXPECT_EQ(path("M0 0C9 7 20 -7 54 0"), "0,0 54,0;");
  EXPECT_EQ(path("M0 0Q27 54 54 0"), "0,0 18,24 36,24 54,0;");
  EXPECT_EQ(path("M0 0c0 27 54 27 54 0s54-27 54 0"), path("M0 0C0 27 54 27 54 0 54-27 108-27 108 0"));
  EXPECT_EQ(path("M0 0q27 54 54 0t54 0"), path("M0 0Q27 54 54 0 81-54 108 0"));
  EXPECT_EQ(path("M0 0A27 27 0 0 1 54 0"), "0,0 13.5,-23.38 40.5,-23.38 54,0;");
  EXPECT_EQ(path("M0 0a1 1 30 0054 0"), "0,0 13.5,23.38 40.5,23.38 54,0;");
  EXPECT_EQ(path("M0 0A9 27 90 0 0 54 0"), "0,0 13.5,7.79 40.5,7.79 54,0;");
  EXPECT_EQ(path("M0 0A10 10 0 1 1 10 10"), "0,0 10,-10 20,0 10,10;");
  EXPECT_EQ(path("M0 0A0 9 0 0 0 54 0"), "0,0 54,0;");
}

TEST_F(Routes, TooManyPointsAreRefused) {
  EXPECT_THAT(path("M0 0C0 1e30 54 27 54 0"), HasSubstr("wild control point"));
  EXPECT_THAT(path("M0 0L1e101 1"), HasSubstr("1e100"));
  set("curve-tolerance", "1e-300");
  EXPECT_THAT(path("M0 0A27 27 0 0 1 54 0"), HasSubstr("--curve-tolerance"));
  for (const char *bad : {"0", "-1", "nan", "inf", "fine", ""})
    EXPECT_EQ(legible_layout_set(layout(), "curve-tolerance", bad), LEGIBLE_BAD_ARGUMENT) << bad;
}

TEST_F(Routes, Graphviz) {
  set("curve-tolerance", "8");
  const std::string nodes =
      "digraph { node [width=1 height=0.5]; a [pos='0,0']; node [shape=box]; b [pos='60,0']; ";
  EXPECT_EQ(routes(nodes + "b -> a; a -> b [pos='s,-1,0 e,58,0 0,0 0,27 54,27 54,0'] }"),
            "-1,0 0,0 14,18 40,18 54,0 58,0;58,0 54,0 40,18 14,18 0,0 -1,0;");
  EXPECT_EQ(shapes(), "ellipse 72 36;box 72 36;");
  EXPECT_EQ(
      routes("graph 1 1 1\nnode a 0 0 1 1 a solid circle black red\nnode b 1 0 1 2 b solid box black red\n"
             "edge a b 4 0 0 0 0.375 0.75 0.375 0.75 0 solid black\nstop\n"),
      "0,0 14,18 40,18 54,0;");
  EXPECT_EQ(shapes(), "ellipse 72 72;box 72 144;");
  set("as-drawn", nullptr);
  set("curve-tolerance", nullptr);
  routes(nodes + "a -> b [pos='e,58,0.2 0,0 18,0.1 36,0.1 57,0.1'] }");
  EXPECT_EQ(notes() + shapes(), "");
}

TEST_F(Routes, ElkSectionsAreRelativeToTheirContainer) {
  set("curve-tolerance", "8");
  const std::string graph =
      "{'children': [{'id': 'g', 'x': 100, 'y': 10, 'width': 70, 'height': 40, 'children': ["
      "{'id': 'a', 'width': 2, 'height': 2}, {'id': 'b', 'x': 54, 'width': 2, 'height': 2}]}], "
      "'edges': [{'sources': ['a'], 'targets': ['b'], 'container': 'g', 'sections': [{'startPoint': {'x': 0, "
      "'y': 0}, "
      "'bendPoints': [{'x': 0, 'y': 27}, {'x': 54, 'y': 27}], 'endPoint': {'x': 54, 'y': 0}}]}]";
  EXPECT_EQ(routes(graph + "}"), "100,10 100,37 154,37 154,10;");
  EXPECT_EQ(shapes(), "box 2 2;box 2 2;");
  EXPECT_EQ(routes(graph + ", 'layoutOptions': {'elk.json.edgeCoords': 'ROOT'}}"), "0,0 0,27 54,27 54,0;");
  const std::string splines = "'layoutOptions': {'elk.edgeRouting': 'SPLINES'}, ";
  for (const std::string owner : {"'id': 'g'", "'container'"})
    EXPECT_EQ(routes(replaced(graph, owner, splines + owner) + "}"), "100,10 114,28 140,28 154,10;");
}

TEST_F(Routes, YedRunsFromPortToPort) {
  const std::string graphml =
      "<graphml><graph><node id='a'><data key='k'><y:Geometry x='-2' y='-1' width='4' height='2'/>"
      "<y:Shape type='ellipse'/></data></node><node id='b'><data key='k'><y:Geometry x='8' y='-1' width='4' "
      "height='2'/>"
      "</data></node><edge source='a' target='b'><data key='e'><y:PolyLineEdge><y:Path sx='2' sy='0' tx='0' "
      "ty='1'>"
      "<y:Point x='5' y='5'/></y:Path></y:PolyLineEdge></data></edge></graph></graphml>";
  const std::string gml =
      "graph [ node [ id 1 graphics [ x 0 y 0 w 4 h 2 type 'ellipse' ] ] node [ id 2 graphics [ x 10 y 0 w 4 "
      "h 2 ] ] "
      "edge [ source 1 target 2 graphics [ Line [ point [ x 0 y 0 ] point [ x 5 y 5 ] point [ x 10 y 0 ] ] ] "
      "edgeAnchor [ xSource 1 yTarget 1 ] ] ]";
  for (const std::string &text : {graphml, gml}) {
    EXPECT_EQ(routes(text), "2,0 5,5 10,1;");
    EXPECT_EQ(shapes(), "ellipse 4 2;box 4 2;");
    EXPECT_EQ(routes(replaced(replaced(text, "PolyLine", "Spline"), " Line", " type 'spline' Line")), "");
    EXPECT_THAT(notes(), HasSubstr("the tool that paints it"));
  }
}

TEST_F(Routes, FollowTheirEdgesPastHiddenOnes) {
  EXPECT_EQ(routes("{'viewport': {}, 'nodes': [{'id': 'a', 'position': {'x': 0, 'y': 0}}, "
                   "{'id': 'b', 'position': {'x': 9, 'y': 0}}, {'id': 'c', 'hidden': true, 'position': {'x': "
                   "5, 'y': 5}}], "
                   "'edges': [{'source': 'a', 'target': 'b', 'hidden': true, 'bends': [[1, 1]]}, "
                   "{'source': 'a', 'target': 'c', 'bends': [[2, 2]]}, {'source': 'a', 'target': 'b', "
                   "'bends': [[3, 3]]}, "
                   "{'source': 'b', 'target': 'a'}]}"),
            "0,0 3,3 9,0;9,0 0,0;");
  EXPECT_THAT(notes(), HasSubstr("1 edge scored straight, as the file leaves"));
}

TEST_F(Routes, ARadiusIsACircle) {
  routes("{'nodes': [{'x': 0, 'y': 0, 'r': 2, 'shape': 'box'}, {'x': 1, 'y': 0}], 'edges': []}");
  EXPECT_EQ(shapes(), "ellipse 4 4;ellipse nan nan;");
}

}  // namespace
