// What a script written against eb50f03 relies on, beyond 0.1.0. Later releases may add keys, and columns at
// the end. client.c describes the drawings, and works out their scores.
#include "support/shell.hpp"

using testing::AllOf;
using testing::ContainsRegex;
using testing::StartsWith;

namespace {

class ReleaseEb50f03 : public testing::Test {
 protected:
  ReleaseEb50f03() {
    here.write("square.json", drawing{{{0, 0}, {4, 4}, {0, 4}, {4, 0}}, {0, 1, 2, 3, 0, 2}});
    here.write("outline.json", drawing{{{0, 0}, {4, 4}, {0, 4}, {4, 0}}, {0, 2, 2, 1, 1, 3, 3, 0}});
    here.write("nodes.csv", "0,0\n4,4\n0,4\n4,0\n");
    here.write("dip.json", R"({"nodes": [
      {"id": "a", "x": 0, "y": 0, "width": 5, "height": 3}, {"id": "b", "x": 4, "y": 0, "width": 5, "height": 3},
      {"id": "c", "x": 0, "y": 2, "width": 5, "height": 3}, {"id": "d", "x": 4, "y": 2, "width": 5, "height": 3}],
      "links": [{"source": "a", "target": "b"},
                {"source": "c", "target": "d", "bends": [[1, 2], [1, -1], [3, -1], [3, 2]]}]})");
  }

  std::string output_of(const std::string &arguments) const {
    const outcome ran = here.run("legible " + arguments);
    EXPECT_EQ(ran.status, 0) << arguments << "\n" << ran.err;
    return ran.out;
  }

  folder here;
};

TEST_F(ReleaseEb50f03, ItsProgramRuns) {
  const outcome ran = here.run("release-eb50f03");
  EXPECT_EQ(ran.out + ran.err, "");
  EXPECT_EQ(ran.status, 0);
}

TEST_F(ReleaseEb50f03, EachFormOfEdgesGivesTheSquare) {
  for (const auto &[flags, text] :
       {std::pair{"--edge-format list --header none", "0 1\n2 3\n0 2\n"},
        {"--header edges", "1 3\n0 1\n2 3\n0 2\n"},
        {"--ends index1", "1 2\n3 4\n1 3\n"},
        {"--edge-format adjacency-list", "0 1 2\n2 3\n"},
        {"--edge-format adjacency-matrix", "0 1 1 0\n1 0 0 0\n1 0 0 1\n0 0 1 0\n"},
        {"--edge-format two-rows", "0 2 0\n1 3 2\n"},
        {"--edge-format metis", "4 3\n2 3\n1\n1 4\n3\n"},
        {"--edge-format dimacs", "p edge 4 3\ne 1 2\ne 3 4\ne 1 3\n"}}) {
    here.write("edges", text);
    EXPECT_THAT(output_of(std::string("--format json --edges edges --nodes nodes.csv ") + flags),
                AllOf(HasSubstr(R"("nodes": 4, "edges": 3,)"), HasSubstr(R"("edge_crossings": 1,)")))
        << flags;
  }
}

TEST_F(ReleaseEb50f03, InputFormats) {
  here.write("plain",
             "graph 1 1 1\nnode a 0 0 1 1 a solid box black white\n"
             "node b 4 3 1 1 b solid box black white\nedge a b 2 0 0 4 3 solid black\nstop\n");
  here.write("dimacs", "p edge 2 1\nv 1 0 0\nv 2 4 3\ne 1 2\n");
  EXPECT_THAT(output_of("--input-format plain --per-edge - plain"), HasSubstr("\na,b,360,0"));  // in points
  EXPECT_THAT(output_of("--input-format dimacs --per-edge - dimacs"), HasSubstr("\n1,2,5,0"));
}

