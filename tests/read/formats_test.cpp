#include <thread>

#include "read/reading.hpp"
#include "support/allocations.hpp"

using testing::AllOf;
using testing::StartsWith;

namespace {

using Formats = Reading;

TEST_F(Formats, EachGivesTheKiteAndItsSizes) {
  for (const std::string &name : kite_files()) {
    ASSERT_EQ(read(fixture(name)), KITE) << name;
    for (size_t node = 0; node < 4; node++)
      EXPECT_THAT(legible_layout_radii(layout())[node],
                  testing::NanSensitiveDoubleEq(name == "kite.net" ? NAN : 1.5))
          << name;
  }
}

TEST_F(Formats, YPointsAsItDoesForTheWriter) {
  const auto points_down = [&](const std::string &text) {
    EXPECT_EQ(read(text), KITE);
    return legible_layout_y_axis(layout()) == LEGIBLE_Y_DOWN;
  };
  for (const std::string &name : kite_files())
    EXPECT_EQ(points_down(name == "kite.graphology.json" ? "{\"attributes\": {}, " + fixture(name).substr(1)
                                                         : fixture(name)),
              name == "kite.d3.json" || name == "kite.cytoscape.json" || name == "kite.graphml" ||
                  name == "kite.gml" || name == "kite.net")
        << name;
  EXPECT_FALSE(points_down(replaced(fixture("kite.gml"), "by hand", "Gephi")));
  EXPECT_FALSE(
      points_down(replaced(fixture("kite.d3.json"), "\"nodes\"", "\"multigraph\": false, \"nodes\"")));
  set("y-axis", "down");
  EXPECT_TRUE(points_down(fixture("kite.gv")));
  set("y-axis", "up");
  EXPECT_FALSE(points_down(fixture("kite.net")));
}

TEST_F(Formats, WhatIsIgnoredIsCounted) {
  const std::string group = "1 group node is left out\n", z = "z is ignored on 1 node\n";
  const std::string bend =
      "1 edge with bends or splines is scored as straight lines; --as-drawn follows them\n";
  for (const auto &[name, wanted] :
       {std::pair<std::string, std::string>{"kite.d3.json", ""},
        {"kite.cytoscape.json", group},
        {"kite.graphviz.json", bend},
        {"kite.gv", bend + z},
        {"kite.gexf", group + z},
        {"kite.graphml", group + bend},
        {"kite.gml", group + bend},
        {"kite.plain", "1 invisible node is left out\n1 invisible edge is left out\n" + bend},
        {"kite.net", z}}) {
    read(fixture(name));
    EXPECT_EQ(notes(), wanted) << name;
  }
}

TEST_F(Formats, AContainerStaysIfAnEdgeEndsOnIt) {
  EXPECT_THAT(read(replaced(fixture("kite.gml"), "target 3", "target 9")),
              AllOf(StartsWith("frame 0 0,"), HasSubstr("frame-top")));
  EXPECT_THAT(read(replaced(fixture("kite.gexf"), "target=\"left\"", "target=\"frame\"")),
              HasSubstr("\"frame\" has no position"));
}

TEST_F(Formats, EveryCutIsRefused) {
  for (const std::string &name : kite_files()) {
    const std::string whole = fixture(name);
    // A Pajek file has no closing mark, so only a cut in its vertices can be told.
    const size_t last = name == "kite.net" ? whole.find("7.25") : whole.size() - 1;
    for (size_t size = 0; size < last; size++)
      ASSERT_THAT(read(whole.substr(0, size)), StartsWith("error: ")) << name << size;
    EXPECT_EQ(read(whole), KITE) << "after the failures";
  }
}

TEST_F(Formats, BadPositionsNameTheNode) {
  for (const std::string &name : kite_files())
    for (const auto &[bad, cause] :
         {std::pair{"NaN", "NaN"}, {"-Infinity", "infinite"}, {"1e101", "1e100"}}) {
      const std::string value = name == "kite.gv" ? std::string("\"") + bad + "\"" : bad;
      EXPECT_THAT(read(replaced(fixture(name), name == "kite.plain" ? "0.10069444444444445" : "7.25", value)),
                  AllOf(StartsWith("error: "), HasSubstr(cause)))
          << name;
    }
  EXPECT_EQ(read(replaced(fixture("kite.gexf"), "7.25", "far")),
            "error: line 8: the position of node \"rïght\" has \"far\" where a number should be");
}

TEST_F(Formats, AGraphWithoutPositionsIsToldHowToGetSome) {
  EXPECT_THAT(read("graph { a -- b }"), AllOf(HasSubstr("no positions"), HasSubstr("sfdp FILE | legible -")));
  for (const char *text :
       {"graph [ node [ id 1 ] ]", "*Vertices 3\n*Edges\n1 2", R"({"nodes": ["a"], "links": []})",
        "<gexf><graph><node id='a'/></graph></gexf>", "<graphml><graph><node id='a'/></graph></graphml>"})
    EXPECT_THAT(read(text), HasSubstr("no positions. Lay it out first"));
  EXPECT_THAT(read("1 2\n2 3\n"), HasSubstr("--edges"));
}

std::string json(const std::string &ids, const std::string &links) {
  std::string nodes;
  std::istringstream words(ids);
  for (std::string id; words >> id;) nodes += (nodes.empty() ? "{" : ",{") + id + R"(,"x":1,"y":2})";
  return "{\"nodes\":[" + nodes + "],\"links\":" + links + "}";
}

TEST_F(Formats, EndsAreIdsIfAllMatchAndIndicesIfNoneDoes) {
  EXPECT_EQ(read(json(R"("id":2 "id":0 "id":1)", "[[2,0]]")), "2 1 2, 0 1 2, 1 1 2, 0-2");
  EXPECT_EQ(read(json(R"("id":"a" "id":"b")", "[[1,0]]")), "a 1 2, b 1 2, a-b");
  EXPECT_EQ(read(json(R"("id":1 "id":2)", "[[1.0,\"2\"]]")), "1 1 2, 2 1 2, 1-2");
  EXPECT_THAT(read(json(R"("id":1 "id":2)", "[[0,1]]")), AllOf(HasSubstr("\"0\""), HasSubstr("--ends")));
  EXPECT_THAT(read(json(R"("id":"a" "id":"b")", "[[0,2]]")), AllOf(HasSubstr("\"2\""), HasSubstr("--ends")));
  set("ends", "index");
  EXPECT_EQ(read(json(R"("id":1 "id":2)", "[[0,1]]")), "1 1 2, 2 1 2, 1-2");
  set("ends", "id");
  EXPECT_THAT(read(json(R"("id":"a" "id":"b")", "[[1,0]]")), HasSubstr("no node's id"));
}

TEST_F(Formats, JsonIdsKeepEveryDigitAndMayBeNamesOrTuples) {
  EXPECT_EQ(
      read(json(R"("id":9007199254740993 "id":9007199254740992)", "[[9007199254740993,9007199254740992]]")),
      "9007199254740993 1 2, 9007199254740992 1 2, 9007199254740992-9007199254740993");
  EXPECT_EQ(read(json(R"("id":[0,1] "id":[0,2])", R"([{"source":[0,1],"target":[0,2]}])")),
            "(0, 1) 1 2, (0, 2) 1 2, (0, 1)-(0, 2)");
  EXPECT_EQ(read(json(R"("name":"a" "name":"b")", R"([["b","a"]])")), "a 1 2, b 1 2, a-b");
  EXPECT_EQ(read(json(R"("name":"a" "name":"a")", R"([{"source":{"index":1},"target":{"index":0}}])")),
            "0 1 2, 1 1 2, 0-1");
  EXPECT_THAT(read(json(R"("id":"a\u0000b")", R"([["a\u0000b","a\u0000c"]])")), HasSubstr("no node's id"));
  EXPECT_THAT(read(json(R"("id":"a" "id":"a")", "[]")), HasSubstr("two nodes have the id \"a\""));
}

TEST_F(Formats, AFileHoldsOneGraph) {
  for (const std::string name : {"kite.gv", "kite.gml", "kite.net", "kite.d3.json", "kite.plain"})
    EXPECT_THAT(read(fixture(name) + fixture(name)), HasSubstr("one layout a file")) << name;
  EXPECT_THAT(read(json(R"("id":0 "id":1)", R"([[0,1]],"edges":[[1,0]])")), HasSubstr("two lists of edges"));
}

TEST_F(Formats, MatrixMarketFindsItsCompanion) {
  const auto read_pair = [&](const std::string &matrix) {
    return described(legible_layout_read(layout(), files.write("kite.mtx", matrix).c_str()));
  };
  const std::string kite = "1 2 9, 2 3 -1.5, 3 -4 4, 4 7.25 5, 1-2 1-3 3-4", matrix = fixture("kite.mtx");
  EXPECT_THAT(read_pair(matrix), HasSubstr("no positions"));
  files.write("kite_coord.mtx", fixture("kite_coord.mtx"));
  EXPECT_EQ(read_pair(matrix), kite);
  EXPECT_EQ(read_pair("%%MatrixMarket matrix array real symmetric\n4 4\n0\n1\n1\n0\n0\n0\n0\n0\n1\n0\n"),
            kite);
  EXPECT_EQ(read(matrix, fixture("kite_coord.mtx")), kite);
  EXPECT_THAT(read_pair(replaced(matrix, "4 4 3", "4 4 4")), HasSubstr("cut short"));
  EXPECT_THAT(read_pair(replaced(matrix, "4 4 3", "5 5 3")), HasSubstr("has 4 positions"));
}

TEST_F(Formats, TwoModePajekMatricesJoinTheModes) {
  EXPECT_EQ(read("*Vertices 3 1\n1 a 0 0\n2 b 1 0\n3 c 2 0\n*Matrix\n0 1\n"), "a 0 0, b 1 0, c 2 0, a-c");
}

TEST_F(Formats, LimitsAreRefusedByName) {
  for (const std::string &text :
       {"{\"nodes\":" + repeated("[", 1000), "graph " + repeated("{", 1000),
        "graph [" + repeated("a [", 1000), "<gexf>" + repeated("<a>", 1000),
        "<graphml>" + repeated("<node id='a'>", 1000), std::string("*Vertices 9999999999"),
        std::string("%%MatrixMarket matrix coordinate real general\n9999999999 9999999999 1\n1 1"),
        json("\"id\":\"" + repeated("a", 70000) + "\"", "[]")})
    EXPECT_THAT(read(text), HasSubstr("over the limit")) << text.substr(0, 40);
  EXPECT_THAT(read("*Vertices 400000000\n1 a 0 0\n*Matrix\n"), HasSubstr("only 1 of"));
}

TEST_F(Formats, XmlEntitiesNeitherLeaveTheFileNorExplode) {
  const std::string secret = files.write("secret", "1");
  EXPECT_THAT(read("<!DOCTYPE gexf [<!ENTITY e SYSTEM '" + secret + "'>]><gexf><graph>&e;</graph></gexf>"),
              HasSubstr("external entities"));
  std::string entities = "<!ENTITY e0 'aaaaaaaaaa'>";
  for (int i = 1; i < 10; i++)
    entities +=
        "<!ENTITY e" + std::to_string(i) + " '" + repeated("&e" + std::to_string(i - 1) + ";", 10) + "'>";
  EXPECT_THAT(read("<!DOCTYPE gexf [" + entities + "]><gexf><graph>&e9;</graph></gexf>"),
              HasSubstr("amplification"));
}

TEST_F(Formats, CoordinatesUnderOtherNamesAreAskedForAndThenRead) {
  const auto texts = {"graph { a [lon=1, lat=2] }", "graph [ node [ id \"a\" lon 1 lat 2 ] ]",
                      R"({"nodes": [{"id": "a", "data": {"lon": 1, "lat": 2}}], "links": []})",
                      "<graphml><key id='d0' attr.name='lon'/><graph><node id='a'><data "
                      "key='d0'>1</data><data key='lat'>2</data></node></graph></graphml>",
                      "<gexf><graph><node id='a'><attvalues><attvalue for='lon' value='1'/><attvalue "
                      "for='lat' value='2'/></attvalues></node></graph></gexf>"};
  for (const char *text : texts)
    EXPECT_THAT(read(text), AllOf(HasSubstr("--x-column"), Not(HasSubstr("Lay it out")))) << text;
  set("x-column", "lon");
  set("y-column", "lat");
  for (const char *text : texts) EXPECT_EQ(read(text), "a 1 2,") << text;
}

TEST_F(Formats, XAndYOutrankOtherSpellings) {
  for (const std::string rival :
       {"X 7 Y 8", "pos_x 7 pos_y 8", "position \"keeper\"", "position 9", "pos \"7,8\""})
    for (const std::string &attributes : {"x 1 y 2 " + rival, rival + " x 1 y 2"}) {
      EXPECT_EQ(read("graph [ node [ id 5 " + attributes + " ] ]"), "5 1 2,") << attributes;
      EXPECT_EQ(notes().find("--x-column") != std::string::npos, rival.find('8') != std::string::npos)
          << attributes;
      std::istringstream words(replaced(attributes, "\"", ""));
      std::string data;
      for (std::string key, value; words >> key >> value;)
        data.append("<data key='").append(key).append("'>").append(value).append("</data>");
      EXPECT_EQ(read("<graphml><graph><node id='5'>" + data + "</node></graph></graphml>"), "5 1 2,")
          << attributes;
    }
  EXPECT_EQ(
      read("<graphml><graph><node id='a'><data key='pos'>0x1.4p+3, -0x1p-1</data></node></graph></graphml>"),
      "a 10 -0.5,");
}

TEST_F(Formats, ADynamicGraphAndASinglePointAreNoted) {
  read(replaced(fixture("kite.gexf"), ":edge ", ":edge start='1' "));
  EXPECT_THAT(notes(), HasSubstr("dynamic"));
  read("<gexf><graph mode='dynamic'><node id='a'><position x='0' y='0'/></node></graph></gexf>");
  EXPECT_THAT(notes(), testing::Not(HasSubstr("dynamic"))) << "nothing in it has a time";
  read("*Vertices 2\n1 a 0 0\n2 b 0 0\n");
  EXPECT_THAT(notes(), HasSubstr("one point"));
}

TEST_F(Formats, PajekVerticesNeedNoLabel) {
  EXPECT_EQ(read("*Vertices 2\n1 0.5 0.25\n2 1 0 box\n"), "1 0.5 0.25, 2 1 0,");
  EXPECT_EQ(read("*Vertices 1\n1 7 0.5 0.25\n"), "7 0.5 0.25,");
  EXPECT_EQ(read("*Vertices 1\n1 0.75 0.5 0\n"), "1 0.75 0.5,");
  EXPECT_THAT(notes(), HasSubstr("--x-column 3"));
  set("x-column", "3");
  EXPECT_EQ(read("*Vertices 1\n1 0.75 0.5 0\n"), "0.75 0.5 0,");
}

TEST_F(Formats, OtherFormatsAreNamedWithAnExportThatWorks) {
  for (const auto &[text, name, cure] :
       {std::tuple{"nodedef>name VARCHAR,x DOUBLE\n", "GDF", "GEXF"},
        {"(tlp \"2.3\"\n", "TLP", "GML"},
        {"<?xml version='1.0'?><graph xmlns='http://www.cs.rpi.edu/XGMML'/>", "XGMML", "CX"},
        {"<mxfile/>", "draw.io", "GraphML"},
        {"PK\3\4xl/workbook.xml", "xlsx", "CSV"},
        {"PK\3\4edges.npy", ".npz", "numpy.save"}}) {
    EXPECT_THAT(read(text), AllOf(HasSubstr(name), HasSubstr(cure)));
    EXPECT_THAT(read(text, "0 0"), AllOf(HasSubstr(name), HasSubstr(cure)));
  }
}

TEST_F(Formats, TheFormatCanBeOverridden) {
  set("input-format", "graphml");
  EXPECT_THAT(read(fixture("kite.gexf")), HasSubstr("not <graphml>"));
  EXPECT_EQ(legible_layout_set(layout(), "input-format", "png"), LEGIBLE_BAD_ARGUMENT);
}

TEST_F(Formats, DotNeverPrintsAndWorksFromManyThreads) {
  testing::internal::CaptureStderr();
  EXPECT_THAT(read("graph {\n a -- 1x;\n a -> b }"), HasSubstr("syntax error in line 3"));
  const std::string path = files.write("kite.gv", fixture("kite.gv"));
  std::atomic<int> read_whole = 0;
  std::vector<std::thread> threads(4);
  for (std::thread &thread : threads)
    thread = std::thread([&] {
      legible_layout *own = legible_layout_create();
      for (int i = 0; i < 50; i++)
        read_whole +=
            legible_layout_read(own, path.c_str()) == LEGIBLE_OK && legible_layout_edge_count(own) == 3;
      legible_layout_destroy(own);
    });
  for (std::thread &thread : threads) thread.join();
  EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
  EXPECT_EQ(read_whole, 200);
}

TEST_F(Formats, EachAllocationMayFail) {
  std::vector<std::string> names = kite_files();
  names.emplace_back("kite-nodes.csv");
  set("as-drawn", "yes");  // which only adds allocations
  for (const std::string &name : names)
    for (long failing = 0, reached = 1; reached; failing++) {
      failing_allocation = allocation_count + failing;
      const std::string found =
          name == names.back() ? read(fixture("kite-edges.csv"), fixture(name)) : read(fixture(name));
      reached = allocation_count > failing_allocation.exchange(-1);
      ASSERT_EQ(found, reached ? "error: out of memory" : KITE) << name << ", allocation " << failing;
    }
}

}  // namespace
