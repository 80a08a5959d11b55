// What the command says of a diagram.
#include "read/reading.hpp"

namespace {

using testing::EndsWith;

class DiagramCommand : public testing::Test {
 protected:
  DiagramCommand() {
    for (const char *name : {"chain.mermaid.svg", "chain.graphviz.svg", "kite.gv"})
      here.write(name, fixture(name));
  }

  std::string out(const std::string &arguments) const {
    const outcome ran = here.run("legible " + arguments);
    EXPECT_EQ(ran.status, 0) << ran.err;
    return ran.out;
  }

  folder here;
};

TEST_F(DiagramCommand, TheTextNamesTheFaults) {
  EXPECT_THAT(
      out("chain.mermaid.svg"),
      HasSubstr(
          "3 faults:\n  edge a -> c passes through node b\n  label \"go\" of edge a -> c overlaps node b\n"
          "  edge a -> c passes through group g\n\n"));
  EXPECT_THAT(out("--margin 1 chain.mermaid.svg"), HasSubstr("2 faults:"));
  EXPECT_THAT(out("--margin -100 chain.mermaid.svg"),
              testing::ContainsRegex("through group g\n  and [0-9]+ more, which --per-fault lists"));
  EXPECT_THAT(out("--metrics flow chain.mermaid.svg"), Not(HasSubstr("fault")));
}

TEST_F(DiagramCommand, PerFaultHasNamesAndPlaces) {
  EXPECT_EQ(out("--per-fault - chain.graphviz.svg"),
            "metric,kind1,name1,owner1,relation,kind2,name2,owner2,x,y,estimated\n"
            "node_edge_occlusion,edge,a -> c,,passes through,node,b,,100,50,0\n"
            "label_occlusion,label,go,edge a -> c,overlaps,node,b,,100,59,1\n"
            "group_edge_occlusion,edge,a -> c,,passes through,group,g,,100,50,0\n");
  const outcome limited = here.run("legible --per-fault f --max-crossings 2 chain.graphviz.svg");
  EXPECT_EQ(limited.status, 1);
  EXPECT_THAT(limited.err, HasSubstr("there are 3 faults"));
  EXPECT_THAT(here.names(), Not(testing::Contains("f")));
}

TEST_F(DiagramCommand, TextFromAFileStaysText) {
  here.write("odd.svg", replaced(fixture("chain.mermaid.svg"), ">go<", ">=1,\"&lt;script&gt;&#x9b;<"));
  EXPECT_THAT(out("--per-fault - odd.svg"), HasSubstr("label,\"'=1,\"\"<script>\",edge"));
  EXPECT_THAT(out("odd.svg"), HasSubstr("label \"=1,\"<script> \" of"));
  EXPECT_THAT(out("--report - odd.svg"),
              testing::AllOf(HasSubstr("&#60;script&#62;"), Not(HasSubstr("<script"))));
}

TEST_F(DiagramCommand, EveryOutputSaysWhenLabelsAreEstimated) {
  for (const auto &[flags, words] : {std::pair{"", "label counts marked ~ are estimates"},
                                     {"--format json", "\"estimated_labels\": 2"},
                                     {"--report -", "label counts marked ~ are estimates"}}) {
    EXPECT_THAT(out(flags + std::string(" chain.graphviz.svg")), HasSubstr(words));
    EXPECT_THAT(out(flags + std::string(" chain.mermaid.svg")), Not(HasSubstr("estimate")));
  }
  EXPECT_THAT(
      out("chain.graphviz.svg"),
      HasSubstr("through node b\n  label \"go\" of edge a -> c overlaps node b (label size estimated)\n"));
  EXPECT_THAT(out("--report - chain.graphviz.svg"),
              HasSubstr("overlaps node \"b\" (label size estimated)</td>"));
  EXPECT_THAT(out("--format csv chain.graphviz.svg"), EndsWith(",2\n"));
  EXPECT_THAT(here.run("legible --fail-if 'label_occlusion>0' chain.graphviz.svg").err,
              HasSubstr("the estimate is 1"));
}

TEST_F(DiagramCommand, TheSevenComeOnlyAsDrawnAndLast) {
  EXPECT_THAT(out("--format csv --metrics all kite.gv"), Not(HasSubstr("detour")));
  EXPECT_THAT(out("--format csv --as-drawn kite.gv"), Not(HasSubstr("detour")));
  EXPECT_THAT(out("--format csv --as-drawn --metrics all kite.gv"),
              HasSubstr("score_seconds,as_drawn,hops,label_occlusion,label_edge_occlusion,group_occlusion,"
                        "group_edge_occlusion,flow,"
                        "compactness,detour,estimated_labels\n"));
  for (const char *flags : {"--metrics detour", "--sort compactness", "--metrics diagram", "--per-fault f"})
    EXPECT_THAT(out(flags + std::string(" --format json kite.gv")), HasSubstr("\"as_drawn\": true")) << flags;
  EXPECT_THAT(here.run("sed 's/digraph/graph/; s/->/--/g' kite.gv | legible --metrics flow -").err,
              HasSubstr("undirected"));
  EXPECT_EQ(here.run("legible --metrics flow --margin 1 kite.gv").status, 2);
}

TEST_F(DiagramCommand, APictureBesideAnotherFileLeavesItsCellsEmpty) {
  const outcome ran = here.run(
      "legible --format csv --per-node n.csv kite.gv chain.mermaid.svg >all && for f in all n.csv; do awk "
      "-F, '{print NF}' $f | uniq | wc -l; done");
  EXPECT_EQ(ran.out, "1\n1\n");
  EXPECT_THAT(here.read("all"), HasSubstr(",false,,,,,,,,0\n"));
  EXPECT_THAT(ran.err, HasSubstr("kite.gv: note: not scored as drawn"));
}

TEST_F(DiagramCommand, ASmallReportIsThePictureAndItsFaults) {
  const std::string page = out("--report - chain.mermaid.svg"), body = page.substr(page.find("<body>"));
  for (const char *part : {"<g class='groups'>", "<g class='labels'>", "class='overlap'",
                           R"(<td>3</td><td>edge "a" -&#62; "c" passes through group "title"</td>)"})
    EXPECT_THAT(body, HasSubstr(part));
  for (const char *part : {"class='heat'", "class='histogram'", "None"})
    EXPECT_THAT(body, Not(HasSubstr(part)));
}

TEST_F(DiagramCommand, AReportStartsWithThePicturesThatHaveFaults) {
  here.write("sound.svg",
             "<svg xmlns='http://www.w3.org/2000/svg'><g class='graph'><g "
             "class='node'><title>n</title><circle r='1'/></g></g></svg>");
  EXPECT_THAT(out("--report - sound.svg chain.mermaid.svg"),
              testing::AllOf(testing::ContainsRegex("<h2>chain.*<img .*class='faults'.*class='comparison'.*"
                                                    ">chain.*>sound.*<h2>sound"),
                             Not(HasSubstr("class='best'"))));
}

TEST_F(DiagramCommand, AFaultThatRestsOnTheBoxOfADiamondIsAnEstimate) {
  here.write("d.gv", R"(graph {node [shape=diamond width=1 height=1]; a [pos="0,0"]; b [pos="60,60"]})");
  here.run("sed s/diamond/box/ d.gv >b.gv");
  EXPECT_THAT(out("--as-drawn d.gv"), HasSubstr("node a overlaps node b (shape estimated by its box)\n"));
  EXPECT_THAT(out("--per-fault - d.gv"), EndsWith(",1\n"));
  EXPECT_THAT(out("--per-fault - b.gv"), EndsWith(",0\n"));
  EXPECT_THAT(out("--per-fault - --radius 50 d.gv"), EndsWith(",0\n"));
  const std::string guard = "legible --as-drawn --format json --fail-if 'node_occlusion>0' ";
  EXPECT_THAT(here.run(guard + "d.gv").err, HasSubstr("the estimate is 1"));
  EXPECT_THAT(here.run(guard + "b.gv").err, HasSubstr("the value is 1"));
}

TEST_F(DiagramCommand, ACountIsNoEstimateIfNoneOfItsFaultsIs) {
  here.write("mixed.svg", fixture("chain.d2.svg"));  // only its group's title is estimated
  const outcome ran = here.run("legible --fail-if 'label_occlusion>0' mixed.svg");
  EXPECT_THAT(ran.out, HasSubstr("label counts marked ~ are estimates"));
  EXPECT_THAT(ran.err, HasSubstr("the value is 1"));
}

TEST_F(DiagramCommand, APictureTakesACurveTolerance) {
  EXPECT_THAT(out("--curve-tolerance 0.5 chain.mermaid.svg"), HasSubstr("3 faults"));
  EXPECT_THAT(out("--curve-tolerance 0.5 - <chain.mermaid.svg"), HasSubstr("3 faults"));
}

}  // namespace
