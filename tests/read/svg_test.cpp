// The SVG of Graphviz, Mermaid and D2, as they write it and as people commit it.
#include "read/diagrams.hpp"

namespace {

using testing::AllOf;
using testing::EndsWith;
using testing::HasSubstr;
using testing::StartsWith;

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

TEST_F(Diagrams, RewritingAGraphvizPictureChangesNothing) {
  const std::string svg = fixture("chain.graphviz.svg");
  const std::string wanted = parts(svg);
  const std::string head = R"(<polygon points="170,-53 180,-50 170,-47"/>)";
  const std::string moved = R"svg(transform="scale(1 1) rotate(0) translate(0 100)")svg";
  set("strict", "yes");
  for (const auto &[old, fresh] : std::vector<std::pair<std::string, std::string>>{
           {head, "<path d='m170-53 10 3-10 3z'/>"},
           {head, "<path d='M170-53l10 3-10 3V-53'/>"},
           {"170,-50\"/>" + head, "170,-50M170-53l10 3-10 3z\"/>"},
           {moved, "style='transform: translateY(100px)'"},
           {moved, "transform='translate(7)' style='transform:rotate(0turn) translate(0, 100px)'"},
           {moved, "style='transform:none;;/* a; b */ transform: /**/ translateY(100px) /* c */'"},
           {moved, "style='-webkit-transform:translateY(100px) !important;transform:none'"},
           {moved, moved + " style='transform:scale(2) translate(0,7)'"},
           {moved, "transform=' translate (.5-.5)translate(-.5,100.5) '"},
           {moved, "transform='translate(0 1e2),scale(1)'"},
           {"<title>a:e&#45;&gt;c</title>", ""},
           {"<title>a</title>", ""},
           {"<g class=\"cluster\">", "<g class='layer'/><g class='cluster'>"}}) {
    ASSERT_THAT(svg, HasSubstr(old));
    EXPECT_EQ(parts(replaced(svg, old, fresh)), wanted) << fresh;
    EXPECT_EQ(route(), "20 50 170 50 ") << fresh;
  }
  EXPECT_EQ(parts("<svg><g id='navigator'><path d='M0 0L9 9'/></g><g>" + svg + "</g></svg>"), wanted);
}

TEST_F(Diagrams, APartInTwoLayersCountsOnce) {
  const std::string svg = fixture("chain.graphviz.svg");
  const size_t start = svg.find("<g class=\"graph\"");
  const std::string layer = "<g class='layer'>" + svg.substr(start, svg.find("</svg>") - start) + "</g>";
  EXPECT_EQ(parts("<svg>" + layer + layer + "</svg>"), parts(svg));
}

TEST_F(Diagrams, AMoveThatIsNotUnderstoodGetsADoubt) {
  set("strict", "yes");
  for (const std::string style : {"translate:5px", "transform:scale(2);transform-origin:center"})
    EXPECT_THAT(shape_of("<circle r='1' style='" + style + "'/>"), HasSubstr("is not understood here"));
  const std::string node = "<g class='node'><circle r='1'/></g>";
  EXPECT_THAT(parts("<svg><g class='graph'>" + node + "<svg x='5'>" + node + "</svg></g></svg>"),
              HasSubstr("\"<svg>\" is not understood here"));
}

TEST_F(Diagrams, MermaidsHopsAreNoBends) {
  const std::string svg = fixture("chain.mermaid.svg");
  parts(replaced(svg, "M20,50L176,50", "M20,50L44,50A6,6 0 0 1 56,50L176,50"));
  EXPECT_THAT(route(), testing::MatchesRegex("([0-9]+ 50 )+"));
  parts(replaced(svg, "M20,50L176,50", "M20,50L44,50A6,6 0 0 1 50,56L176,56"));
  EXPECT_GT(legible_layout_route_starts(layout())[1], 5U) << "a round corner stays";
}

TEST_F(Diagrams, CombiningMarksTakeNoRoom) {
  const auto size_of = [&](const std::string &text) {
    return shape_of("<text font-size='10'>" + text + "</text>");
  };
  EXPECT_EQ(size_of("e\u0301te\u0301"), size_of("ete"));
  EXPECT_NE(size_of("etee"), size_of("ete"));
}

TEST_F(Diagrams, OnlyASoundPictureOfAnotherKindSaysSo) {
  const std::string svg = fixture("chain.mermaid.svg");
  for (const auto &[text, is_other] : std::vector<std::pair<std::string, bool>>{
           {"<svg><circle r='1'/></svg>", true},
           {"<svg><g class='graph'><circle r='1'/><path d='M0 0H9'/></g></svg>", true},
           {replaced(svg, "flowchart-v2", "sequence"), true},
           {"<svg id='d2-svg'><rect class='shape' width='1' height='1'/></svg>", true},
           {replaced(svg, "flowchart-v2", "error"), false},
           {svg.substr(0, svg.size() / 2), false},
           {"<svg><circle r='1'></svg>", false},
           {"graph {", false}}) {
    EXPECT_THAT(parts(text), StartsWith("error"));
    EXPECT_EQ(legible_layout_traits(layout()) == LEGIBLE_IS_OTHER_PICTURE, is_other) << text;
  }
}

TEST_F(Diagrams, OnlyAShapeThatLeavesItsBoxEmptyIsRough) {
  for (const auto &[elements, is_rough] :
       std::vector<std::pair<std::string, bool>>{{"<polygon points='0,5 9,0 18,5 9,10'/>", true},
                                                 {"<path d='M0 0h18l-9 10z'/>", true},
                                                 {"<polygon points='0,0 18,0 18,10 0,10'/>", false},
                                                 {"<rect width='40' height='20' rx='3'/>", false},
                                                 {"<ellipse rx='4' ry='1'/>", false}}) {
    shape_of(elements);
    const uint8_t *found = legible_layout_looks(layout())->is_rough;
    EXPECT_EQ(found && *found, is_rough) << elements;
  }
}

TEST_F(Diagrams, TheTextureOfAHandDrawnSpacerIsNoShape) {
  parts(replaced(fixture("chain.d2.svg"), R"(<rect x="80" y="40" width="40" height="20"/>)",
                 "<rect x='80' y='40' width='40' height='20' fill='transparent' style='stroke-width:0'/>"
                 "<rect x='80' y='40' width='40' height='20' class=' sketch-overlay-darker'/>"));
  EXPECT_THAT(notes(), HasSubstr("an invisible shape is scored as a point"));
}

TEST_F(Diagrams, TheHolesOfD2MayBeOnePath) {
  const std::string svg = fixture("chain.d2.svg");
  const std::string hole = R"(<rect x="95" y="58" width="10" height="12" fill="black"/>)";
  const std::string paths = "<path fill='#fff' d='M0 58h200v9H0z'/><path d='M0 0h9v9H0zM95 58h10v12H95z'/>";
  EXPECT_EQ(parts(replaced(svg, hole, paths)), parts(svg));
}

TEST_F(Diagrams, PartsThatAMinifierMergedAreNotTakenForOne) {
  const auto picture = [&](const std::string &node, const std::string &edge) {
    return parts("<svg><g class='graph'><g class='node'><circle r='9'/>" + node +
                 "</g><g class='node'><circle cx='99' r='9'/></g><g class='edge'><path d='M9 0H90'/>" + edge +
                 "</g></g></svg>");
  };
  const std::string text = "<text text-anchor='middle'>a</text>";
  set("strict", "yes");
  EXPECT_THAT(picture(text + "<rect width='5' height='5'/>", ""), HasSubstr("merged several shapes"));
  EXPECT_THAT(picture("<circle cx='5' r='9'/>", ""), HasSubstr("merged several shapes"));
  EXPECT_THAT(picture("", "<path d='M9 2L50 50'/>"), HasSubstr("has a second line"));
  EXPECT_THAT(picture("<circle r='7'/>" + text + "<path d='M0 -5V5'/>", "<path d='M9 4H90'/>"),
              Not(StartsWith("error")));
}

TEST_F(Diagrams, ATaperedEdgeWithNoTitleIsGivenNoEnds) {
  const std::string svg = replaced(fixture("chain.graphviz.svg"), "<title>a:e&#45;&gt;c</title>", "");
  EXPECT_THAT(parts(replaced(svg, "C60,-50 120,-50 170,-50", "L170,-50L20,-45z")),
              StartsWith("a; b in g; c; [g]"));
  EXPECT_THAT(notes(), HasSubstr("a tapered edge is left out"));
}

TEST_F(Diagrams, MermaidIsKnownWithoutTheIdOfItsRoot) {
  const std::string svg = replaced(fixture("chain.mermaid.svg"), " id=\"m\"", "");
  EXPECT_THAT(parts(svg), HasSubstr("<go> 100 64 10 12 of "));
  EXPECT_EQ(notes(), "");
  parts(replaced(replaced(svg, "data-id", "x"), "data-id", "x"));
  EXPECT_THAT(notes(), HasSubstr("lost their ids"));
}

}  // namespace
