// Each edge keeps its own length, whatever a reader drops, merges or sorts.
#include "read/reading.hpp"

namespace {

class Lengths : public Reading {
 protected:
  Lengths() { set("length-column", "km"); }

  std::string listed(const std::string &outcome) const {
    if (outcome.rfind("error: ", 0) == 0) return outcome;
    std::ostringstream text;
    const uint32_t *ends = legible_layout_ends(layout());
    for (size_t i = 0; i < legible_layout_edge_count(layout()); i++)
      text << legible_layout_id(layout(), ends[2 * i]) << legible_layout_id(layout(), ends[2 * i + 1]) << "="
           << legible_layout_lengths(layout())[i] << " ";
    return text.str();
  }

  std::string of_table(const std::string &edges) const {
    return listed(read(edges, "id,x,y\na,0,0\nb,1,0\nc,0,1\n"));
  }

  std::string of_dot(const std::string &start, const std::string &edges) const {
    return listed(read(start + R"( {a [pos="0,0"]; b [pos="1,0"]; c [pos="0,1"]; )" + edges + "}"));
  }
};

TEST_F(Lengths, InTables) {
  EXPECT_EQ(of_table("source,target,km\na,b,2\nb,c,0\n"), "ab=2 bc=0 ");
  EXPECT_EQ(of_table("here,there,km\na,b,2\nb,c,3\n"), "ab=2 bc=3 ");
  EXPECT_EQ(of_table("km;from;to\n2,5;a;b\n3;b;c\n"), "ab=2.5 bc=3 ");
  EXPECT_EQ(of_table("src,dst,km\na,b,2\nsrc,dst,km\nb,c,3\n"), "ab=2 bc=3 ");
  EXPECT_EQ(of_table("source,target,km\n" + repeated("a,b,2\n", 5000) + "b,c,3\n"),
            repeated("ab=2 ", 5000) + "bc=3 ");
  EXPECT_THAT(of_table("source,target,km\na,b,2\nb,c,\n"), HasSubstr("from \"b\" to \"c\" has no length"));
  EXPECT_EQ(blamed(), "edges");
  EXPECT_THAT(of_table("source,target,km\na,b,-2\n"), HasSubstr("a negative length"));
  EXPECT_THAT(of_table("source,target,km\na,b,inf\n"), HasSubstr("error: the edge from"));
  EXPECT_THAT(of_table("source,target,km\na,b,\"1,250\"\n"), HasSubstr("--decimal"));
  EXPECT_THAT(of_table("source,target,weight\na,b,2\n"), HasSubstr("no column is called \"km\""));
  set("length-column", "3");
  EXPECT_EQ(of_table("a b 2\nb c 3\n"), "ab=2 bc=3 ");
  set("length-column", "2");
  EXPECT_THAT(of_table("a b 2\nb c 3\n"), HasSubstr("a column of ends"));
}

TEST_F(Lengths, InJson) {
  const std::string start = R"({"nodes": [{"id": "a", "x": 0, "y": 0}, {"id": "b", "x": 1, "y": 0},
    {"id": "h", "x": 2, "y": 2, "style": {"display": "none"}}], "links": [)";
  EXPECT_EQ(
      listed(read(start + R"({"source": "a", "target": "h", "km": 9}, {"source": "a", "target": "b", "km": 2},
    {"source": "b", "target": "a", "data": {"km": "3"}}]})")),
      "ab=2 ba=3 ");
  EXPECT_THAT(read(start + R"({"source": "a", "target": "b", "km": null}]})"), HasSubstr("has no length"));
}

TEST_F(Lengths, InGraphml) {
  const std::string file = R"(<graphml><key id="k" for="edge" attr.name="km"><default>7</default></key>
    <key id="n" for="node" attr.name="km"><default>9</default></key><graph><node id="a" x="0" y="0"/><node id="b" x="1" y="0"/>
    <edge source="a" target="b"><data key="k">2</data></edge><edge source="b" target="a"/></graph></graphml>)";
  EXPECT_EQ(listed(read(file)), "ab=2 ba=7 ");
  EXPECT_THAT(read(replaced(file, "<default>7</default>", "")),
              HasSubstr("from \"b\" to \"a\" has no length"));
}

TEST_F(Lengths, InDot) {
  EXPECT_EQ(of_dot("graph", "edge [km=4]; b -- c; a -- b [km=2]; a -- c [style=invis, km=-1];"),
            "ab=2 bc=4 ");
  EXPECT_EQ(of_dot("strict graph", "a -- b [km=2]; b -- a [km=3]; a -- b;"), "ab=3 ");
  EXPECT_THAT(of_dot("graph", "a -- b [len=2];"), HasSubstr("has no length"));
  set("length-column", nullptr);
  set("with-lengths", "yes");
  EXPECT_EQ(of_dot("graph", "a -- b [len=2, weight=9]; b -- c;"), "ab=2 bc=1 ");
  EXPECT_EQ(of_dot("graph", "a -- b [weight=9];"), "ab=1 ");
  EXPECT_THAT(notes(), HasSubstr("no edge has a \"len\""));
}

TEST_F(Lengths, AreRefusedByNameInOtherFormatsAndNotReadUnasked) {
  for (const char *name : {"kite.gexf", "kite.gml", "kite.net", "kite.plain", "chain.d2.svg"})
    EXPECT_THAT(read(fixture(name)), HasSubstr("--length-column is for")) << name;
  EXPECT_THAT(read(fixture("kite.mtx"), fixture("kite_coord.mtx")), HasSubstr("not read from Matrix Market"));
  set("length-column", nullptr);
  EXPECT_EQ(read(fixture("kite.gv")), KITE);
  EXPECT_EQ(legible_layout_lengths(layout()), nullptr);
}

}  // namespace
