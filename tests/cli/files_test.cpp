// The files that the command writes, and what it leaves when it is stopped.
#include <sstream>

#include "base/random.h"
#include "support/shell.hpp"

using testing::ElementsAre;

namespace {

class Files : public testing::Test {
 protected:
  Files() {
    here.write(
        "in.json",
        R"({"nodes": [{"id": "=1+1", "x": 0, "y": 0}, {"id": "a,\"b\"", "x": 3, "y": 4}, {"id": -7, "x": 0, "y": 4},
      {"id": "@c", "x": 3, "y": 0}, {"id": "alone", "x": 3, "y": 0.1}], "links": [["=1+1", "a,\"b\""], [-7, "@c"], [-7, "=1+1"]]})");
  }

  folder here;
};

TEST_F(Files, DetailsHaveTheUsersIdsAndNoFormulas) {
  ASSERT_EQ(here.run("legible --per-node n.csv --per-edge e.csv in.json").status, 0);
  EXPECT_THAT(
      here.read("n.csv"),
      testing::MatchesRegex("id,occlusions,smallest_angle\n'=1\\+1,0,36.869897645844[0-9]*\n"
                            "\"a,\"\"b\"\"\",0,360\n-7,0,36.869897645844[0-9]*\n'@c,1,360\nalone,1,\n"));
  EXPECT_EQ(here.read("e.csv"),
            "source,target,length,crossings\n'=1+1,\"a,\"\"b\"\"\",5,1\n'=1+1,-7,4,0\n-7,'@c,5,1\n");
}

// The lengths are short decimals, powers of two and of ten with the doubles beside them, and random.
TEST_F(Files, NumbersHaveTheFewestDigitsFromFifteenThatReadBack) {
  drawing d = {{{0, 0}}, {}};
  uint64_t seed = 1;
  for (int i = 0; i < 4000; i++) {
    const double scale = pow(10, i % 23 - 6), round = i % 2 ? scale : ldexp(1, i / 2 % 70 - 20);
    for (const double x : {next_fraction(&seed) * scale, floor(1000 * next_fraction(&seed)) * scale,
                           nextafter(round, i % 3 * round)}) {
      d.ends.insert(d.ends.end(), {0, uint32_t(d.at.size())});
      d.at.push_back({x, 0});
    }
  }
  here.write("lengths.json", d);
  ASSERT_EQ(here.run("legible --per-edge e.csv lengths.json").status, 0);
  std::istringstream lengths(here.run("tail -n +2 e.csv | cut -d, -f3").out);
  for (size_t node = 1; node < d.at.size(); node++) {
    char wanted[32] = "";
    for (int digits = 15; !*wanted || strtod(wanted, nullptr) != d.at[node].x; digits++)
      snprintf(wanted, sizeof wanted, "%.*g", digits, d.at[node].x);
    std::string found;
    lengths >> found;
    ASSERT_EQ(found, wanted);
  }
}

TEST_F(Files, CrossingsAreListedUpToALimit) {
  here.write("two.json", drawing{{{0, 0}, {4, 0}, {1, -1}, {1, 3}, {3, 0}, {9, 0}}, {0, 1, 2, 3, 4, 5}});
  ASSERT_EQ(here.run("legible --per-crossing c.csv --max-crossings 2 two.json").status, 0);
  EXPECT_EQ(here.read("c.csv"),
            "source1,target1,source2,target2,x,y,angle,touching,edge1,edge2\n"
            "0,1,2,3,1,0,90,0,0,1\n0,1,4,5,3,0,,1,0,2\n");
  const outcome refused = here.run("legible --per-crossing d.csv --max-crossings 1 two.json");
  EXPECT_EQ(refused.status, 1);
  EXPECT_THAT(refused.err, HasSubstr("there are 2 crossings"));
  EXPECT_THAT(here.names(), ElementsAre("c.csv", "in.json", "two.json"));
  EXPECT_EQ(here.run("legible --max-crossings 1 two.json").status, 2);
}

TEST_F(Files, SeveralLayoutsGetAFileColumn) {
  ASSERT_EQ(here.run("cp in.json other.json; legible --per-edge e.csv in.json other.json").status, 0);
  EXPECT_THAT(here.read("e.csv"),
              testing::AllOf(testing::StartsWith("file,source,"), HasSubstr("\nother.json,-7,'@c,5,1\n")));
}

