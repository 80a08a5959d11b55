// --check and --baseline.
#include "read/reading.hpp"

namespace {

using testing::AllOf;
using testing::EndsWith;
using testing::StartsWith;

class CheckCommand : public testing::Test {
 protected:
  CheckCommand() {
    here.write("a.svg", fixture("chain.mermaid.svg"));
    here.write("logo.svg", "<svg><circle r='1'/></svg>");
    here.write("sound.gv", pile({"one"}));
    here.write("two.gv", pile({"Zoe", "Ann"}));
  }

  // Nodes with these labels and ids of no meaning, all in one place.
  static std::string pile(const std::vector<std::string> &labels) {
    std::string text = "graph {";
    for (size_t i = 0; i < labels.size(); i++)
      text += "Node" + std::to_string(i) + R"( [pos="0,0" width=1 height=1 label=")" + labels[i] + "\"];";
    return text + "}";
  }

  outcome check(const std::string &arguments) const { return here.run("legible --check " + arguments); }

  const std::string through = "a.svg: edge \"a\" -> \"c\" passes through node \"b\"\n";
  const std::string overlap = "two.gv: node \"Ann\" overlaps node \"Zoe\"\n";
  folder here;
};

TEST_F(CheckCommand, PrintsOnlyTheFaultsInOneOrder) {
  for (const char *files : {"two.gv sound.gv logo.svg a.svg", "./a.svg logo.svg two.gv sound.gv two.gv"}) {
    const outcome ran = check(files);
    EXPECT_EQ(ran.out, through + overlap);
    EXPECT_THAT(ran.err, EndsWith("legible: 2 faults in 2 of 3 diagrams; 1 file skipped\n"));
    EXPECT_EQ(ran.status, 3);
  }
  here.write("two.gv", pile({"Ann", "Zoe"}));
  EXPECT_EQ(check("two.gv").out, overlap);
}

TEST_F(CheckCommand, TheMetricsAndTheMarginCanBeChanged) {
  EXPECT_EQ(check("--margin 0 a.svg").out,
            through + "a.svg: label \"go\" of edge \"a\" -> \"c\" overlaps node \"b\"\n");
  const std::string group = "a.svg: edge \"a\" -> \"c\" passes through group \"title\"\n";
  EXPECT_EQ(check("--metrics group_edge_occlusion a.svg").out, group);
  EXPECT_EQ(check("--metrics diagram a.svg").out, group + through);
  EXPECT_EQ(check("--metrics all a.svg").out, group + through);
}

TEST_F(CheckCommand, TheStatusTellsFaultsFromFailures) {
  here.write("cut.svg", fixture("chain.mermaid.svg").substr(0, 500));
  for (const auto &[arguments, status, message] :
       {std::tuple{"sound.gv logo.svg", 0, "0 faults in 1 diagram; 1 file skipped"},
        {"logo.svg", 1, "nothing was checked"},
        {"a.svg cut.svg", 1, "1 fault in 1 of 1 diagram; 1 file could not be checked"},
        {"a.svg absent.svg", 1, "absent.svg: cannot open"},
        {"a.svg --baseline absent", 1, "absent: cannot read the baseline"},
        {"a.svg --baseline two.gv", 1, "not what --check prints"},
        {"a.svg --baseline .", 1, "cannot read the baseline"},
        {"a.svg --baseline two.gv --report two.gv", 2, "is an input"},
        {"a.svg --metrics stress", 2, "only the six occlusion counts"},
        {"a.svg --format csv", 2, "cannot show a check"},
        {"a.svg --sort node_occlusion", 2, "cannot go with --check"}}) {
    const outcome ran = check(arguments);
    EXPECT_EQ(ran.status, status) << arguments;
    EXPECT_THAT(ran.err, HasSubstr(message));
  }
  EXPECT_THAT(here.run("legible --baseline b a.svg").err, HasSubstr("needs --check"));
  EXPECT_THAT(here.run("legible --format github a.svg").err, HasSubstr("needs --check"));
}

TEST_F(CheckCommand, JsonListsTheSameFaults) {
  EXPECT_EQ(
      check("--format json two.gv").out,
      "[\n  "
      R"({"file": "two.gv", "fault": "node \"Ann\" overlaps node \"Zoe\"", "metric": "node_occlusion", )"
      R"("x": 0, "y": 0, "estimated": false})"
      "\n]\n");
  EXPECT_EQ(check("--format json sound.gv").out, "[]\n");
}

TEST_F(CheckCommand, ALabelCannotStartACommand) {
  here.write("a,b:%.gv", pile({"a\\n::add-mask::%0A", "b##[error]"}));
  EXPECT_EQ(check("--format github 'a,b:%.gv'").out,
            "::error file=a%2Cb%3A%25.gv,title=Node occlusion::a,b:%25.gv: "
            "node \"a ::add-mask::%250A\" overlaps node \"b##%5Berror]\"\n");
}

