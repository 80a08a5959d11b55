// The counts and the list of faults against brute force, and the other metrics for diagrams.
#include <gmock/gmock.h>

#include <algorithm>
#include <map>
#include <set>

#include "base/random.h"
#include "support/routed.hpp"
#include "support/scorer.hpp"

using testing::HasSubstr;

namespace {

constexpr legible_kind A_NODE = LEGIBLE_KIND_NODE;
constexpr legible_kind AN_EDGE = LEGIBLE_KIND_EDGE;
constexpr legible_kind A_GROUP = LEGIBLE_KIND_GROUP;
constexpr legible_kind A_LABEL = LEGIBLE_KIND_LABEL;
constexpr uint32_t NOBODY = LEGIBLE_NONE;

struct sheet {
  drawing d;
  std::vector<legible_group> groups = {};
  std::vector<uint32_t> group_of = {};
  std::vector<legible_label> labels = {};

  legible_status give_to(const scorer &s) const {
    s.try_to_score(d);
    const legible_diagram all = {groups.size(), groups.data(), group_of.empty() ? nullptr : group_of.data(),
                                 labels.size(), labels.data()};
    return legible_set_diagram(s.get(), &all);
  }

  const scorer &score_with(const scorer &s) const {
    EXPECT_EQ(give_to(s), LEGIBLE_OK) << s.error();
    EXPECT_EQ(legible_set_metrics(s.get(), LEGIBLE_DIAGRAM_METRICS), LEGIBLE_OK);
    EXPECT_EQ(legible_score(s.get(), d.xy()), LEGIBLE_OK) << s.error();
    return s;
  }
};

// Sizes are whole numbers of `unit`, so that boxes often touch. Some are 0.
sheet decorated(drawing d, double unit, uint64_t seed) {
  const auto below = [&](size_t count) { return uint32_t(next_random(&seed) % count); };
  const auto side = [&](size_t most) { return unit * below(most + 1); };
  for (size_t i = 0; i < d.at.size(); i++) {
    d.sizes.push_back({side(4), side(4)});
    d.boxes.push_back(below(3) > 0);
  }
  sheet made = {d};
  for (uint32_t i = 0; i < 3 + d.at.size() / 8; i++) {
    const point at = d.at[below(d.at.size())];
    made.groups.push_back(
        {at.x, at.y, side(14), side(14), i && below(2) ? below(i) : NOBODY, below(3) ? NOBODY : i});
  }
  for (size_t i = 0; i < d.at.size(); i++)
    made.group_of.push_back(below(2) ? below(made.groups.size()) : NOBODY);
  for (size_t i = 0; i < 2 * d.at.size(); i++) {
    const auto kind = legible_kind(below(3));
    const point at =
        kind == A_NODE ? point{side(6) - 3 * unit, side(6) - 3 * unit} : d.at[below(d.at.size())];
    const size_t owners = kind == A_NODE    ? d.at.size()
                          : kind == AN_EDGE ? d.edge_count()
                                            : made.groups.size();
    made.labels.push_back({at.x, at.y, side(6), side(3), {kind, below(owners)}});
  }
  return made;
}

// The metric, the relation, and the kind and the index of each part.
using fault_key = std::array<uint32_t, 6>;

class brute_force {
 public:
  brute_force(const sheet &given, double margin, const drawing &kept)
      : s_(given), margin_(margin), holder_(given.group_of) {
    for (uint32_t g = 0; g < s_.groups.size(); g++)
      if (s_.groups[g].node != NOBODY) {
        holder_[s_.groups[g].node] = g;
        standing_.insert(s_.groups[g].node);
      }
    collect_shapes();
    for (const part &a : parts_) {
      for (const part &b : parts_) compare(a, b);
      check_member(a);
    }
    follow_edges(kept);
    std::sort(faults.begin(), faults.end());
  }

  std::vector<fault_key> faults;

 private:
  struct part {
    legible_kind kind;
    uint32_t index;
    point at;
    outline shape;
  };

