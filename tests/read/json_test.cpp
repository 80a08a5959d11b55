// The dialects of JSON.
#include "read/reading.hpp"

namespace {

// Single quotes stand for double ones.
class Json : public Reading {
 protected:
  std::string parse(const std::string &text) const { return read(replaced(text, "'", "\"")); }
};

const char *const PAIR = "a 15 22, b 103 206, a-b";

TEST_F(Json, EachWriterGivesCentres) {
  for (const char *text :
       {// React Flow 11, then 12 with a child before its parents, an origin and hidden parts, then known by
        // its viewport
        "{'nodes': [{'id': 'a', 'position': {'x': 10, 'y': 20}, 'positionAbsolute': {'x': 10, 'y': 20}, "
        "'width': 10, 'height': 4},"
        "{'id': 'b', 'position': {'x': 100, 'y': 200}, 'style': {'width': '6px', 'height': 12}}], 'edges': "
        "[{'source': 'a', 'target': 'b'}]}",
        "{'nodes': [{'id': 'a', 'position': {'x': 1, 'y': 2}, 'parentId': 'g', 'measured': {'width': 10, "
        "'height': 4}}, {'id': 'g', 'parentId': 'h', 'position': {'x': 4, 'y': 8}},"
        "{'id': 'h', 'position': {'x': 5, 'y': 10}}, {'id': 'b', 'position': {'x': 103, 'y': 206}, 'origin': "
        "[0.5, 0.5], 'width': 6, 'height': 12},"
        "{'id': 'e', 'type': 'group', 'position': {'x': 0, 'y': 0}}, {'id': 'c', 'hidden': true, 'position': "
        "{'x': 0, 'y': 0}}],"
        "'edges': [{'source': 'a', 'target': 'b'}, {'source': 'a', 'target': 'c'}, {'source': 'b', 'target': "
        "'a', 'hidden': true}]}",
        "{'nodes': [{'id': 'a', 'position': {'x': 10, 'y': 20}, 'width': 10, 'height': 4}, {'id': 'b', "
        "'position': {'x': 103, 'y': 206}}],"
        "'edges': [{'source': 'a', 'target': 'b'}], 'viewport': {'zoom': 1}}",
        // JSON Canvas
        "{'edges': [{'fromNode': 'a', 'toNode': 'b'}], 'nodes': [{'id': 'g', 'type': 'group', 'x': 0, 'y': "
        "0, 'width': 9, 'height': 9},"
        "{'id': 'a', 'type': 'text', 'text': '', 'x': 10, 'y': 20, 'width': 10, 'height': 4}, {'id': 'b', "
        "'type': 'file', 'x': 100, 'y': 200, 'width': 6, 'height': 12}]}",
        // ELK, with a port, an edge inside a child and a coordinate left out
        "{'id': 'root', 'children': [{'id': 'g', 'x': 10, 'children': [{'id': 'a', 'y': 20, 'width': 10, "
        "'height': 4}],"
        "'edges': [{'sources': ['a'], 'targets': ['p']}]}, {'id': 'b', 'x': 100, 'y': 200, 'width': 6, "
        "'height': 12, 'ports': [{'id': 'p'}]}]}",
        // dagre
        "{'nodes': [{'v': 'g', 'value': {'x': 1, 'y': 1}}, {'v': 'a', 'parent': 'g', 'value': {'x': 15, 'y': "
        "22, 'width': 10}}, {'v': 'b', 'value': {'x': 103, 'y': 206}}],"
        "'edges': [{'v': 'a', 'w': 'b', 'value': {}}]}",
        // G6, WebCola, vis-network, ECharts
        "{'nodes': [{'id': 'a', 'data': {}, 'style': {'x': 15, 'y': 22}}, {'id': 'b', 'style': {'x': 103, "
        "'y': 206}}], 'edges': [{'source': 'a', 'target': 'b'}]}",
        "{'nodes': [{'id': 'a', 'bounds': {'x': 10, 'X': 20, 'y': 20, 'Y': 24}}, {'id': 'b', 'x': 103, 'y': "
        "206, 'bounds': {'x': 0, 'X': 1, 'y': 0, 'Y': 1}}], 'links': [[0, 1]]}",
        "[{'id': 'a', 'x': 15, 'y': 22, 'connections': ['b']}, {'id': 'b', 'x': 103, 'y': 206, "
        "'connections': []}]",
        "{'series': [{'type': 'graph', 'data': [{'name': 'a', 'x': 15, 'y': 22}, {'name': 'b', 'x': 103, "
        "'y': 206}], 'links': [{'source': 'a', 'target': 'b'}]}]}",
        // Graphviz, with its keys in another order
        "{'edges': [{'_gvid': 0, 'tail': 1, 'head': 2}, {'_gvid': 1, 'tail': 1, 'head': 3, 'style': "
        "'invis'}], 'objects': [{'_gvid': 0, 'name': 's', 'size': '6,6', 'width': '0.75'},"
        "{'_gvid': 1, 'name': 'a', 'pos': '15,22'}, {'_gvid': 2, 'name': 'b', 'pos': '103,206'}, {'_gvid': "
        "3, 'name': 'c', 'pos': '0,0', 'style': 'invis'}], '_subgraph_cnt': 1}",
        // The usual dialect, with words that mean something in others
        "{'children': [{'id': 'z'}], 'data': [{'id': 'y'}], 'nodes': [{'id': 'a', 'type': 'text', 'text': "
        "'', 'x': 15, 'y': 22, 'width': 10, 'height': 4, 'hidden': true},"
        "{'id': 'b', 'x': 103, 'y': 206, 'v': 1, 'value': 2}], 'links': [{'source': 'a', 'target': 'b', 'v': "
        "1, 'w': 2, 's': 3, 't': 4}]}"})
    EXPECT_EQ(parse(text), PAIR) << text;
}

TEST_F(Json, CxComesInFragments) {
  const std::string wanted = "1 15 22, 2 103 206, 1-2";
  const std::string cx =
      "[{'numberVerification': [{'longNumber': 1}]}, {'cartesianLayout': [{'node': 2, 'x': 103, 'y': 206}, "
      "{'node': 1, 'x': 15, 'y': 22}]},"
      "{'nodes': [{'@id': 1, 'n': 'a'}]}, {'edges': [{'@id': 3, 's': 1, 't': 2}]}, {'nodes': [{'@id': 2}]}, "
      "{'status': [{'success': true}]}]";
  EXPECT_EQ(parse(cx), wanted);
  EXPECT_THAT(parse(replaced(cx, "'node': 2", "'node': 1")), HasSubstr("two positions"));
  EXPECT_EQ(
      parse("[{'CXVersion': '2.0', 'hasFragments': true}, {'nodes': [{'id': 1, 'x': 15, 'y': 22, 'v': {'n': "
            "'a'}}]},"
            "{'nodes': [{'id': 2, 'x': 103, 'y': 206}]}, {'edges': [{'id': 0, 's': 1, 't': 2, 'v': {}}]}]"),
      wanted);
  EXPECT_THAT(parse("[{'nodes': [[0, 0]], 'links': []}, {'nodes': [[1, 1]], 'links': []}]"),
              HasSubstr("two lists"));
}

TEST_F(Json, WhatIsInDoubtIsNotedWithItsOption) {
  const std::string flow =
      "{'nodes': [{'id': 'a', 'data': {}, 'position': {'x': 10, 'y': 20}, 'width': 10, 'height': 4}], "
      "'edges': []}";
  EXPECT_EQ(parse(flow), "a 15 22,");
  EXPECT_THAT(notes(), HasSubstr("--anchor centre"));
  EXPECT_EQ(parse("[{'id': 'a', 'x': 1, 'y': 2}]"), "a 1 2,");
  EXPECT_THAT(notes(), HasSubstr("no edges"));
  const std::string echarts =
      "{'nodes': [{'id': '2', 'x': 0, 'y': 0}, {'id': '0', 'x': 1, 'y': 0}, {'id': '1', 'x': 2, 'y': 0}], "
      "'links': [{'source': 0, 'target': 1}]}";
  EXPECT_THAT(parse(echarts), testing::EndsWith("0-1"));
  EXPECT_THAT(notes(), HasSubstr("--ends index"));
  set("ends", "index");
  EXPECT_THAT(parse(echarts), testing::EndsWith("0-2"));
  EXPECT_EQ(notes(), "");
  set("anchor", "centre");
  EXPECT_EQ(parse(flow), "a 10 20,");
}

TEST_F(Json, ParentsMustExistAndEnd) {
  const std::string text =
      "{'nodes': [{'id': 'a', 'data': {}, 'parentId': 'P', 'position': {'x': 1, 'y': 2}}], 'edges': []}";
  EXPECT_THAT(parse(text), HasSubstr("relative to \"P\""));
  EXPECT_THAT(parse(replaced(text, "P", "a")), HasSubstr("their own parents"));
}

TEST_F(Json, MembersCalledVAndValueAreNotYetDagre) {
  EXPECT_EQ(parse("{'nodes': [{'key': 'a', 'v': 1, 'value': 2, 'pos': [15, 22]}, {'key': 'b', 'v': 2, "
                  "'value': 2, 'pos': [103, 206]}], 'edges': [['a', 'b']]}"),
            PAIR);
}

TEST_F(Json, ADialectThatShowsLateAppliesToAll) {
  const std::string edges =
      "{'edges': [{'source': 'a', 'target': 'b'}, {'source': 'b', 'target': 'a', 'hidden': true, 'style': "
      "{'visibility': 'hidden'}}], ";
  for (const char *nodes : {"'nodes': [{'id': 'h', 'position': {'x': 0, 'y': 0}, 'hidden': true}, {'id': "
                            "'a', 'position': {'x': 10, 'y': 20}, 'style': {'width': 10, 'height': 4}}, "
                            "{'id': 'b', 'position': {'x': 103, 'y': 206}}], 'viewport': {}}",
                            "'nodes': [{'id': 'h', 'position': {'x': 0, 'y': 0}, 'hidden': true}, {'id': "
                            "'a', 'position': {'x': 15, 'y': 22}}, {'id': 'b', 'position': {'x': 100, 'y': "
                            "200}, 'measured': {'width': 6, 'height': 12}}]}",
                            "'nodes': [{'id': 'h', 'style': {'visibility': 'hidden'}}, {'id': 'a', 'style': "
                            "{'x': 15, 'y': 22}}, {'id': 'b', 'style': {'x': 103, 'y': 206}}]}"}) {
    EXPECT_EQ(parse(edges + nodes), PAIR) << nodes;
    EXPECT_THAT(notes(), HasSubstr("1 invisible edge"));
  }
}

TEST_F(Json, AParentAloneMakesNoPositionRelative) {
  const std::string text =
                        "{'nodes': [{'id': 'a', 'position': {'x': 15, 'y': 22}}, {'id': 'b', 'parentId': "
                        "'a', 'position': {'x': 103, 'y': 206}}], 'edges': [['a', 'b']]}",
                    flow = replaced(text, "'position'", "'data': {}, 'position'"),
                    relative = "a 15 22, b 118 228, a-b";
  EXPECT_EQ(parse(text), PAIR);
  EXPECT_THAT(notes(), HasSubstr("--anchor corner"));
  EXPECT_EQ(parse(flow), relative);
  EXPECT_THAT(notes(), HasSubstr("--anchor centre"));
  set("anchor", "corner");
  EXPECT_EQ(parse(text), relative);
  set("anchor", "centre");
  EXPECT_EQ(parse(flow), PAIR);
}

TEST_F(Json, NestedPositionsMayBeAbsolute) {
  const std::string root = "'layoutOptions': {'elk.json.shapeCoords': 'ROOT'}",
                    elk =
                        "{'children': [{'id': 'g', 'x': 7, 'y': 7, INNER 'children': [{'id': 'a', 'x': 10, "
                        "'y': 20, 'width': 10, 'height': 4}]}, {'id': 'b', 'x': 103, 'y': 206}], OUTER "
                        "'edges': [{'sources': ['a'], 'targets': ['b']}]}";
  EXPECT_EQ(parse(replaced(replaced(elk, "INNER", ""), "OUTER", root + ",")), PAIR);
  EXPECT_EQ(parse(replaced(replaced(elk, "INNER", root + ","), "OUTER", "")), PAIR);
  EXPECT_EQ(
      parse(replaced(replaced(elk, "INNER", replaced(root, "ROOT", "PARENT") + ","), "OUTER", root + ",")),
      "a 22 29, b 103 206, a-b");
  EXPECT_EQ(parse("{'children': [{'id': 'a', 'x': 15, 'y': 22, 'children': [{'id': 'b', 'x': 103, 'y': "
                  "206}]}], 'links': [['a', 'b']]}"),
            PAIR);
  EXPECT_THAT(notes(), HasSubstr("absolute"));
}

TEST_F(Json, EChartsMeansIndicesByNumbers) {
  const std::string graph =
                        "{'nodes': [{'id': 1, 'x': 0, 'y': 0, 'symbolSize': 3}, {'id': 2, 'x': 1, 'y': 0}, "
                        "{'id': 0, 'x': 2, 'y': 0}], 'links': [{'source': 0, 'target': 1}]}",
                    option = "{'series': [" + graph + "]}";
  EXPECT_THAT(parse(option), testing::EndsWith("1-2"));
  EXPECT_THAT(parse(graph), testing::EndsWith("0-1"));
  EXPECT_THAT(notes(), HasSubstr("--ends index"));
  EXPECT_THAT(parse(replaced(option, "'target': 1", "'target': '1'")), HasSubstr("all one way"));
  set("ends", "id");
  EXPECT_THAT(parse(option), testing::EndsWith("0-1"));
}

TEST_F(Json, AComboOrTheRootsPortIsANodeIfAnEdgeEndsOnIt) {
  EXPECT_EQ(parse("{'combos': [{'id': 'b', 'style': {'x': 103, 'y': 206}}, {'id': 'c'}], 'nodes': [{'id': "
                  "'a', 'style': {'x': 15, 'y': 22}}], 'edges': [['a', 'b']]}"),
            PAIR);
  EXPECT_THAT(notes(), HasSubstr("1 combo "));
  EXPECT_EQ(parse("{'ports': [{'id': 'b', 'x': 100, 'y': 200, 'width': 6, 'height': 12}], 'children': "
                  "[{'id': 'a', 'x': 15, 'y': 22}], 'edges': [{'sources': ['b'], 'targets': ['a']}]}"),
            PAIR);
}

TEST_F(Json, OptionalPartsAndTheAdviceFitTheWriter) {
  const std::string g6 = "{'nodes': [{'id': 'a', 'style': {'x': 1, 'y': 2}}]";
  EXPECT_EQ(parse(g6 + "}"), "a 1 2,");
  parse(g6 + ", 'edges': [{'source': 'a', 'target': 'a', 'style': {'controlPoints': [[5, 5]]}}]}");
  EXPECT_THAT(notes(), HasSubstr("bends"));
  EXPECT_EQ(parse("[{'provenanceHistory': [{}]}, {'nodes': [{'@id': 0}]}, {'cartesianLayout': [{'node': 0, "
                  "'x': 1, 'y': 2}]}]"),
            "0 1 2,");
  EXPECT_THAT(parse("[{'CXVersion': '2.0'}, {'nodes': [{'id': 0}]}]"), HasSubstr("in Cytoscape"));
  EXPECT_THAT(parse("{'_subgraph_cnt': 1, 'objects': [{'_gvid': 0, 'name': 's', 'nodes': [1, 2]}, {'_gvid': "
                    "1, 'name': 'a'}, {'_gvid': 2, 'name': 'b'}]}"),
              HasSubstr("dot -Tjson"));
}

TEST_F(Json, ChosenCoordinatesServeAllNodesOrNone) {
  set("x-column", "u");
  set("y-column", "w");
  for (const char *text :
       {"{'nodes': [{'id': 'a', 'x': 0, 'y': 0, 'u': 1, 'w': 2}, {'id': 'b', 'x': 3, 'y': 4}], 'edges': []}",
        "graph { a [pos='0,0', u=1, w=2]; b [pos='3,4'] }",
        "graph [ node [ id 1 x 0 y 0 u 1 w 2 ] node [ id 2 x 3 y 4 ] ]"})
    EXPECT_THAT(parse(text), HasSubstr("lacks the position")) << text;
  EXPECT_EQ(parse("graph { a [pos='1,2'] }"), "a 1 2,");
  EXPECT_THAT(notes(), HasSubstr("--x-column"));
  EXPECT_EQ(parse("graph { a [pos='1,2', u=3, w=4] }"), "a 3 4,");
  EXPECT_THAT(notes(), Not(HasSubstr("--x-column")));
}

}  // namespace