TEST_F(CheckCommand, ABaselineInAnyFormatAcceptsItsFaults) {
  here.write("odd%.gv", pile({"%25 ##[", "\\\": é"}));
  for (const std::string format : {"text", "json", "github"}) {
    here.write("old", check("a.svg two.gv odd%.gv --format " + format).out);
    const outcome ran = check("--baseline old ./odd%.gv two.gv a.svg");
    EXPECT_EQ(ran.status, 0) << format;
    EXPECT_EQ(ran.out, "");
    EXPECT_THAT(ran.err, EndsWith("0 new faults in 3 diagrams; 3 accepted by the baseline, and 0 gone\n"));
  }
}

TEST_F(CheckCommand, OnlyFaultsBeyondTheBaselineFail) {
  here.write("old", "\xEF\xBB\xBF# why\r\n" + through + overlap + "legible: 2 faults\n");
  here.write("two.gv", pile({"Zoe", "Ann", "Ann"}));
  outcome ran = check("--baseline old two.gv");
  EXPECT_EQ(ran.out, "two.gv: node \"Ann\" overlaps node \"Ann\"\n" + overlap);
  EXPECT_EQ(ran.status, 3);
  here.write("two.gv", pile({"Zoe"}));
  ran = check("--baseline old two.gv");
  EXPECT_THAT(ran.err, EndsWith("0 accepted by the baseline, and 1 gone\n")) << "a.svg was not checked";
  EXPECT_EQ(ran.status, 0);
  here.write("old", "#\n#why\n \n" + through.substr(0, through.size() - 1) + " \n");
  EXPECT_EQ(check("--baseline old a.svg").status, 0);
  here.write("old", "");
  EXPECT_EQ(check("--baseline old a.svg").out, through);
}

TEST_F(CheckCommand, PartsWithMadeUpIdsAreNamedByTheirText) {
  here.write("notes.canvas", R"({"nodes": [
    {"id": "9f", "type": "text", "text": "Plan", "x": 0, "y": 0, "width": 50, "height": 50},
    {"id": "3c", "type": "file", "file": "Ideas.md", "x": 9, "y": 9, "width": 50, "height": 50}], "edges": []})");
  EXPECT_EQ(check("notes.canvas").out, "notes.canvas: node \"Ideas.md\" overlaps node \"Plan\"\n");
  const std::string node =
      R"(<node id="n#"><data key="d"><y:ShapeNode><y:Geometry x="#" y="0" width="50" height="50"/>
    <y:NodeLabel x="20" y="20" width="9" height="9">Step #</y:NodeLabel></y:ShapeNode></data></node>)";
  here.write(
      "y.graphml",
      R"(<graphml xmlns:y="http://www.yworks.com/xml/graphml"><key id="d" for="node" yfiles.type="nodegraphics"/><graph>)" +
          replaced(node, "#", "1") + replaced(node, "#", "2") + "</graph></graphml>");
  EXPECT_EQ(check("y.graphml").out, "y.graphml: node \"Step 1\" overlaps node \"Step 2\"\n");
  here.write("a.svg", replaced(fixture("chain.mermaid.svg"), R"(height="20"/></g>)",
                               "height=\"20\"/><g class=\"label\"><foreignObject width=\"9\" "
                               "height=\"9\"><p>Pay<br/>now</p></foreignObject></g></g>"));
  EXPECT_THAT(check("a.svg").out, EndsWith("through node \"Pay now\"\n"));
  EXPECT_THAT(here.run("legible --per-fault - a.svg").out, HasSubstr("passes through,node,b,"));
}

TEST_F(CheckCommand, ManyFilesGiveTheSameOnAnyThreads) {
  here.run("for i in $(seq 40); do cp a.svg m$i.svg; cp logo.svg m$i.logo.svg; done");
  const outcome wanted = check("--threads 1 m*");
  EXPECT_THAT(wanted.err,
              AllOf(StartsWith("legible: m1.logo.svg and 39 more: note: skipped"), HasSubstr("40 faults")));
  const outcome ran = check("--threads 7 m*");
  EXPECT_EQ(ran.out + ran.err, wanted.out + wanted.err);
}

TEST_F(CheckCommand, ALackOfMemoryNeverHidesAFault) {
  here.write("old", check("--format json two.gv").out);
  int failures = 0;
  for (int failing = 0, successes = 0; successes < 12; failing++) {
    const outcome ran = here.run("LEGIBLE_TEST_FAILING_ALLOCATION=" + std::to_string(failing) +
                                 " legible-failing --check --threads 1 --baseline old a.svg two.gv logo.svg");
    ASSERT_TRUE(ran.status == 1 || (ran.status == 3 && ran.out == through)) << failing << ran.err;
    successes = ran.status == 1 ? 0 : successes + 1;
    failures += ran.status == 1;
  }
  EXPECT_GT(failures, 30);
}

TEST_F(CheckCommand, ADiagramThatIsNowSkippedIsNamed) {
  here.write("old", through);
  here.write("a.svg", "<svg/>");
  const outcome ran = check("--baseline old a.svg sound.gv");
  EXPECT_THAT(ran.err, HasSubstr("a.svg: the baseline has faults of this file"));
  EXPECT_THAT(ran.err, EndsWith("and 1 gone; 1 file skipped\n"));
}

}  // namespace