  void add_part(legible_kind kind, uint32_t index, point at, point size, bool is_box) {
    const outline shape = {{size.x / 2 - margin_, size.y / 2 - margin_},
                           is_box || size.x == 0 || size.y == 0};
    if (has_area(shape) || (kind == A_NODE && margin_ == 0)) parts_.push_back({kind, index, at, shape});
  }

  void collect_shapes() {
    for (uint32_t i = 0; i < s_.d.at.size(); i++)
      if (!standing_.count(i)) add_part(A_NODE, i, s_.d.at[i], s_.d.sizes[i], s_.d.boxes[i]);
    for (uint32_t i = 0; i < s_.groups.size(); i++)
      add_part(A_GROUP, i, {s_.groups[i].x, s_.groups[i].y}, {s_.groups[i].width, s_.groups[i].height}, true);
    for (uint32_t i = 0; i < s_.labels.size(); i++) {
      const legible_label &l = s_.labels[i];
      const uint32_t owner = l.owner.index;
      const point from = l.owner.kind == A_NODE ? s_.d.at[owner] : point{0, 0};
      if (l.owner.kind != A_NODE || standing_.count(owner) || 2 * fabs(l.x) > s_.d.sizes[owner].x ||
          2 * fabs(l.y) > s_.d.sizes[owner].y)
        add_part(A_LABEL, i, {from.x + l.x, from.y + l.y}, {l.width, l.height}, true);
    }
  }

  bool is_in(uint32_t inner, uint32_t outer) const {
    return inner != NOBODY && (inner == outer || is_in(s_.groups[inner].parent, outer));
  }

  void add(legible_metric metric, legible_relation relation, legible_part a, const part &b) {
    faults.push_back(
        {uint32_t(metric), uint32_t(relation), uint32_t(a.kind), a.index, uint32_t(b.kind), b.index});
  }

  void compare(const part &a, const part &b) {
    if ((a.kind == b.kind && a.index >= b.index) || !outlines_overlap(a.at, a.shape, b.at, b.shape)) return;
    const auto overlap = [&](legible_metric metric) { add(metric, LEGIBLE_OVERLAPS, {a.kind, a.index}, b); };
    if (a.kind == A_NODE && b.kind == A_NODE) overlap(LEGIBLE_NODE_OCCLUSION);
    if (!has_area(a.shape) || !has_area(b.shape)) return;
    if (a.kind == A_LABEL && b.kind == A_LABEL) overlap(LEGIBLE_LABEL_OCCLUSION);
    if (a.kind == A_LABEL && b.kind == A_NODE &&
        (s_.labels[a.index].owner.kind != A_NODE || s_.labels[a.index].owner.index != b.index))
      overlap(LEGIBLE_LABEL_OCCLUSION);
    if (a.kind == A_NODE && b.kind == A_GROUP && !is_in(holder_[a.index], b.index))
      overlap(LEGIBLE_GROUP_OCCLUSION);
    if (a.kind == A_GROUP && b.kind == A_GROUP && !is_in(a.index, b.index) && !is_in(b.index, a.index))
      overlap(LEGIBLE_GROUP_OCCLUSION);
  }

  void check_member(const part &a) {
    const uint32_t holder = a.kind == A_NODE    ? holder_[a.index]
                            : a.kind == A_GROUP ? s_.groups[a.index].parent
                                                : NOBODY;
    if (holder == NOBODY || !has_area(a.shape)) return;
    const legible_group &g = s_.groups[holder];
    if (fabs(a.at.x - g.x) > g.width / 2 - a.shape.half.x ||
        fabs(a.at.y - g.y) > g.height / 2 - a.shape.half.y)
      add(LEGIBLE_GROUP_OCCLUSION, LEGIBLE_STICKS_OUT_OF, {a.kind, a.index}, {A_GROUP, holder});
  }

