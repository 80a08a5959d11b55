// Each fast path reads what its general parser does, wherever the windows and the pieces are cut.
#include <cmath>
#include <random>

#include "read/reading.hpp"

namespace {

class ShortWays : public Reading {
 protected:
  std::string pick(const std::vector<std::string> &usual, const std::vector<std::string> &rare) {
    return random() % odds ? usual[random() % usual.size()] : rare[random() % rare.size()];
  }

  // The bytes of the positions, the radii and the ends.
  std::string arrays() const {
    const size_t nodes = legible_layout_node_count(layout());
    if (nodes == 0) return "";
    return std::string(reinterpret_cast<const char *>(legible_layout_positions(layout())), 16 * nodes) +
           std::string(reinterpret_cast<const char *>(legible_layout_radii(layout())), 8 * nodes) +
           std::string(reinterpret_cast<const char *>(legible_layout_ends(layout())),
                       8 * legible_layout_edge_count(layout()));
  }

  template <class... Texts>
  void expect_the_same(const Texts &...texts) {
    layout()->input.no_short_ways = true;
    layout()->input.window_size = 0;
    const std::string wanted = read(texts...);
    const std::string wanted_notes = notes();
    const std::string wanted_arrays = arrays();
    successes += wanted.rfind("error", 0) != 0;
    layout()->input.no_short_ways = false;
    next_threads = next_threads % 64 + 1;
    for (const auto &[window, threads] : {std::pair<size_t, unsigned>{0, 1},
                                          {600 + random() % 200, 2},
                                          {4000 + random() % 9000, next_threads}}) {
      layout()->input.window_size = window;
      set("threads", std::to_string(threads).c_str());
      ASSERT_EQ(read(texts...), wanted) << window;
      ASSERT_EQ(notes(), wanted_notes) << window;
      ASSERT_TRUE(arrays() == wanted_arrays) << window;
    }
  }

