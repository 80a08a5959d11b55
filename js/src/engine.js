// The WebAssembly module: its memory, its tables, and the few contexts that all scorers share.
"use strict";

const encoded = require("./module.js");

/**
 * @typedef {{key: string, title: string, isCount: number, lowerIsBetter: number, isDefault: number,
 *   isForDiagrams: number, canBeSampled: number}} MetricRow
 * @typedef {{key: string, isPerEdge: number, isCount: number}} DetailRow
 * @typedef {{name: string, number: number, section: string, isSwitch: number, isChosenByZero: number,
 *   choices: string[]}} OptionRow
 * @typedef {{version: string, edgesFact: number, metrics: MetricRow[], details: DetailRow[],
 *   options: OptionRow[]}} Tables
 */

/** @param {string} base64 */
function bytesOf(base64) {
  const node = /** @type {any} */ (globalThis).Buffer;
  return node ? node.from(base64, "base64") : Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
}

// The C library refers to files, which legible never uses. Each such call would fail as not implemented.
const NOT_IMPLEMENTED = 52;
const imports = { wasi_snapshot_preview1: new Proxy({}, { get: () => () => NOT_IMPLEMENTED }) };

/**
 * The library's functions, by their C names.
 * @type {any}
 */
const c = new WebAssembly.Instance(new WebAssembly.Module(bytesOf(encoded)), imports).exports;

/**
 * A pointer may be over 2^31, which reaches JavaScript as a negative number.
 * @param {number} pointer
 */
function textAt(pointer) {
  const bytes = new Uint8Array(c.memory.buffer, pointer >>> 0);
  return new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0)));
}

let room = 0;
let roomSize = 0;

/**
 * The one block through which arrays pass. It lasts until the next call of this.
 * @param {number} size in bytes
 */
function roomFor(size) {
  if (size <= roomSize && room) return room;
  c.free(room);
  room = size < 2 ** 31 ? c.malloc(size + 8) >>> 0 : 0;
  roomSize = room ? size : 0;
  if (!room) throw new Error("out of memory");
  return room;
}

/**
 * Views are made afresh, since memory that grows leaves the old ones empty.
 * @param {Float64Array | Uint32Array} values
 */
function pass(values) {
  const pointer = roomFor(values.byteLength);
  const View = values instanceof Float64Array ? Float64Array : Uint32Array;
  new View(c.memory.buffer, pointer, values.length).set(values);
  return pointer;
}

/** @returns {Tables} */
function readTables() {
  const size = 1 << 16;
  if (c.tables_as_json(roomFor(size), size) >= size) throw new Error("the library's tables are too long");
  return JSON.parse(textAt(room));
}

/**
 * @param {number} context
 * @param {number} status
 */
function check(context, status) {
  if (status) throw new Error(textAt(c.legible_error(context)) || textAt(c.legible_status_text(status)));
}

// A scorer owns no memory in the module, so it never has to be freed. It borrows one of a few contexts, and
// sets it up again if others have taken it meanwhile.
const MOST_CONTEXTS = 8;

/**
 * By owner, with the one that was used longest ago first.
 * @type {Map<symbol, number>}
 */
const contexts = new Map();

/** @param {symbol} owner */
function release(owner) {
  c.legible_destroy(contexts.get(owner) || 0);
  contexts.delete(owner);
}

/**
 * @param {symbol} owner
 * @param {(context: number) => void} setUp for a context that is new
 * @returns {number}
 */
function contextOf(owner, setUp) {
  let context = contexts.get(owner);
  if (context) {
    contexts.delete(owner);
    contexts.set(owner, context);
    return context;
  }
  if (contexts.size === MOST_CONTEXTS) release(contexts.keys().next().value);
  context = /** @type {number} */ (c.legible_create());
  if (!context) throw new Error("out of memory");
  contexts.set(owner, context);
  try {
    setUp(context);
  } catch (error) {
    release(owner);
    throw error;
  }
  return context;
}

module.exports = { c, tables: readTables(), textAt, roomFor, pass, check, contextOf, release };
