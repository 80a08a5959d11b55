// Turns an object of options into the numbers that the library takes, by its table.
"use strict";

const { tables } = require("./engine.js");

/** @typedef {[option: number, value: number][]} Settings */

const ALL_METRICS = -1;

/** @param {string} name */
const plain = (name) => name.replace(/[-_]/g, "").toLowerCase();

/** @param {string} name */
function rowNamed(name) {
  return /** @type {import("./engine.js").OptionRow} */ (tables.options.find((row) => row.name === name));
}

const scoring = tables.options.filter((row) => row.section === "Scoring" && row.number >= 0);
const rowsByName = new Map(scoring.map((row) => [plain(row.name), row]));

/** @param {unknown} keys */
function metricBits(keys) {
  const list = Array.isArray(keys) ? keys : [keys];
  let bits = 0;
  for (const key of new Set(list)) {
    const metric = tables.metrics.findIndex((row) => row.key === key);
    if (metric < 0 && key !== "all") {
      const known = tables.metrics.map((row) => row.key).join(", ");
      throw new Error(`there is no metric ${JSON.stringify(key)}: give "all", or some of ${known}`);
    }
    bits += 2 ** metric;
  }
  return list.includes("all") ? ALL_METRICS : bits;
}

/**
 * @param {string} name
 * @param {import("./engine.js").OptionRow} row
 * @param {any} value
 */
function numberFor(name, row, value) {
  if (row.name === "metrics") return metricBits(value);
  if (row.choices.includes(value)) return row.choices.indexOf(value);
  if (row.choices.length) throw new Error(`${name} must be one of ${row.choices.join(", ")}`);
  if (row.isSwitch && typeof value !== "boolean") throw new TypeError(`${name} must be true or false`);
  if (row.isSwitch) return Number(value);
  if (typeof value !== "number") throw new TypeError(`${name} must be a number`);
  if (value === 0 && row.isChosenByZero) throw new Error(`${name} must be over 0, or left out for the default`);
  return value;
}

/**
 * @param {Record<string, unknown>} options
 * @returns {Settings}
 */
function settingsFor(options) {
  const spelling = rowNamed("spelling");
  /** @type {Settings} */
  const settings = [[spelling.number, spelling.choices.indexOf("keywords")]];
  for (const [name, value] of Object.entries(options)) {
    const row = rowsByName.get(plain(name));
    if (!row) throw new TypeError(`there is no option ${JSON.stringify(name)}`);
    if (value !== undefined && value !== null) settings.push([row.number, numberFor(name, row, value)]);
  }
  return settings;
}

module.exports = { settingsFor };
