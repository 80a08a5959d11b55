// The readings of a table: which is taken, and that no disguise of a graph changes it in silence.
#include <numeric>
#include <random>
#include <set>

#include "read/reading.hpp"

using testing::EndsWith;

namespace {

using Readings = Reading;

TEST_F(Readings, IdsMayLookLikeHeadings) {
  const char *const nodes = "node0 0 0\nnode1 1 0\nnode2 1 1\nnode3 0 1\n";
  EXPECT_THAT(read("node0 node3\nnode1 node2\nnode2 node3\n", nodes),
              EndsWith(", node0-node3 node1-node2 node2-node3"));
  EXPECT_EQ(notes(), "");
  legible_layout_randomize(layout(), 1);
  EXPECT_EQ(legible_layout_edge_count(layout()), 3U);
  EXPECT_THAT(read("Edge list\nsource target\nnode0 node3\n", nodes), EndsWith(", node0-node3"));
  EXPECT_EQ(notes(), "");

  const char *const flow = "id,x,y\nsource,0,0\ntarget,1,0\nm,1,1\n",
                    *const edges = "source,target\nsource,m\nm,target\n";
  EXPECT_THAT(read(edges, flow), EndsWith(", m-source m-target"));
  EXPECT_THAT(notes(), HasSubstr("--header none"));
  set("header", "none");
  EXPECT_THAT(read(edges, flow), EndsWith(", m-source m-target source-target"));
  EXPECT_EQ(notes(), "");
}

TEST_F(Readings, TheNamesOfEndsComeInPairs) {
  const char *const nodes = "id,x,y\n1,0,0\n2,1,0\n3,1,1\n";
  for (const char *edges : {"u,v,start,end\n1,2,1990,1995\n", "u,v,start,end\n0.5,0.7,1,2\n",
                            "start,end,source,destination\n7,8,1,2\n", "year,from_stop,to_stop\n3,1,2\n",
                            "gene1,gene2,head,tail\n1,2,x,y\n"}) {
    EXPECT_THAT(read(edges, nodes), EndsWith(", 1-2")) << edges;
    EXPECT_EQ(notes(), "") << edges;
  }
  EXPECT_THAT(read("start,end,u,v\n2,3,1,2\n", nodes), EndsWith(", 1-2"));
  EXPECT_THAT(notes(), HasSubstr("--source-column 1 --target-column 2"));
  EXPECT_EQ(read_as(),
            "edges: a table, split by commas, a header, ends in \"u\" and \"v\"; nodes: a table, "
            "split by commas, "
            "a header, positions in \"x\" and \"y\", ids in \"id\"");
}

TEST_F(Readings, NamesThatMayMeanOtherThingsLeaveTheFirstTwoColumnsOpen) {
  const char *const nodes = "id,x,y\n1,0,0\n2,1,0\n3,1,1\n";
  EXPECT_THAT(read("home,away,score1,score2\n1,2,3,1\n", nodes), EndsWith(", 1-2"));
  EXPECT_THAT(notes(), HasSubstr("--source-column 3 --target-column 4"));
  EXPECT_THAT(read("i,j,start,end\n1,2,3,1\n", nodes), EndsWith(", 1-3"));
  EXPECT_THAT(notes(), HasSubstr("--source-column 1 --target-column 2"));
  for (const char *edges :
       {"home,away,score1,score2\n1,2,0,4\n", "sender,receiver,start,end\n1,2,1990,1995\n",
        "id,weight,from,to\n3,1,1,2\n", "id,weight,from_stop,to_stop\n3,1,1,2\n"}) {
    EXPECT_THAT(read(edges, nodes), EndsWith(", 1-2")) << edges;
    EXPECT_EQ(notes(), "") << edges;
  }
}

TEST_F(Readings, EvenSureNamesMayBeOfSomethingElse) {
  const char *const nodes = "id,x,y\n1,0,0\n2,1,0\n3,1,1\n";
  EXPECT_THAT(read("host,peer,src_port,dst_port\n1,2,80,443\n", nodes), EndsWith(", 1-2"));
  EXPECT_EQ(notes(), "");
  legible_layout_randomize(layout(), 1);
  EXPECT_THAT(notes(), HasSubstr("--source-column 3 --target-column 4"));
  read("person,friend,from,to\n1,2,1,3\n", nodes);
  EXPECT_THAT(notes(), HasSubstr("--source-column 1 --target-column 2"));
  read("u,v,key,from,to\n1,2,0,2,1\n2,3,0,2,3\n", nodes);
  EXPECT_EQ(notes(), "") << "both pairs give the same edges";
  EXPECT_THAT(read(",source,target,weight,year\n0,1,2,7,2001\n1,2,3,8,2002\n", nodes), EndsWith(", 1-2 2-3"));
}

TEST_F(Readings, XAndYComeInPairs) {
  for (const char *nodes : {"X,id,lon,lat\n1,a,5,6\n2,b,7,8\n", "id,pos_x,pos_y,y\na,5,6,0\nb,7,8,1\n",
                            "id,x,lat\na,5,6\nb,7,8\n", "id,x,y,lon,lat\na,5,6,0,0\nb,7,8,1,1\n"})
    EXPECT_EQ(read("a b\n", nodes), "a 5 6, b 7 8, a-b") << nodes;
}

TEST_F(Readings, RowsAboveAHeaderLikeThemAreNotDroppedInSilence) {
  const auto at_random = [&](const char *edges) {
    legible_layout_read_edges(layout(), files.write("edges", edges).c_str());
    legible_layout_randomize(layout(), 1);
    return legible_layout_edge_count(layout());
  };
  const char *const letters = "a b\nc d\nu v\ng h\n";
  at_random(letters);
  EXPECT_THAT(notes(), HasSubstr("--header none"));
  EXPECT_EQ(at_random("node1 node2\nnode3 node4\nnode3 node5\n"), 3U);
  EXPECT_THAT(notes(), HasSubstr("--header edges"));
  set("header", "none");
  EXPECT_EQ(at_random(letters), 4U);
  EXPECT_EQ(notes(), "");
}

TEST_F(Readings, SureNamesOutrankTheUsualWayToCountRows) {
  const char *const nodes = "x,y\n0,0\n1,0\n1,1\n";
  EXPECT_EQ(read("from,to,start,end\n1,3,0,1\n", nodes), "1 0 0, 2 1 0, 3 1 1, 1-3");
  EXPECT_EQ(notes(), "");
  read("i,j,start,end\n1,3,0,1\n", nodes);
  EXPECT_THAT(notes(), HasSubstr("--source-column 1 --target-column 2"));
}

TEST_F(Readings, FilesThatFitOnlyByChanceGetADoubt) {
  read("from,to,start,end\np,q,1,2\n", "id,x,y\n1,0,0\n2,1,0\n");
  EXPECT_THAT(notes(), HasSubstr("not all ends are nodes with a header, ends in \"from\" and \"to\""));
  read("1,2\n", "id,x,y,rank\na,0,0,2\nb,1,0,1\n");
  EXPECT_THAT(notes(), HasSubstr("read from \"rank\""));
}

TEST_F(Readings, NumberedIdsBelowAnUnknownHeaderAreNoHeader) {
  const char *const nodes = "id,x,y\nNode1,0,0\nNode2,1,0\nNode3,1,1\n";
  for (const char *edges : {"\"V1\" \"V2\"\n\"1\" \"Node1\" \"Node2\"\n\"2\" \"Node2\" \"Node3\"\n",
                            "\"\",\"V1\",\"V2\"\n\"1\",\"Node2\",\"Node3\"\n\"2\",\"Node1\",\"Node2\"\n",
                            "Gene,Partner\nNode1,Node2\nNode2,Node3\n"}) {
    EXPECT_THAT(read(edges, nodes), EndsWith(", Node1-Node2 Node2-Node3")) << edges;
    EXPECT_EQ(notes(), "") << edges;
  }
  EXPECT_THAT(read("Pairs\nGene,Partner\nNode1,Node2\nNode2,Node3\n", nodes), HasSubstr("error"));
}

TEST_F(Readings, PlainListsNeedNoTableOfNodes) {
  for (const char *edges :
       {"1 0 friend\n2 0 friend\n3 1 foe\n4 1 friend\n",
        "Club,,\nWeight,Source,Target\n5,1,0\n5,2,0\n5,3,1\n5,4,1\n",
        "Club\nsource,target\n1,0\n2,0\n3,1\n4,1\n",
        "from,to,start,end\n1,0,1990,1991\n2,0,1990,1992\n3,1,1991,1992\n4,1,1991,1993\n"}) {
    ASSERT_EQ(legible_layout_read_edges(layout(), files.write("edges", edges).c_str()), LEGIBLE_OK);
    EXPECT_THAT(described(legible_layout_randomize(layout(), 1)), EndsWith(", 0-1 0-2 1-3 1-4")) << edges;
    EXPECT_EQ(notes(), "") << edges;
  }
}

TEST_F(Readings, OddEndsAreDoubtedWithoutATableOfNodes) {
  for (const auto &[edges, doubt] : {std::pair{"1,2.0\n2,3.0\n3,4.0\n", "\"2.0\" and \"2\""},
                                     {"source,target\n(id),(id)\n1,2\n2,3\n", "second header"}}) {
    legible_layout_read_edges(layout(), files.write("edges", edges).c_str());
    ASSERT_EQ(legible_layout_randomize(layout(), 1), LEGIBLE_OK);
    EXPECT_THAT(notes(), HasSubstr(doubt));
  }
  set("edge-format", "adjacency-list");
  legible_layout_read_edges(layout(), files.write("edges", "a b\n1 2 3\n2 3\n3 4 5\nlonely\n").c_str());
  ASSERT_EQ(legible_layout_randomize(layout(), 1), LEGIBLE_OK);
  EXPECT_THAT(notes(), HasSubstr("second header")) << "a node with no edge is no end";
}

TEST_F(Readings, AnyColumnMayHoldTheIds) {
  EXPECT_EQ(read("1 2\n", "id,label,x,y\n1,2,0,0\n2,3,1,1\n3,1,1,0\n"), "1 0 0, 2 1 1, 3 1 0, 1-2");
  EXPECT_EQ(notes(), "");
  EXPECT_EQ(read("b a\n", "x,y,station\n0,0,a\n1,1,b\n"), "a 0 0, b 1 1, a-b");
  EXPECT_EQ(read("b a\n", "Id,Label,x,y\n7,a,0,0\n8,b,1,1\n"), "7 0 0, 8 1 1, 7-8");
  EXPECT_EQ(notes(), "");
  EXPECT_EQ(read("1 2\n", ",X,x,y\n1,7,0,0\n2,8,1,1\n"), "1 0 0, 2 1 1, 1-2");
  EXPECT_EQ(notes(), "");
  read("1 2\n", ",station,x,y\n1,1,0,0\n2,3,1,0\n3,2,1,1\n");
  EXPECT_THAT(notes(), HasSubstr("--id-column 2"));
  read("1 2\n", ",x,y,id,.ggraph.index\n1,0,0,3,1\n2,1,0,1,2\n3,1,1,2,3\n");
  EXPECT_THAT(notes(), HasSubstr("--id-column 1"));
}

TEST_F(Readings, IsolatedNodesOfAMatrixComeLast) {
  const std::string path =
      files.write("edges", "%%MatrixMarket matrix coordinate pattern general\n4 4 1\n4 2\n");
  ASSERT_EQ(legible_layout_read_edges(layout(), path.c_str()), LEGIBLE_OK);
  for (int round = 0; round < 2; round++) {
    ASSERT_EQ(legible_layout_randomize(layout(), 1), LEGIBLE_OK);
    std::string ids;
    for (size_t node = 0; node < legible_layout_node_count(layout()); node++)
      ids += legible_layout_id(layout(), node);
    EXPECT_EQ(ids, "4213");
  }
}

TEST_F(Readings, NoTableOfNodesLeavesItsNamesForTheNext) {
  ASSERT_EQ(read("0 1\n", "5 0 0\n6 1 0\n"), "0 5 0, 1 6 1, 0-1");
  const size_t count = layout()->input.names.count;
  for (int frame = 0; frame < 20; frame++) {
    const std::string rows = std::to_string(1000 + frame) + " 0 0\n-" + std::to_string(frame + 1) + " 1 0\n";
    ASSERT_EQ(legible_layout_read_nodes(layout(), files.write("nodes", rows).c_str()), LEGIBLE_OK);
    EXPECT_EQ(legible_layout_positions(layout())[0], 1000 + frame);
  }
  EXPECT_LE(layout()->input.names.count, count);
}

// ---- Disguises ----

using column = std::pair<std::string, std::vector<std::string>>;

class Disguises : public Reading {
 protected:
  template <typename T>
  T any_of(const std::vector<T> &all) {
    return all[random() % all.size()];
  }

