// The list of crossings, against every pair of pieces in exact rationals.
#include <gmock/gmock.h>
#include <gmpxx.h>

#include <map>
#include <optional>
#include <set>

#include "support/routed.hpp"
#include "support/scorer.hpp"

namespace {

using exact_point = std::pair<mpq_class, mpq_class>;
using piece = std::pair<exact_point, exact_point>;  // in order

mpq_class turn(const piece &a, const exact_point &c) {
  return (a.second.first - a.first.first) * (c.second - a.first.second) -
         (a.second.second - a.first.second) * (c.first - a.first.first);
}

bool holds(const piece &a, const exact_point &c) {
  return a.first <= c && c <= a.second && turn(a, c) == 0;
}

piece piece_at(const std::vector<point> &route, size_t i) {
  const exact_point p = {route[i].x, route[i].y}, q = {route[i + 1].x, route[i + 1].y};
  return {std::min(p, q), std::max(p, q)};
}

struct place {
  std::set<exact_point> points;
  double angle;
  bool is_touching;
};

std::optional<place> meeting_of(const piece &a, const piece &b) {
  const mpq_class from = turn(b, a.first), to = turn(b, a.second);
  const mpq_class dx = a.second.first - a.first.first, dy = a.second.second - a.first.second;
  const mpq_class along = dx * (b.second.first - b.first.first) + dy * (b.second.second - b.first.second);
  place found = {{}, atan2(fabs(mpq_class(from - to).get_d()), fabs(along.get_d())) * 180 / M_PI, true};
  for (const exact_point &end : {a.first, a.second, b.first, b.second})
    if (holds(a, end) && holds(b, end)) found.points.insert(end);
  if (!found.points.empty()) return found;
  if (from * to >= 0 || turn(a, b.first) * turn(a, b.second) >= 0) return std::nullopt;
  return place{{{a.first.first + dx * from / (from - to), a.first.second + dy * from / (from - to)}},
               found.angle,
               false};
}

std::vector<place> places_between(const drawing &kept, size_t e, size_t g) {
  const std::vector<point> &a = kept.routes[e], &b = kept.routes[g];
  std::map<size_t, place> by_number;
  for (const auto &[pieces, number] : numbered_places(kept, e, g)) {
    const place part = meeting_of(piece_at(a, pieces.first), piece_at(b, pieces.second)).value();
    place &whole = by_number.emplace(number, part).first->second;
    whole.points.insert(part.points.begin(), part.points.end());
    whole.angle = std::min(whole.angle, part.angle);
  }
  std::vector<place> found;
  found.reserve(by_number.size());
  for (const auto &entry : by_number) found.push_back(entry.second);
  return found;
}

using edge_pair = std::pair<uint32_t, uint32_t>;

void expect_listed(const scorer &s, const drawing &d, std::multimap<edge_pair, place> wanted) {
  const legible_crossing *list;
  size_t count;
  ASSERT_EQ(legible_list_crossings(s.get(), d.xy(), &list, &count), LEGIBLE_OK);
  ASSERT_EQ(count, wanted.size());
  ASSERT_EQ(int64_t(count), legible_count(s.get(), LEGIBLE_EDGE_CROSSINGS));
  EXPECT_TRUE(std::is_sorted(list, list + count, [](const legible_crossing &a, const legible_crossing &b) {
    return std::tie(a.first, a.second, a.x, a.y) < std::tie(b.first, b.second, b.x, b.y);
  }));
  for (const legible_crossing *c = list; c < list + count; c++) {
    const auto is_it = [&](const auto &entry) {
      const place &p = entry.second;
      const point at = {p.points.begin()->first.get_d(), p.points.begin()->second.get_d()};
      const double size = d.routes.empty() ? distance(d.at[legible_edges(s.get())[2 * c->first]],
                                                      d.at[legible_edges(s.get())[2 * c->first + 1]])
                                           : 1;
      return distance(at, {c->x, c->y}) <= (p.is_touching ? 0 : 1e-12 * size + 1e-15 * hypot(at.x, at.y)) &&
             p.is_touching == (c->is_touching == 1) &&
             (p.points.size() > 1 ? std::isnan(c->angle) : fabs(c->angle - p.angle) <= 1e-12 * p.angle);
    };
    const auto [first, past] = wanted.equal_range({c->first, c->second});
    const auto found = std::find_if(first, past, is_it);
    ASSERT_NE(found, past) << c->first << " and " << c->second << " at " << c->x << " " << c->y << ", "
                           << c->angle;
    wanted.erase(found);
  }
}

FOR_EACH_SHAPE(Listing);

TEST_P(Listing, EqualsBruteForce) {
  for (const size_t edges : {0, 30, 230}) {
    const drawing d = make_drawing(GetParam(), 90, edges, 1);
    const scorer s;
    s.tune().grain = 20;
    s.set(LEGIBLE_OPTION_THREADS, 3).score(d);
    const uint32_t *ends = legible_edges(s.get());
    std::vector<piece> pieces;
    for (size_t e = 0; e < size_t(legible_get(s.get(), LEGIBLE_FACT_EDGES)); e++)
      pieces.push_back(piece_at({d.at[ends[2 * e]], d.at[ends[2 * e + 1]]}, 0));
    std::multimap<edge_pair, place> wanted;
    for (size_t e = 0; e < pieces.size(); e++)
      for (size_t g = e + 1; g < pieces.size(); g++) {
        if (std::set<uint32_t>{ends[2 * e], ends[2 * e + 1], ends[2 * g], ends[2 * g + 1]}.size() < 4)
          continue;
        if (const auto found = meeting_of(pieces[e], pieces[g])) wanted.emplace(edge_pair(e, g), *found);
      }
    expect_listed(s, d, wanted);
  }
}

TEST(ListingRoutes, EqualsBruteForce) {
  for (uint64_t seed = 0; seed < 300; seed++) {
    SCOPED_TRACE(seed);
    const drawing d =
        make_routed(2 + seed % 9, 1 + seed % 17 + (seed % 100 ? 0 : 90), 2 + int(seed % 7), seed);
    const scorer s;
    s.score(d);
    const drawing kept = kept_by(s.get());
    std::multimap<edge_pair, place> wanted;
    for (size_t e = 0; e < kept.routes.size(); e++)
      for (size_t g = e; g < kept.routes.size(); g++)
        for (const place &p : places_between(kept, e, g)) wanted.emplace(edge_pair(e, g), p);
    expect_listed(s, d, wanted);
  }
}

TEST(ListingLimit, GivesTheCountAndCanBeRaised) {
  for (const drawing &d : {make_drawing(shape::random, 100, 300, 1), make_routed(9, 30, 9, 1)}) {
    const scorer s;
    const double crossings = s.score(d)[LEGIBLE_EDGE_CROSSINGS];
    const legible_crossing *list;
    size_t count;
    s.set(LEGIBLE_OPTION_MAX_CROSSINGS, crossings - 1);
    EXPECT_EQ(legible_list_crossings(s.get(), d.xy(), &list, &count), LEGIBLE_BAD_INPUT);
    EXPECT_EQ(double(count), crossings);
    EXPECT_EQ(list, nullptr);
    EXPECT_THAT(s.error(), testing::HasSubstr("LEGIBLE_OPTION_MAX_CROSSINGS"));
    s.set(LEGIBLE_OPTION_MAX_CROSSINGS, crossings).set(LEGIBLE_OPTION_METHOD, LEGIBLE_METHOD_STRIPS);
    EXPECT_EQ(legible_list_crossings(s.get(), d.xy(), &list, &count), LEGIBLE_OK);
    EXPECT_EQ(double(count), crossings);
    EXPECT_EQ(legible_list_crossings(s.get(), nullptr, nullptr, nullptr), LEGIBLE_OK);
    EXPECT_EQ(s.get()->crossings.items, nullptr);
  }
}

}  // namespace
