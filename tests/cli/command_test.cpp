// The command as a process: what it prints, and how it ends.
#include <fcntl.h>
#include <unistd.h>

#include "support/shell.hpp"

using testing::AllOf;
using testing::ContainsRegex;
using testing::StartsWith;

namespace {

class Command : public testing::Test {
 protected:
  Command() {
    here.write("crossed.json", drawing{{{0, 0}, {4, 4}, {0, 4}, {4, 0}}, {0, 1, 2, 3, 0, 2}});
    here.write("open.json", drawing{{{0, 0}, {4, 0}, {0, 4}, {4, 4}}, {0, 1, 2, 3, 0, 2}});
  }

  void expect_refusal(const std::string &arguments, int status, const std::string &cause) const {
    const outcome ran = here.run("legible " + arguments);
    EXPECT_EQ(ran.status, status) << arguments;
    EXPECT_EQ(ran.out, "") << arguments;
    EXPECT_THAT(ran.err, AllOf(StartsWith("legible: "), HasSubstr(cause))) << arguments;
  }

  folder here;
};

TEST_F(Command, JsonHasTheContractsKeys) {
  const outcome ran =
      here.run("legible --format=json --radius 0.5 --metrics edge_crossings,crossing_angle - <crossed.json");
  EXPECT_EQ(ran.status, 0);
  EXPECT_EQ(ran.err, "");
  EXPECT_THAT(
      ran.out,
      StartsWith(
          R"({"file": "-", "nodes": 4, "edges": 3, "self_loops": 0, "duplicate_edges": 0, "metrics": )"
          R"({"edge_crossings": 1, "crossing_angle": 0.7142857142857143}, "radius": 0.5, "ideal_angle": 70, )"
          R"("method": "exact", "backend": "cpu", "ranks": 1, "seconds": {"read": 0.)"));
}

TEST_F(Command, ItSaysHowEachFileWasRead) {
  here.write("line.gv", "graph { a [pos=\"0,0\"]; b [pos=\"4,3\"]; a -- b }");
  EXPECT_THAT(here.run("legible line.gv").out, HasSubstr("\nRead as DOT.\n"));
  EXPECT_THAT(here.run("legible open.json crossed.json").out,
              HasSubstr("\nRead as JSON, positions are centres.\n"));
  EXPECT_THAT(here.run("legible open.json line.gv").out,
              AllOf(HasSubstr("\nRead open.json as JSON"), HasSubstr("\nRead line.gv as DOT.\n")));
  EXPECT_THAT(here.run("legible --format json line.gv").out, HasSubstr("\"read_as\": \"DOT\""));
  EXPECT_THAT(here.run("legible --format csv line.gv").out, Not(HasSubstr("DOT")));
}

TEST_F(Command, StrictFailsOnADoubtEvenIfQuiet) {
  here.write("bare.json", "[{\"x\": 0, \"y\": 0}, {\"x\": 1, \"y\": 1}]");
  EXPECT_EQ(here.run("legible -q --fail-if 'edge_crossings>0' bare.json").status, 0);
  expect_refusal("--strict -q --fail-if 'edge_crossings>0' bare.json", 1, "no edges");
  EXPECT_EQ(here.run("legible --strict --metrics stress --sample 2 open.json").status, 0);
}

TEST_F(Command, OtherFormats) {
  EXPECT_THAT(here.run("legible --format csv --metrics edge_crossings crossed.json").out,
              StartsWith("file,nodes,edges,self_loops,duplicate_edges,edge_crossings,radius,ideal_angle,"
                         "method,backend,ranks,"
                         "read_seconds,score_seconds\ncrossed.json,4,3,0,0,1,0.2,70,exact,cpu,1,"));
  EXPECT_EQ(
      here.run("legible --format greadability crossed.json").out,
      R"({"crossing": -1, "crossingAngle": 0.7142857142857143, "angularResolutionMin": 0.625, "angularResolutionDev": 0.625})"
      "\n");
  here.write("heap.json", make_drawing(shape::one_point, 2000, 0, 1));
  EXPECT_THAT(here.run("legible heap.json").out,
              AllOf(HasSubstr("2,000 nodes"), ContainsRegex("node_occlusion +1,999,000 +lower is better"),
                    ContainsRegex("minimum_angle +1.000000 +higher is better")));
}

TEST_F(Command, StripsIsMarkedInEveryFormAndLeavesOutTouching) {
  for (const auto &[form, mark] : {std::pair{"text", "lower bound"},
                                   {"json", "\"lower_bound\": true"},
                                   {"csv", ",lower_bound,"},
                                   {"greadability", "LowerBound"}})
    EXPECT_THAT(here.run(std::string("legible --method strips crossed.json --format ") + form).out,
                AllOf(HasSubstr(mark), Not(HasSubstr("touching"))));
  EXPECT_THAT(here.run("legible --method strips --report r.html crossed.json >/dev/null; cat r.html").out,
              HasSubstr("lower bound"));
  EXPECT_THAT(here.run("legible --method strips --strip-width 3 crossed.json").err, HasSubstr("too short"));
  expect_refusal("--method strips --strip-width 1e-12 crossed.json", 1, "strips");
}

TEST_F(Command, TheTextSaysThatThereAreMoreMetrics) {
  EXPECT_THAT(here.run("legible open.json").out,
              AllOf(HasSubstr("10 more metrics"), Not(HasSubstr("stress"))));
  EXPECT_THAT(here.run("legible --metrics all --method strips open.json").out,
              AllOf(HasSubstr("kruskal_stress"), Not(HasSubstr("max_edge")), Not(HasSubstr("more metrics"))));
  EXPECT_THAT(here.run("legible --sort stress crossed.json open.json").out,
              ContainsRegex("open.json.*\ncrossed"));
  EXPECT_EQ(here.run("legible --fail-if 'gabriel_shape<0.9' crossed.json").status, 3);
}

TEST_F(Command, ASampleIsMarkedInEveryForm) {
  const std::string command = "legible --metrics stress --sample 3 crossed.json ";
  for (const auto &[rest, mark] :
       {std::pair{"", "estimate from 3 sources"},
        {"open.json", "estimate from 3 sources"},
        {"--format json", R"("estimate": true, "sample": 3, "seed": 0, "standard_errors")"},
        {"--format csv", ",estimate,sample,seed,stress_standard_error"},
        {"--report -", "standard error"}})
    EXPECT_THAT(here.run(command + rest).out, HasSubstr(mark));
  EXPECT_THAT(here.run(command + "--fail-if 'stress>0'").err, HasSubstr("the estimate is"));
  here.write("large.json", make_drawing(shape::random, 30, 90, 1));
  EXPECT_THAT(here.run(command + "large.json --sample 9").out, HasSubstr("from 9 sources"));
}

TEST_F(Command, EighteenMetricsCompareWithinEightyColumns) {
  here.write("a-layout-with-quite-a-long-name.json", make_drawing(shape::frame, 900, 9000, 1));
  for (const std::string options : {"", "--sample 3"}) {
    here.write("table", here.run("legible --metrics all *.json " + options).out);
    EXPECT_THAT(here.read("table"), HasSubstr("orthogonality"));
    EXPECT_EQ(here.run("grep '.\\{81\\}' table").out, "");
  }
}

TEST_F(Command, AsDrawnFollowsRoutesAndShapes) {
  here.write("around.json",
             R"({"nodes": [{"x": 0, "y": 0, "width": 9, "height": 1}, {"x": 4, "y": 4}, {"x": 0, "y": 4},
    {"x": 4, "y": 0}], "links": [{"source": 0, "target": 1, "bends": [[0, -2], [6, -2], [6, 4]]}, [2, 3]]})");
  EXPECT_THAT(here.run("legible around.json").err, HasSubstr("--as-drawn"));
  const std::string command = "legible --as-drawn around.json ";
  EXPECT_THAT(
      here.run(command + "--format json").out,
      AllOf(HasSubstr(R"("node_occlusion": 1,)"), HasSubstr(R"("edge_crossings": 0,)"),
            HasSubstr(R"("node_edge_occlusion": 1, "bending": 3})"), HasSubstr(R"("as_drawn": true)")));
  EXPECT_THAT(here.run(command + "--radius 1").out,
              AllOf(ContainsRegex("node_occlusion +0"), HasSubstr("As drawn")));
  EXPECT_THAT(here.run(command + "--report -").out, HasSubstr("Nodes have their own shapes"));
  expect_refusal("--as-drawn --method strips around.json", 1, "cannot follow routes");
  expect_refusal("--curve-tolerance 1 around.json", 2, "--as-drawn");
}

