// A layout in two files: the shapes that each may have, and what one settles about the other.
#include <random>
#include <set>

#include "read/reading.hpp"

using testing::EndsWith;

namespace {

using Halves = Reading;

const char *const FROM_0 = "id,x,y\n0,0,0\n1,4,0\n2,4,3\n3,0,3\n", *const FROM_1 =
                                                                       "id,x,y\n1,0,0\n2,4,0\n3,4,3\n4,0,3\n";
const char *const NAMED = "id,x,y\na,0,0\nb,4,0\nc,4,3\nd,0,3\n";
const char *const PATH_0 = "0 0 0, 1 4 0, 2 4 3, 3 0 3, 0-2 1-2 1-3",
                  *const PATH_1 = "1 0 0, 2 4 0, 3 4 3, 4 0 3, 1-3 2-3 2-4";
const char *const PATH = "a 0 0, b 4 0, c 4 3, d 0 3, a-c b-c b-d";

TEST_F(Halves, ColumnsByNumberKeepTheFirstRowUnlessItIsAHeader) {
  set("source-column", "1");
  set("target-column", "3");
  set("id-column", "1");
  set("x-column", "3");
  set("y-column", "4");
  for (const std::string header : {"", "source,kind,target\n", "one,kind,other\n"})
    for (const std::string names : {"", "node,k,east,north\n", "A title\n\nnode,k,east,north\n"})
      EXPECT_EQ(read(header + "a,p,c\nb,p,c\nb,p,d\n", names + "a,k,0,0\nb,k,4,0\nc,k,4,3\nd,k,0,3\n"), PATH)
          << header << names;
}

TEST_F(Halves, HeadersAndRowNamesOfPandasAndR) {
  for (const char *edges : {",0,1\n0,1,3\n1,2,3\n2,2,4\n", "0,1\n1,3\n2,3\n2,4\n",
                            "\"from\" \"to\"\n\"1\" 1 3\n\"2\" 2 3\n\"3\" 2 4\n",
                            "\"V1\",\"V2\"\n\"1\",1,3\n\"2\",2,3\n\"3\",2,4\n",
                            "\"\",\"V1\",\"V2\"\n\"1\",1,3\n\"2\",2,3\n\"3\",2,4\n",
                            "from to\n1 1 3\n2 2 3\n3 2 4\n", "V1,V2\n1,3\n2,3\n2,4\n"})
    for (const char *nodes :
         {FROM_1, "x,y\n0,0\n4,0\n4,3\n0,3\n", "0,1\n0.0,0.0\n4.0,0.0\n4.0,3.0\n0.0,3.0\n",
          "\"V1\" \"V2\"\n\"1\" 0 0\n\"2\" 4 0\n\"3\" 4 3\n\"4\" 0 3\n",
          "\"x\"\t\"y\"\n\"1\"\t0\t0\n\"2\"\t4\t0\n\"3\"\t4\t3\n\"4\"\t0\t3\n",
          ",0,1\n1,0,0\n2,4,0\n3,4,3\n4,0,3\n", "0,1,2\n1,0.0,0.0\n2,4.0,0.0\n3,4.0,3.0\n4,0.0,3.0\n"})
      EXPECT_EQ(read(edges, nodes), PATH_1) << edges << nodes;
}

TEST_F(Halves, ZeroAndOneStayDataWhereTheyCanBe) {
  EXPECT_THAT(read("0,1\n2,3\n", FROM_0), EndsWith("0-1 2-3"));
  EXPECT_THAT(notes(), HasSubstr("--header"));
  EXPECT_EQ(read("0 2\n1 2\n", "0,1\n0.5,2\n1,1\n"), "0 0 1, 1 0.5 2, 2 1 1, 0-2 1-2");
  EXPECT_EQ(read("0 1\n", "0,1\n5,2\n1,1\n"), "0 0 1, 1 5 2, 2 1 1, 0-1");
  EXPECT_THAT(notes(), HasSubstr("--header"));
  set("header", "both");
  EXPECT_EQ(read("0,1\n1,0\n", "0,1\n5,2\n1,1\n"), "0 5 2, 1 1 1, 0-1");
  EXPECT_THAT(notes(), Not(HasSubstr("--header")));
}

TEST_F(Halves, TheNodesSayWhetherTheFirstRowIsAnEdge) {
  EXPECT_EQ(read("Person,Friend\na,c\nb,c\nb,d\n", NAMED), PATH);
  EXPECT_EQ(read("a,c\nb,c\nb,d\n", NAMED), PATH);
  EXPECT_EQ(notes(), "");
  EXPECT_EQ(read("a b\n1 2\n", "id,x,y\n1,0,0\n2,1,1\na,2,2\nb,3,3\n"),
            "1 0 0, 2 1 1, a 2 2, b 3 3, 1-2 a-b");
  EXPECT_EQ(read("4 3\n0 2\n1 2\n1 3\n", FROM_0), PATH_0) << "the counts";
}

TEST_F(Halves, IdsMayStartWithAHash) {
  EXPECT_EQ(read("# made by\n#a b {}\n#b c\n", "id,x,y\n#a,0,0\nb,1,1\nc,2,2"), "#a 0 0, b 1 1, c 2 2, #a-b");
  EXPECT_EQ(read("#a b\nb #c\n", "#a 0 0\nb 1 1\n#c 2 2"), "#a 0 0, b 1 1, #c 2 2, #a-b #c-b");
  legible_layout_randomize(layout(), 1);
  EXPECT_EQ(legible_layout_edge_count(layout()), 2U);
  EXPECT_EQ(read("#3 1\n1 2\n", "1 0 0\n2 1 1\n#3 2 2"), "1 0 0, 2 1 1, 1-2");
  EXPECT_THAT(notes(), HasSubstr("read as comment"));
}

TEST_F(Halves, NetworkXsDictionariesAndTuples) {
  EXPECT_EQ(read("a c {'w': 1, 's': \"it's\"}\nb c {'w': 2, 's': 'x'}\nb d {}\n", NAMED), PATH);
  EXPECT_EQ(read("a,c,{'w': 1, 's': 'a; b'}\nb,c,{'w': 2, 's': 'x; y'}\nb,d,{}\n", NAMED), PATH);
  EXPECT_EQ(read("(0, 0) (0, 1) {}\n", "id,x,y\n\"(0, 0)\",0,0\n\"(0, 1)\",0,1\n"),
            "(0, 0) 0 0, (0, 1) 0 1, (0, 0)-(0, 1)");
}

TEST_F(Halves, PositionsWithNoIds) {
  const std::string rows = "0 0\n4 0\n4 3\n0 3\n";
  EXPECT_EQ(read("0 2\n1 2\n1 3\n", rows), PATH_0);
  EXPECT_EQ(read("1 3\n2 3\n2 4\n", rows), PATH_1);
  EXPECT_EQ(read("0 2\n1 2\n1 3\n", "0 0 7\n4 0 7\n4 3 7\n0 3 7\n"), PATH_0);
  EXPECT_EQ(read("0 1\n", "0.5 1 2\n3 4 5\n"), "0 0.5 1, 1 3 4, 0-1");
  EXPECT_THAT(read("0 1\n", "10 1 2\n30 4 5\n"), HasSubstr("--x-column"));
  EXPECT_THAT(read("1 2\n", rows), EndsWith("3 0 3, 1-2"));
  EXPECT_THAT(notes(), HasSubstr("--ends index1"));
  set("ends", "index1");
  EXPECT_EQ(read("1 2\n", rows), "1 0 0, 2 4 0, 3 4 3, 4 0 3, 1-2");
  EXPECT_EQ(read("1 3\n2 3\n2 4\n", NAMED), PATH);
}

TEST_F(Halves, AColumnOfNamesMayNotBeWhatTheEndsMean) {
  EXPECT_EQ(read("from,to\n1,3\n2,3\n2,4\n", ",x,y,name\n1,0,0,a\n2,4,0,b\n3,4,3,c\n4,0,3,d\n"), PATH);
  EXPECT_EQ(read("from,to\n1,3\n2,3\n2,4\n", "x,y,name\n0,0,a\n4,0,b\n4,3,c\n0,3,d\n"), PATH);
  EXPECT_THAT(read("from,to\n1,2\n", ",x,y,name\n1,0,0,3\n2,4,0,2\n3,4,3,1\n"), EndsWith("1 4 3, 1-2"));
  EXPECT_THAT(notes(), HasSubstr("--id-column 1"));
}

TEST_F(Halves, AdjacencyListsAreNeverCutToTwoColumns) {
  for (const char *list : {"a c\nb c d\n", "a;c\nb;c;d\n", "a c\nb c d\nc\n", "c a b\nb d c\n"}) {
    EXPECT_THAT(read(list, NAMED), HasSubstr("--edge-format")) << list;
    EXPECT_EQ(blamed(), "edges");
  }
  EXPECT_EQ(read("#x.py\n# GMT Mon\n# \na c\nb c d\nc\nd\n", NAMED), PATH);
  EXPECT_EQ(read("a c likes\nb c\nb d likes\n", NAMED), PATH);
  EXPECT_EQ(read("0 2 1\n1 2 3\n1 3 2\n", FROM_0), PATH_0) << "weights";
  ASSERT_EQ(legible_layout_read_edges(layout(), files.write("edges", "1 2 3\n2 4\n3 4 1 2\n").c_str()),
            LEGIBLE_OK);
  EXPECT_THAT(described(legible_layout_randomize(layout(), 1)), HasSubstr("adjacency"));
  set("edge-format", "adjacency-list");
  EXPECT_EQ(read("a: c\nb: c d\nc:\n", NAMED), PATH);
  set("edge-format", "list");
  EXPECT_THAT(read("a c\nb c d\n", NAMED), EndsWith("a-c b-c"));
}

TEST_F(Halves, MatricesAndTwoRows) {
  const std::string cells = "0,0,1,0\n0,0,2.5,1\n0,0,0,0\n0,0,0,0\n";
  for (const std::string &matrix : {cells, "0,1,2,3\n" + cells, "V1,V2,V3,V4\n" + cells}) {
    EXPECT_EQ(read(matrix, FROM_0), PATH_0) << matrix;
    EXPECT_EQ(read(matrix, FROM_1), PATH_1) << matrix;
    EXPECT_EQ(read(matrix, NAMED), PATH) << matrix;
    EXPECT_THAT(read(matrix, "0 0\n1 1\n"), HasSubstr("among 4 nodes"));
  }
  EXPECT_EQ(read(",d,c,b,a\nd,0,0,1,0\nc,,,1,1\nb,0,0,0,0\na,0,0,0,0\n", NAMED), PATH);
  EXPECT_EQ(read("a,b,c,d\n" + cells, NAMED), PATH);
  EXPECT_THAT(read("2 1 0 0\n0 0 3 0\n0 3 5 0\n3 0 0 7\n", FROM_0), HasSubstr("square"));
  EXPECT_THAT(read("0 1 1 3\n2 2 3 3\n", FROM_0), EndsWith("0-2 1-2 1-3 3-3"));
  EXPECT_EQ(read("0 1 1\n2 2 3\n", FROM_0), PATH_0) << "as rows, the second would be a loop";
  EXPECT_THAT(notes(), HasSubstr("--edge-format list"));
  EXPECT_EQ(read("0 1 1 2 2\n2 2 3 1 0\n", FROM_0), read(",0,1,2,3,4\n0,0,1,1,2,2\n1,2,2,3,1,0\n", FROM_0));
  EXPECT_THAT(notes() + read_as(), testing::StartsWith("edges: a row of sources and a row of targets"));
  set("edge-format", "two-rows");
  EXPECT_EQ(read("0 1 1\n2 2 3\n", FROM_0), PATH_0);
}

TEST_F(Halves, DimacsAndMetis) {
  const std::string positions = "c a\np aux sp co 4\nv 1 0 0\nv 2 4 0\nv 3 4 3\nv 4 0 3\n";
  for (const char *edges :
       {"c roads\np sp 4 3\nc\na 1 3 9\na 2 3 9\na 2 4 9\n", "p edge 4 3\nn 1 5\ne 1 3\ne 2 3\ne 2 4\n",
        "% c\n4 3\n3\n3 4\n% c\n1 2\n2\n", "4 3 1\n3 9\n3 8 4 7\n1 9 2 8\n2 7\n",
        "4 3 110 2\n1 5 5 3\n1 5 5 3 4\n1 5 5 1 2\n1 5 5 2\n"}) {
    EXPECT_EQ(read(edges, positions), PATH_1) << edges;
    EXPECT_EQ(read(edges, "0 0 0\n4 0 0\n4 3 0\n0 3 0\n"), PATH_1) << edges;
    EXPECT_EQ(read(edges, FROM_0), PATH_0) << edges;
  }
  EXPECT_EQ(read("3 1\n\n3\n2\n", "0 0\n1 0\n2 0\n"), "1 0 0, 2 1 0, 3 2 0, 2-3");
  EXPECT_THAT(read("p sp 4 3\na 1 3 9\n", positions), HasSubstr("cut short"));
  EXPECT_THAT(read("p sp 4 1\na 1 5 9\n", positions), HasSubstr("from 1 to 4"));
  EXPECT_THAT(read("p sp 4 1\na 1 3 9\n"), HasSubstr("--nodes"));
  set("edge-format", "metis");
  EXPECT_THAT(read("4 3\n3\n3 4\n1 2\n", positions), HasSubstr("cut short"));
}

TEST_F(Halves, LargeMatricesAndMetisGraphsAreToldFromTheirStart) {
  layout()->input.window_size = 1000;
  const size_t count = 600;
  std::string ring = std::to_string(count) + " " + std::to_string(count) + "\n", matrix, positions;
  for (size_t i = 0; i < count; i++) {
    ring += std::to_string((i + count - 1) % count + 1) + " " + std::to_string((i + 1) % count + 1) + "\n";
    matrix += repeated("0 ", (i + 1) % count) + "1" + repeated(" 0", count - 1 - (i + 1) % count) + "\n";
    positions += std::to_string(i + 1) + " " + std::to_string(i) + " " + std::to_string(i * i) + "\n";
  }
  const std::string wanted = read(ring, positions);
  EXPECT_EQ(legible_layout_edge_count(layout()), count);
  EXPECT_EQ(read(matrix, positions), wanted);
}

std::string npy(const std::string &type, const std::string &order, const std::string &shape,
                const std::string &data) {
  const std::string header =
      "{'descr': '" + type + "', 'fortran_order': " + order + ", 'shape': " + shape + ", }\n";
  return std::string("\x93NUMPY\1\0", 8) + char(header.size()) + '\0' + header + data;
}

TEST_F(Halves, NumPyArrays) {
  const std::string by_rows = {0, 2, 1, 2, 1, 3}, by_columns = {0, 1, 1, 2, 2, 3},
                    positions = npy("|i1", "False", "(4, 2)", {0, 0, 4, 0, 4, 3, 0, 3});
  for (const std::string &edges :
       {npy("|u1", "False", "(3, 2)", by_rows), npy("|u1", "True", "(3, 2)", by_columns),
        npy("|u1", "False", "(2, 3)", by_columns), npy("|u1", "True", "(2, 3)", by_rows)})
    EXPECT_EQ(read(edges, positions), PATH_0);
  EXPECT_EQ(notes(), "");
  for (const auto &[edges, cause] : {std::pair{npy("|u1", "False", "(4, 2)", by_rows), "cut short"},
                                     {npy("|u1", "False", "(2, 2)", by_rows), "more after"},
                                     {npy("|O", "False", "(3, 2)", by_rows), "not plain numbers"},
                                     {npy("<U1", "False", "(3, 2)", by_rows), "not plain numbers"},
                                     {npy("|u1", "False", "(6,)", by_rows), "two dimensions"},
                                     {npy("|i1", "False", "(1, 2)", {0, '\xFF'}), "whole number"},
                                     {npy("|u1", "False", "(400000000, 2)", by_rows), "cut short"}})
    EXPECT_THAT(read(edges, positions), HasSubstr(cause));
}

// The ends are small numbers with none missing, or with gaps, or they turn large after a few runs of them.
TEST_F(Halves, AnArrayOfEdgesNamesItsNodesAsItsTextDoes) {
  constexpr int64_t COUNT = 3000;
  for (const auto &[step, last] : {std::pair<int64_t, int64_t>{1, 5}, {3, 5}, {1, INT64_C(1) << 40}}) {
    std::vector<int64_t> by_rows, by_columns(2 * COUNT);
    std::string text;
    for (int64_t i = 0; i < 2 * COUNT; i++) {
      by_rows.push_back(by_columns[i % 2 * COUNT + i / 2] = i == 5001 ? last : (i * 389 + 7) % 1000 * step);
      text += std::to_string(by_rows.back()) + (i % 2 ? "\n" : " ");
    }
    const auto at_random = [&](const std::string &edges) {
      const legible_status status = legible_layout_read_edges(layout(), files.write("edges", edges).c_str());
      return described(status ? status : legible_layout_randomize(layout(), 1));
    };
    const auto bytes_of = [](const std::vector<int64_t> &ends) {
      return std::string(reinterpret_cast<const char *>(ends.data()), ends.size() * sizeof(int64_t));
    };
    const std::string wanted = at_random(text);
    EXPECT_THAT(wanted, testing::StartsWith(std::to_string(7 * step) + " "));
    EXPECT_EQ(at_random(npy("<i8", "False", "(3000, 2)", bytes_of(by_rows))), wanted);
    EXPECT_EQ(at_random(npy("<i8", "False", "(2, 3000)", bytes_of(by_columns))), wanted);
  }
}

TEST_F(Halves, AFirstRowIsNoLabelsMerelyForRecurringBelow) {
  EXPECT_THAT(read("1 2\n1 3\n2 3\n", FROM_1), EndsWith(", 1-2 1-3 2-3"));
  EXPECT_THAT(read("0,1\n0,2\n1,3\n", FROM_0), EndsWith(", 0-1 0-2 1-3"));
  EXPECT_THAT(read("1 2 3\n1 3 1\n2 4 1\n3 4 1\n", FROM_1), EndsWith(", 1-2 1-3 2-4 3-4"));
  EXPECT_EQ(read("1 2 3 4\n1 0 0 1 0\n2 0 0 1 1\n3 0 0 0 0\n4 0 0 0 0\n", FROM_1), PATH_1);
  layout()->input.window_size = 1000;
  const std::string matrix = repeated(repeated("0 ", 599) + "1\n", 599) + repeated("0 ", 599) + "0\n";
  read(matrix, repeated("1 2\n", 600));
  EXPECT_EQ(legible_layout_edge_count(layout()), 599U);
}

TEST_F(Halves, CellsThatAreNotFiniteAreNoEdges) {
  for (const char *none : {"inf", "nan", "NA"})
    for (const char *matrix :
         {"0 _ 1 _\n_ 0 2 1\n_ _ 0 _\n_ _ _ _\n", ",a,b,c,d\na,_,_,1,_\nb,_,_,1,1\nc,_,_,_,_\nd,_,_,_,_\n"}) {
      EXPECT_EQ(read(replaced(matrix, "_", none), NAMED), PATH) << none << matrix;
      EXPECT_THAT(edge_notes(replaced(matrix, "_", none)), HasSubstr("read as no edge"));
    }
}

TEST_F(Halves, ASmallFullSquareIsAListOfWeightedEdges) {
  const char *const square = "1 2 1 1\n2 3 1 1\n3 4 1 1\n4 1 2 2\n";
  EXPECT_THAT(read(square, FROM_1), EndsWith(", 1-2 1-4 2-3 3-4"));
  EXPECT_THAT(edge_notes(square), HasSubstr("--edge-format adjacency-matrix"));
  EXPECT_THAT(read("1 2 3\n2 3 4\n3 4 1\n", FROM_1), EndsWith(", 1-2 2-3 3-4"));
}

TEST_F(Halves, AMatrixWithOnlyRowNamesIsRefusedByName) {
  EXPECT_THAT(read("\"a\" 0 1 0\n\"b\" 1 0 1\n\"c\" 0 1 0\n", NAMED), HasSubstr("not its columns"));
  EXPECT_EQ(blamed(), "edges");
}

TEST_F(Halves, FurtherColumnsOfIdsAreWeightsWithANoteUnlessTheyAreMutual) {
  for (const auto &[edges, wanted] : {std::pair{"1 2 3\n2 3 4\n3 4 1\n4 2 1\n", ", 1-2 2-3 2-4 3-4"},
                                      {"1 2 3\n2 3 4\n", ", 1-2 2-3"},
                                      {"1 2 3\n1 3 4\n2 4 1\n2 3 4\n", ", 1-2 1-3 2-3 2-4"}}) {
    EXPECT_THAT(read(edges, FROM_1), EndsWith(wanted));
    EXPECT_THAT(notes(), HasSubstr("--edge-format"));
  }
  EXPECT_THAT(read("1 2 4\n2 1 3\n3 2 4\n4 3 1\n", FROM_1), HasSubstr("more than two nodes"));
  EXPECT_EQ(read("1 3 1\n2 3 1\n2 4 1\n", FROM_1), PATH_1);
  EXPECT_EQ(notes(), "");
}

TEST_F(Halves, AnOblongMatrixIsRefusedByName) {
  EXPECT_THAT(read("1 0 1 0\n0 1 1 0\n1 1 0 0\n0 0 1 1\n1 0 0 1\n", FROM_0), HasSubstr("not square"));
  const std::string rest = repeated(" 0", 700) + "\n";
  EXPECT_THAT(read("1 0" + rest + "0 1" + rest + repeated("0 0" + rest, 800), FROM_0),
              HasSubstr("not square"));
  EXPECT_EQ(blamed(), "edges");
}

TEST_F(Halves, AFirstColumnThatCountsTheRowsMayBeAnIndex) {
  for (const char *edges :
       {"0,0,1\n1,0,2\n2,1,2\n3,2,3\n", "\"1\" 1 2 0.5\n\"2\" 1 3 0.5\n\"3\" 2 3 0.5\n"}) {
    EXPECT_THAT(read(edges, FROM_0), Not(HasSubstr("error")));
    EXPECT_THAT(notes(), HasSubstr("--source-column 2 --target-column 3"));
  }
  EXPECT_EQ(read("0,a,c\n1,b,c\n2,b,d\n", NAMED), PATH);
  EXPECT_EQ(notes(), "");
  EXPECT_THAT(read("0,0,1\n1,0,2\n2,1,2\n3,2,3\n4,1,3\n", FROM_0), EndsWith(", 0-1 0-2 1-2 1-3 2-3"));
  EXPECT_THAT(notes(), HasSubstr("not all ends"));
  EXPECT_THAT(read("0,2,0.5\n1,2,0.5\n2,3,0.5\n", FROM_0), EndsWith(", 0-2 1-2 2-3"));
  EXPECT_EQ(notes(), "");
}

// Only two rows of four, perhaps below pandas' header, may be read otherwise: as a 2 x m array.
TEST_F(Halves, SmallRandomEdgeListsAreEdgeLists) {
  std::mt19937 random(1);
  for (int round = 0; round < 1500; round++) {
    const size_t first = random() % 2, width = 2 + random() % 3, count = 2 + random() % 7,
                 heaviest = 1 + random() % 9;
    std::string nodes = "id,x,y\n", text, wanted = ",";
    for (size_t id = first; id < first + 5; id++)
      nodes += std::to_string(id) + ",0," + std::to_string(id) + "\n";
    std::set<std::pair<size_t, size_t>> pairs;
    while (pairs.size() < count) {
      const size_t u = first + random() % 5, v = first + random() % 5;
      if (u < v) pairs.insert({u, v});
    }
    std::vector<std::string> rows;
    for (const auto &[u, v] : pairs) {
      const bool is_turned = round % 3 == 0 && random() % 2;
      wanted += " " + std::to_string(u) + "-" + std::to_string(v);
      rows.push_back(std::to_string(is_turned ? v : u) + " " + std::to_string(is_turned ? u : v));
      for (size_t i = 2; i < width; i++) rows.back() += " " + std::to_string(1 + random() % heaviest);
      if (round % 2) std::swap(rows.back(), rows[random() % rows.size()]);
    }
    for (const std::string &row : rows) text += replaced(row, " ", round % 5 < 2 ? "," : " ") + "\n";
    if (testing::Value(read(text, nodes), EndsWith(wanted))) continue;
    ASSERT_TRUE(width == 4 && count == 2U + (replaced(text, ",", " ").rfind("0 1 2 3\n", 0) == 0))
        << text << read(text, nodes);
    ASSERT_THAT(notes(), HasSubstr("--edge-format list")) << text;
  }
  EXPECT_THAT(read("1 2 10 20\n2 3 30 40\n", FROM_1), EndsWith(", 1-2 2-3"));
  EXPECT_THAT(read("0 1 2 3\n1 2 4 5\n2 3 2 5\n", FROM_0), EndsWith(", 0-1 1-2 2-3"));
}

TEST_F(Halves, HeadersOfMatlab) {
  EXPECT_EQ(read("EndNodes_1,EndNodes_2,Weight\n1,3,1\n2,3,1\n2,4,1\n", "XData,YData\n0,0\n4,0\n4,3\n0,3\n"),
            PATH_1);
}

TEST_F(Halves, NumPyArraysOfThreeColumns) {
  EXPECT_THAT(edge_notes(npy("|u1", "False", "(3, 3)", {0, 1, 5, 1, 2, 7, 2, 0, 9})),
              HasSubstr("--edge-format list"));
  const std::string nodes = npy("|u1", "False", "(4, 3)", {1, 0, 0, 2, 4, 0, 3, 4, 3, 4, 0, 3});
  EXPECT_EQ(read("1 3\n2 3\n2 4\n", nodes), PATH_1);
  EXPECT_THAT(notes(), HasSubstr("--x-column 1"));
  set("x-column", "1");
  EXPECT_EQ(read("1 3\n2 3\n2 4\n", nodes), "1 1 0, 2 2 4, 3 3 4, 4 4 0, 1-3 2-3 2-4");
  set("id-column", "1");
  set("x-column", "3");
  EXPECT_EQ(read("1 3\n2 3\n2 4\n", nodes), "1 0 0, 2 0 4, 3 3 4, 4 3 0, 1-3 2-3 2-4");
  EXPECT_EQ(notes(), "");
  set("y-column", "4");
  EXPECT_THAT(read("1 3\n", nodes), HasSubstr("no column 4"));
}

TEST_F(Halves, AnErrorNamesTheFileAtFault) {
  EXPECT_THAT(read("source,target\n5,6\n", NAMED), HasSubstr("no node's id"));
  EXPECT_EQ(blamed(), "edges");
  EXPECT_THAT(read("source,target\na,e\n", NAMED), HasSubstr("no node's id"));
  EXPECT_EQ(blamed(), "nodes");
  EXPECT_THAT(read("source,target\nb,\u00E9\n", "id,x,y\nb,0,0\ne\u0301,1,1"), HasSubstr("accent"));
}

TEST_F(Reading, AnyLayoutFileGivesItsNodesToAnEdgeList) {
  for (const std::string &name : kite_files()) {
    const std::string alone = read(fixture(name));
    const std::string own_notes = notes();
    const std::string edge =
        std::string(legible_layout_id(layout(), 3)) + " " + legible_layout_id(layout(), 1);
    EXPECT_EQ(read(edge + "\n", fixture(name)),
              alone.substr(0, alone.rfind(',') + 2) + replaced(edge, " ", "-"))
        << name;
    EXPECT_THAT(own_notes, HasSubstr(notes().substr(0, notes().find('\n')))) << name;
  }
  EXPECT_THAT(read("top nobody\n", fixture("kite.gv")), HasSubstr("\"nobody\", which is no node's id"));
  EXPECT_THAT(read("a b\n", "graph {a -- b}"), HasSubstr("no positions"));
  EXPECT_EQ(read("a nodes\n", R"({"a": {"x": 1, "y": 2}, "nodes": {"x": 3, "y": 4}})"),
            "a 1 2, nodes 3 4, a-nodes");
}

TEST_F(Reading, AMatrixThatIsNotSquareNeedsAPositionForEachOfItsLongerSide) {
  const std::string matrix = "%%MatrixMarket matrix coordinate pattern general\n2 3 2\n1 3\n2 1\n";
  EXPECT_THAT(edge_notes(matrix), HasSubstr("not square"));
  EXPECT_THAT(read(matrix, "0.5 0.5\n1.5 0.5\n0.5 1.5\n"), HasSubstr(" 1-2 1-3"));
  EXPECT_THAT(read(matrix, repeated("0.5 0.5\n", 5)), HasSubstr("error: there are 5 positions"));
}

}  // namespace
