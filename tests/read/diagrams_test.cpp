// Groups, labels and direction, as each format gives them.
#include "read/reading.hpp"

namespace {

using testing::AllOf;
using testing::EndsWith;
using testing::HasSubstr;
using testing::StartsWith;

class Diagrams : public Reading {
 protected:
  void SetUp() override { set("as-drawn", "yes"); }

  static std::string box_text(double x, double y, double width, double height) {
    std::ostringstream text;
    for (const double value : {x, y, width, height}) text << " " << std::round(value * 100) / 100 + 0.0;
    return text.str();
  }

  // Nodes with their groups, edges, groups with their parents, and labels with their owners. ~ is an
  // estimate.
  std::string parts(const std::string &text) const {
    std::string all = read(replaced(text, "'", "\""));
    if (all.rfind("error", 0) == 0) return all;
    all.clear();
    const legible_diagram *d = legible_layout_diagram(layout());
    const auto id = [&](size_t node) { return std::string(legible_layout_id(layout(), node)); };
    const auto within = [&](uint32_t group) {
      return group == LEGIBLE_NONE ? "" : std::string(" in ") + d->groups[group].id;
    };
    const auto edge = [&](size_t e) {
      return id(legible_layout_ends(layout())[2 * e]) + ">" + id(legible_layout_ends(layout())[2 * e + 1]);
    };
    for (size_t i = 0; i < legible_layout_node_count(layout()); i++)
      all += id(i) + (d->group_of ? within(d->group_of[i]) : "") + "; ";
    for (size_t i = 0; i < legible_layout_edge_count(layout()); i++) all += edge(i) + "; ";
    for (const legible_group &g : std::vector(d->groups, d->groups + d->group_count))
      all += std::string("[") + g.id + "]" + box_text(g.x, g.y, g.width, g.height) + within(g.parent) + "; ";
    for (const legible_label &l : std::vector(d->labels, d->labels + d->label_count)) {
      const uint32_t i = l.owner.index;
      all += std::string("<") + l.text + ">" + box_text(l.x, l.y, l.width, l.height) +
             (l.is_estimate ? " ~" : "") + " of " +
             (l.owner.kind == LEGIBLE_KIND_NODE   ? id(i)
              : l.owner.kind == LEGIBLE_KIND_EDGE ? edge(i)
                                                  : d->groups[i].id) +
             "; ";
    }
    return all;
  }

  // Of a Graphviz node with these elements: its centre and size, and an o if it is round.
  std::string shape_of(const std::string &elements) const {
    std::string outcome =
        parts("<svg><g class='graph'><g class='node'><title>n</title>" + elements + "</g></g></svg>");
    if (outcome.rfind("error", 0) == 0) return outcome;
    const double *at = legible_layout_positions(layout()), *size = legible_layout_sizes(layout());
    return box_text(at[0], at[1], size[0], size[1]).substr(1) + (*legible_layout_boxes(layout()) ? "" : " o");
  }

  std::string route() const {
    std::ostringstream all;
    for (size_t i = 0; i < 2 * legible_layout_route_starts(layout())[1]; i++)
      all << legible_layout_route_points(layout())[i] << " ";
    return all.str();
  }