  unsigned next_threads = 0;
  std::mt19937 random{1};
  unsigned odds = 1, successes = 0;
  static constexpr unsigned COUNT = 400;
};

TEST_F(ShortWays, JsonEqualsCjson) {
  for (int round = 0; round < 150; round++) {
    odds = 5U << round % 10;
    std::string nodes, links;
    for (unsigned i = 0; i < COUNT; i++) {
      const std::string id = std::to_string(i), other = std::to_string(random() % COUNT),
                        x = std::to_string(random() % 100000 * 0.37);
      nodes += (i ? pick({",", ", ", ",\n  "}, {" ,"}) : "") +
               "{'id': " + pick({id}, {"'" + id + "'", id + ".0"}) +
               ", 'x': " + pick({x, "-" + x, "3e-07"}, {"'" + x + "'", "1E3", "12345678901234567890123"}) +
               pick({"", ", 'group': 1"}, {", 'x': 5", ", 'label': '}, {'", ", 'label': 'a\\n'", ", 'z': 1",
                                           ", 'data': {'y': 1}", ", 'on': true", ", 'name': 'n'"}) +
               ", 'y': " + other + "}";
      links +=
          (i ? ", " : "") +
          pick({"{'source': " + id + ", 'target': " + other + ", 'weight': 2.5}",
                "[" + id + "," + other + "]"},
               {"{'target': '" + id + "', 'source': " + other + "}", "{'from': 1, 'to': 2}", "[1, 2, 3, [4]]",
                "{'source': 1, 'target': 2, 'bends': [[0, 0]]}", round % 7 ? "[0, 0]" : "[0 0]"});
    }
    expect_the_same(replaced("{'nodes': [" + nodes + "], 'links': [" + links + "]}", "'", "\""));
  }
  EXPECT_GT(successes, 100U);
}

TEST_F(ShortWays, PlainRowsEqualTheGeneralOnes) {
  for (int round = 0; round < 150; round++) {
    odds = 5U << round % 10;
    const std::string gap = std::array{",", " ", "\t"}[round % 3], prefix = round % 2 ? "" : "node";
    std::string nodes = "id x y\n", edges = "source target\n";
    for (unsigned i = 0; i < COUNT; i++) {
      const std::string id = prefix + std::to_string(i * 60000),
                        other = prefix + std::to_string(random() % COUNT * 60000),
                        x = std::to_string(random() % 100000 * 0.37);
      nodes += pick({id}, {"\"" + id + "\"", "\n" + id, "# a remark\n" + id}) + " " +
               pick({x, "-7", "1.234"}, {"+" + x, "1e3", "\"2\"", round % 7 ? "0" : "\"1,5\""}) + " " + x +
               "\n";
      edges +=
          id + " " + pick({other}, {other + " 0.5", "\"" + other + "\"", other + " \"x\ny 1 2\n\""}) + "\n";
    }
    expect_the_same(replaced(replaced(edges, " ", gap), "#" + gap, "# "),
                    replaced(replaced(nodes, " ", gap), "#" + gap, "# "));
  }
  EXPECT_GT(successes, 100U);
}

TEST_F(ShortWays, PlainStatementsEqualTheParsers) {
  for (int round = 0; round < 120; round++) {
    odds = 5U << round % 10;
    const std::string arrow = round % 2 ? " -> " : "--";
    const std::string prefix = std::array{"", "user", "a_long_name_of_a_node_"}[round % 3];
    std::string text = std::string(round % 5 ? "" : "strict ") + (round % 2 ? "digraph" : "graph") + " {\n";
    text += round % 4 ? "node [pos='0,0'];\n"
                      : "node [shape=box, width=2, pos='0,0']; edge [style=invis]; subgraph s {\n";
    for (unsigned i = 0; i < COUNT; i++) {
      const std::string id = prefix + std::to_string(random() % COUNT);
      const std::string other = prefix + std::to_string(random() % COUNT);
      const std::string x = std::to_string(random() % 1000 * 0.37);
      text += pick({id, "'" + id + "'"},
                   {id + ":n", "'a;b'", "'a\\'b'", "'" + id + "' + 'x'", "/* ; a -- b; */" + id}) +
              "\t[" +
              pick({"height=0.5,\n\t", "", "label='\\N;', ", "shape=circle ", "style=filled;"},
                   {"style=invis,", "x=3, y=4,", "width=1, width=2,", "hidden=true,", "label=<b;>,",
                    "shape=box, shape=oval,"}) +
              "pos='" +
              pick({x + "," + std::to_string(i), "-1,2e+02"},
                   {"1,2!", "1,2,3", "1, 2", round % 7 ? "0,0" : "a"}) +
              "']" + pick({";\n"}, {"\n", " [width=3];", ";\nnode [height=2];", "; // a -- b;\n"});
      text += id + arrow +
              pick({other}, {other + arrow + id, "{" + other + " z}", round % 11 ? "z" : "node"}) +
              pick({"", " [pos='0,0 1,1 2,2 3,3']", "[pos='e,9,9 0,0 1," + x + " 2,2 3,3', style=solid]",
                    "[weight=2]"},
                   {"[key=k]", "[style=invis]", "[penwidth=0]", "[pos='1,2 ']", "[pos='0,0 1,9\\\n 2,2 3,3']",
                    "[pos='']"}) +
              ";\n";
    }
    text += round % 4 ? "}" : "}" + arrow + "hub }";
    set("as-drawn", round % 13 ? nullptr : "yes");
    expect_the_same(replaced(text, "'", "\""));
  }
  EXPECT_GT(successes, 80U);
}

class XmlShortWays : public ShortWays {
 protected:
  // A fault is rare, and only in some rounds.
  std::string fault(int round, const std::vector<std::string> &kinds) {
    return round % 3 || random() % COUNT ? "" : kinds[random() % kinds.size()];
  }

  std::string id(unsigned node, int round) const { return (round % 2 ? "n" : "") + std::to_string(node); }