TEST_F(Command, AReversedArcIsADuplicateAndASecondRouteIsTheSameGraph) {
  const std::string start = R"({"nodes": [{"x": 0, "y": 0}, {"x": 10, "y": 1}], "links": [
    {"source": 0, "target": 1, "path": "M0 0A7 6 20 0 1 10 1"}, {"source": 1, "target": 0, "path": "M10 1A7 6 20 0 )";
  here.write("same.json", start + "0 0 0\"}]}");
  here.write("other.json", start + "1 0 0\"}]}");
  const outcome ran = here.run("legible --as-drawn --format csv same.json other.json");
  EXPECT_THAT(ran.out, AllOf(HasSubstr("same.json,2,1,0,1,"), HasSubstr("other.json,2,2,0,0,")));
  EXPECT_EQ(ran.err, "");
}

TEST_F(Command, ADetailComesWithItsMetric) {
  EXPECT_THAT(here.run("legible --metrics all --per-node - open.json").out,
              StartsWith("id,occlusions,smallest_angle,stress,neighborhood_preservation,edges_through\n"));
  EXPECT_THAT(here.run("legible --per-node - open.json").out, StartsWith("id,occlusions,smallest_angle\n"));
}

TEST_F(Command, BadUsageIsStatusTwo) {
  for (const auto &[arguments, cause] : {std::pair{"", "give a layout file"},
                                         {"--colour open.json", "--colour"},
                                         {"open.json --radius", "needs a value"},
                                         {"--radius -1 open.json", "--radius"},
                                         {"--radius 1x open.json", "--radius"},
                                         {"--ideal-angle 91 open.json", "90"},
                                         {"--threads 2.5 open.json", "threads"},
                                         {"--metrics stress --sample 1 open.json", "sample"},
                                         {"--sample 9 open.json", "--sample"},
                                         {"--metrics all --hops 0 open.json", "hops"},
                                         {"--format xml open.json", "greadability"},
                                         {"--metrics beauty open.json", "beauty"},
                                         {"--method fast open.json", "exact"},
                                         {"--ends name open.json", "--ends"},
                                         {"--edges e", "--nodes"},
                                         {"--nodes n", "--edges"},
                                         {"--edges e --random-layout -1", "seed"},
                                         {"--edges e --nodes n open.json", "or else"},
                                         {"- -", "once"},
                                         {"--gpus 0,0 open.json", "twice"},
                                         {"--strip-width 1 open.json", "--method strips"},
                                         {"--method strips --metrics touching open.json", "touching"},
                                         {"--fail-if edge_crossings open.json", "quotes"}})
    expect_refusal(arguments, 2, cause);
}

TEST_F(Command, BadInputIsStatusOne) {
  expect_refusal("absent.json", 1, "absent.json: cannot open");
  expect_refusal("--edges absent --nodes a --nodes b", 1, "absent: cannot open");
  expect_refusal("--radius file open.json", 1, "has no size");
  expect_refusal("open.json >/dev/full", 1, "No space left");
}

TEST_F(Command, ASecondRandomLayoutIsRefused) {
  expect_refusal("--edges e --random-layout 1 --random-layout 2", 2, "--random-layout may be given once");
}

TEST_F(Command, TheColumnsDoNotDependOnTheOrderOfTheFiles) {
  here.write("picture", fixture("chain.graphviz.svg"));
  here.write("kite.gv", fixture("kite.gv"));
  for (const std::string table : {"--per-node", "--per-edge"}) {
    const auto header = [&](const std::string &files) {
      return here.run("legible " + table + " - " + files + " | head -n 1").out;
    };
    EXPECT_EQ(header("picture kite.gv"), "file," + header("picture"));
    EXPECT_EQ(header("kite.gv picture"), "file," + header("picture"));
    EXPECT_EQ(header("kite.gv kite.gv"), "file," + header("kite.gv"));
  }
}

// The input is a pipe, so the command waits with its output open while the shell looks at that.
TEST_F(Command, AnOutputIsNamedAndNotCopied) {
  const int probe = open(here.path(".").c_str(), O_TMPFILE | O_RDWR, 0600);
  if (probe < 0) GTEST_SKIP() << "this file system has no O_TMPFILE";
  close(probe);
  here.write("kite.gv", fixture("kite.gv"));
  const outcome ran = here.run(
      "mkfifo in; legible -q --per-node out.csv in >/dev/null & exec 9>in; stat -L -c %i /proc/$!/fd/* "
      ">open; "
      "cat kite.gv >&9; exec 9>&-; wait; grep -c -x $(stat -c %i out.csv) open");
  EXPECT_EQ(ran.out, "1\n") << ran.err;
}

TEST_F(Command, HelpAndVersion) {
  EXPECT_THAT(here.run("legible --help").out, HasSubstr("Examples:"));
  EXPECT_THAT(here.run("legible --version").out,
              testing::MatchesRegex("legible [0-9]+\\.[0-9]+\\.[0-9]+\n.*"));
}

TEST_F(Command, NotesGoToStandardErrorUnlessQuiet) {
  here.write("kite.gv", fixture("kite.gv"));
  const outcome ran = here.run("legible --radius file --format json kite.gv");
  EXPECT_THAT(ran.err, HasSubstr("legible: kite.gv: note: z is ignored on 1 node\n"));
  EXPECT_THAT(ran.out, HasSubstr(R"("radius": "file")"));
  EXPECT_EQ(here.run("legible --quiet kite.gv").err, "");
}

TEST_F(Command, ANoteOnTheEdgesNamesTheirFile) {
  here.write("e", "0 1 1\n1 0 1\n1 1 0\n");
  here.write("n", "x,y\n0,0\n1,0\n0,1\n");
  EXPECT_THAT(here.run("legible --edges e --nodes n").err, StartsWith("legible: e: note: the square table"));
  EXPECT_EQ(here.run("legible -q --edges e --nodes n").err, "");
}

TEST_F(Command, ComparingMarksTheBestAndSorts) {
  const outcome ran = here.run("legible --metrics touching --sort edge_crossings crossed.json open.json");
  EXPECT_THAT(ran.out, ContainsRegex("open.json +0\\* +0 .*\ncrossed.json +1 +0 "));
  EXPECT_EQ(ran.err, "");
  EXPECT_THAT(here.run("legible --sort minimum_angle crossed.json open.json").out,
              ContainsRegex("open.json.*\ncrossed.json"));
}

TEST_F(Command, SaysWhenGraphsDifferButNotWhenOnlyTheirNumberingDoes) {
  here.write("renumbered.json", drawing{{{0, 0}, {4, 0}, {0, 4}, {4, 4}}, {3, 2, 2, 1, 1, 0}});
  here.write("star.json", drawing{{{0, 0}, {4, 0}, {0, 4}, {4, 4}}, {0, 1, 0, 2, 0, 3}});
  EXPECT_EQ(here.run("legible open.json renumbered.json").err, "");
  EXPECT_THAT(here.run("legible open.json star.json").err,
              HasSubstr("star.json: note: not the same graph as open.json"));
}

TEST_F(Command, SeveralTablesReadTheEdgesOnce) {
  here.write("a.csv", "id,x,y\n0,0,0\n1,4,4\n2,0,4\n3,4,0\n");
  here.write("b.csv", "id,x,y\n3,4,4\n2,0,4\n1,4,0\n0,0,0\n");
  EXPECT_EQ(
      metrics_in(
          here.run("printf '0 1\\n2 3\\n0 2' | legible --format json --edges - --nodes a.csv --nodes b.csv")
              .out),
      metrics_in(here.run("legible --format json crossed.json open.json").out));
}

TEST_F(Command, ManyTablesOnThreadsSayWhatOneThreadSays) {
  here.write("edges.mtx", "%%MatrixMarket matrix coordinate pattern general\n4 4 3\n0 1\n2 3\n0 2\n");
  here.write("cut.mtx", "%%MatrixMarket matrix coordinate pattern general\n4 4 3\n1 2\n");
  std::string tables;
  for (int i = 0; i < 40; i++) {
    const std::string name = "t" + std::to_string(i);
    here.write(name, i == 7 ? "x,y\n0,0\n" : "x,y\n0,0\n4,4\n0,4\n4," + std::to_string(i) + ".5\n");
    tables += " --nodes " + name;
  }
  for (const auto &[edges, lines_of_errors] : {std::pair{"edges.mtx", 2}, {"cut.mtx", 1}}) {
    const std::string command = "legible --edges " + std::string(edges) + tables;
    const outcome alone = here.run(command + " --threads 1");
    const outcome ran = here.run(command + " --threads 4");
    EXPECT_EQ(ran.status, 1);
    EXPECT_EQ(ran.out, alone.out);
    EXPECT_EQ(ran.err, alone.err);
    EXPECT_EQ(std::count(ran.err.begin(), ran.err.end(), '\n'), lines_of_errors) << ran.err;
  }
}

TEST_F(Command, ManyFilesKeepTheirOrderAndOneBadFileStopsNoOther) {
  for (uint64_t i = 100; i < 400; i++)
    here.write("f" + std::to_string(i), make_drawing(shape::random, 20, 40, i));
  const outcome one_by_one = here.run("for f in f10? f399; do legible --format json $f; done");
  here.write("f200", "{");
  const outcome ran = here.run("legible -q --format json --threads 4 f*");
  EXPECT_EQ(ran.status, 1);
  EXPECT_EQ(ran.err, "legible: f200: line 1: the JSON is cut short\n");
  EXPECT_EQ(std::count(ran.out.begin(), ran.out.end(), '\n'), 299);
  here.write("all", ran.out);
  EXPECT_EQ(metrics_in(here.run("head -n 10 all; tail -n 1 all").out), metrics_in(one_by_one.out));
}

TEST_F(Command, FailIfHasItsOwnStatus) {
  for (const auto &[condition, status] : {std::pair{"edge_crossings>0", 3},
                                          {"edge_crossings>1", 0},
                                          {"edge_crossings >= 1", 3},
                                          {"edge_crossings!=1", 0},
                                          {"crossing_angle<0.8", 3},
                                          {"crossing_angle==0.7142857142857143", 3}}) {
    const outcome ran =
        here.run(std::string("legible crossed.json --metrics touching --fail-if '") + condition + "'");
    EXPECT_EQ(ran.status, status) << condition;
    EXPECT_EQ(ran.err.find(condition) != std::string::npos, status == 3);
    EXPECT_NE(ran.out, "");
  }
  EXPECT_EQ(here.run("legible crossed.json absent --fail-if 'edge_crossings>0'").status, 1);
}

TEST_F(Command, NamesStayText) {
  here.write("=\033[2J\"\xFF", here.read("open.json"));
  EXPECT_THAT(here.run("legible =*").out, StartsWith("=[2J\"\uFFFD: 4 nodes"));
  EXPECT_THAT(here.run("legible --format json =*").out, StartsWith("{\"file\": \"=\\u001b[2J\\\"\uFFFD\""));
  EXPECT_THAT(here.run("legible --format csv =*").out, HasSubstr("\n\"'=[2J\"\"\uFFFD\",4,"));
  here.write("ids.json", R"({"nodes": [], "links": [["\u001b]0;x\u0007\u009b", "b"]]})");
  EXPECT_THAT(here.run("legible ids.json").err, HasSubstr("\"]0;x\""));
}