  bool is_undirected() const { return legible_layout_traits(layout()) & LEGIBLE_IS_UNDIRECTED; }
};

TEST_F(Diagrams, EachWritersSvgIsReadAsDrawn) {
  set("as-drawn", nullptr);
  set("strict", "yes");
  EXPECT_EQ(parts(fixture("chain.graphviz.svg")),
            "a; b in g; c; a>c; [g] 100 40 60 80; <title> 100 6 25 12 ~ of g; <go> 100 64 10 12 ~ of a>c; ");
  EXPECT_EQ(read_as() + ": " + route(), "SVG from Graphviz: 20 50 170 50 ");
  EXPECT_EQ(parts(fixture("chain.mermaid.svg")),
            "a; b in g; c; a>c; [g] 100 40 60 80; <title> 100 6 25 12 of g; <go> 100 64 10 12 of a>c; ");
  EXPECT_EQ(parts(fixture("chain.d2.svg")),
            "a; g.b in g; c; a>c; [g] 100 40 60 80; <title> 100 6 25 12 ~ of g; <go> 100 64 10 12 of a>c; ");
  EXPECT_EQ(read_as() + ": " + route(), "SVG from D2: 20 50 176 50 ");
  EXPECT_EQ(legible_layout_traits(layout()), LEGIBLE_READ_AS_DRAWN | LEGIBLE_IS_PICTURE);
  EXPECT_EQ(legible_layout_y_axis(layout()), LEGIBLE_Y_DOWN);
}

TEST_F(Diagrams, AShapeIsTheBoxAroundItsElements) {
  for (const auto &[elements, wanted] : std::vector<std::pair<std::string, std::string>>{
           {"<circle cx='1' cy='2' r='3'/><ellipse cx='1' cy='2' rx='5' ry='1'/>", "1 2 10 6 o"},
           {"<circle r='3'/><line x1='0' y1='0' x2='7' y2='0'/><rect/>", "2 0 10 6"},
           {"<path d='M0 0C0 8 6 8 6 0'/>", "3 3 6 6"},
           {"<path d='M0 0Q3 -8 6 0'/>", "3 -2 6 4"},
           {"<path d='M0 0A5 2 0 0 1 10 0'/>", "5 -1 10 2"},
           {"<path d='M0 0A5 2 0 0 1 10 0' transform='scale(-1 1)'/>", "-5 -1 10 2"},
           {"<path d='M10 0A5 5 0 1 1 5 -5'/>", "5 0 10 10"},
           {"<g transform='translate(5) rotate(90)'><rect width='4px' height='1em' font-size='2'/></g>",
            "4 2 2 4"},
           {"<rect width='2' height='2' transform='rotate(45,1,1)'/>", "1 1 2.83 2.83"},
           {"<rect width='2' height='2' transform='matrix(2 0 0 1 1 1), skewX(45)'/>", "5 2 8 2"},
           {"<ellipse rx='4' ry='1' transform='rotate(-90)'/>", "0 0 2 8 o"},
           {"<rect width='2' height='2'/><rect width='9' height='9' style='display: none'/><defs><circle "
            "r='9'/></defs>",
            "1 1 2 2"},
           {"<text x='0' y='9' font-size='10'>ab<tspan x='0' dy='1em'>été!</tspan></text>", "10 12 20 24"}})
    EXPECT_EQ(shape_of(elements), wanted) << elements;
  for (const char *bad :
       {"<rect width='x' height='1'/>", "<path d='M0 0L1'/>", "<circle r='1' transform='spin(1)'/>",
        "<circle r='1' transform='translate(NaN, 0)'/>", "<circle r='1e200'/>", "<text x='?'>a</text>"})
    EXPECT_THAT(shape_of(bad), AllOf(StartsWith("error: line 1"), HasSubstr("not valid"))) << bad;
  EXPECT_THAT(shape_of("<g transform='translate(NaN, 0)'><circle r='1'/></g>"),
              HasSubstr("under a transform"));
}

TEST_F(Diagrams, RoundingDoesNotTakeANodeOutOfItsRow) {
  const auto node = [](const std::string &name, const std::string &shape) {
    return "<g class='node'><title>" + name + "</title>" + shape + "</g>";
  };
  parts("<svg><g class='graph'>" + node("a", "<ellipse cx='0' cy='20.17' rx='27' ry='18'/>") +
        node("b", "<polygon points='60,2.17 90,2.17 90,38.18 60,38.18'/>") +
        node("c", "<ellipse cx='150' cy='20.2' rx='27' ry='18'/>") + "</g></svg>");
  const double *at = legible_layout_positions(layout());
  EXPECT_EQ(at[3], at[1]);
  EXPECT_GT(at[5], at[1]);
}

TEST_F(Diagrams, GraphvizsTitlesNameTheEnds) {
  const std::string svg = fixture("chain.graphviz.svg"), title = "a:e&#45;&gt;c";
  EXPECT_THAT(parts(replaced(replaced(svg, ">a</title>", ">x->y</title>"), title, "x->y:p:n->c")),
              HasSubstr("; x->y>c; "));
  EXPECT_THAT(parts(replaced(svg, title, "a--__0:g")), StartsWith("a; b in g; c; g; a>g; "));
  EXPECT_TRUE(is_undirected());
  EXPECT_THAT(parts(replaced(svg, title, "a->ghost")), HasSubstr("; a>ghost; "));
  EXPECT_THAT(notes(), HasSubstr("1 invisible node scored as a point"));
  EXPECT_THAT(parts(replaced(svg, "170,-53 180,-50 170,-47", "20,-53 10,-50 20,-47")), HasSubstr("; c>a; "));
  EXPECT_THAT(parts(replaced(svg, title, "a")), HasSubstr("does not name its ends"));
}

TEST_F(Diagrams, MermaidsLoopsAndHandDrawnLines) {
  const std::string svg = fixture("chain.mermaid.svg"),
                    path = R"(<path d="M20,50L176,50" data-id="L_a_c_0" class="flowchart-link"/>)";
  const std::string loop =
      "<path d='M0,60L0,70' id='a-cyclic-special-1'/><path d='M0,70L95,70' id='a-cyclic-special-mid'/>"
      "<path d='M95,70L9,60' id='a-cyclic-special-2'/>";
  EXPECT_THAT(parts(replaced(replaced(svg, path, loop), "L_a_c_0", "a-cyclic-special-mid")),
              AllOf(StartsWith("a; b in g; c; a>a; [g]"), EndsWith("of a>a; ")));
  EXPECT_THAT(parts(replaced(svg, "M20,50L176,50", "M20,50L70,50")), HasSubstr("; a>g; "));
  EXPECT_THAT(parts(replaced(svg, "M20,50L176,50", "M20,50L73,50")), HasSubstr("; a>b; "));
  EXPECT_THAT(parts(replaced(svg, "flowchart-link", "edge-thickness-invisible")),
              EndsWith("c; [g] 100 40 60 80; <title> 100 6 25 12 of g; "));
  parts(replaced(svg, "M20,50L176,50", "M20,50L60,9M21,51L61,8M59,9L176,50M60,8L177,51"));
  EXPECT_EQ(route(), "20 50 60 9 176 50 ");
}

TEST_F(Diagrams, AMermaidEdgeThatStopsFarShortIsNoLoop) {
  for (const auto &[path, edge] : {std::pair{"M20,50L40,50", "; a>g; "},
                                   {"M40,50L20,50", "; g>a; "},
                                   {"M20,48L45,45L45,55L34,52", "; a>a; "}})
    EXPECT_THAT(parts(replaced(fixture("chain.mermaid.svg"), "M20,50L176,50", path)), HasSubstr(edge));
}

TEST_F(Diagrams, MermaidsUnpaintedGroupsAndEdgesAreLeftOut) {
  const std::string svg = fixture("chain.mermaid.svg"),
                    bare = replaced(svg, R"(x="70")",
                                    "x='70' style='fill:none !important;stroke:none !important'");
  EXPECT_EQ(parts(bare), "a; b; c; a>c; <go> 100 64 10 12 of a>c; ");
  EXPECT_EQ(notes(), "1 group node is left out, for want of a visible box\n");
  EXPECT_THAT(parts(replaced(bare, "L176,50", "L70,50")), HasSubstr("; a>g; [g] 100 40 0 0; "));
  EXPECT_THAT(parts(replaced(svg, R"(x="70")", "x='70' style='stroke:none'")), HasSubstr("b in g"));
  for (const std::string style : {"stroke:none;;;stroke:none", "stroke-width:0px"}) {
    EXPECT_THAT(parts(replaced(svg, "flowchart-link", "flowchart-link' style='" + style)),
                Not(HasSubstr("a>c")));
    EXPECT_THAT(notes(), HasSubstr("1 invisible edge is left out"));
  }
}

TEST_F(Diagrams, APictureWithNoEdgesIsInDoubtOnlyIfItHasOtherLines) {
  set("strict", "yes");
  const std::string svg = fixture("chain.graphviz.svg"),
                    unknown = replaced(svg, "class=\"edge\"", "class='link'");
  for (const std::string &text : {unknown, replaced(fixture("chain.d2.svg"), "\"connection", "\"wire")})
    EXPECT_THAT(parts(text), AllOf(StartsWith("error"), HasSubstr("no edges")));
  EXPECT_THAT(parts(replaced(unknown, "class='link'", "display='none'")), StartsWith("a; b in g; c; [g]"));
  EXPECT_THAT(notes(), HasSubstr("nodes and no edges"));
  EXPECT_THAT(parts("<svg><g class='graph'/></svg>"), AllOf(StartsWith("error"), HasSubstr("no nodes")));
}

TEST_F(Diagrams, AnInvisibleShapeOfD2IsAPoint) {
  for (const auto &[from, to] : {std::pair{R"(x="80")", "x='80' fill='transparent' style='stroke-width:0;'"},
                                 {R"("Zy5i")", "'Zy5i' style='opacity:0'"}}) {
    EXPECT_THAT(parts(replaced(fixture("chain.d2.svg"), from, to)), StartsWith("a; g.b in g; c; "));
    EXPECT_EQ(box_text(legible_layout_positions(layout())[2], legible_layout_positions(layout())[3],
                       legible_layout_sizes(layout())[2], 0),
              " 100 50 0 0");
    EXPECT_THAT(notes(), HasSubstr("invisible shape"));
  }
}

TEST_F(Diagrams, OtherPicturesAreRefusedByName) {
  const std::string d2 = fixture("chain.d2.svg"), board = "<g style='animation: d2Transition-1'/>";
  for (const auto &[text, words] : std::vector<std::pair<std::string, std::string>>{
           {"<!DOCTYPE svg><svg><rect width='1' height='1'/></svg>", "not as Graphviz, Mermaid or D2"},
           {"<svg id='m' aria-roledescription='sequence'/>", "Mermaid \"sequence\" diagram"},
           {"<svg id='m' aria-roledescription='er'><g id='entity-a'/></svg>", "old Mermaid"},
           {"<svg id='m'><style>:root{--mermaid-font-family:serif}</style></svg>", "old Mermaid"},
           {"<svg><title>D2 isometric diagram</title></svg>", "isometric"},
           {replaced(d2, "d2-1 d2-svg", "d2-svg d2-isometric"), "isometric"},
           {replaced(d2, "<mask", board + board + "<mask"), "several boards"},
           {replaced(d2, "class=\"KGMgJmx0Oy0gYSlbMF0=\"", "id='(a -- )[0]'"), "sequence diagram"},
           {replaced(d2, "class=\"KGMgJmx0Oy0gYSlbMF0=\"", "id='(a -- z)[0]'"),
            "a shape that the picture does not have"},
           {d2.substr(0, 300), "cut short"},
           {"<svg>" + repeated("<g>", 300), "nesting is over the limit"},
           {"<!DOCTYPE svg [<!ENTITY e SYSTEM 'absent.txt'>]><svg>&e;</svg>", "external entities"}})
    EXPECT_THAT(parts(text), AllOf(StartsWith("error"), HasSubstr(words))) << text;
}

TEST_F(Diagrams, DotHasClustersAndLabels) {
  EXPECT_EQ(
      parts(
          "digraph { bb='0,0,99,99'; label=T; node [width=0.1, height=0.1]; edge [fontsize=10];"
          " subgraph cluster_o { bb='0,0,50,50'; lp='25,45'; lwidth=0.5; lheight=0.25;"
          "  subgraph { subgraph cluster_i { bb='0,0,20,20'; label=''; a [pos='9,9'] } } a }"
          " subgraph cluster_h { style=invis; bb='60,60,80,80'; b [pos='70,70', xlabel='\\N!', xlp='70,90'] }"
          " a -> b [label='one\\nthree', lp='40,40', dir=back, headlabel=h, head_lp='1,1'] }"),
      "a in cluster_i; b; b>a; [cluster_o] 25 25 50 50; [cluster_i] 10 10 20 20 in cluster_o; "
      "<b!> 0 20 14 16.8 ~ of b; <T> 25 45 36 18 of cluster_o; <one three> 40 40 25 24 ~ of b>a; ");
  EXPECT_THAT(notes(), HasSubstr("1 label at the ends of edges is left out"));
  EXPECT_EQ(parts("graph { a [pos='0,0']; subgraph c { bb='5,5,9,9' } a -- c [label=<<b>x</b>&amp;y>, "
                  "lp='3,4', xlabel=z, xlp='30,4',"
                  " _ldraw_='F 10 2 -Ti c 3 -red T 3 1 0 8 3 -x&y T 30 1 0 6 1 -z '] }"),
            "a; c; a>c; [c] 7 7 4 4; <z> 30 4 6 12 of a>c; <x&y> 3 4 8 12 of a>c; ");
  EXPECT_TRUE(is_undirected());
}

TEST_F(Diagrams, AClusterInheritsATitleOnlyIfItHasAPlaceForIt) {
  EXPECT_EQ(parts("graph { label=T; subgraph cluster { bb='0,0,8,8'; a [pos='4,4'] } }"),
            "a in cluster; [cluster] 4 4 8 8; ");
  EXPECT_THAT(notes(), Not(HasSubstr("left out")));
  parts("graph { subgraph cluster { label=T; bb='0,0,8,8'; a [pos='4,4'] } }");
  EXPECT_THAT(notes(), HasSubstr("1 label is left out"));
}

TEST_F(Diagrams, ElksLabelsAreRelativeToTheirNodeOrContainer) {
  const std::string graph =
      "{'children': [{'id': 'g', 'x': 100, 'y': 100, 'width': 90, 'height': 50, 'labels': [{'text': 'G', "
      "'x': 1, 'y': 2, 'width': 4, 'height': 2}],"
      " 'children': [{'id': 'a', 'x': 10, 'y': 10, 'width': 10, 'height': 10, 'labels': [{'text': 'out', "
      "'x': 0, 'y': 12, 'width': 10, 'height': 2},"
      " {'text': 'in', 'x': 1, 'y': 1, 'width': 2, 'height': 2}, {'text': 'unsized'}, {'text': ' ', 'x': 30, "
      "'width': 2, 'height': 2}]},"
      " {'id': 'b', 'x': 60, 'y': 10, 'width': 10, 'height': 10}]}], 'edges': [{'sources': ['a'], 'targets': "
      "['b'], 'container': 'g',"
      " 'sections': [{'startPoint': {'x': 20, 'y': 15}, 'endPoint': {'x': 60, 'y': 15}}], 'labels': "
      "[{'text': 'e', 'x': 30, 'y': 16, 'width': 4, 'height': 2},"
      " {'text': '1', 'width': 1, 'height': 1, 'layoutOptions': {'elk.edgeLabels.placement': 'HEAD'}}]}]}";
  EXPECT_EQ(parts(graph),
            "a in g; b in g; a>b; [g] 145 125 90 50; <G> 103 103 4 2 of g; <out> 0 8 10 2 of a; <e> 132 117 "
            "4 2 of a>b; ");
  EXPECT_EQ(notes(),
            "1 label is left out, for want of a place or a size in the file\n1 label at the ends of edges is "
            "left out\n");
  EXPECT_THAT(parts("{'children': [{'id': 'a', 'x': 10, 'y': 10, 'width': 2, 'height': 2, 'labels': "
                    "[{'text': 'l', 'x': 13, 'y': 10, 'width': 2, 'height': 2}]}],"
                    " 'edges': [], 'layoutOptions': {'json.shapeCoords': 'ROOT'}}"),
              EndsWith("<l> 3 0 2 2 of a; "));
}

TEST_F(Diagrams, YedPlacesAnEdgesLabelFromWhereItLeavesItsSource) {
  const auto node = [](const std::string &id, const std::string &geometry, const std::string &more) {
    return "<node id='" + id + "'><data key='d'><y:ShapeNode><y:Geometry " + geometry + "/>" + more +
           "</y:ShapeNode></data>";
  };
  EXPECT_EQ(
      parts("<graphml><graph edgedefault='directed'>" +
            node("g", "x='0' y='0' width='40' height='40'",
                 "<y:NodeLabel x='0' y='0' width='40' height='4'>G</y:NodeLabel>") +
            "<graph>" +
            node("a", "x='10' y='10' width='20' height='20'",
                 "<y:NodeLabel visible='false' x='50' y='0' width='4' height='4'>no</y:NodeLabel>") +
            "</node></graph></node>" + node("b", "x='10' y='90' width='20' height='20'", "") +
            "</node><edge source='a' target='b'><data key='e'><y:PolyLineEdge><y:Path/>"
            "<y:EdgeLabel x='2' y='20' width='8' "
            "height='4'>e<y:LabelModel/>\n</y:EdgeLabel></y:PolyLineEdge></data></edge></graph></graphml>"),
      "a in g; b; a>b; [g] 20 20 40 40; <G> 20 2 40 4 of g; <e> 26 52 8 4 of a>b; ");
  EXPECT_FALSE(is_undirected());
}

TEST_F(Diagrams, AnEdgeMayEndOnAClusterWithNoName) {
  EXPECT_EQ(parts("{'_subgraph_cnt': 1, 'objects': [{'_gvid': 0, 'nodes': [1]}, {'_gvid': 1, 'name': 'a', "
                  "'pos': '2,9'}], 'edges': [{'tail': 1, 'head': 0}]}")
                .substr(0, 5),
            "error");
  EXPECT_THAT(legible_layout_error(layout()), HasSubstr("node \"0\" has no position"));
}

TEST_F(Diagrams, OtherJsonHasTheGroupsThatHaveABox) {
  EXPECT_EQ(parts("{'nodes': [{'v': 'g', 'value': {'x': 5, 'y': 5, 'width': 10, 'height': 10}}, {'v': 'a', "
                  "'parent': 'g', 'value': {'x': 5, 'y': 5}},"
                  " {'v': 'b', 'value': {'x': 50, 'y': 5}}], 'edges': [{'v': 'a', 'w': 'b', 'value': "
                  "{'label': 'e', 'x': 25, 'y': 9, 'width': 4, 'height': 2}}]}"),
            "a in g; b; a>b; [g] 5 5 10 10; <e> 25 9 4 2 of a>b; ");
  EXPECT_EQ(
      parts(
          "{'nodes': [{'id': 'o', 'type': 'group', 'label': 'O', 'x': 0, 'y': 0, 'width': 50, 'height': 50},"
          " {'id': 'i', 'type': 'group', 'x': 0, 'y': 0, 'width': 20, 'height': 20},"
          " {'id': 'a', 'type': 'text', 'text': 'A', 'x': 12, 'y': 12, 'width': 10, 'height': 10}]}"),
      "a in i; [o] 25 25 50 50; [i] 10 10 20 20 in o; ");
  EXPECT_THAT(notes(), HasSubstr("1 label is left out"));
  EXPECT_EQ(parts("{'elements': [{'data': {'id': 'g'}, 'position': {'x': 0, 'y': 0}}, {'data': {'id': 'a', "
                  "'parent': 'g'}, 'position': {'x': 40, 'y': 0}}],"
                  " 'style': [{'selector': 'node', 'style': {'width': 3}}]}"),
            "a; ");
  EXPECT_THAT(notes(), HasSubstr("1 group node is left out"));
}

TEST_F(Diagrams, AnEdgeThatRunsToTheCentreOfAGroupGetsANote) {
  const auto notes_of = [&](const std::string &route) {
    parts(
        "{'children': [{'id': 'g', 'x': 0, 'y': 0, 'width': 20, 'height': 20, 'children': [{'id': 'a', 'x': "
        "12, "
        "'y': 8, 'width': 4, 'height': 4}]}, {'id': 'b', 'x': 48, 'y': 8, 'width': 4, 'height': 4}], "
        "'edges': [{'sources': ['b'], 'targets': ['g']" +
        route + "}]}");
    return notes();
  };
  const std::string start = ", 'sections': [{'startPoint': {'x': 48, 'y': 10}, 'endPoint': {'y': 10, 'x': ";
  EXPECT_THAT(notes_of(""), HasSubstr("1 edge is scored as far as the centre of a group"));
  EXPECT_THAT(notes_of(start + "10}}]"), HasSubstr("centre of a group"));
  EXPECT_EQ(notes_of(start + "20}}]"), "");
}

TEST_F(Diagrams, WithoutTheFlagThereAreNone) {
  set("as-drawn", nullptr);
  EXPECT_EQ(parts("digraph { subgraph cluster { bb='0,0,9,9'; a [pos='1,1'] } b [pos='5,1']; a -> b "
                  "[label=x, lp='3,3', dir=back] }"),
            "a; b; a>b; ");
  EXPECT_EQ(legible_layout_traits(layout()), 0U);
}

}  // namespace
