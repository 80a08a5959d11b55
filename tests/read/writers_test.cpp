// What particular writers mean, what is refused by name, and what is noticed though it is not understood.
#include "read/reading.hpp"

using testing::AllOf;
using testing::EndsWith;
using testing::StartsWith;

namespace {

class Writers : public Reading {
 protected:
  // Single quotes stand for double ones.
  std::string parse(const std::string &text) const { return read(replaced(text, "'", "\"")); }

  bool passes_strictly(const std::string &text) const {
    set("strict", "yes");
    const bool passes = parse(text).rfind("error", 0) != 0;
    set("strict", nullptr);
    return passes;
  }

  std::string sizes() const {
    std::ostringstream all;
    const double *size = legible_layout_sizes(layout());
    for (size_t i = 0; size && i < legible_layout_node_count(layout()); i++)
      all << size[2 * i] << "x" << size[2 * i + 1] << (legible_layout_boxes(layout())[i] ? " box;" : ";");
    return all.str();
  }

  std::string points() const {
    std::ostringstream all;
    const size_t *starts = legible_layout_route_starts(layout());
    for (size_t i = 0; starts && i < 2 * starts[legible_layout_edge_count(layout())]; i++)
      all << (i % 2 ? "," : i ? " " : "") << legible_layout_route_points(layout())[i];
    return all.str();
  }
};

// Nodes a, b and c, and edges a-b and b-c. The last of each gets more members.
std::string path(const std::string &node, const std::string &edge, const std::string &top = "",
                 const std::string &list = "edges") {
  return "{" + top +
         "'nodes': [{'id': 'a', 'x': 0, 'y': 0}, {'id': 'b', 'x': 90, 'y': 0}, {'id': 'c', 'x': 90, 'y': 60" +
         node + "}], '" + list + "': [{'source': 'a', 'target': 'b'}, {'source': 'b', 'target': 'c'" + edge +
         "}]}";
}

const char *const WHOLE = "a 0 0, b 90 0, c 90 60, a-b b-c",
                  *const WITHOUT_EDGE = "a 0 0, b 90 0, c 90 60, a-b",
                  *const WITHOUT_NODE = "a 0 0, b 90 0, a-b";

TEST_F(Writers, HiddenHidesForVisAndSigmaButNotForNetworkXOrD3) {
  EXPECT_EQ(parse(path("", ", 'hidden': true")), WITHOUT_EDGE);
  EXPECT_EQ(parse(path(", 'attributes': {'hidden': true}", "")), WITHOUT_NODE);
  EXPECT_TRUE(passes_strictly(path(", 'hidden': true", ", 'hidden': false")));
  for (const std::string &text :
       {path(", 'hidden': true", "", "'multigraph': false, "), path("", ", 'hidden': true", "", "links")}) {
    EXPECT_EQ(parse(text), WHOLE);
    EXPECT_FALSE(passes_strictly(text));
  }
}

std::string cytoscape(const std::string &rules, const std::string &own = "") {
  return "{'elements': [{'data': {'id': 'a'}, 'position': {'x': 0, 'y': 0}}, {'data': {'id': 'b'}, "
         "'position': {'x': 90, 'y': 0}},"
         "{'data': {'id': 'c'}, 'position': {'x': 90, 'y': 60}, 'classes': 'one two'" +
         own +
         "}, {'data': {'source': 'a', 'target': 'b'}},"
         "{'data': {'id': 'e', 'source': 'b', 'target': 'c'}, 'classes': ['three']}], 'style': [" +
         rules + "]}";
}

std::string rule(const std::string &selector, const std::string &members) {
  return "{'selector': '" + selector + "', 'style': {" + members + "}}";
}

TEST_F(Writers, CytoscapeJsHidesByStyle) {
  const std::string none = "'display': 'none'";
  EXPECT_EQ(parse(cytoscape(rule(".two", none))), WITHOUT_NODE);
  EXPECT_EQ(parse(cytoscape("", ", 'style': {" + none + "}")), WITHOUT_NODE);
  EXPECT_EQ(parse(cytoscape(rule("node.three, #e", "'opacity': 0"))), WITHOUT_EDGE);
  EXPECT_EQ(parse(cytoscape(rule("#c", "'visibility': 'hidden'"))), WHOLE) << "its edge is still drawn";
  EXPECT_EQ(parse(cytoscape(rule(".one", none) + ", " + rule("node", "'display': 'element'"))), WHOLE);
  EXPECT_TRUE(
      passes_strictly(cytoscape(rule(".unused", none) + ", " + rule("node[degree > 1]", "'color': 'red'"))));
  EXPECT_FALSE(passes_strictly(cytoscape(rule("node[degree > 1]", none))));
}

TEST_F(Writers, CytoscapeJsMayShowWhatItHid) {
  const std::string hides = rule(".one", "'display': 'none'"), shows = "'display': 'element'";
  EXPECT_EQ(parse(cytoscape(hides, ", 'style': {" + shows + "}")), WHOLE);
  EXPECT_FALSE(passes_strictly(cytoscape(hides + ", " + rule(".one.two", shows))));
  EXPECT_TRUE(passes_strictly(cytoscape(rule(".one.two", shows))));
  EXPECT_TRUE(passes_strictly(cytoscape(rule("edge", "'opacity': 'mapData(weight, 0, 1, 0.2, 1)'"))));
  EXPECT_FALSE(passes_strictly(cytoscape(rule("edge", "'opacity': 'mapData(weight, 0, 1, 0, 1)'"))));
  EXPECT_EQ(parse(replaced(cytoscape(hides), "'style': [", "'stylesheet': [")), WITHOUT_NODE);
}

TEST_F(Writers, SettingsForAllElementsAreNoticed) {
  for (const char *top :
       {"'options': {'groups': {'g': {'hidden': true}}}, ", "'options': {'edges': {'hidden': true}}, ",
        "'combos': [{'id': 'g', 'collapsed': true}], ", "'style': '.one { display: none; }', "})
    EXPECT_FALSE(passes_strictly(path("", "", top))) << top;
  const std::string sized =
      path("", "", "'defaultNode': {'size': 40}, 'options': {'edges': {'hidden': false}}, ");
  EXPECT_TRUE(passes_strictly(sized));
  set("as-drawn", "yes");
  EXPECT_FALSE(passes_strictly(sized));
}

TEST_F(Writers, ListsInsideDataGiveWayToOthers) {
  for (const char *top :
       {"'data': {'links': ['a.html', {'href': 'b.html'}]}, ", "'data': {'nodes': {'count': 4}}, ",
        "'data': {'nodes': [{'id': 'z'}], 'edges': [{'source': 'z', 'target': 'y'}]}, "}) {
    EXPECT_EQ(parse(path("", "", top)), WHOLE) << top;
    EXPECT_EQ(notes(), "") << top;
  }
  EXPECT_EQ(parse("{'data': " + path("", "") + "}"), WHOLE);
  EXPECT_FALSE(passes_strictly("{'data': " + path("", "}, {'begin': 'a', 'stop': 'c'") + "}"));
  EXPECT_EQ(parse(path(", 'pos': [90, 60], 'flags': 0, 'order': 2", "")), WHOLE) << "this is not LiteGraph";
}

TEST_F(Writers, GephiLeavesTheIdsOfGmlUnquoted) {
  EXPECT_EQ(
      parse("graph [ Creator 'Gephi'\nnode [\nid New York City\nx 0 y 0 ]\nnode [\nid New Delhi \nx 1 y 1 ]\n"
            "edge [\nsource New York City\ntarget New Delhi\n] ]"),
      "New York City 0 0, New Delhi 1 1, New Delhi-New York City");
}

TEST_F(Writers, CytoscapeJsSizesAndCurves) {
  set("as-drawn", "yes");
  const std::string sized =
      cytoscape(rule("node", "'width': '20px'") + ", " + rule(".one", "'height': 8, 'shape': 'rectangle'") +
                ", " + rule("edge", "'width': 3, 'curve-style': 'bezier'"));
  EXPECT_TRUE(passes_strictly(sized)) << "bezier bends only parallel edges";
  EXPECT_EQ(sizes(), "20x30;20x30;20x8 box;");
  parse(cytoscape(rule("node", "'width': 20"), ", 'style': {'width': 50}"));
  EXPECT_EQ(sizes(), "20x30;20x30;50x30;");
  parse(cytoscape(rule("node", "'shape': 'rectangle'") + ", " + rule(".one", "'padding': '5px'")));
  EXPECT_EQ(sizes(), "30x30 box;30x30 box;40x40 box;");
  parse(cytoscape(rule("node", "'width': 'data(weight)'") + ", " + rule(".three", "'curve-style': 'taxi'")));
  EXPECT_THAT(notes(), AllOf(HasSubstr("a size"), HasSubstr("1 edge scored straight")));
}

TEST_F(Writers, CxAndCx2FollowTheirVisualProperties) {
  const auto cx = [](const std::string &rules) {
    return "[{'cyVisualProperties': [" + rules +
           "]}, {'nodes': [{'@id': 1}, {'@id': 2}, {'@id': 3}]}, {'edges': [{'@id': 3, 's': 1, 't': 2}, "
           "{'@id': 4, 's': 2, 't': 3}]}, {'cartesianLayout': [{'node': 1, 'x': 0, 'y': 0}, {'node': 2, 'x': "
           "90, 'y': 0}, {'node': 3, 'x': 90, 'y': 60}]}]";
  };
  set("as-drawn", "yes");
  EXPECT_EQ(parse(cx("{'properties_of': 'nodes', 'applies_to': 3, 'properties': {'NODE_VISIBLE': 'false'}}")),
            "1 0 0, 2 90 0, 1-2");
  parse(
      cx("{'properties_of': 'nodes', 'applies_to': 2, 'properties': {'NODE_SIZE': '9'}}, {'properties_of': "
         "'nodes:default', 'properties': "
         "{'NODE_SIZE': '5', 'NODE_WIDTH': '7', 'NODE_SHAPE': 'ELLIPSE'}, 'dependencies': {'nodeSizeLocked': "
         "'true'}}, "
         "{'properties_of': 'edges', 'applies_to': 4, 'properties': {'EDGE_BEND': '0.6,0.8,0.5'}}"));
  EXPECT_EQ(sizes(), "5x5;9x9;5x5;");
  EXPECT_THAT(notes(), StartsWith("1 edge scored straight"));
  EXPECT_FALSE(passes_strictly(
      cx("{'properties_of': 'edges:default', 'mappings': {'EDGE_VISIBLE': {'type': 'DISCRETE'}}}")));
  EXPECT_EQ(parse("[{'CXVersion': '2.0'}, {'nodes': [{'id': 0, 'x': 0, 'y': 0}, {'id': 1, 'x': 90, 'y': "
                  "0}]}, {'edges': [{'id': 0, 's': 0, 't': 1}]}, "
                  "{'visualProperties': [{'default': {'node': {'NODE_WIDTH': 7, 'NODE_HEIGHT': 5, "
                  "'NODE_SHAPE': 'rectangle'}}}]}, "
                  "{'edgeBypasses': [{'id': 0, 'v': {'EDGE_VISIBILITY': 'none'}}]}]"),
            "0 0 0, 1 90 0,");
  EXPECT_EQ(sizes(), "7x5 box;7x5 box;");
}

TEST_F(Writers, SizesOfG6AndGephi) {
  parse(path(", 'size': 40", "", "'combos': [], "));
  EXPECT_EQ(legible_layout_radii(layout())[2], 20);
  parse(path(", 'size': 40", ""));
  EXPECT_EQ(legible_layout_radii(layout())[2], 40);
  parse("graph [ Creator 'Gephi' node [ id 0 graphics [ x 0 y 0 w 10 h 10 ] ] ]");
  EXPECT_EQ(legible_layout_radii(layout())[0], 10);
  EXPECT_EQ(read_as(), "GML from Gephi");
}

TEST_F(Writers, ElksFramesAreTried) {
  const auto nested = [](int x, int y, const std::string &start, const std::string &end) {
    const std::string at = "'y': " + std::to_string(y) + ", 'width': 20, 'height': 20, 'x': ";
    return "{'children': [{'id': 'g', 'x': 200, 'y': 100, 'width': 100, 'height': 40, 'children': [{'id': "
           "'a', " +
           at + std::to_string(x) + "}, {'id': 'b', " + at + std::to_string(x + 60) +
           "}]}], 'edges': [{'sources': ['a'], 'targets': ['b'], 'sections': [{'startPoint': " + start +
           ", 'endPoint': " + end + "}]}]}";
  };
  set("as-drawn", "yes");
  for (const std::string &text :
       {nested(10, 10, "[30, 20]", "[70, 20]"), nested(10, 10, "[230, 120]", "[270, 120]"),
        nested(210, 110, "[230, 120]", "[270, 120]")}) {
    EXPECT_EQ(parse(text), "a 220 120, b 280 120, a-b");
    EXPECT_EQ(points(), "230,120 270,120");
    EXPECT_TRUE(passes_strictly(text));
  }
  parse(nested(500, 10, "[0, 0]", "[9, 9]"));
  EXPECT_THAT(notes(), AllOf(HasSubstr("2 nodes outside"), HasSubstr("1 route ends far")));
}

TEST_F(Writers, AFlowInsideData) {
  EXPECT_EQ(parse("{'data': {'nodes': [{'id': 'a', 'position': {'x': 1, 'y': 2}, 'width': 4, 'height': 4}], "
                  "'edges': [], 'viewport': {}}}"),
            "a 3 4,");
  EXPECT_EQ(read_as(), "JSON from React Flow, positions are top left corners");
}

TEST_F(Writers, PositionsAsJson) {
  for (const char *nodes : {"{'1': [3, 4], '0': [1, 2]}", "{'1': {'x': 3, 'y': 4}, '0': {'x': 1, 'y': 2}}",
                            "[{'id': 1, 'x': 3, 'y': 4}, {'id': 0, 'x': 1, 'y': 2}]"})
    EXPECT_EQ(read("0 1\n", replaced(nodes, "'", "\"")), "1 3 4, 0 1 2, 0-1") << nodes;
  EXPECT_EQ(read("1 2\n", "[[1, 2], [3, 4]]"), "1 1 2, 2 3 4, 1-2");
  EXPECT_THAT(read("a b\n", replaced(path("", ""), "'", "\"")), HasSubstr("a 0 0, b 90 0, c 90 60, a-b"));
}

std::string yed_node(const std::string &id, int x, const std::string &attributes = "",
                     const std::string &inside = "") {
  return "<node id='" + id + "' " + attributes + "><data key='g'><y:Geometry x='" + std::to_string(x) +
         "' y='0' width='2' height='2'/></data>" + inside + "</node>";
}

TEST_F(Writers, AClosedFolderStandsForWhatItHolds) {
  const std::string inner =
      yed_node("g", 50, "yfiles.foldertype='group'", "<graph>" + yed_node("b", 60) + "</graph>") +
      yed_node("c", 70);
  const std::string text = "<graphml><graph>" + yed_node("a", 0) +
                           yed_node("f", 10, "yfiles.foldertype='folder'",
                                    "<graph>" + inner + "<edge source='b' target='c'/></graph>") +
                           yed_node("lone", 20, "yfiles.foldertype='folder'") +
                           "<edge source='a' target='b'/></graph></graphml>";
  EXPECT_EQ(parse(text), "a 1 1, f 11 1, lone 21 1, a-f");
  EXPECT_EQ(notes(), "3 invisible nodes are left out\n1 invisible edge is left out\n");
  EXPECT_TRUE(passes_strictly(text));
}

TEST_F(Writers, PortsOfYedLive) {
  set("as-drawn", "yes");
  const auto with_port = [](const std::string &place) {
    return "<graphml><key id='g' for='node' attr.name='NodeGeometry'/><key id='p' for='port' "
           "attr.name='PortLocationParameter'><default>"
           "<y:GraphMLReference ResourceKey='1'/></default></key><data "
           "key='s'><y:SharedData><y:FreeNodePortLocationModelParameter x:Key='1' Ratio='0,0.5'/>"
           "</y:SharedData></data><graph><node id='a'><data key='g'><y:RectD X='0' Y='0' Width='40' "
           "Height='20'/></data><port name='p'><data key='p'>" +
           place +
           "</data></port></node><node id='b'><data key='g'><y:RectD X='100' Y='0' Width='40' "
           "Height='20'/></data><port name='p'/></node>"
           "<edge source='a' target='b' sourceport='p' targetport='p'><data key='v'><y:ViewState><y:Bend "
           "Location='7,7'/></y:ViewState></data></edge></graph></graphml>";
  };
  for (const auto &[place, start] :
       {std::pair{"<y:FreeNodePortLocationModelParameter Ratio='1,0.25' Offset='2,0'/>", "42,5"},
        {"<x:Static Member='y:FreeNodePortLocationModel.NodeBottomAnchored'/>", "20,20"},
        {"<y:GraphMLReference ResourceKey='1'/>", "0,10"}}) {
    EXPECT_TRUE(passes_strictly(with_port(place)));
    EXPECT_EQ(points(), std::string(start) + " 100,10");
  }
  EXPECT_FALSE(passes_strictly(with_port("<y:SomeOtherParameter/>")));
}

TEST_F(Writers, BendsAloneFromOgdfAndCytoscape) {
  set("as-drawn", "yes");
  const std::string nodes =
      "digraph { a [width=20, height=10, shape=rect, pos='0,0']; b [width=20, height=10, pos='90,60']; a -> "
      "b ";
  EXPECT_TRUE(passes_strictly(nodes + "[pos='0,30 90,30 '] }"));
  EXPECT_EQ(sizes() + points(), "20x10 box;20x10;0,0 0,30 90,30 90,60");
  parse(nodes + "}");
  EXPECT_THAT(notes(), HasSubstr("inches"));
  parse(
      "Creator 'Cytoscape' graph [ node [ id 1 graphics [ x 0 y 0 ] ] node [ id 2 graphics [ x 90 y 60 ] ] "
      "edge [ source 1 target 2 graphics [ Line [ point [ x 90 y 30 ] point [ x 0 y 30 ] ] ] ] ]");
  EXPECT_EQ(points(), "0,0 0,30 90,30 90,60");
}

TEST_F(Writers, ColoursOfSeveralWordsInPlain) {
  set("as-drawn", "yes");
  EXPECT_EQ(parse("graph 1 2 2\nnode a 0 0 1 1 a filled, rounded circle 0.6 0.2 1.0 0.6 0.2 1.0\nnode b 2 0 "
                  "1 1 b solid box black 0 0 1\n"
                  "edge a b 2 0 0 2 0 solid 0.1 0.2 0.3\nedge a b 2 0 0 2 0 7 1 1 invis 0.1 0.2 0.3\nstop\n"),
            "a 0 0, b 144 0, a-b");
  EXPECT_EQ(sizes(), "72x72;72x72 box;");
}

TEST_F(Writers, OthersAreRefusedByName) {
  for (const auto &[text, name] :
       {std::pair<std::string, const char *>{"{'type': 'excalidraw', 'elements': []}", "Excalidraw"},
        {"{'elements': [{'id': 'a', 'x': 0, 'y': 0, 'versionNonce': 1}]}", "Excalidraw"},
        {"{'nodes': [{'id': 1, 'pos': [0, 0]}], 'links': [], 'last_link_id': 0}", "ComfyUI"},
        {"%% a flow\ngraph LR;\n a --> b", "Mermaid"},
        {"---\ntitle: t\n---\nstateDiagram-v2\n [*] --> a", "Mermaid"},
        {"<definitions xmlns='http://www.omg.org/spec/BPMN/20100524/MODEL'/>", "BPMN"},
        {"{'children': [{'id': 'a', 'width': 9, 'x': 0}, {'id': 'b', 'width': 9}]}", "ELK"},
        {"\xFD"
         "7zXZ",
         "xz"},
        {"BZh91AY&SYabc", "bzip2"},
        {"\x28\xB5\x2F\xFD", "zstd"},
        {"PAR1\x15\x04", "Parquet"}})
    EXPECT_THAT(parse(text), AllOf(StartsWith("error"), HasSubstr(name)));
  EXPECT_EQ(parse("graph LR { a [pos='1,2'] }"), "a 1 2,");
  for (const char *lgl : {"# a\nb\n", "# 1\n2 3\n# 2\n3 1\n"})
    EXPECT_THAT(read(lgl, "0 0\n"), HasSubstr("LGL"));
  EXPECT_THAT(read("# ring\n0 1\n# spokes\n0 2\n", "0 0\n1 1\n2 2\n"), EndsWith("0-1 0-2"));
}

TEST_F(Writers, KeysThatAreNotUnderstoodAreNoticedInEveryFormat) {
  const auto formats = [](const std::string &key, const std::string &value) {
    return std::vector<std::string>{
        path("", ", '" + key + "': '" + value + "'"),
        "graph { a [pos='0,0']; b [pos='9,9']; a -- b [" + key + "='" + value + "'] }",
        "graph [ node [ id 1 x 0 y 0 ] node [ id 2 x 9 y 9 ] edge [ source 1 target 2 " + key + " '" + value +
            "' ] ]",
        "<graphml><key id='k' for='edge' attr.name='" + key +
            "'/><graph><node id='a' x='0' y='0'/><node id='b' x='9' y='9'/>"
            "<edge source='a' target='b'><data key='k'>" +
            value + "</data></edge></graph></graphml>",
        "<gexf><graph><attributes class='edge'><attribute id='0' title='" + key +
            "'/></attributes><node id='a' x='0' y='0'/><node id='b' x='9' y='9'/>"
            "<edge source='a' target='b'><attvalue for='0' value='" +
            value + "'/></edge></graph></gexf>"};
  };
  for (const auto &[key, value, as_drawn, passes] : {std::tuple{"visible", "false", false, false},
                                                     {"visible", "true", false, true},
                                                     {"way_points", "1 2", true, false},
                                                     {"way_points", "1 2", false, true},
                                                     {"colour", "none", true, true}}) {
    set("as-drawn", as_drawn ? "yes" : nullptr);
    for (const std::string &text : formats(key, value)) EXPECT_EQ(passes_strictly(text), passes) << text;
    EXPECT_EQ(edge_notes(std::string("source,target,") + key + "\na,b," + value).empty(), passes) << key;
  }
}

TEST_F(Writers, AStrictReadFailsOnDoubtsAlone) {
  set("strict", "yes");
  EXPECT_THAT(parse("{'nodes': [{'x': 0, 'y': 0}, {'x': 1, 'y': 1}], 'edges': [[0, 0]]}"),
              AllOf(StartsWith("error"), HasSubstr("no edges")));
  EXPECT_EQ(read_as(), "");
  EXPECT_TRUE(passes_strictly(path(", 'z': 1", ", 'bends': [[5, 5]]")));
  EXPECT_NE(notes(), "");
}

}  // namespace