  std::string label(int round) {
    return pick({"", " label='a b'", " label=\"ü &amp; '\""},
                {" label='&#65;'", " label='a>b'", " label='a\tb'", " Label='x'", " label = ''"}) +
           fault(round, {" id='twice'", " label='&bad;'", " label='\x01'", " label='\xEF\xBF\xBE'",
                         "weight='1'", " type='<'"});
  }

  std::string between(int round) {
    return pick({"", "\n  "}, {"<!-- <edge source='0' target='1'/> -->", "<![CDATA[<node id='z'/>]]>",
                               "<?p <edge ?>", "text"}) +
           fault(round, {"</node>", "]]>", "&", "\f"});
  }

  std::string number() {
    return pick({std::to_string(random() % 100000 * 0.37), "-7"}, {"+1", " 2", "1E3", "&#49;"});
  }

  std::string edge_start(int round) {
    return "<edge source='" + id(random() % COUNT, round) + "' target=\"" + id(random() % COUNT, round) +
           "\"" + label(round);
  }
};

TEST_F(XmlShortWays, GexfEqualsExpats) {
  for (int round = 0; round < 120; round++) {
    odds = 5U << round % 10;
    std::string text = round % 17 ? "" : "<!DOCTYPE gexf [<!ATTLIST position z CDATA '1'>]>";
    text +=
        "<gexf><graph><attributes class='node'><attribute id='0' title='age'/><attribute id='1' "
        "title='hidden'/>"
        "</attributes><attributes class='edge'><attribute id='0' title='visible'/></attributes><nodes>";
    for (unsigned i = 0; i < COUNT; i++)
      text +=
          "<node id='" + id(i, round) + "'" + label(round) + pick({">"}, {" start='1'>", " x='1'>", " >"}) +
          pick({"", "<viz:size value='" + number() + "'/>", "<viz:color r='1' g='2' b='3'></viz:color>",
                "<attvalues>\n<attvalue for='0' value='a&lt;'/><attvalue for='1' value='no'/></attvalues>"},
               {"<attvalues><attvalue for='1' value='true'/></attvalues>",
                "<size value='1'/><size value='2'/>", "<spells/>"}) +
          "<viz:position x='" + number() + "' y='" + number() + "'" + pick({"", " z='0.0'"}, {" z='2'"}) +
          "/>" + fault(round, {"<position x='1' y='1'/>", "<viz:shape></shape>"}) + "</node>" +
          between(round);
    text += "</nodes><edges>";
    for (unsigned i = 0; i < COUNT; i++)
      text += edge_start(round) +
              pick({"/>", "><thickness value='2'/></edge>",
                    "><attvalues><attvalue for='0' value='1'/></attvalues></edge>"},
                   {"><color r='0' g='0' b='0' a='0'/></edge>",
                    "><attvalues><attvalue for='0' value='0'/></attvalues></edge>", "></edge >"}) +
              between(round);
    expect_the_same(text + "</edges></graph></gexf>" + (round % 19 ? "" : "<edge source='0' target='1'/>"));
  }
  EXPECT_GT(successes, 60U);
}

TEST_F(XmlShortWays, GraphmlEqualsExpats) {
  for (int round = 0; round < 120; round++) {
    odds = 5U << round % 10;
    std::string text =
        "<graphml><key id='a' attr.name='x'/><key id='b' attr.name='y'/><key id='v' attr.name='visible'/>"
        "<key id='w' attr.name='width'>" +
        std::string(round % 4 ? "" : "<default>3</default>") + "</key><graph>\n";
    for (unsigned i = 0; i < COUNT; i++) {
      text +=
          "<node id='" + id(i, round) + "'" + label(round) + ">\n<data key='a'>" + number() +
          "</data><data key='b'>" + number() + "</data>" +
          pick({"", "<data key='w'>2.5</data>", "<data key='name'>a &amp; b\n]</data>",
                "<data key='v'>true</data>", "<data key='u'/>"},
               {"<data key='a'>5</data>", "<data key='v'>false</data>", "<data key='pos'>1,2</data>",
                "<port name='p'/>", "<graph><node id='in" + id(i, round) + "' x='1' y='1'/></graph>",
                "<data key='u'><edge source='y' target='z'/></data>"}) +
          fault(round, {"<data key='u'>]]></data>", "<data key='a'>1,5</data>", "<data key='u'></node>"}) +
          "</node>" + between(round);
      text += edge_start(round) +
              pick({" />", "><data key='weight'>2</data></edge>"},
                   {"><data key='bends'>1 2</data></edge>", "><data key='color'>none</data></edge>"}) +
              between(round);
    }
    expect_the_same(text + "</graph></graphml>");
  }
  EXPECT_GT(successes, 60U);
}

// The fast path gives such a value as a text from outside the file. ASan sees any read past its end.
TEST_F(XmlShortWays, AReferenceIsNoNumber) {
  std::string gexf = "<gexf><graph><nodes>";
  std::string graphml = "<graphml><key id='a' attr.name='x'/><key id='b' attr.name='y'/><graph>";
  for (unsigned i = 0; i < COUNT; i++) {
    const std::string start = "<node id='" + std::to_string(i) + "'>";
    const std::string value = i + 1 < COUNT ? "1" : "1&amp;";
    gexf.append(start).append("<size value='").append(value).append("'/><position x='1' y='2'/></node>");
    graphml.append(start)
        .append("<data key='a'>")
        .append(value)
        .append("</data><data key='b'>2</data></node>");
  }
  expect_the_same(gexf + "</nodes></graph></gexf>");
  ASSERT_EQ(successes, 1U);
  EXPECT_TRUE(std::isnan(legible_layout_radii(layout())[COUNT - 1]));
  expect_the_same(graphml + "</graph></graphml>");
  EXPECT_THAT(read(graphml + "</graph></graphml>"), testing::HasSubstr("\"1&\" where a number should be"));
}

// Enough for the loops over all nodes and edges to have several runs, and for windows of the usual size.
TEST_F(ShortWays, LargeFilesAreReadAlikeOnAnyThreads) {
  enum { NODES = 70000, EDGES = 200000 };
  std::string dot = "digraph {\n";
  std::string nodes = "id,x,y\n";
  std::string edges = "source,target\n";
  for (unsigned i = 0; i < EDGES; i++) {
    const std::string u = "node_" + std::to_string(random() % NODES);
    const std::string v = "node_" + std::to_string(random() % NODES);
    const std::string position = std::to_string(random() % 1000) + "," + std::to_string(random() % 1000);
    dot += u + " -> " + v + ";\n";
    edges += u + "," + v + "\n";
    if (i >= NODES) continue;
    dot += "node_" + std::to_string(i) + " [pos=\"" + position + "\"];\n";
    nodes += "node_" + std::to_string(i) + "," + position + "\n";
  }
  const auto read_both = [&] {
    const std::string packed = files.write("packed", edges);
    EXPECT_EQ(std::system(("gzip -f " + packed).c_str()), 0);
    EXPECT_EQ(legible_layout_read_edges(layout(), (packed + ".gz").c_str()), LEGIBLE_OK);
    EXPECT_EQ(legible_layout_read_nodes(layout(), files.write("nodes", nodes).c_str()), LEGIBLE_OK);
    const std::string tables = arrays();
    EXPECT_EQ(legible_layout_read(layout(), files.write("dot", dot + "}").c_str()), LEGIBLE_OK);
    return tables + arrays();
  };
  layout()->input.no_short_ways = true;
  set("threads", "1");
  const std::string wanted = read_both();
  layout()->input.no_short_ways = false;
  for (const char *threads : {"2", "5", "64"}) {
    set("threads", threads);
    EXPECT_TRUE(read_both() == wanted) << threads;
  }
}

}  // namespace
