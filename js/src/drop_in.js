// The function of Greadability.js, with its arguments and its four keys.
"use strict";

const { c, tables, pass, check, contextOf } = require("./engine.js");
const { asList, NodeFinder, endsOf } = require("./graph.js");
const { settingsFor } = require("./options.js");
const { callWith } = require("./scorer.js");

const KEYS = ["crosslessness", "crossing_angle", "minimum_angle", "angular_deviation"];
const [CROSSLESSNESS, CROSSING_ANGLE, MINIMUM_ANGLE, ANGULAR_DEVIATION] = KEYS.map((key) =>
  tables.metrics.findIndex((row) => row.key === key)
);
const OWNER = Symbol();

/** @param {number} context */
function setUp(context) {
  for (const [option, value] of settingsFor({ metrics: KEYS })) check(context, c.legible_set(context, option, value));
}

/**
 * @param {any} nodes
 * @param {any} links
 * @param {import("./graph.js").IdFunction} [id] which may read the index that the original gives each node
 */
function greadability(nodes, links, id) {
  const count = asList(nodes, "nodes").length;
  if (id && typeof id !== "function") throw new TypeError("id must be a function, such as d => d.id");
  for (let i = 0; id && i < count; i++) {
    if (nodes[i] && nodes[i].index !== i && !Object.isFrozen(nodes[i])) nodes[i].index = i;
  }
  const ends = endsOf(links, new NodeFinder(nodes, count, id));
  const context = contextOf(OWNER, setUp);
  check(context, c.legible_set_graph(context, count, ends.length / 2, pass(ends)));
  callWith(context, nodes, count, 0, (xy) => c.legible_score(context, xy));
  return {
    crossing: 2 * c.legible_value(context, CROSSLESSNESS) - 1, // the original counts each crossing twice
    crossingAngle: c.legible_value(context, CROSSING_ANGLE),
    angularResolutionMin: c.legible_value(context, MINIMUM_ANGLE),
    angularResolutionDev: c.legible_value(context, ANGULAR_DEVIATION),
  };
}

module.exports = { greadability };
