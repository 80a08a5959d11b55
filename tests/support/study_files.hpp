// The files of a study that is large enough for every way of dealing them.
#pragma once

#include "support/shell.hpp"

// Returns the command's arguments. One file is broken, and one cell is empty.
inline std::string write_study(const folder &here) {
  here.run("mkdir runs data arrays");
  for (size_t graph = 0; graph < 3; graph++) {
    const std::string name = "g" + std::to_string(graph);
    drawing d = make_drawing(shape::random, 30 + 200 * graph, 50 + 400 * graph, graph);
    std::string edges;
    for (size_t i = 0; i < d.ends.size(); i += 2)
      edges += std::to_string(d.ends[i]) + " " + std::to_string(d.ends[i + 1]) + "\n";
    here.write("data/" + name + ".txt", edges);
    for (uint64_t run = 0; run < 4; run++) {
      d.at = make_drawing(shape::integer_grid, d.at.size(), 0, run).at;
      if (graph != 1) here.write("runs/" + name + "-grid-" + std::to_string(run) + ".json", d);
      d.at = make_drawing(shape::circle, d.at.size(), 0, run).at;
      here.write("arrays/" + name + "-ring-" + std::to_string(run), d);
    }
  }
  here.write("runs/g0-grid-9.json", "{");
  return " --study --format json --metrics all 'runs/{graph}-{method}-{run}.json' --edges 'data/{graph}.txt'"
         " --nodes 'arrays/{graph}-{method}-{run}'";
}