  // An edge alone, as the library tidies it: its ends and then its coordinates.
  std::vector<double> signature(uint32_t e) const {
    const uint32_t u = s_.d.ends[2 * size_t{e}], v = s_.d.ends[2 * size_t{e} + 1];
    std::vector<point> route = {s_.d.at[std::min(u, v)], s_.d.at[std::max(u, v)]};
    if (!s_.d.routes.empty() && u != v) {
      const scorer alone;
      alone.try_to_score({s_.d.at, {u, v}, {}, {s_.d.routes[e]}});
      route = kept_by(alone.get()).routes[0];
    }
    std::vector<double> made = {double(std::min(u, v)), double(std::max(u, v))};
    for (const point p : route) made.insert(made.end(), {p.x, p.y});
    return made;
  }

  void follow(uint32_t e, const std::vector<double> &own, const std::set<uint32_t> &same) {
    const auto u = uint32_t(own[0]), v = uint32_t(own[1]);
    for (const part &b : parts_) {
      if (b.kind == A_NODE ? b.index == u || b.index == v
          : b.kind == A_GROUP
              ? is_in(holder_[u], b.index) || is_in(holder_[v], b.index)
              : s_.labels[b.index].owner.kind == AN_EDGE && same.count(s_.labels[b.index].owner.index))
        continue;
      int passes = 0;
      for (size_t i = 2; i + 2 < own.size(); i += 2) {
        const point from = {own[i], own[i + 1]};
        const ordered_ends ends = in_point_order(from, {own[i + 2], own[i + 3]});
        passes += enters(ends.p, ends.q, b.at, b.shape) - (i > 2 && enters(from, from, b.at, b.shape));
      }
      const legible_metric metric = b.kind == A_NODE    ? LEGIBLE_NODE_EDGE_OCCLUSION
                                    : b.kind == A_GROUP ? LEGIBLE_GROUP_EDGE_OCCLUSION
                                                        : LEGIBLE_LABEL_EDGE_OCCLUSION;
      for (; passes > 0; passes--) add(metric, LEGIBLE_PASSES_THROUGH, {AN_EDGE, e}, b);
    }
  }

  void follow_edges(const drawing &kept) {
    std::map<std::vector<double>, std::set<uint32_t>> alike;
    for (uint32_t e = 0; e < s_.d.edge_count(); e++)
      if (s_.d.ends[2 * size_t{e}] != s_.d.ends[2 * size_t{e} + 1]) alike[signature(e)].insert(e);
    EXPECT_TRUE(s_.d.routes.empty() || alike.size() == kept.edge_count());
    for (const auto &[own, same] : alike) follow(*same.begin(), own, same);
  }

