// Files from writers that no reader knows: lists under other keys, keys that are not read, and options that
// do not apply.
#include "read/reading.hpp"

using testing::HasSubstr;
using testing::StartsWith;

namespace {

class Strangers : public Reading {
 protected:
  // The text may say NODES and EDGES, and use ' for ".
  static std::string json(const std::string &text) {
    const std::string nodes = "[{'id': 'a', 'x': 0, 'y': 1}, {'id': 'b', 'x': 2, 'y': 3}]";
    return replaced(replaced(replaced(text, "NODES", nodes), "EDGES", "[{'source': 'a', 'target': 'b'}]"),
                    "'", "\"");
  }

  std::string notes_of(const std::string &text) const {
    EXPECT_THAT(read(text), testing::Not(StartsWith("error"))) << text;
    return notes();
  }

  std::string notes_with_node(const std::string &members) const {
    return notes_of(json("{'nodes': [{'id': 'a', 'x': 0, 'y': 1, " + members +
                         "}, {'id': 'b', 'x': 2, 'y': 3}], 'links': EDGES}"));
  }

  // The edge comes among many that the fast path takes.
  std::string notes_with_edge(const std::string &key, const std::string &value) const {
    const std::string start = "{'source': 'a', 'target': 'b', '" + key + "': ";
    const std::string usual = repeated(start + "1}, ", 40);
    return notes_of(
        json("{'nodes': NODES, 'links': [" + usual + start + value + "}, " + usual + start + "1}]}"));
  }
};

constexpr const char *PAIR = "a 0 1, b 2 3, a-b";

TEST_F(Strangers, ListsAreFoundUnderAnyKey) {
  for (const size_t window : {0, 16})
    for (const char *text :
         {"{'version': 1, 'content': {'nodes': NODES, 'edges': EDGES}}", "{'points': NODES, 'arcs': EDGES}",
          "{'w': {'nodes': NODES, 'connections': EDGES, 'tags': [{'a': 1}]}}",
          "{'a': {'b': [{'c': {'things': NODES, 'wires': EDGES}}]}}",
          "{'data': {'nodes': NODES, 'links': EDGES}, 'edges': {'type': 'line'}}",
          "{'nodes': {'shape': 'dot'}, 'data': {'nodes': NODES, 'links': EDGES}}",
          "{'w': {'nodes': NODES, 'notes': [{'x': 9, 'y': 9}], 'links': EDGES, 'pan': {'x': 1, 'y': 1}}}",
          "{'cells': [{'id': 'a', 'x': 0, 'y': 1}, {'source': 'a', 'target': 'b'}, {'id': 'b', 'x': 2, 'y': "
          "3}]}",
          "{'option': {'series': [{'type': 'graph', 'data': NODES, 'links': [{'source': 0, 'target': "
          "1}]}]}}"}) {
      layout()->input.window_size = window;
      EXPECT_EQ(read(json(text)), PAIR) << text;
      EXPECT_EQ(notes(), "") << text;
    }
  EXPECT_THAT(read_as(), HasSubstr("the graph in \"option.series.0\""));
}

TEST_F(Strangers, AGzipFileIsSearchedToo) {
  const std::string path = files.write("long.json", json("{'pad': '" + std::string(3 << 20, 'x') +
                                                         "', 'w': {'nodes': NODES, 'links': EDGES}}"));
  ASSERT_EQ(std::system(("gzip " + path).c_str()), 0);
  EXPECT_EQ(described(legible_layout_read(layout(), (path + ".gz").c_str())), PAIR);
}

TEST_F(Strangers, SeveralListsAreRefusedByName) {
  for (const auto &[text, message] :
       {std::pair{"{'a': {'nodes': NODES, 'links': EDGES}, 'b': [{'nodes': NODES, 'links': EDGES}]}",
                  "2 graphs, in 'a', 'b.0'"},
        {"{'nodes': NODES, 'roads': EDGES, 'rails': EDGES}", "lists of edges, 'roads', 'rails'"},
        {"{'nodes': NODES, 'connections': EDGES}", "if 'connections' has the edges"},
        {"{'towns': NODES, 'ports2': NODES, 'links': EDGES}", "lists of nodes, 'towns', 'ports2'"},
        {"{'a': {'nodes': NODES}, 'b': {'edges': EDGES}}",
         "nodes are in 'a.nodes' and the edges in 'b.edges'"},
        {"{'nodes': [{'id': 'a'}, {'id': 'b'}], 'edges': EDGES, 'layouts': {'nodes': NODES}}",
         "'layouts.nodes' has positions"},
        {"{'nodes': {'id': ['a', 'b'], 'x': [0, 1]}, 'edges': EDGES}", "'id' is a column"},
        {"{'nodes': {'x': [0, 1], 'y': [2, 3]}, 'edges': {'from': [0, 1], 'to': [1, 0]}}",
         "'from' is a column"},
        {"{'w': {'nodes': NODES, 'links': EDGES}} 7", "more text"},
        {"{'w': {'size': [1, 2]}}", "no list called 'nodes'"}})
    EXPECT_THAT(read(json(text)), HasSubstr(json(message))) << text;
}

TEST_F(Strangers, EndsMayBeTheNamesOfNodesThatHaveIds) {
  const std::string text =
      "{'nodes': [{'id': 'k1', 'name': 'a', 'x': 0, 'y': 1}, {'id': 'k2', 'name': 'NAME', 'x': 2, 'y': 3}], "
      "'links': EDGES}";
  EXPECT_EQ(read(json(replaced(text, "NAME", "b"))), "k1 0 1, k2 2 3, k1-k2");
  EXPECT_THAT(read_as(), HasSubstr("ends are labels"));
  EXPECT_THAT(read(json(replaced(text, "NAME", "a"))), StartsWith("error"));
}

TEST_F(Strangers, KeysThatMoveNodesAreDoubted) {
  EXPECT_THAT(notes_with_node("'fx': 5, 'fy': 1"), HasSubstr("\"fx\" is not understood"));
  EXPECT_THAT(notes_with_node("'dx': 5, 'dy': 9, 'value': 2"), HasSubstr("\"dx\" is not understood"));
  EXPECT_THAT(notes_with_node("'width': 4, 'height': 2, 'attrs': {'body': {}}"),
              HasSubstr("give --anchor corner"));
  for (const char *members :
       {"'fx': 0, 'fy': 1", "'fx': null", "'dx': 0.1, 'dy': 0.2", "'attrs': {'a': 1}", "'color': 'none'"})
    EXPECT_EQ(notes_with_node(members), "") << members;
  set("anchor", "centre");
  EXPECT_EQ(notes_with_node("'width': 4, 'height': 2, 'attrs': {'body': {}}"), "");
}

TEST_F(Strangers, SettingsOfAChartAreDoubted) {
  const auto chart = [&](const std::string &outer, const std::string &inner) {
    return notes_of(
        json("{" + outer + "'series': [{" + inner + "'type': 'graph', 'data': NODES, 'links': EDGES}]}"));
  };
  EXPECT_THAT(chart("", "'layout': 'circular', "), HasSubstr("\"layout\""));
  EXPECT_THAT(chart("", "'lineStyle': {'opacity': 0}, "), HasSubstr("\"opacity\""));
  EXPECT_THAT(chart("'legend': [{'selected': {'k': false}}], ", ""), HasSubstr("\"legend\""));
  EXPECT_EQ(chart("'legend': {'selected': {'k': true}}, ", "'layout': 'none', "), "");
  EXPECT_EQ(notes_of(json("{'graph': {'layout': 'force'}, 'nodes': NODES, 'links': EDGES}")), "");
}

TEST_F(Strangers, EdgesThatPaintNothingAreDoubted) {
  for (const char *colour : {"'transparent'", "'rgba(9, 9, 9, 0)'", "'#11223300'", "{'color': 'none'}"})
    EXPECT_THAT(notes_with_edge("color", colour), HasSubstr("may hide")) << colour;
  for (const char *colour : {"'rgb(9, 9, 0)'", "'rgba(0, 0, 0, 0.5)'", "'#112200'", "0"})
    EXPECT_EQ(notes_with_edge("color", colour), "") << colour;
  EXPECT_THAT(notes_with_edge("width", "0.0"), HasSubstr("may hide"));
  EXPECT_EQ(notes_with_edge("width", "0.5"), "");
  const std::string dot = "graph { a [pos=\"0,1\"]; b [pos=\"2,3\"]; ";
  for (const char *rest :
       {"a -- b [penwidth=0] }", "edge [color=invis]; a -- b }", "layerselect=top; a -- b }"})
    EXPECT_THAT(notes_of(dot + rest), HasSubstr("may hide")) << rest;
  EXPECT_THAT(
      notes_of("<gexf><graph><nodes><node id='a'><position x='0' y='1'/></node><node id='b'><position x='2' "
               "y='3'/></node></nodes><edges><edge source='a' target='b'><color r='1' g='1' b='1' "
               "a='0'/></edge></edges></graph></gexf>"),
      HasSubstr("may hide"));
}

TEST_F(Strangers, RoundingDoesNotBendAShortSpline) {
  const std::string dot = "graph { a [pos=\"739,686\"]; b [pos=\"740,686\"]; a -- b [pos=\"739.24,686.28 ";
  EXPECT_EQ(notes_of(dot + "739.27,686.28 739.3,686.27 739.31,686.27\"] }"), "");
  EXPECT_THAT(notes_of(dot + "739.27,687 739.3,687 739.31,686.27\"] }"), HasSubstr("with bends"));
}

TEST_F(Strangers, EveryFormatWithSizesObeysTheAnchor) {
  const std::string yed =
      "<graphml><graph><node id='a'><data><ShapeNode><Geometry x='0' y='1' width='72' "
      "height='144'/></ShapeNode></data></node></graph></graphml>";
  for (const auto &[anchor, place] : {std::pair{"corner", "a 36 73,"}, {"centre", "a 0 1,"}}) {
    set("anchor", anchor);
    for (const std::string &text :
         {yed, json("{'nodes': [{'id': 'a', 'x': 0, 'y': 1, 'width': 72, 'height': 144}], 'links': []}"),
          std::string("graph { a [pos=\"0,1\", width=1, height=2] }"),
          std::string("graph [ node [ id 1 label \"a\" graphics [ x 0 y 1 w 72 h 144 ] ] ]"),
          std::string("<graphml><graph><node id='a'><data key='x'>0</data><data key='y'>1</data><data "
                      "key='width'>72</data><data key='height'>144</data></node></graph></graphml>")})
      EXPECT_EQ(read(text), place) << text;
    EXPECT_THAT(read("a a\n", "id,x,y,width,height\na,0,1,72,144\n"), StartsWith(place));
  }
  set("anchor", "corner");
  EXPECT_THAT(read("a a\n", "id,x,y,radius\na,0,1,2\n"), StartsWith("a 2 3,"));
  read("a b\n", "id,x,y\na,0,1\nb,2,3\n");
  EXPECT_THAT(notes(), HasSubstr("2 nodes with no width or height"));
}

TEST_F(Strangers, AnOptionThatDoesNotApplyGetsANote) {
  for (const auto &[option, value] : {std::pair{"id-column", "id"},
                                      {"size-column", "x"},
                                      {"source-column", "source"},
                                      {"target-column", "target"},
                                      {"header", "both"},
                                      {"edge-format", "list"},
                                      {"ends", "id"}}) {
    set(option, value);
    EXPECT_THAT(notes_of("graph { a [pos=\"0,1\"]; b [pos=\"2,3\"]; a -- b }"),
                StartsWith(std::string("--") + option + " is ignored"));
    EXPECT_EQ(read("source,target\na,b\n", "id,x,y\na,0,1\nb,2,3\n"), PAIR);
    EXPECT_EQ(notes(), "") << option;
    set(option, nullptr);
  }
  set("input-format", "json");
  set("curve-tolerance", "1");
  set("x-column", "east");
  read("a b\n", json("NODES"));
  for (const char *part :
       {"--input-format is ignored", "--curve-tolerance is ignored", "no node has the position"})
    EXPECT_THAT(notes(), HasSubstr(part));
  legible_layout_randomize(layout(), 1);
  EXPECT_THAT(notes(), HasSubstr("--x-column is ignored"));
}

}  // namespace
