// Reads texts through the public API, and describes the result in one line.
#pragma once

#include <legible/legible.h>

#include <algorithm>
#include <memory>
#include <sstream>

extern "C" {
#include "read/layout.h"
}
#include "support/shell.hpp"

constexpr const char *KITE = "top 2 9, tail 3 -1.5, left -4 4, rïght 7.25 5, left-rïght left-top tail-top";

class Reading : public testing::Test {
 protected:
  legible_layout *layout() const { return layout_.get(); }

  void set(const char *name, const char *value) const {
    ASSERT_EQ(legible_layout_set(layout(), name, value), LEGIBLE_OK);
  }

  // The nodes in order and the edges sorted, or else "error: " and the message.
  std::string described(legible_status status) const {
    if (status != LEGIBLE_OK) {
      EXPECT_EQ(legible_layout_node_count(layout()) + legible_layout_edge_count(layout()), 0U);
      return std::string("error: ") + legible_layout_error(layout());
    }
    std::ostringstream text;
    const double *xy = legible_layout_positions(layout());
    for (size_t node = 0; node < legible_layout_node_count(layout()); node++)
      text << (node ? " " : "") << legible_layout_id(layout(), node) << " " << xy[2 * node] << " "
           << xy[2 * node + 1] << ",";
    std::vector<std::string> edges;
    for (size_t i = 0; i < 2 * legible_layout_edge_count(layout()); i += 2) {
      const std::string a = legible_layout_id(layout(), legible_layout_ends(layout())[i]);
      const std::string b = legible_layout_id(layout(), legible_layout_ends(layout())[i + 1]);
      edges.push_back(std::min(a, b) + "-" + std::max(a, b));
    }
    std::sort(edges.begin(), edges.end());
    for (const std::string &edge : edges) text << " " << edge;
    return text.str();
  }

  std::string read(const std::string &text) const {
    return described(legible_layout_read(layout(), files.write("layout", text).c_str()));
  }

  std::string read(const std::string &edges, const std::string &nodes) const {
    const legible_status status = legible_layout_read_edges(layout(), files.write("edges", edges).c_str());
    return described(status ? status
                            : legible_layout_read_nodes(layout(), files.write("nodes", nodes).c_str()));
  }

  // The notes from the edge list alone, which reading the nodes clears.
  std::string edge_notes(const std::string &edges) const {
    legible_layout_read_edges(layout(), files.write("edges", edges).c_str());
    return notes();
  }

  std::string blamed() const {
    const char *path = legible_layout_error_path(layout());
    return path ? std::filesystem::path(path).filename() : "";
  }

  std::string read_as() const { return legible_layout_read_as(layout()); }

  std::string notes() const {
    std::string all;
    for (size_t i = 0; legible_layout_note(layout(), i); i++)
      all += std::string(legible_layout_note(layout(), i)) + "\n";
    return all;
  }

  folder files;

 private:
  std::unique_ptr<legible_layout, decltype(&legible_layout_destroy)> layout_{legible_layout_create(),
                                                                             legible_layout_destroy};
};

inline std::vector<std::string> kite_files() {
  return {"kite.d3.json", "kite.cytoscape.json", "kite.graphology.json", "kite.graphviz.json",
          "kite.gv",      "kite.gexf",           "kite.graphml",         "kite.gml",
          "kite.net",     "kite.plain"};
}

inline std::string replaced(std::string text, const std::string &from, const std::string &to) {
  for (size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
    text.replace(at, from.size(), to);
  return text;
}

inline std::string repeated(const std::string &text, size_t times) {
  std::string all;
  while (times--) all += text;
  return all;
}