  const sheet &s_;
  double margin_;
  std::vector<uint32_t> holder_;
  std::set<uint32_t> standing_;  // the nodes that stand for groups
  std::vector<part> parts_;
};

std::vector<legible_fault> faults_of(const scorer &s, const drawing &d,
                                     uint64_t metrics = LEGIBLE_FAULT_METRICS) {
  const legible_fault *list = nullptr;
  size_t count = 0;
  EXPECT_EQ(legible_list_faults(s.get(), d.xy(), metrics, &list, &count), LEGIBLE_OK) << s.error();
  return {list, list + count};
}

// Returns how many faults each metric has.
std::map<uint32_t, int64_t> expect_brute_force(const sheet &given, double margin, int threads) {
  const scorer s;
  s.tune().grain = 1;
  given.score_with(s.set(LEGIBLE_OPTION_MARGIN, margin).set(LEGIBLE_OPTION_THREADS, threads));
  const std::vector<fault_key> wanted = brute_force(given, margin, kept_by(s.get())).faults;
  std::vector<fault_key> listed;
  for (const legible_fault &f : faults_of(s, given.d)) {
    listed.push_back({uint32_t(f.metric), uint32_t(f.relation), uint32_t(f.first.kind), f.first.index,
                      uint32_t(f.second.kind), f.second.index});
    EXPECT_TRUE(std::isfinite(f.x + f.y));
  }
  std::sort(listed.begin(), listed.end());
  EXPECT_TRUE(listed == wanted) << listed.size() << " are listed, of " << wanted.size();
  std::map<uint32_t, int64_t> counts;
  for (const fault_key &f : wanted) counts[f[0]]++;
  for (uint32_t metric = 0; metric < LEGIBLE_METRIC_COUNT; metric++)
    if (LEGIBLE_FAULT_METRICS >> metric & 1) {
      EXPECT_EQ(legible_count(s.get(), legible_metric(metric)), counts[metric])
          << legible_metric_name(legible_metric(metric));
    }
  return counts;
}

TEST(Faults, CrowdedRoutesEqualBruteForce) {
  std::map<uint32_t, int64_t> all;
  for (uint64_t seed = 0; seed < 60; seed++) {
    SCOPED_TRACE(seed);
    const size_t size = seed % 10 ? 12 : 150;
    const sheet given = decorated(make_routed(size, 2 * size, 4 + int(seed % 7) * 4, seed), 1, seed);
    for (const auto &[metric, count] :
         expect_brute_force(given, std::array{0.0, 0.5, -1.0}[seed % 3], 1 + int(seed % 2)))
      all[metric] += count;
  }
  EXPECT_THAT(
      all, testing::AllOf(testing::SizeIs(6), testing::Each(testing::Pair(testing::_, testing::Gt(1000)))));
}

FOR_EACH_SHAPE(StraightFaults);

TEST_P(StraightFaults, EqualBruteForce) {
  const drawing d = make_drawing(GetParam(), 300, 200, 3);
  const double unit = ldexp(1, ilogb(greater(distance(d.at[10], d.at[11]), 1e-3)) - 3);
  expect_brute_force(decorated(d, unit, 4), 0, 2);
  expect_brute_force(decorated(d, unit, 5), unit / 2, 1);
}

TEST(Faults, ACrowdOfLabelsIsCountedWithoutTestingItsPairs) {
  const int64_t n = 200000;
  sheet crowd = {{std::vector<point>(n, {0, 0}), {}}};
  crowd.d.sizes.assign(n, {1, 1});
  for (uint32_t i = 0; i < n; i++) crowd.labels.push_back({1, 0, 3, 1, {A_NODE, i}});
  const scorer s;
  EXPECT_EQ(legible_count(crowd.score_with(s).get(), LEGIBLE_LABEL_OCCLUSION), pairs_among(n) + n * (n - 1));
  const legible_fault *list;
  size_t count;
  EXPECT_EQ(legible_list_faults(s.get(), crowd.d.xy(), 1 << LEGIBLE_LABEL_OCCLUSION, &list, &count),
            LEGIBLE_BAD_INPUT);
  EXPECT_EQ(count, pairs_among(n) + n * (n - 1));
  EXPECT_THAT(s.error(), HasSubstr("faults, and the limit"));
}

// Node 1 is in the group and sticks out of it. The first edge runs through both, and through node 0's label.
sheet worked_diagram() {
  sheet made = {{{{0, 0}, {10, 0}, {20, 0}}, {0, 2, 2, 0, 1, 1, 1, 2}}};
  made.d.sizes = {{2, 2}, {4, 2}, {2, 2}};
  made.d.boxes = {1, 1, 0};
  made.groups = {{9, 0, 4, 6, NOBODY, NOBODY}};
  made.group_of = {NOBODY, 0, NOBODY};
  made.labels = {{3, 0, 2, 2, {A_NODE, 0}}, {0, 0, 9, 9, {A_NODE, 2}}};
  return made;
}

TEST(Faults, AWorkedDiagram) {
  const scorer s;
  const sheet given = worked_diagram();
  given.score_with(s);
  std::vector<std::array<double, 4>> found;
  for (const legible_fault &f : faults_of(s, given.d))
    found.push_back({double(f.metric), double(f.first.index), f.x, f.y});
  EXPECT_EQ(found, (decltype(found){{LEGIBLE_NODE_EDGE_OCCLUSION, 0, 10, 0},
                                    {LEGIBLE_LABEL_EDGE_OCCLUSION, 0, 3, 0},
                                    {LEGIBLE_GROUP_OCCLUSION, 1, 12, 0},
                                    {LEGIBLE_GROUP_EDGE_OCCLUSION, 0, 9, 0}}));
  EXPECT_EQ(faults_of(s, given.d, 1 << LEGIBLE_GROUP_OCCLUSION | 1 << LEGIBLE_FLOW).size(), 1U);
  EXPECT_DOUBLE_EQ(legible_value(s.get(), LEGIBLE_FLOW), 2.0 / 3);
  EXPECT_DOUBLE_EQ(legible_value(s.get(), LEGIBLE_COMPACTNESS), (4 + 8 + M_PI) / (22 * 6));
  EXPECT_EQ(legible_value(s.get(), LEGIBLE_DETOUR), 0);
  EXPECT_EQ(legible_get(s.get(), LEGIBLE_FACT_AS_DRAWN), 1);
}

TEST(Faults, DetourIsTheShareOfLengthBeyondTheChords) {
  const scorer s;
  EXPECT_DOUBLE_EQ(s.score_one({{{0, 0}, {3, 4}}, {0, 1}, {}, {{{0, 0}, {3, 0}, {3, 4}}}}, LEGIBLE_DETOUR),
                   2.0 / 7);
  for (const legible_metric metric : {LEGIBLE_FLOW, LEGIBLE_COMPACTNESS})
    EXPECT_EQ(s.score_one({}, metric), 1);
}

TEST(Faults, OnlyAScoredLabelMakesAnEstimate) {
  sheet given = worked_diagram();
  const scorer s;
  for (const size_t label : {1, 0}) {
    given.labels[label].is_estimate = 1;
    given.score_with(s);
    EXPECT_EQ(legible_get(s.get(), LEGIBLE_FACT_ESTIMATED_LABELS), label == 0);
    EXPECT_EQ(legible_accuracy_of(s.get(), LEGIBLE_LABEL_OCCLUSION),
              label ? LEGIBLE_IS_EXACT : LEGIBLE_IS_ESTIMATE);
    EXPECT_EQ(legible_accuracy_of(s.get(), LEGIBLE_GROUP_OCCLUSION), LEGIBLE_IS_EXACT);
  }
}

TEST(Faults, ABadDiagramIsRefusedUntilItIsReplaced) {
  const std::pair<void (*)(sheet &), const char *> cases[] = {
      {[](sheet &s) { s.groups[0].parent = 0; }, "within itself"},
      {[](sheet &s) { s.groups[0].parent = 1; }, "there are 1 groups"},
      {[](sheet &s) { s.groups[0].node = 3; }, "the node of group 0"},
      {[](sheet &s) { s.groups[0].width = -1; }, "the size of group 0"},
      {[](sheet &s) { s.group_of[2] = 1; }, "node 2 is in group 1"},
      {[](sheet &s) { s.labels[1].x = NAN; }, "the centre of label 1"},
      {[](sheet &s) {
         s.labels[1].owner = {AN_EDGE, 4};
       },
       "the owner of label 1"},
      {[](sheet &s) {
         s.labels[1].owner = {A_LABEL, 0};
       },
       "the owner of label 1"}};
  for (const auto &[spoil, message] : cases) {
    sheet given = worked_diagram();
    spoil(given);
    const scorer s;
    EXPECT_EQ(given.give_to(s), LEGIBLE_BAD_INPUT);
    EXPECT_EQ(legible_set_radii(s.get(), nullptr), LEGIBLE_OK);
    EXPECT_EQ(legible_score(s.get(), given.d.xy()), LEGIBLE_BAD_INPUT);
    EXPECT_THAT(s.error(), HasSubstr(message));
    EXPECT_EQ(legible_set_diagram(s.get(), nullptr), LEGIBLE_OK);
    EXPECT_EQ(legible_score(s.get(), given.d.xy()), LEGIBLE_OK);
  }
}

}  // namespace
