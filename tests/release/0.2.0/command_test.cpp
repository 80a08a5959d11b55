// What a script written against 0.2.0 relies on, beyond eb50f03. Later releases may add keys, and columns at
// the end. client.c describes the diagram, and works out its scores.
#include "support/shell.hpp"

using testing::ContainsRegex;
using testing::StartsWith;

namespace {

// The diagram as Mermaid writes it, without the closing tags.
const char *const mermaid_diagram = R"svg(
<svg xmlns="http://www.w3.org/2000/svg" id="m" aria-roledescription="flowchart-v2"><g class="root">
<g class="clusters">
  <g class="cluster" id="m-g"><rect x="70" y="-30" width="60" height="60"/></g>
  <g class="cluster" id="m-h"><rect x="120" y="-60" width="40" height="40"/></g>
</g>
<g class="edgePaths">
  <path d="M0,0L200,0" data-id="L_a_c_0" class="flowchart-link"/>
  <path d="M0,0L0,150L200,150" data-id="L_a_d_0" class="flowchart-link"/>
  <path d="M200,150L200,0" data-id="L_d_c_0" class="flowchart-link"/>
</g>
<g class="edgeLabels"><g class="edgeLabel" transform="translate(100, 8)">
  <g class="label" data-id="L_a_d_0" transform="translate(-20, -10)">
    <foreignObject width="40" height="20"><div><p>go</p></div></foreignObject>
  </g>
</g></g>
<g class="nodes">
  <g class="node" id="m-flowchart-a-0"><rect x="-10" y="-10" width="20" height="20"/></g>
  <g class="node" id="m-flowchart-b-1"><rect x="90" y="-10" width="20" height="20"/></g>
  <g class="node" id="m-flowchart-c-2"><rect x="190" y="-10" width="20" height="20"/></g>
  <g class="node" id="m-flowchart-d-3"><rect x="190" y="140" width="20" height="20"/></g>
</g>)svg";

const char *const stray_edge = R"(
<g class="edgePaths"><path d="M500,500L600,500" data-id="L_x_y_0" class="flowchart-link"/></g>)";

// Graphviz does not size its text. The label lies on b at any likely size.
const char *const graphviz_chain = R"(<svg xmlns="http://www.w3.org/2000/svg"><g class="graph">
<g class="node"><title>a</title><ellipse cx="0" cy="0" rx="10" ry="10"/></g>
<g class="node"><title>b</title><ellipse cx="100" cy="20" rx="10" ry="10"/></g>
<g class="node"><title>c</title><ellipse cx="200" cy="0" rx="10" ry="10"/></g>
<g class="edge"><title>a&#45;&gt;c</title><path d="M10,0L190,0"/>
  <text text-anchor="middle" x="100" y="15" font-size="10">go</text>
</g>
</g></svg>)";

class Release020 : public testing::Test {
 protected:
  Release020() {
    const std::string diagram = mermaid_diagram;
    here.write("diagram.svg", diagram + "</g></svg>");
    here.write("doubtful.svg", diagram + stray_edge + "</g></svg>");
    here.write("chain.svg", graphviz_chain);
    // Two boxes of an inch, or 72 points, which are 8 points apart.
    here.write("undirected.gv", R"(graph {
      node [shape=box, width=1, height=1]
      a [pos="0,0"]
      b [pos="80,0"]
      a -- b
    })");
  }

  std::string output_of(const std::string &arguments) const {
    const outcome ran = here.run("legible " + arguments);
    EXPECT_EQ(ran.status, 0) << arguments << "\n" << ran.err;
    return ran.out;
  }

  int status_of(const std::string &arguments) const { return here.run("legible " + arguments).status; }

  folder here;
};

TEST_F(Release020, ItsProgramRuns) {
  const outcome ran = here.run("release-0.2.0");
  EXPECT_EQ(ran.out + ran.err, "");
  EXPECT_EQ(ran.status, 0);
}

TEST_F(Release020, AnSvgGetsTheMetricsForDiagrams) {
  for (const std::string input : {"diagram.svg", "--input-format svg - <diagram.svg"}) {
    const std::string json = output_of("--format json " + input);
    for (const std::string part :
         {R"("nodes": 4, "edges": 3,)", R"("node_edge_occlusion": 1,)", R"("label_occlusion": 1,)",
          R"("label_edge_occlusion": 1,)", R"("group_occlusion": 1,)", R"("group_edge_occlusion": 1,)",
          R"("flow": 0.66666)", R"("compactness": 0.03305)", R"("detour": 0.14285)", R"("as_drawn": true)"})
      EXPECT_THAT(json, HasSubstr(part)) << input;
  }
}