  void make_graph() {
    const size_t count = 5 + random() % 20;
    const std::vector<std::string> words = {"source", "target", "x",     "y",   "id",   "from", "to",
                                            "u",      "v",      "start", "end", "name", "pos"};
    const auto prefix = any_of<std::string>({"", "", "node", "id", "V", "X", "n_", "word"});
    const size_t first = random() % 3;
    std::vector<size_t> numbers(count);
    std::iota(numbers.begin(), numbers.end(), first);
    std::shuffle(numbers.begin(), numbers.end(), random);
    ids.clear();
    for (const size_t number : numbers)
      ids.push_back(prefix == "word" && number < words.size() ? words[number]
                                                              : prefix + std::to_string(number));
    wanted.clear();
    for (size_t node = 1; node < count; node++) {
      wanted.insert({random() % node, node});
      wanted.insert({random() % node, node});
    }
  }

  // Node i is at x = i + 0.5, which tells it from the others whatever it is called.
  std::vector<column> node_columns() const {
    std::vector<column> all = {{"id", ids}, {"x", {}}, {"y", {}}};
    for (size_t i = 0; i < ids.size(); i++) {
      all[1].second.push_back(std::to_string(i) + ".5");
      all[2].second.push_back(std::to_string(i * i % 7));
    }
    return all;
  }

