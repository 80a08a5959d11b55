// Groups, labels and direction, as each format gives them.
#include "read/diagrams.hpp"

namespace {

using testing::EndsWith;
using testing::HasSubstr;

TEST_F(Diagrams, DotHasClustersAndLabels) {
  EXPECT_EQ(
      parts(
          "digraph { bb='0,0,99,99'; label=T; node [width=0.1, height=0.1]; edge [fontsize=10];"
          " subgraph cluster_o { bb='0,0,50,50'; lp='25,45'; lwidth=0.5; lheight=0.25;"
          "  subgraph { subgraph cluster_i { bb='0,0,20,20'; label=''; a [pos='9,9'] } } a }"
          " subgraph cluster_h { style=invis; bb='60,60,80,80'; b [pos='70,70', xlabel='\\N!', xlp='70,90'] }"
          " a -> b [label='one\\nthree', lp='40,40', dir=back, headlabel=h, head_lp='1,1'] }"),
      "a in cluster_i; b; b>a; [cluster_o] 25 25 50 50; [cluster_i] 10 10 20 20 in cluster_o; "
      "<b!> 0 20 14 16.8 ~ of b; <T> 25 45 36 18 of cluster_o; <one three> 40 40 25 24 ~ of b>a; ");
  EXPECT_THAT(notes(), HasSubstr("1 label at the ends of edges is left out"));
  EXPECT_EQ(parts("graph { a [pos='0,0']; subgraph c { bb='5,5,9,9' } a -- c [label=<<b>x</b>&amp;y>, "
                  "lp='3,4', xlabel=z, xlp='30,4',"
                  " _ldraw_='F 10 2 -Ti c 3 -red T 3 1 0 8 3 -x&y T 30 1 0 6 1 -z '] }"),
            "a; c; a>c; [c] 7 7 4 4; <z> 30 4 6 12 of a>c; <x&y> 3 4 8 12 of a>c; ");
  EXPECT_TRUE(is_undirected());
}

TEST_F(Diagrams, DotsHtmlWithOnlyTagsIsNoLabel) {
  EXPECT_EQ(parts("graph { a [pos='0,0']; b [pos='9,0']; a -- b [label=<<b></b>>, lp='3,4'] }"),
            parts("graph { a [pos='0,0']; b [pos='9,0']; a -- b }"));
  EXPECT_EQ(parts("graph { a [pos='0,0']; b [pos='9,0']; a -- b }"), "a; b; a>b; ");
}

TEST_F(Diagrams, AClusterInheritsATitleOnlyIfItHasAPlaceForIt) {
  EXPECT_EQ(parts("graph { label=T; subgraph cluster { bb='0,0,8,8'; a [pos='4,4'] } }"),
            "a in cluster; [cluster] 4 4 8 8; ");
  EXPECT_THAT(notes(), Not(HasSubstr("left out")));
  parts("graph { subgraph cluster { label=T; bb='0,0,8,8'; a [pos='4,4'] } }");
  EXPECT_THAT(notes(), HasSubstr("1 label is left out"));
}

TEST_F(Diagrams, ElksLabelsAreRelativeToTheirNodeOrContainer) {
  const std::string graph =
      "{'children': [{'id': 'g', 'x': 100, 'y': 100, 'width': 90, 'height': 50, 'labels': [{'text': 'G', "
      "'x': 1, 'y': 2, 'width': 4, 'height': 2}],"
      " 'children': [{'id': 'a', 'x': 10, 'y': 10, 'width': 10, 'height': 10, 'labels': [{'text': 'out', "
      "'x': 0, 'y': 12, 'width': 10, 'height': 2},"
      " {'text': 'in', 'x': 1, 'y': 1, 'width': 2, 'height': 2}, {'text': 'unsized'}, {'text': ' ', 'x': 30, "
      "'width': 2, 'height': 2}]},"
      " {'id': 'b', 'x': 60, 'y': 10, 'width': 10, 'height': 10}]}], 'edges': [{'sources': ['a'], 'targets': "
      "['b'], 'container': 'g',"
      " 'sections': [{'startPoint': {'x': 20, 'y': 15}, 'endPoint': {'x': 60, 'y': 15}}], 'labels': "
      "[{'text': 'e', 'x': 30, 'y': 16, 'width': 4, 'height': 2},"
      " {'text': '1', 'width': 1, 'height': 1, 'layoutOptions': {'elk.edgeLabels.placement': 'HEAD'}}]}]}";
  EXPECT_EQ(parts(graph),
            "a in g; b in g; a>b; [g] 145 125 90 50; <G> 103 103 4 2 of g; <out> 0 8 10 2 of a; <e> 132 117 "
            "4 2 of a>b; ");
  EXPECT_EQ(notes(),
            "1 label is left out, for want of a place or a size in the file\n1 label at the ends of edges is "
            "left out\n");
  EXPECT_THAT(parts("{'children': [{'id': 'a', 'x': 10, 'y': 10, 'width': 2, 'height': 2, 'labels': "
                    "[{'text': 'l', 'x': 13, 'y': 10, 'width': 2, 'height': 2}]}],"
                    " 'edges': [], 'layoutOptions': {'json.shapeCoords': 'ROOT'}}"),
              EndsWith("<l> 3 0 2 2 of a; "));
}

TEST_F(Diagrams, YedPlacesAnEdgesLabelFromWhereItLeavesItsSource) {
  const auto node = [](const std::string &id, const std::string &geometry, const std::string &more) {
    return "<node id='" + id + "'><data key='d'><y:ShapeNode><y:Geometry " + geometry + "/>" + more +
           "</y:ShapeNode></data>";
  };
  EXPECT_EQ(
      parts("<graphml><graph edgedefault='directed'>" +
            node("g", "x='0' y='0' width='40' height='40'",
                 "<y:NodeLabel x='0' y='0' width='40' height='4'>G</y:NodeLabel>") +
            "<graph>" +
            node("a", "x='10' y='10' width='20' height='20'",
                 "<y:NodeLabel visible='false' x='50' y='0' width='4' height='4'>no</y:NodeLabel>") +
            "</node></graph></node>" + node("b", "x='10' y='90' width='20' height='20'", "") +
            "</node><edge source='a' target='b'><data key='e'><y:PolyLineEdge><y:Path/>"
            "<y:EdgeLabel x='2' y='20' width='8' "
            "height='4'>e<y:LabelModel/>\n</y:EdgeLabel></y:PolyLineEdge></data></edge></graph></graphml>"),
      "a in g; b; a>b; [g] 20 20 40 40; <G> 20 2 40 4 of g; <e> 26 52 8 4 of a>b; ");
  EXPECT_FALSE(is_undirected());
}

TEST_F(Diagrams, AnEdgeMayEndOnAClusterWithNoName) {
  EXPECT_EQ(parts("{'_subgraph_cnt': 1, 'objects': [{'_gvid': 0, 'nodes': [1]}, {'_gvid': 1, 'name': 'a', "
                  "'pos': '2,9'}], 'edges': [{'tail': 1, 'head': 0}]}")
                .substr(0, 5),
            "error");
  EXPECT_THAT(legible_layout_error(layout()), HasSubstr("node \"0\" has no position"));
}

TEST_F(Diagrams, OtherJsonHasTheGroupsThatHaveABox) {
  EXPECT_EQ(parts("{'nodes': [{'v': 'g', 'value': {'x': 5, 'y': 5, 'width': 10, 'height': 10}}, {'v': 'a', "
                  "'parent': 'g', 'value': {'x': 5, 'y': 5}},"
                  " {'v': 'b', 'value': {'x': 50, 'y': 5}}], 'edges': [{'v': 'a', 'w': 'b', 'value': "
                  "{'label': 'e', 'x': 25, 'y': 9, 'width': 4, 'height': 2}}]}"),
            "a in g; b; a>b; [g] 5 5 10 10; <e> 25 9 4 2 of a>b; ");
  EXPECT_EQ(
      parts(
          "{'nodes': [{'id': 'o', 'type': 'group', 'label': 'O', 'x': 0, 'y': 0, 'width': 50, 'height': 50},"
          " {'id': 'i', 'type': 'group', 'x': 0, 'y': 0, 'width': 20, 'height': 20},"
          " {'id': 'a', 'type': 'text', 'text': 'A', 'x': 12, 'y': 12, 'width': 10, 'height': 10}]}"),
      "a in i; [o] 25 25 50 50; [i] 10 10 20 20 in o; ");
  EXPECT_THAT(notes(), HasSubstr("1 label is left out"));
  EXPECT_EQ(parts("{'elements': [{'data': {'id': 'g'}, 'position': {'x': 0, 'y': 0}}, {'data': {'id': 'a', "
                  "'parent': 'g'}, 'position': {'x': 40, 'y': 0}}],"
                  " 'style': [{'selector': 'node', 'style': {'width': 3}}]}"),
            "a; ");
  EXPECT_THAT(notes(), HasSubstr("1 group node is left out"));
}

TEST_F(Diagrams, AnEdgeThatRunsToTheCentreOfAGroupGetsANote) {
  const auto notes_of = [&](const std::string &route) {
    parts(
        "{'children': [{'id': 'g', 'x': 0, 'y': 0, 'width': 20, 'height': 20, 'children': [{'id': 'a', 'x': "
        "12, "
        "'y': 8, 'width': 4, 'height': 4}]}, {'id': 'b', 'x': 48, 'y': 8, 'width': 4, 'height': 4}], "
        "'edges': [{'sources': ['b'], 'targets': ['g']" +
        route + "}]}");
    return notes();
  };
  const std::string start = ", 'sections': [{'startPoint': {'x': 48, 'y': 10}, 'endPoint': {'y': 10, 'x': ";
  EXPECT_THAT(notes_of(""), HasSubstr("1 edge is scored as far as the centre of a group"));
  EXPECT_THAT(notes_of(start + "10}}]"), HasSubstr("centre of a group"));
  EXPECT_EQ(notes_of(start + "20}}]"), "");
}

TEST_F(Diagrams, WithoutTheFlagThereAreNone) {
  set("as-drawn", nullptr);
  EXPECT_EQ(parts("digraph { subgraph cluster { bb='0,0,9,9'; a [pos='1,1'] } b [pos='5,1']; a -> b "
                  "[label=x, lp='3,3', dir=back] }"),
            "a; b; a>b; ");
  EXPECT_EQ(legible_layout_traits(layout()), 0U);
}

}  // namespace