TEST_F(Release020, OtherFilesGetThemWhenAsked) {
  EXPECT_THAT(output_of("--format json undirected.gv"), Not(HasSubstr("compactness")));
  EXPECT_THAT(output_of("--format json --metrics all undirected.gv"), Not(HasSubstr("compactness")));
  for (const std::string flags : {"--metrics diagram", "--metrics compactness", "--metrics all --as-drawn"}) {
    const std::string json = output_of("--format json undirected.gv " + flags);
    EXPECT_THAT(json, HasSubstr(R"("compactness": 0.94736)")) << flags;  // 144 / 152
    EXPECT_THAT(json, HasSubstr(R"("as_drawn": true)")) << flags;
  }
}

TEST_F(Release020, AMarginForgivesOrAsksForClearance) {
  const std::string forgiving = output_of("--format json --margin 3 diagram.svg");
  EXPECT_THAT(forgiving, HasSubstr(R"("label_occlusion": 1,)"));
  EXPECT_THAT(forgiving, HasSubstr(R"("label_edge_occlusion": 0,)"));
  EXPECT_THAT(forgiving, ContainsRegex(R"("margin": 3[,}])"));
  EXPECT_THAT(output_of("--format json --as-drawn --margin -3 undirected.gv"),
              HasSubstr(R"("node_occlusion": 0,)"));
  EXPECT_THAT(output_of("--format json --as-drawn --margin -5 undirected.gv"),
              HasSubstr(R"("node_occlusion": 1,)"));
}

TEST_F(Release020, JsonKeys) {
  const std::string sized = output_of("--format json diagram.svg");
  EXPECT_THAT(sized, ContainsRegex(R"("read_as": "[^"]*SVG)"));
  EXPECT_THAT(sized, Not(HasSubstr(R"("margin")")));
  EXPECT_THAT(sized, Not(HasSubstr(R"("estimated_labels")")));
  const std::string estimated = output_of("--format json chain.svg");
  EXPECT_THAT(estimated, HasSubstr(R"("label_occlusion": 1,)"));
  EXPECT_THAT(estimated, ContainsRegex(R"("estimated_labels": 1[,}])"));
}

TEST_F(Release020, CsvColumns) {
  const std::string csv = output_of("--format csv --margin 3 diagram.svg");
  EXPECT_THAT(csv, HasSubstr(",label_occlusion,label_edge_occlusion,group_occlusion,group_edge_occlusion,"
                             "flow,compactness,detour,margin,estimated_labels"));
  EXPECT_THAT(csv, ContainsRegex(",1,0,1,1,0[.]66666[0-9]*,0[.]03305[0-9]*,0[.]14285[0-9]*,3,0[,\n]"));
}

TEST_F(Release020, TheListOfFaults) {
  const std::string csv = output_of("--per-fault - diagram.svg");
  EXPECT_THAT(csv, StartsWith("metric,kind1,name1,owner1,relation,kind2,name2,owner2,x,y,estimated"));
  for (const std::string row : {"node_edge_occlusion,edge,a -> c,,passes through,node,b,,",
                                "label_occlusion,label,go,edge a -> d,overlaps,node,b,,100,4,0",
                                "label_edge_occlusion,edge,a -> c,,passes through,label,go,edge a -> d,",
                                "group_occlusion,group,g,,overlaps,group,h,,125,-25,0",
                                "group_edge_occlusion,edge,a -> c,,passes through,group,g,,"})
    EXPECT_THAT(csv, HasSubstr("\n" + row));
  EXPECT_THAT(output_of("--per-fault - --metrics group_occlusion diagram.svg"), Not(HasSubstr("label")));
}

TEST_F(Release020, ExitStatuses) {
  EXPECT_EQ(status_of("doubtful.svg"), 0);
  EXPECT_EQ(status_of("--strict diagram.svg"), 0);
  EXPECT_EQ(status_of("--strict doubtful.svg"), 1);
  EXPECT_EQ(status_of("--strict --quiet doubtful.svg"), 1);
  EXPECT_EQ(status_of("--per-fault f --max-crossings 5 diagram.svg"), 0);
  EXPECT_EQ(status_of("--per-fault f --max-crossings 4 diagram.svg"), 1);
  EXPECT_EQ(status_of("--reduce auto undirected.gv"), 0);
  EXPECT_EQ(status_of("--reduce host undirected.gv"), 0);
  EXPECT_EQ(status_of("--reduce nccl undirected.gv"), 0);
  EXPECT_EQ(status_of("--reduce nccl --backend cpu undirected.gv"), 2);
  EXPECT_EQ(status_of("--margin 1 --metrics flow diagram.svg"), 2);
  EXPECT_EQ(status_of("--margin 3 --fail-if 'label_occlusion>0' diagram.svg"), 3);
  EXPECT_EQ(status_of("--margin 7 --fail-if 'label_occlusion>0' diagram.svg"), 0);
}

}  // namespace
