// Turns d3's nodes and links, or typed arrays, into the arrays that the library takes.
"use strict";

/** @typedef {(node: any, index: number, nodes: any) => unknown} IdFunction */

const REPEATED = -1; // in place of the index for an id that several nodes have

/**
 * @param {unknown} list
 * @param {string} name
 * @returns {any[]}
 */
function asList(list, name) {
  if (!Array.isArray(list)) throw new TypeError(`the ${name} must be an array`);
  return list;
}

/**
 * For messages.
 * @param {any} nodes
 * @param {number} index
 */
function nameOfNode(nodes, index) {
  const node = Array.isArray(nodes) ? nodes[index] : undefined;
  const id = node ? [node.id, node.name].find((one) => one !== undefined) : undefined;
  return id === undefined ? `node ${index}` : `node ${index} (${JSON.stringify(String(id))})`;
}

/**
 * Text that spells a number serves, as d3.csv() gives it, and so does a date.
 * @param {unknown} value
 */
function coordinate(value) {
  if (typeof value === "number") return value;
  if (value instanceof Date) return value.getTime();
  return typeof value === "string" && value.trim() ? Number(value) : NaN;
}

/**
 * @param {any} given nodes, or a typed array of x, y, x, y, ...
 * @param {Float64Array} xy
 */
function writePositions(given, xy) {
  const isFlat = ArrayBuffer.isView(given);
  const count = isFlat ? /** @type {any} */ (given).length / 2 : asList(given, "nodes").length;
  if (2 * count !== xy.length) {
    throw new Error(`the graph has ${xy.length / 2} nodes, but there are ${count} positions`);
  }
  if (isFlat) {
    xy.set(/** @type {any} */ (given));
    return;
  }
  for (let i = 0; i < count; i++) {
    const node = given[i];
    if (!node || typeof node !== "object") throw new TypeError(`node ${i} is neither an object nor a pair`);
    const isPair = !("x" in node) && node.length === 2;
    xy[2 * i] = coordinate(isPair ? node[0] : node.x);
    xy[2 * i + 1] = coordinate(isPair ? node[1] : node.y);
  }
}

/** Finds the node that an end stands for. Its tables are made when they are first needed. */
class NodeFinder {
  /**
   * @param {any[] | undefined} nodes
   * @param {number} count
   * @param {IdFunction | undefined} id without which ends are indices
   */
  constructor(nodes, count, id) {
    this.nodes = nodes || [];
    this.count = count;
    this.id = id;
    /** @type {Map<object, number> | undefined} */
    this.byObject = undefined;
    /**
     * Ids are compared as text, so that 7 is "7".
     * @type {Record<string, number> | undefined}
     */
    this.byId = undefined;
  }

  /** @param {any} end */
  findId(end) {
    if (!this.id) {
      const index = typeof end === "number" ? end : coordinate(end);
      return index >>> 0 === index && index < this.count ? index : undefined;
    }
    if (!this.byId) {
      const byId = (this.byId = Object.create(null));
      for (let i = 0; i < this.nodes.length; i++) {
        const key = /** @type {string} */ (this.id(this.nodes[i], i, this.nodes));
        byId[key] = key in byId ? REPEATED : i;
      }
    }
    return end === undefined ? undefined : /** @type {Record<string, number>} */ (this.byId)[end];
  }

  /**
   * A copy of a node, as JSON leaves one in a link, is known by its id or by the index that d3 gave it. A
   * node that was filtered out has an index too, so the copy must be where its node is.
   * @param {any} end
   */
  findObject(end) {
    if (this.nodes[end.index] === end) return /** @type {number} */ (end.index);
    if (!this.byObject) this.byObject = new Map(this.nodes.map((node, i) => [node, i]));
    const own = this.byObject.get(end);
    if (own !== undefined) return own;
    const found = this.findId(this.id ? this.id(end, end.index, this.nodes) : end.index);
    const node = found === undefined ? undefined : this.nodes[found];
    return node && (end.x === undefined ? this.id : end.x === node.x && end.y === node.y) ? found : undefined;
  }

  /**
   * @param {any} end
   * @param {number} link
   * @param {string} role
   */
  find(end, link, role) {
    const isObject = typeof end === "object" && end !== null;
    const found = isObject ? this.findObject(end) : this.findId(end);
    if (found !== undefined && found !== REPEATED) return found;
    const start = `the ${role} of link ${link}`;
    if (end === undefined || end === null) throw new Error(`${start} is missing`);
    if (isObject) throw new Error(`${start} is neither one of the nodes nor a copy of one`);
    const shown = `${start}, ${JSON.stringify(String(end))},`;
    if (found === REPEATED) throw new Error(`${shown} is the id of several nodes`);
    if (this.id) throw new Error(`${shown} is no node's id`);
    throw new Error(`${shown} is not an index below ${this.count}: if it is an id, give a function such as d => d.id`);
  }
}

/** For nodes that have ids, where no function says what the ends are: text is an id, and a number an index. */
class UsualFinder {
  /** @param {any[]} nodes */
  constructor(nodes) {
    this.count = nodes.length;
    this.byIndex = new NodeFinder(nodes, nodes.length, undefined);
    this.byId = new NodeFinder(nodes, nodes.length, (node) => node && node.id);
    this.areNumbersClear = nodes.every((node, i) => !node || Number(node.id) === i || Number.isNaN(Number(node.id)));
  }

  /**
   * @param {any} end
   * @param {number} link
   * @param {string} role
   */
  find(end, link, role) {
    if (typeof end !== "number") return this.byId.find(end, link, role);
    if (this.areNumbersClear) return this.byIndex.find(end, link, role);
    throw new Error("the links' numbers could be ids or indices: give the option id, as d => d.id or as (d, i) => i");
  }
}

/**
 * @param {any} links objects, pairs, or a typed array
 * @param {NodeFinder | UsualFinder} finder
 */
function endsOf(links, finder) {
  if (ArrayBuffer.isView(links)) {
    const flat = /** @type {any} */ (links);
    if (flat.length % 2 !== 0) throw new Error("a typed array of links must have two ends for each");
    return new Uint32Array(flat.length).map((_, i) => finder.find(flat[i], i >>> 1, i % 2 ? "target" : "source"));
  }
  const ends = new Uint32Array(2 * asList(links, "links").length);
  for (let i = 0; i < links.length; i++) {
    const link = links[i] || {};
    const isPair = Array.isArray(link) && !("source" in link);
    if (isPair && link.length > 3) throw new Error(`link ${i} is a list of ${link.length}, and not a pair`);
    ends[2 * i] = finder.find(isPair ? link[0] : link.source, i, "source");
    ends[2 * i + 1] = finder.find(isPair ? link[1] : link.target, i, "target");
  }
  return ends;
}

/**
 * @param {any[] | undefined} nodes
 * @param {number} count
 * @param {any} links
 * @param {IdFunction | undefined} id
 */
function finderFor(nodes, count, links, id) {
  const hasIds = nodes && nodes[0] && nodes[0].id !== undefined;
  return hasIds && !id && !ArrayBuffer.isView(links) ? new UsualFinder(nodes) : new NodeFinder(nodes, count, id);
}

module.exports = { asList, coordinate, nameOfNode, writePositions, NodeFinder, endsOf, finderFor };