class FailingCommand : public Command, public testing::WithParamInterface<std::string> {};
INSTANTIATE_TEST_SUITE_P(Inputs, FailingCommand,
                         testing::Values("crossed.json open.json",
                                         "--per-fault /dev/null chain.d2.svg chain.mermaid.svg labelled.gv"));

TEST_P(FailingCommand, EachAllocationMayFail) {
  for (const char *name : {"chain.d2.svg", "chain.mermaid.svg"}) here.write(name, fixture(name));
  here.write(
      "labelled.gv",
      R"(digraph { subgraph c { bb="0,0,9,9"; a [pos="1,1"] } b [pos="20,1"]; a -> b [label=x, lp="3,3"] })");
  const std::string command =
      " legible-failing -q --threads 1 --format greadability --report r --per-edge e " + GetParam();
  const std::string wanted = here.run(command + " && rm r e").out;
  int refusals = 0;
  for (int failing = 0, successes = 0; successes < 12; failing++) {
    const outcome ran = here.run("LEGIBLE_TEST_FAILING_ALLOCATION=" + std::to_string(failing) + command);
    successes = ran.status == 0 ? successes + 1 : 0;
    refusals += ran.status != 0;
    if (ran.status == 0) {
      ASSERT_EQ(ran.out, wanted);
    } else {
      ASSERT_EQ(ran.status, 1) << failing << ran.err;
      ASSERT_THAT(ran.err, HasSubstr("memory")) << failing;
    }
    ASSERT_THAT(here.names(), testing::Each(Not(HasSubstr(".part"))));
  }
  EXPECT_GT(refusals, 30);
}

}  // namespace
