// Edges are never matched to the wrong positions in silence, and right matches get no doubt.
#include <map>
#include <numeric>
#include <random>
#include <set>

#include "read/reading.hpp"

using testing::EndsWith;
using testing::HasSubstr;

namespace {

// Nodes are numbered from 0, and each has an edge.
struct numbered_layout {
  std::vector<std::array<double, 2>> at;
  std::vector<std::array<size_t, 2>> edges;
};

// For each row, its node.
using row_nodes = std::vector<size_t>;

row_nodes in_turn(const numbered_layout &l) {
  row_nodes nodes(l.at.size());
  std::iota(nodes.begin(), nodes.end(), 0);
  return nodes;
}

row_nodes first_seen(const numbered_layout &l, bool is_by_column) {
  row_nodes nodes;
  std::set<size_t> seen;
  const size_t count = l.edges.size();
  for (size_t turn = 0; turn < 2 * count; turn++) {
    const size_t node = is_by_column ? l.edges[turn % count][turn / count] : l.edges[turn / 2][turn % 2];
    if (seen.insert(node).second) nodes.push_back(node);
  }
  return nodes;
}

row_nodes as_text(const numbered_layout &l) {
  row_nodes nodes = in_turn(l);
  std::sort(nodes.begin(), nodes.end(),
            [](size_t a, size_t b) { return std::to_string(a) < std::to_string(b); });
  return nodes;
}

row_nodes shifted(const numbered_layout &l, bool is_later) {
  row_nodes nodes = in_turn(l);
  std::rotate(nodes.begin(), is_later ? nodes.end() - 1 : nodes.begin() + 1, nodes.end());
  return nodes;
}

std::string edge_text(const numbered_layout &l) {
  std::string text = "source,target\n";
  for (const auto &[u, v] : l.edges) text += std::to_string(u) + "," + std::to_string(v) + "\n";
  return text;
}

// Any ids stand under a heading that is not known, beside a column that counts the rows.
std::string node_text(const numbered_layout &l, const row_nodes &nodes, bool has_ids = false) {
  std::string text = has_ids ? ",gene,x,y\n" : "x,y\n";
  for (size_t row = 0; row < nodes.size(); row++) {
    if (has_ids) text += std::to_string(row) + "," + std::to_string(nodes[row]) + ",";
    text += std::to_string(l.at[nodes[row]][0]) + "," + std::to_string(l.at[nodes[row]][1]) + "\n";
  }
  return text;
}

class Matches : public Reading {
 protected:
  // A layout from examples/, with its nodes numbered and its edges listed at random.
  numbered_layout real_layout(const std::string &name) {
    EXPECT_EQ(legible_layout_read(layout(), (SOURCE_FOLDER "/examples/" + name).c_str()), LEGIBLE_OK);
    numbered_layout l;
    l.at.resize(legible_layout_node_count(layout()));
    row_nodes number = in_turn(l);
    std::shuffle(number.begin(), number.end(), random);
    const double *xy = legible_layout_positions(layout());
    const uint32_t *ends = legible_layout_ends(layout());
    for (size_t i = 0; i < number.size(); i++) l.at[number[i]] = {xy[2 * i], xy[2 * i + 1]};
    for (size_t i = 0; i < legible_layout_edge_count(layout()); i++)
      l.edges.push_back({number[ends[2 * i]], number[ends[2 * i + 1]]});
    std::shuffle(l.edges.begin(), l.edges.end(), random);
    return l;
  }

  double total_length() const {
    const double *xy = legible_layout_positions(layout());
    const uint32_t *ends = legible_layout_ends(layout());
    double sum = 0;
    for (const uint32_t *e = ends; e < ends + 2 * legible_layout_edge_count(layout()); e += 2)
      sum += std::hypot(xy[2 * e[0]] - xy[2 * e[1]], xy[2 * e[0] + 1] - xy[2 * e[1] + 1]);
    return sum;
  }

  void expect_doubt(const numbered_layout &l, const std::string &nodes, const char *option,
                    const char *value) {
    read(edge_text(l), node_text(l, in_turn(l)));
    ASSERT_EQ(notes(), "");
    const double right = total_length();
    read(edge_text(l), nodes);
    ASSERT_THAT(notes(), HasSubstr("wrong positions"));
    if (!option) return;
    EXPECT_THAT(notes(), HasSubstr(std::string("give --") + option + " " + value + ";"));
    set(option, value);
    read(edge_text(l), nodes);
    EXPECT_EQ(notes(), "");
    EXPECT_DOUBLE_EQ(total_length(), right);
    set(option, nullptr);
  }