TEST_F(Files, AnInputIsNeverReplaced) {
  const std::string before = here.read("in.json");
  here.run("ln -s in.json soft; ln in.json hard; touch m.mtx m_coord.mtx K.MTX K_coord.mtx; mkdir a.mtx.d");
  for (const std::string arguments :
       {"--report in.json in.json", "--per-node ./soft in.json", "--per-edge hard in.json",
        "--report in.json - <in.json", "--edges in.json --random-layout 1 --report soft",
        "--report m_coord.mtx m.mtx", "--per-node K_coord.mtx K.MTX", "--per-node K_coord.mtx.gz K.Mtx.GZ",
        "--per-node K_coord.mtx K", "--per-node a.mtx.d/b_coord.mtx a.mtx.d/b.mtx",
        "--report new --per-edge ./new in.json"})
    EXPECT_EQ(here.run("legible " + arguments).status, 2) << arguments;
  EXPECT_EQ(here.read("in.json"), before);
}

TEST_F(Files, ADescriptorIsWrittenAsAStream) {
  here.run("ln -s /dev/fd/3 link; legible --per-node n.csv in.json");
  for (const std::string arguments : {"/dev/stdout >>log", "- >>log", "log >>log", "/dev/stderr 2>>log",
                                      "/dev/fd/3 3>>log", "link 3>>log", "/proc/thread-self/fd/3 3>>log"}) {
    here.write("log", "earlier\n");
    EXPECT_EQ(here.run("legible in.json --per-node " + arguments).status, 0) << arguments;
    EXPECT_THAT(here.read("log"), testing::StartsWith("earlier\n" + here.read("n.csv"))) << arguments;
    EXPECT_EQ(here.read("log").find("edge_crossings") != std::string::npos,
              arguments.find(" >>") != std::string::npos && arguments[0] != '-')
        << arguments;
  }
  const outcome page = here.run("legible --report - in.json");
  EXPECT_THAT(page.out, testing::EndsWith("</html>\n"));
  EXPECT_THAT(page.err, HasSubstr("edge_crossings"));
  EXPECT_EQ(here.run("legible --per-node - absent.json").out, "");
  EXPECT_EQ(here.run("legible --per-node - --per-edge /dev/stdout in.json | cat").out, "");
  EXPECT_EQ(here.run("legible --per-node - in.json >>in.json").status, 2);
  EXPECT_EQ(here.run("legible --per-node n.csv --per-edge /dev/fd/3 in.json 3>&-").status, 1);
}

TEST_F(Files, AFailedRunLeavesOldFilesWholeAndNoNewOnes) {
  here.write("old.html", "old");
  EXPECT_EQ(here.run("legible --report old.html --per-node n.csv absent.json").status, 1);
  const outcome too_large = here.run("ulimit -f 4; legible --report old.html --per-node n.csv in.json");
  EXPECT_EQ(too_large.status, 1);
  EXPECT_THAT(too_large.err, HasSubstr("old.html: cannot write"));
  EXPECT_THAT(here.run("legible --per-node /dev/full in.json").err, HasSubstr("No space left"));
  EXPECT_THAT(here.run("legible --per-node n.csv --report no/such/folder in.json").err,
              HasSubstr("No such file"));
  EXPECT_EQ(here.read("old.html"), "old");
  EXPECT_THAT(here.names(), ElementsAre("in.json", "old.html"));
}

// script(1) gives the command a terminal, and turns the byte 3 into Ctrl-C.
TEST_F(Files, ALongRunShowsABarOnATerminalAndCtrlCEndsItTidily) {
  here.write("in.json", make_drawing(shape::random, 1000, 400000, 1));
  const outcome ran = here.run(
      "(until grep -qs Scoring ../screen; do sleep 0.1; done; printf '\\003') |"
      "script -qfec 'exec legible --backend cpu --threads 1 --method pairs --report r.html in.json' "
      "../screen");
  EXPECT_EQ(ran.status, 130);
  EXPECT_THAT(ran.out, testing::AllOf(HasSubstr("Scoring ["), HasSubstr("\r\033[K"),
                                      Not(HasSubstr("edge_crossings"))));
  EXPECT_THAT(here.names(), ElementsAre("in.json"));
}

}  // namespace