  std::vector<column> edge_columns(const std::string &from, const std::string &to) const {
    std::vector<column> all = {{from, {}}, {to, {}}};
    for (const auto &[u, v] : wanted) {
      all[0].second.push_back(ids[u]);
      all[1].second.push_back(ids[v]);
    }
    return all;
  }

  void add_unrelated(std::vector<column> &all, const std::vector<std::string> &names) {
    const size_t range = any_of<size_t>({3, ids.size(), 2000});
    all.push_back({any_of(names), {}});
    for (size_t i = 0; i < all[0].second.size(); i++)
      all.back().second.push_back(std::to_string(random() % range));
  }

  std::vector<size_t> shuffled_rows(const std::vector<column> &all) {
    std::vector<size_t> order(all[0].second.size());
    std::iota(order.begin(), order.end(), 0);
    std::shuffle(order.begin(), order.end(), random);
    return order;
  }

  std::string as_table(std::vector<column> all, bool has_header) {
    if (has_header) std::shuffle(all.begin(), all.end(), random);
    const auto mark = any_of<std::string>({",", "\t", ";", " "});
    std::string text;
    for (size_t i = 0; has_header && i < all.size(); i++)
      text += all[i].first + (i + 1 < all.size() ? mark : "\n");
    for (const size_t row : shuffled_rows(all))
      for (size_t i = 0; i < all.size(); i++) text += all[i].second[row] + (i + 1 < all.size() ? mark : "\n");
    return text;
  }

