// Scores one graph again and again.
"use strict";

const { c, tables, textAt, roomFor, pass, check, contextOf, release } = require("./engine.js");
const { asList, coordinate, nameOfNode, writePositions, endsOf, finderFor } = require("./graph.js");
const { settingsFor } = require("./options.js");

/**
 * Makes a call with positions, and gives a node that its error numbers a name.
 * @param {number} context
 * @param {any} nodes
 * @param {number} count
 * @param {number} spare numbers that the call may write after the positions
 * @param {(xy: number) => number} call
 * @returns {number} where those are
 */
function callWith(context, nodes, count, spare, call) {
  if (typeof nodes === "number") throw new TypeError("this scorer has only a count of nodes: give it positions");
  const pointer = roomFor(8 * (2 * count + spare));
  writePositions(nodes, new Float64Array(c.memory.buffer, pointer, 2 * count));
  try {
    check(context, call(pointer));
  } catch (error) {
    const { message } = /** @type {Error} */ (error);
    throw new Error(message.replace(/node (\d+)/, (_, index) => nameOfNode(nodes, Number(index))));
  }
  return pointer + 16 * count;
}

/**
 * @param {any} given a number for each item, or a function of the item
 * @param {any} items
 * @param {number} count
 * @param {string} kind of the items
 * @param {string} name of the numbers
 */
function numbersOf(given, items, count, kind, name) {
  const numbers = Float64Array.from(typeof given === "function" ? asList(items, kind).map(given) : given, coordinate);
  if (numbers.length === count) return numbers;
  throw new Error(`the graph has ${count} ${kind}, but there are ${numbers.length} ${name}`);
}

/** @param {any} nodes */
function countOf(nodes) {
  let count = nodes;
  if (ArrayBuffer.isView(nodes)) count = /** @type {any} */ (nodes).length / 2;
  else if (typeof nodes !== "number") count = asList(nodes, "nodes").length;
  if (count >>> 0 !== count) throw new RangeError(`there cannot be ${count} nodes`);
  return count;
}

class Scorer {
  /**
   * @param {any} nodes
   * @param {any} links
   * @param {Record<string, any>} [options]
   */
  constructor(nodes, links, options = {}) {
    if (typeof options !== "object" || Array.isArray(options)) {
      throw new TypeError("the options must be an object, such as { id: d => d.id }");
    }
    const { id, lengths, ...rest } = options || {};
    const objects = Array.isArray(nodes) ? nodes : undefined;
    if (id !== undefined && (typeof id !== "function" || !objects)) {
      throw new TypeError("id must be a function, for an array of nodes");
    }
    this._nodes = objects ? objects.slice() : nodes; // the caller may sort the array
    this._count = countOf(nodes);
    this._ends = endsOf(links, finderFor(objects, this._count, links, id));
    const hasRadii = Boolean(rest.radius) && ["object", "function"].includes(typeof rest.radius);
    this._radii = hasRadii ? numbersOf(rest.radius, objects, this._count, "nodes", "radii") : undefined;
    this._lengths = lengths ? numbersOf(lengths, links, this._ends.length / 2, "links", "lengths") : undefined;
    this._settings = settingsFor(hasRadii ? { ...rest, radius: undefined } : rest);
    this._owner = Symbol();
    /** @type {Int32Array | undefined} */
    this._edgeOfLink = undefined;
    /** @type {Set<string>} */
    this._notes = new Set();
    this._context();
  }

  _context() {
    return contextOf(this._owner, (context) => {
      for (const [option, value] of this._settings) check(context, c.legible_set(context, option, value));
      check(context, c.legible_set_graph(context, this._count, this._ends.length / 2, pass(this._ends)));
      if (this._radii) check(context, c.legible_set_radii(context, pass(this._radii)));
      if (this._lengths) check(context, c.legible_set_lengths(context, pass(this._lengths)));
    });
  }

  /**
   * A simulation would repeat a note at every tick, so each is given once.
   * @param {number} context
   */
  _warn(context) {
    for (let i = 0; c.legible_note(context, i); i++) {
      const note = textAt(c.legible_note(context, i));
      const kind = note.replace(/\d[\d.e+-]*/g, "");
      if (!this._notes.has(kind)) console.warn(`legible: ${note}`);
      this._notes.add(kind);
    }
  }

  /** @param {any} [positions] */
  score(positions = this._nodes) {
    const context = this._context();
    callWith(context, positions, this._count, 0, (xy) => c.legible_score(context, xy));
    this._warn(context);
    /** @type {Record<string, number>} */
    const scores = {};
    tables.metrics.forEach(({ key, canBeSampled }, metric) => {
      const value = c.legible_value(context, metric);
      const error = canBeSampled ? c.legible_standard_error(context, metric) : NaN;
      if (!Number.isNaN(value)) scores[key] = value;
      if (!Number.isNaN(error)) scores[`${key}_standard_error`] = error;
    });
    return scores;
  }

  /**
   * The library drops loops and repeats, and has an order of its own. A loop has -1.
   * @param {number} context
   */
  _findEdges(context) {
    const count = c.legible_get(context, tables.edgesFact);
    const kept = new Uint32Array(c.memory.buffer, c.legible_edges(context) >>> 0, 2 * count);
    /** @type {(ends: Uint32Array, i: number) => number} */
    const keyOf = (ends, i) =>
      Math.min(ends[2 * i], ends[2 * i + 1]) * this._count + Math.max(ends[2 * i], ends[2 * i + 1]);
    const edgeOf = new Map();
    for (let edge = 0; edge < count; edge++) edgeOf.set(keyOf(kept, edge), edge);
    return new Int32Array(this._ends.length / 2).map((_, link) => {
      const key = keyOf(this._ends, link);
      return edgeOf.has(key) ? edgeOf.get(key) : -1;
    });
  }

  /**
   * @param {any} positions
   * @param {boolean} arePerEdge
   */
  _details(positions, arePerEdge) {
    const context = this._context();
    const chosen = Number(c.legible_chosen_details(context));
    const count = arePerEdge ? c.legible_get(context, tables.edgesFact) : this._count;
    /** @type {Record<string, Float64Array>} */
    const columns = {};
    tables.details.forEach(({ key, isPerEdge }, detail) => {
      if (!(chosen & (1 << detail)) || Boolean(isPerEdge) !== arePerEdge) return;
      const at = callWith(context, positions, this._count, count, (xy) =>
        c.legible_details(context, xy, detail, xy + 16 * this._count)
      );
      columns[key] = new Float64Array(c.memory.buffer, at, count).slice();
    });
    return columns;
  }

  /** @param {any} [positions] */
  perNode(positions = this._nodes) {
    return this._details(positions, false);
  }

  /** @param {any} [positions] */
  perEdge(positions = this._nodes) {
    const columns = this._details(positions, true);
    const edgeOfLink = (this._edgeOfLink = this._edgeOfLink || this._findEdges(this._context()));
    for (const [key, values] of Object.entries(columns)) {
      columns[key] = new Float64Array(edgeOfLink).map((edge) => (edge < 0 ? 0 : values[edge]));
    }
    return columns;
  }
}

/**
 * @param {any} nodes
 * @param {any} links
 * @param {Record<string, any>} [options]
 */
function score(nodes, links, options) {
  const scorer = new Scorer(nodes, links, options);
  try {
    return scorer.score();
  } finally {
    release(scorer._owner);
  }
}

module.exports = { Scorer, score, callWith };
