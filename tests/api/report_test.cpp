// The report through the API: what it draws, and where.
#include <gmock/gmock.h>

#include "support/allocations.hpp"
#include "support/routed.hpp"
#include "support/scorer.hpp"
#include "support/shell.hpp"

namespace {

using report = std::unique_ptr<legible_report, decltype(&legible_report_destroy)>;

std::string page_of(const scorer &s, const drawing &d, legible_y_axis y_axis = LEGIBLE_Y_UP) {
  const report made(legible_report_create(), legible_report_destroy);
  s.score(d);
  EXPECT_EQ(legible_report_add(made.get(), s.get(), d.xy(), "one", nullptr, y_axis), LEGIBLE_OK);
  return legible_report_html(made.get());
}

double count_of(const std::string &text, const std::string &part) {
  double count = 0;
  for (size_t at = 0; (at = text.find(part, at)) != std::string::npos; at++) count++;
  return count;
}

// From the first drawing's start to its end.
std::string first_drawing(const std::string &page) {
  const size_t start = page.find("<svg class='drawing'");
  return page.substr(start, page.find("</svg>", start) - start);
}

const drawing CROSS = {{{0, 0}, {4, 4}, {0, 2}, {2, 0}}, {0, 1, 2, 3}};

TEST(Report, FramesWholeNodesTheRightWayUp) {
  const scorer s;
  s.set(LEGIBLE_OPTION_RADIUS, 0.5);
  // The frame is 5.2 wide, around (2, 2).
  EXPECT_THAT(page_of(s, CROSS), HasSubstr("<circle cx='115.4' cy='884.6' r='96.2'><title>0<"));
  EXPECT_THAT(page_of(s, CROSS, LEGIBLE_Y_DOWN),
              testing::AllOf(
                  HasSubstr("<circle cx='115.4' cy='115.4' r='96.2'><title>0<"),
                  HasSubstr("cx='307.7' cy='307.7' r='7.0'><title>0 &ndash; 1 crosses 2 &ndash; 3 at 90")));
}

TEST(Report, HasAMarkForEachCrossingAndEachPass) {
  for (uint64_t seed = 0; seed < 30; seed++) {
    drawing d = seed % 3 ? make_routed(9, 12, 9, seed) : make_drawing(shape::integer_grid, 20, 30, seed);
    for (size_t i = 0; seed % 2 && i < d.at.size(); i++) {
      d.sizes.push_back({3, 2});
      d.boxes.push_back(i % 2);
    }
    const scorer s;
    const metrics found = s.set(LEGIBLE_OPTION_AS_DRAWN, 1).set(LEGIBLE_OPTION_RADIUS, 1).score(d);
    const std::string drawn = first_drawing(page_of(s, d));
    EXPECT_EQ(count_of(drawn, " crosses ") + found[LEGIBLE_TOUCHING], found[LEGIBLE_EDGE_CROSSINGS]);
    EXPECT_EQ(count_of(drawn, " touches ") + count_of(drawn, " runs along "), found[LEGIBLE_TOUCHING]);
    EXPECT_EQ(count_of(drawn, " passes through "), found[LEGIBLE_NODE_EDGE_OCCLUSION]) << seed;
  }
}

TEST(Report, EnlargesOnlyADensePart) {
  EXPECT_THAT(
      page_of(scorer(), make_drawing(shape::outlier, 100, 200, 1)),
      testing::AllOf(HasSubstr("<b>The dense part"), HasSubstr("shrunk to dots"), HasSubstr("r='5.0'")));
  EXPECT_THAT(page_of(scorer(), make_drawing(shape::random, 100, 200, 1)), Not(HasSubstr("dense part")));
}

// A path with edges of 3 and 5, and apart from it an edge of 4.
TEST(Report, ShowsTheDistancesOfEachHop) {
  const drawing d = {{{0, 0}, {3, 0}, {8, 0}, {0, 1}, {4, 1}}, {0, 1, 1, 2, 3, 4}};
  const scorer s;
  EXPECT_THAT(page_of(s, d), Not(HasSubstr("Shepard")));
  EXPECT_THAT(page_of(s.set(LEGIBLE_OPTION_METRICS, 1 << LEGIBLE_STRESS), d),
              testing::AllOf(HasSubstr(">1 hops: 4 &plusmn; 0.8165<"), HasSubstr(">2 hops: 8 &plusmn; 0<")));
}

FOR_EACH_SHAPE(Reports);

TEST_P(Reports, HaveOnlyFiniteNumbers) {
  for (const size_t edges : {0, 60}) {
    const std::string page =
        page_of(scorer().set(LEGIBLE_OPTION_METRICS, -1), make_drawing(GetParam(), 40, edges, 1));
    for (const char *word : {"'nan", "-nan", " nan", ">nan", "inf"}) EXPECT_THAT(page, Not(HasSubstr(word)));
  }
}

TEST(Report, RasterisesWithinItsPixelsWhateverLiesOutside) {
  EXPECT_EQ(count_of(page_of(scorer(), make_drawing(shape::outlier, 2000, 5200, 1)), "<image"), 6);
}

TEST(Report, SortsItsLayoutsAndSurvivesEachAllocationFailing) {
  const report made(legible_report_create(), legible_report_destroy);
  const drawing open = {CROSS.at, {0, 2, 1, 3}};
  const scorer s;
  EXPECT_EQ(legible_report_add(made.get(), s.get(), CROSS.xy(), "early", nullptr, LEGIBLE_Y_UP),
            LEGIBLE_BAD_ARGUMENT);
  for (const drawing *d : {&CROSS, &open}) {
    s.score(*d);
    legible_status status = LEGIBLE_NO_MEMORY;
    for (long failing = 0; status == LEGIBLE_NO_MEMORY; failing++) {
      failing_allocation = allocation_count + failing;
      status = legible_report_add(made.get(), s.get(), d->xy(), d == &open ? "open" : "crossed", nullptr,
                                  LEGIBLE_Y_UP);
      failing_allocation = -1;
    }
    ASSERT_EQ(status, LEGIBLE_OK);
  }
  legible_report_sort(made.get(), LEGIBLE_EDGE_CROSSINGS);
  const std::string page = legible_report_html(made.get());
  EXPECT_EQ(count_of(page, "<section"), 2);
  EXPECT_LT(page.find(">open</a>"), page.find(">crossed</a>"));
  EXPECT_LT(page.find(">open</h2>"), page.find(">crossed</h2>"));
}

}  // namespace
