#include "read/reading.hpp"

namespace {

using Tables = Reading;

const char *const EDGES = "source,target\n1,2\n", *const NODES = "id,x,y\n1,0.5,2\n2,3,-4\n";
const char *const PAIR = "1 0.5 2, 2 3 -4, 1-2";

TEST_F(Tables, ColumnsAreFoundByNameInAnyOrder) {
  EXPECT_EQ(read(fixture("kite-edges.csv"), fixture("kite-nodes.csv")), KITE);
  EXPECT_EQ(legible_layout_radii(layout())[3], 1.5);
}

TEST_F(Tables, EdgeListsAsPeopleSaveThem) {
  for (const char *edges :
       {"1 2", "# From a to b\n# FromNodeId\tToNodeId\n1\t2\n", "% konect\n1  2 0.5 99\n", "1 2 0,5\n",
        "Edges from the survey\n\nFROM;TO\n;\n1;2\n", "sep=|\nnode1|node2\n1|2",
        ",source,target\n0,1.0,2.0\n", "\"Source\" , \"Target\"\n \"1\" , 2 \n", "Person,Friend\n1,2\n",
        "# target,source\n2,1\n", "1 2 {'weight': 3, 'colour': 'red'}\n"})
    EXPECT_EQ(read(edges, NODES), PAIR) << edges;
  EXPECT_EQ(read("source,target\n", NODES), "1 0.5 2, 2 3 -4,");
  EXPECT_THAT(read("", NODES), HasSubstr("empty"));
  EXPECT_EQ(read("1e+05 7\n", "id,x,y\n100000,0,0\n7.0,1,1"), "100000 0 0, 7.0 1 1, 100000-7.0");
  EXPECT_THAT(read("007 8\n", "id,x,y\n7,0,0\n8,1,1"), HasSubstr("\"007\", which is no node's id"));
  EXPECT_EQ(read("source,target\n#a,#b\n", "id,x,y\n#a,0,0\n# a comment\n#b,1,1\n"), "#a 0 0, #b 1 1, #a-#b");
}

TEST_F(Tables, NodeTablesAsPeopleSaveThem) {
  for (const char *nodes :
       {"1 0.5 2\n2 3 -4", "Run 7\n\nID\tPos X\tPos Y\n1\t0,5\t2\n\t\t\n2\t3\t-4\n",
        ",x,y\n1,0.5,2\n2,3,-4\n", "id;x;y;\n1;0,500;2;\n2;3;-4;\n", "id,x,y\n1,\"0,5\",2\n2,3,-4",
        "# y x id\n2 0.5 1\n-4 3 2\n", "node,pos\n1,\"(0.5, 2)\"\n2,[ 3. -4.]\n",
        "id,note,x,y\n1,\"two\nlines\",0.5,2\n2,,3,-4\n"})
    EXPECT_EQ(read(EDGES, nodes), PAIR) << nodes;
}

TEST_F(Tables, AmbiguityIsRefusedWithItsCure) {
  for (const auto &[nodes, cure] : {std::pair{"id,x,y\n1,\"1,234\",2\n2,3,4", "--decimal"},
                                    {"id;x;y\n1;1.5;2,5\n2;3;4", "--decimal"},
                                    {"id;x;y\n1;1.234;2,5\n2;3;4", "--decimal"},
                                    {"id,x,y\n1,0,5,2\n", "line 2: the row has 4 fields"},
                                    {"id,east,north\n1,0,0", "--x-column"},
                                    {"id,x,x,y\n1,0,0,0", "choose by number"},
                                    {"id,x,y\n1,0,0\n2,,1", "\"2\" has no position"},
                                    {"id,x,y\n1,0,0\n3,1,1", "\"2\", which is no node's id"},
                                    {"id,x,y\n1,0,0\n2,\"1,1", "line 3: a quoted field"}})
    EXPECT_THAT(read(EDGES, nodes), HasSubstr(cure));
  EXPECT_THAT(read("row,p,q\n7,1,2\n", NODES), HasSubstr("--source-column"));
  EXPECT_THAT(read("1 2\n3\n", NODES), HasSubstr("line 2: an edge has no target"));
}

TEST_F(Tables, WhatIsAssumedIsNoted) {
  read(EDGES, std::string(NODES) + "Total,3.5,-2\n");
  EXPECT_THAT(notes(), HasSubstr("\"Total\", was read as a node"));
  EXPECT_EQ(read("0 1", "x,y\n0,0\n1,1"), "0 0 0, 1 1 1, 0-1");
  EXPECT_THAT(read_as(), HasSubstr("count the nodes from 0"));
}

TEST_F(Tables, OptionsSettleIt) {
  set("source-column", "a");
  set("target-column", "3");
  set("x-column", "East");
  set("y-column", "north");
  set("decimal", "point");
  EXPECT_EQ(read("row,a,b\n0,1,2\n", "id,east,north\n1,\"1,234\",2\n2,3,4"), "1 1234 2, 2 3 4, 1-2");
  set("id-column", "missing");
  EXPECT_THAT(read("row,a,b\n0,1,2\n", "id,east,north\n1,0,2\n2,3,4"), HasSubstr("no column \"missing\""));
}

TEST_F(Tables, OneEdgeListServesManyLayouts) {
  ASSERT_EQ(read("b a\n", "id,x,y\na,0,0\nb,1,1\nc,2,2"), "a 0 0, b 1 1, c 2 2, a-b");
  EXPECT_EQ(legible_layout_read_nodes(layout(), files.write("bad", "id,x,y\na,0,0").c_str()),
            LEGIBLE_BAD_INPUT);
  // The first outputs of splitmix64 from the state 0 are 0xE220A8397B1DCDAF and 0x6E789E6AA1B965F4.
  EXPECT_THAT(described(legible_layout_randomize(layout(), 0)), testing::StartsWith("b 88.3311 43.1528, a "));
  EXPECT_EQ(legible_layout_positions(layout())[0],
            double(UINT64_C(0xE220A8397B1DCDAF) >> 11) * 0x1p-53 * 100);
  EXPECT_EQ(legible_layout_node_count(layout()), 2U);
}

}  // namespace