TEST_F(ReleaseEb50f03, FlagsForDrawings) {
  // The two boxes overlap if the positions are their centres, and only touch if they are corners.
  here.write("wide.json", R"({"nodes": [{"x": 0, "y": 0, "width": 2, "height": 2},
                                        {"x": 2, "y": 0, "width": 8, "height": 2}], "links": [[0, 1]]})");
  for (const auto &[arguments, part] : {std::pair{"--anchor centre wide.json", R"("node_occlusion": 1,)"},
                                        {"--anchor corner wide.json", R"("node_occlusion": 0,)"},
                                        {"--curve-tolerance 0.5 dip.json", R"("edge_crossings": 2,)"},
                                        {"--y-axis up --report - dip.json", "y pointing up"},
                                        {"--y-axis down --report - dip.json", "y pointing down"}})
    EXPECT_THAT(output_of(std::string("--format json --as-drawn ") + arguments), HasSubstr(part))
        << arguments;
}

TEST_F(ReleaseEb50f03, ExitStatuses) {
  for (const auto &[arguments, status] :
       {std::pair{"--as-drawn --per-crossing c --max-crossings 2 dip.json", 0},
        {"--as-drawn --per-crossing c --max-crossings 1 dip.json", 1},
        {"--hops 1 square.json", 2},
        {"--sample 2 square.json", 2},
        {"--metrics stress --seed 1 square.json", 2},
        {"--fail-if 'stress>0.15' square.json", 3}})
    EXPECT_EQ(here.run(std::string("legible ") + arguments).status, status) << arguments;
}

TEST_F(ReleaseEb50f03, JsonKeys) {
  const std::string all = output_of("--format json --metrics all --hops 1 --radius 3 square.json");
  for (const std::string part :
       {R"("stress": 0.15645)", R"("kruskal_stress": 0.16910)", R"("neighborhood_preservation": 0.16666)",
        R"("gabriel_shape": 0.16666)", R"("node_edge_occlusion": 4,)", R"("max_edge_crossings": 1,)",
        R"("bending": 0,)", R"("aspect_ratio": 1,)", R"("node_resolution": 0.70710)",
        R"("edge_orthogonality": 0.33333)", R"("hops": 1,)"})
    EXPECT_THAT(all, HasSubstr(part));
  const std::string sampled = output_of("--format json --metrics stress --sample 2 --seed 7 outline.json");
  for (const std::string part : {R"("stress": 0.01715)", R"("estimate": true)", R"("sample": 2,)",
                                 R"("seed": 7,)", R"("standard_errors": {"stress": 0})"})
    EXPECT_THAT(sampled, HasSubstr(part));
  EXPECT_THAT(
      output_of("--format json --as-drawn dip.json"),
      AllOf(HasSubstr(R"("node_edge_occlusion": 2, "bending": 4)"), HasSubstr(R"("as_drawn": true)")));
}

TEST_F(ReleaseEb50f03, CsvColumns) {
  EXPECT_THAT(output_of("--format csv --metrics all square.json"),
              HasSubstr(",angular_deviation,stress,kruskal_stress,neighborhood_preservation,gabriel_shape,"
                        "node_edge_occlusion,max_edge_crossings,bending,aspect_ratio,node_resolution,"
                        "edge_orthogonality,"));
  EXPECT_THAT(
      output_of("--format csv --as-drawn --metrics neighborhood_preservation --sample 2 outline.json"),
      HasSubstr(
          ",score_seconds,as_drawn,hops,estimate,sample,seed,neighborhood_preservation_standard_error"));
  EXPECT_THAT(output_of("--metrics all --radius 3 --per-node - square.json"),
              AllOf(StartsWith("id,occlusions,smallest_angle,stress,neighborhood_preservation,edges_through"),
                    ContainsRegex("\n0,3,45,0[.][0-9]+,1,1[,\n]")));
  EXPECT_THAT(output_of("--as-drawn --per-crossing - dip.json"),
              AllOf(StartsWith("source1,target1,source2,target2,x,y,angle,touching,edge1,edge2"),
                    HasSubstr("\na,b,c,d,1,0,90,0,0,1"), HasSubstr("\na,b,c,d,3,0,90,0,0,1")));
}

}  // namespace