  std::string as_json(std::vector<column> all) {
    std::string text;
    for (const size_t row : shuffled_rows(all)) {
      std::shuffle(all.begin(), all.end(), random);
      text += text.empty() ? "[" : "}, ";
      for (size_t i = 0; i < all.size(); i++)
        text += (i ? ", \"" : "{\"") + all[i].first + "\": \"" + all[i].second[row] + "\"";
    }
    return text + "}]";
  }

  bool has_the_graph() const {
    std::set<std::pair<size_t, size_t>> found;
    const auto node_at = [&](size_t end) {
      return size_t(legible_layout_positions(layout())[2 * legible_layout_ends(layout())[end]]);
    };
    for (size_t i = 0; i < 2 * legible_layout_edge_count(layout()); i += 2)
      found.insert(std::minmax(node_at(i), node_at(i + 1)));
    return found == wanted && legible_layout_node_count(layout()) == ids.size();
  }

  std::mt19937 random{1};
  std::vector<std::string> ids;
  std::set<std::pair<size_t, size_t>> wanted;
};

TEST_F(Disguises, NoneOfATableChangesTheGraphInSilence) {
  const int rounds = 1500;
  int right = 0;
  for (int round = 0; round < rounds; round++) {
    make_graph();
    const auto [from, to] = any_of<std::pair<std::string, std::string>>(
        {{"source", "target"}, {"u", "v"}, {"node1", "node2"}, {"from", "to"}, {"gene_a", "gene_b"}});
    std::vector<column> edges = edge_columns(from, to), nodes = node_columns();
    const bool names_edges = random() % 3, names_nodes = random() % 3;
    if (random() % 2) add_unrelated(edges, {"weight", "start", "id", "key", "head", "year"});
    if (random() % 2 && names_nodes) add_unrelated(nodes, {"index", "name", "label", "key", "rank", "X"});
    const std::string edge_text = as_table(edges, names_edges), node_text = as_table(nodes, names_nodes);
    const std::string outcome = read(edge_text, node_text);
    right += has_the_graph();
    if (has_the_graph() || outcome.rfind("error", 0) == 0) continue;
    set("strict", "yes");
    ASSERT_THAT(read(edge_text, node_text), HasSubstr("a strict reading fails")) << edge_text << node_text;
    set("strict", nullptr);
  }
  EXPECT_GT(right, rounds * 97 / 100);
}

TEST_F(Disguises, NoneOfJsonChangesTheGraph) {
  for (int round = 0; round < 300; round++) {
    make_graph();
    std::vector<column> edges = edge_columns("source", "target"), nodes = node_columns();
    add_unrelated(edges, {"weight", "id", "key", "s", "t", "v", "w", "from", "head", "index", "type"});
    add_unrelated(nodes, {"index", "name", "key", "v", "value", "parent", "group", "category", "type", "data",
                          "position"});
    const std::string text = "{\"links\": " + as_json(edges) + ", \"nodes\": " + as_json(nodes) + "}";
    const std::string outcome = read(text);
    ASSERT_TRUE(has_the_graph()) << text << "\n" << outcome;
  }
}

}  // namespace
