// Reads a file as drawn, and describes its parts.
#pragma once

#include "read/reading.hpp"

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
