// The command's studies.
#include "read/reading.hpp"
#include "support/study_files.hpp"

namespace {

class StudyCommand : public testing::Test {
 protected:
  StudyCommand() {
    here.run("mkdir a2 a10");
    for (const auto &[name, crossings] : {std::pair{"a2/x_1.gv", 1},
                                          {"a2/x_2.gv", 3},
                                          {"a2/y_z_1.gv", 0},
                                          {"a10/x_1.gv", 2},
                                          {"a10/y_z_1.gv", 2}})
      here.write(name, with_crossings(crossings));
  }

  // One long edge, and three short ones of which some cross it.
  static std::string with_crossings(int count) {
    std::string text = R"(graph {a [pos="0,0"]; b [pos="9,0"]; a -- b;)";
    for (int i = 0; i < 3; i++)
      text += replaced(R"(t# [pos="#.5,2"]; u# [pos="#.5,)", "#", std::to_string(i)) +
              (i < count ? "-1" : "1") + replaced("\"]; t# -- u#;", "#", std::to_string(i));
    return text + "}";
  }

  outcome study(const std::string &more, const std::string &pattern = "'{graph}/{method}_{run}.gv'") const {
    return here.run("legible --study --metrics edge_crossings " + pattern + " " + more);
  }

  folder here;
};

TEST_F(StudyCommand, EachFormatHasTheMeansTheBestAndTheRanks) {
  EXPECT_EQ(study("").out,
            "Edge crossings (lower is better): mean and standard deviation of 1 to 2 runs.\n\n"
            "graph                 x     y_z\n"
            "a2          2.0  +- 1.4    0.0*\n"
            "a10                2.0     2.0 \n"
            "mean rank         1.75    1.25 \n\n* the best, where they differ.\n");
  EXPECT_THAT(study("--format markdown").out,
              HasSubstr("| graph | x | y\\_z |\n|---|--:|--:|\n| a2 | 2.0 ± 1.4 | **0.0** |\n"));
  EXPECT_THAT(study("--format latex").out, HasSubstr("a2 & 2.0 $\\pm$ 1.4 & \\textbf{0.0} \\\\\n"));
  EXPECT_EQ(study("--format csv").out,
            "graph,method,runs,edge_crossings_mean,edge_crossings_sd\n"
            "a2,x,2,2,1.4142135623730951\na2,y_z,1,0,\na10,x,1,2,\na10,y_z,1,2,\n");
  EXPECT_THAT(study("--format json").out,
              HasSubstr(R"({"graph": "a2", "method": "y_z", "runs": 1, "mean": {"edge_crossings": 0}, )"
                        R"("sd": {"edge_crossings": null}, "scores": [{"run": "1", "file": "a2/y_z_1.gv", )"
                        R"("metrics": {"edge_crossings": 0}}], "version": ")"));
}

TEST_F(StudyCommand, HigherIsBetterForSomeAndEstimatesStayMarked) {
  EXPECT_THAT(study("--metrics crosslessness --format markdown").out, HasSubstr("| **1.000** |"));
  for (const auto &[format, mark] : {std::pair{"text", "~ 0."},
                                     {"markdown", "≈ "},
                                     {"latex", "$\\approx$"},
                                     {"csv", ",estimate\n"},
                                     {"json", R"("accuracy": {"stress": "estimate"})"}})
    EXPECT_THAT(study("--metrics stress --sample 4 --format " + std::string(format)).out, HasSubstr(mark));
  EXPECT_THAT(study("--method strips --report -").out, HasSubstr(">&ge; "));
}

TEST_F(StudyCommand, AFailedFileIsNamedAndItsEmptyCellIsNotRanked) {
  here.write("a10/x_1.gv", "graph {");
  const outcome ran = study("");
  EXPECT_EQ(ran.status, 1);
  EXPECT_THAT(ran.err, testing::AllOf(HasSubstr("a10/x_1.gv: "), HasSubstr("x: note: no scores for a10")));
  EXPECT_THAT(ran.out, testing::ContainsRegex("Ranks use 1 of 2 graphs.*mean rank +2.00 +1.00"));
  EXPECT_THAT(study("--format csv").out, HasSubstr("a10,x,0,,\n"));
}

TEST_F(StudyCommand, DifferentGraphsUnderOneNameGetADoubt) {
  here.write("a2/x_2.gv", fixture("kite.gv"));
  EXPECT_THAT(study("").err, HasSubstr("a2/x_2.gv: note: not the same graph as a2/x_1.gv"));
  EXPECT_EQ(study("").status, 0);
  EXPECT_EQ(study("--strict").status, 1);
}

TEST_F(StudyCommand, DifferentLengthsAreADifferentGraphWhereTheyCount) {
  here.write("a2/x_2.gv", replaced(with_crossings(1), "a -- b", "a -- b [len=3]"));
  EXPECT_EQ(study("--strict").status, 0);
  EXPECT_THAT(study("--metrics weighted_stress").err, HasSubstr("a2/x_2.gv: note: not the same graph"));
}

TEST_F(StudyCommand, ANameThatIsUsedTwiceMustMatchTheSameText) {
  here.run("cp a2/x_1.gv a2/a2.x.gv; cp a2/x_1.gv a2/a10.w.gv; cp a2/x_1.gv a2/.x_1.gv");
  EXPECT_THAT(study("--format csv", "'{graph}/{graph}.{method}.gv'").out,
              testing::EndsWith("_sd\na2,x,1,1,\n"));
  EXPECT_THAT(study("--format csv").out, Not(HasSubstr(",.x,")));
}

TEST_F(StudyCommand, BadPatternsAndFlagsAreRefused) {
  here.run("cp a2/x_1.gv a2/x_1.dot");
  for (const auto &[more, status, message] :
       {std::tuple{"'{graph}/{method}.json'", 1, "matches no file"},
        {"--edges '{graph}.mtx' --nodes '{graph}/{method}.dot'", 1,
         "{graph}.mtx: the pattern matches no file"},
        {"'{graph}/{metod}'", 2, "may have {graph}"},
        {"a2/x_1.gv", 2, "must be a pattern"},
        {"'{graph}/{method}_{run}.dot'", 2, "the same graph, method and run"},
        {"--report a2/x_1.gv", 2, "is an input"},
        {"--per-node n.csv", 2, "only --report"},
        {"--fail-if 'edge_crossings>2'", 3, "a2/x_2.gv: --fail-if"}}) {
    const outcome ran = study(more);
    EXPECT_EQ(ran.status, status) << more;
    EXPECT_THAT(ran.err, HasSubstr(message));
  }
  EXPECT_THAT(here.run("legible --format latex a2/x_1.gv").err, HasSubstr("needs --study"));
}

TEST_F(StudyCommand, TheOutputIsTheSameOnAnyThreads) {
  const std::string arguments = write_study(here);
  const outcome wanted = here.run("legible --threads 1" + arguments);
  EXPECT_THAT(wanted.out, HasSubstr(R"("graph": "g2", "method": "ring", "runs": 4)"));
  EXPECT_THAT(wanted.err, Not(HasSubstr("not the same graph")));
  for (const char *threads : {"3", "64"}) {
    const outcome ran = here.run("legible --threads " + (threads + arguments));
    EXPECT_EQ(ran.out + ran.err, wanted.out + wanted.err);
  }
}

TEST_F(StudyCommand, ALackOfMemoryNeverChangesTheTable) {
  const std::string command = " legible-failing --study --threads 1 '{graph}/{method}_{run}.gv' --format csv";
  const std::string wanted = here.run(command).out;
  int failures = 0;
  for (int failing = 1; failing < 150; failing++) {
    const outcome ran = here.run("LEGIBLE_TEST_FAILING_ALLOCATION=" + std::to_string(failing) + command);
    EXPECT_TRUE(ran.status == 1 || (ran.status == 0 && ran.out == wanted)) << failing << ran.err;
    failures += ran.status;
  }
  EXPECT_GT(failures, 20);
}

}  // namespace
