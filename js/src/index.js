// What the package exports. js/legible.d.ts describes it.
"use strict";

const { tables } = require("./engine.js");
const { greadability } = require("./drop_in.js");
const { Scorer, score } = require("./scorer.js");

const metrics = tables.metrics.map(({ key, title, isCount, lowerIsBetter, isDefault }) => ({
  key,
  title,
  isCount: Boolean(isCount),
  lowerIsBetter: Boolean(lowerIsBetter),
  isDefault: Boolean(isDefault),
}));

module.exports = { greadability, score, Scorer, metrics, version: tables.version };