  std::mt19937 random{34};
};

// These have 77 nodes and 254 edges, which is the size that docs/reading.md states.
TEST_F(Matches, NoOtherOrderOfARealLayoutPassesInSilence) {
  for (const char *name : {"miserables-neato.gv", "miserables-sfdp.gv"})
    for (int round = 0; round < 25; round++) {
      SCOPED_TRACE(std::string(name) + " " + std::to_string(round));
      const numbered_layout l = real_layout(name);
      expect_doubt(l, node_text(l, first_seen(l, false)), "ends", "first-seen");
      expect_doubt(l, node_text(l, first_seen(l, true)), "ends", "first-seen-by-column");
      expect_doubt(l, node_text(l, as_text(l)), "ends", "text-order");
      expect_doubt(l, node_text(l, shifted(l, true)), nullptr, nullptr);
      expect_doubt(l, node_text(l, shifted(l, false)), nullptr, nullptr);
      row_nodes shuffled = in_turn(l);
      std::shuffle(shuffled.begin(), shuffled.end(), random);
      expect_doubt(l, node_text(l, shuffled, true), "id-column", "2");
    }
}

TEST_F(Matches, TheUsualReadingCanBeSettled) {
  const numbered_layout l = real_layout("miserables-neato.gv");
  set("strict", "yes");
  EXPECT_THAT(read(edge_text(l), node_text(l, as_text(l))), EndsWith("if not, give --ends index"));
  set("ends", "index");
  EXPECT_THAT(read(edge_text(l), node_text(l, as_text(l))), testing::StartsWith("0 "));
}

TEST_F(Matches, RandomLayoutsGetNoDoubt) {
  std::uniform_real_distribution<double> uniform;
  for (int round = 0; round < 400; round++) {
    numbered_layout l;
    l.at.resize(3 + random() % 120);
    for (auto &at : l.at) at = {uniform(random), uniform(random)};
    const size_t hubs = round % 2 ? 2 : l.at.size();
    for (size_t node = 1; node < l.at.size(); node++)
      l.edges.push_back({node, random() % std::min(hubs, node)});
    std::shuffle(l.edges.begin(), l.edges.end(), random);
    read(edge_text(l), node_text(l, in_turn(l)));
    EXPECT_EQ(notes(), "") << round;
  }
}

TEST_F(Matches, JsonsEndsMayBeIndicesThoughTheyAreIds) {
  const numbered_layout l = real_layout("miserables-neato.gv");
  row_nodes ids = in_turn(l);
  std::shuffle(ids.begin(), ids.end(), random);
  std::string nodes;
  std::string links;
  for (size_t i = 0; i < ids.size(); i++)
    nodes += ", {\"id\": " + std::to_string(ids[i]) + ", \"x\": " + std::to_string(l.at[i][0]) +
             ", \"y\": " + std::to_string(l.at[i][1]) + "}";
  for (const auto &[u, v] : l.edges) links += ", [" + std::to_string(u) + ", " + std::to_string(v) + "]";
  read("{\"nodes\": [" + nodes.substr(1) + "], \"links\": [" + links.substr(1) + "]}");
  EXPECT_THAT(notes(), HasSubstr("give --ends index; if not, give --ends id"));
}

TEST_F(Matches, RanksAsTextAreThoseOfSorting) {
  for (const size_t count : {2, 10, 11, 101, 1234}) {
    numbered_layout l;
    for (size_t node = 0; node < count; node++) l.at.push_back({double(node), 0.5});
    for (size_t node = 1; node < count; node++) l.edges.push_back({node - 1, node});
    set("ends", "text-order");
    read(edge_text(l), node_text(l, as_text(l)));
    EXPECT_EQ(total_length(), count - 1);
  }
}

TEST_F(Matches, ACallerCanTestAnOrder) {
  const numbered_layout l = real_layout("miserables-neato.gv");
  std::vector<uint32_t> ends;
  for (const auto &[u, v] : l.edges) ends.insert(ends.end(), {uint32_t(u), uint32_t(v)});
  std::vector<double> xy;
  for (const size_t node : as_text(l)) xy.insert(xy.end(), l.at[node].begin(), l.at[node].end());
  double ratio = 0;
  const auto test = [&](size_t nodes, legible_order order) {
    return legible_test_order(nodes, xy.data(), l.edges.size(), ends.data(), order, nullptr, &ratio);
  };
  EXPECT_EQ(test(l.at.size(), LEGIBLE_ORDER_AS_TEXT), LEGIBLE_OK);
  EXPECT_LT(ratio, 0.5);
  EXPECT_EQ(test(l.at.size(), LEGIBLE_ORDER_ONE_LATER), LEGIBLE_OK);
  EXPECT_EQ(ratio, 1);
  EXPECT_EQ(test(l.at.size(), LEGIBLE_ORDER_GIVEN), LEGIBLE_BAD_ARGUMENT);
  EXPECT_EQ(test(l.at.size() - 1, LEGIBLE_ORDER_AS_TEXT), LEGIBLE_BAD_INPUT);
}

TEST_F(Matches, ACallerCanAskWhichColumnIsMeant) {
  const auto column = [&](const char *option, const std::vector<const char *> &headings) {
    size_t found = SIZE_MAX;
    EXPECT_EQ(legible_layout_column(layout(), option, headings.data(), headings.size(), &found), LEGIBLE_OK);
    return found;
  };
  EXPECT_EQ(column("target-column", {"weight", "src", "dst"}), 2U);
  EXPECT_EQ(column("source-column", {"gene1", "gene2", "score"}), 0U);
  EXPECT_EQ(column("source-column", {"home", "away", "score1", "score2"}), 4U);
  EXPECT_EQ(column("id-column", {"x", "y", "Vertex"}), 2U);
  set("x-column", "east");
  EXPECT_EQ(column("x-column", {"x", "east"}), 1U);
  size_t found;
  EXPECT_EQ(legible_layout_column(layout(), "radius", nullptr, 0, &found), LEGIBLE_BAD_ARGUMENT);
}

// ---- Rows that are no nodes or edges ----

constexpr const char *PATH = "0 0.5 1.5, 1 2.5 3.5, 2 4.5 0.5, 0-1 1-2";

TEST_F(Matches, AFirstLineOfCountsIsNoNode) {
  for (const char *counts : {"3 2\n", "3\n"})
    EXPECT_EQ(read("0 1\n1 2\n", std::string(counts) + "0.5 1.5\n2.5 3.5\n4.5 0.5\n"), PATH);
  EXPECT_EQ(read("0 1\n1 2\n", "3 2\n0 0.5 1.5\n1 2.5 3.5\n2 4.5 0.5\n"), PATH);
  EXPECT_THAT(read("0 1\n1 2\n", "4\n0.5 1.5\n2.5 3.5\n4.5 0.5\n"),
              HasSubstr("counts 4 nodes, but 3 follow"));
}

TEST_F(Matches, JoinedPartsRepeatTheirHeaders) {
  EXPECT_EQ(read("src,dst\n0,1\nsrc,dst\n1,2\n", "id,x,y\n0,0.5,1.5\nid,x,y\n1,2.5,3.5\n2,4.5,0.5\n"), PATH);
  EXPECT_THAT(notes(), HasSubstr("the header is repeated 1 time"));
}

TEST_F(Matches, DefaultHeadersThatRecurAreDoubted) {
  numbered_layout l;
  for (size_t node = 0; node < 40; node++) l.at.push_back({node == 1 ? 40.5 : double(node), 0.5});
  for (size_t node = 3; node < 40; node++) l.edges.push_back({node - 1, node});
  const std::string part = replaced(edge_text(l), "source,target", "0,1");
  for (const char *header : {"none", "both"}) {
    set("header", header);
    read(part + part, node_text(l, in_turn(l)));
    EXPECT_THAT(notes(), HasSubstr("in files that were joined"));
  }
}

TEST_F(Matches, AThirdColumnMayHoldIds) {
  read("0 1\n1 2\n", "2.5 3.5 1\n0.5 1.5 0\n4.5 0.5 2\n");
  EXPECT_THAT(notes(), HasSubstr("--id-column 3"));
}

TEST_F(Matches, MatrixMarketMayCountFromZero) {
  const char *const matrix = "%%MatrixMarket matrix coordinate pattern general\n3 3 2\n0 1\n1 2\n";
  EXPECT_THAT(edge_notes(matrix), HasSubstr("counts its rows from 0"));
  EXPECT_EQ(read(matrix, "0.5 1.5\n2.5 3.5\n4.5 0.5\n"), PATH);
}

TEST_F(Matches, PandasHasDefaultHeaders) {
  for (const char *nodes :
       {"0,1\n0.5,1.5\n2.5,3.5\n4.5,0.5\n", ",0,1,2\n0,0,0.5,1.5\n1,1,2.5,3.5\n2,2,4.5,0.5\n",
        ",0\n0,[0.5 1.5]\n1,[2.5 3.5]\n2,[4.5 0.5]\n"})
    EXPECT_EQ(read("u,v\n0,1\n1,2\n", nodes), PATH) << nodes;
}

}  // namespace
