// The package in Node. Needs scripts/js, and the tests' native programs.
"use strict";

const assert = require("assert");
const { execFileSync } = require("child_process");
const path = require("path");
const { test } = require("node:test");

const build = path.join(__dirname, "../../build");

let memory;
const { Instance } = WebAssembly;
WebAssembly.Instance = function (...given) {
  const instance = new Instance(...given);
  memory = instance.exports.memory;
  return instance;
};
const legible = require(path.join(build, "js"));

const square = () => [
  { id: "a", x: 0, y: 0 },
  { id: "b", x: 1, y: 1 },
  { id: "c", x: 0, y: 1 },
  { id: "d", x: 1, y: 0 },
];
const linksOf = (...pairs) => pairs.map(([source, target]) => ({ source, target }));
const CROSSED = linksOf([0, 1], [2, 3], [0, 2]);
const withoutNaN = (values) => Array.from(values, (value) => (Number.isNaN(value) ? null : value));

test("every metric and detail has the native digits on each kind of drawing", () => {
  const printed = execFileSync(path.join(build, "tests/native-scores"), { maxBuffer: 1 << 28, encoding: "utf8" });
  const drawings = printed.trim().split("\n").map((line) => JSON.parse(line));
  assert.strictEqual(drawings.length, 80);
  for (const d of drawings) {
    const options = { metrics: "all", as_drawn: true, lengths: d.lengths };
    const scorer = new legible.Scorer(Float64Array.from(d.xy), Uint32Array.from(d.ends), options);
    const scores = scorer.score();
    assert.deepStrictEqual(legible.metrics.map(({ key }) => scores[key]), d.scores, d.name);
    for (const [key, values] of Object.entries(scorer.perNode())) {
      assert.deepStrictEqual(withoutNaN(values), d[key], `${d.name} ${key}`);
    }
  }
});

test("greadability() gives the command's four keys", () => {
  const file = path.join(__dirname, "../../examples/miserables-neato.gv");
  const run = (...more) => execFileSync(path.join(build, "legible"), ["-q", file, ...more], { encoding: "utf8" });
  const text = require("fs").readFileSync(file, "utf8").replace(/\s+/g, " ");
  const placed = text.matchAll(/[;{] (\w+) \[[^\]]*pos="([^,]+),([^"]+)"/g);
  const nodes = Array.from(placed, ([, id, x, y]) => ({ id, x, y }));
  const links = linksOf(...Array.from(text.matchAll(/(\w+) -- (\w+)/g), (found) => found.slice(1)));
  assert.deepStrictEqual(legible.greadability(nodes, links, (d) => d.id), JSON.parse(run("--format", "greadability")));
});

test("ends may be nodes, copies of nodes, indices or ids", () => {
  const nodes = square();
  const wanted = legible.greadability(nodes, CROSSED);
  assert.strictEqual(wanted.crossing, -1);
  const mapped = (change) => CROSSED.map(({ source, target }) => ({ source: change(source), target: change(target) }));
  assert.deepStrictEqual(legible.greadability(nodes, mapped((i) => nodes[i])), wanted);
  assert.deepStrictEqual(legible.greadability(nodes, mapped((i) => ({ ...nodes[i], index: i }))), wanted);
  assert.deepStrictEqual(legible.greadability(nodes, mapped(String)), wanted);
  assert.deepStrictEqual(legible.greadability(nodes, mapped((i) => nodes[i].id), (d) => d.id), wanted);
  assert.deepStrictEqual(legible.greadability(nodes, CROSSED, (d) => d.index), wanted);
  assert.deepStrictEqual(legible.score(nodes, mapped((i) => nodes[i].id)), legible.score(nodes, CROSSED));
  assert.strictEqual(CROSSED[0].source, 0);
});

test("a scorer follows its nodes, and gives values in the order of the links", () => {
  const nodes = square();
  const scorer = new legible.Scorer(nodes, [[3, 2], [1, 1], [0, 2], [1, 0], [2, 3]]);
  assert.deepStrictEqual([...scorer.perEdge().crossings], [1, 0, 0, 1, 1]);
  assert.deepStrictEqual([...scorer.perEdge().length], [Math.SQRT2, 0, 1, Math.SQRT2, Math.SQRT2]);
  nodes[1].y = -1;
  assert.strictEqual(scorer.score().edge_crossings, 0);
  assert.strictEqual(scorer.score(new Float32Array([0, 0, 1, 1, 0, 1, 1, 0])).edge_crossings, 1);
});

test("each end is matched on its own", () => {
  const numbered = square().map((d, i) => ({ ...d, id: [1, 2, 0, 3][i] }));
  assert.strictEqual(legible.score(square(), [["a", "b"], [2, 3]]).edge_crossings, 1);
  assert.strictEqual(legible.score(numbered, Uint32Array.of(1, 2, 0, 3), { id: (d) => d.id }).edge_crossings, 1);
  assert.throws(() => legible.score(numbered, [[numbered[0], numbered[1]], [2, 3]]), /could be ids or indices/);
});

test("a scorer keeps its graph when the caller sorts the nodes", () => {
  const nodes = square();
  const scorer = new legible.Scorer(nodes, CROSSED);
  nodes.sort((a, b) => a.x - b.x);
  assert.strictEqual(scorer.score().edge_crossings, 1);
});

test("options are the library's", () => {
  const score = (options) => legible.score(square(), CROSSED, options);
  assert.deepStrictEqual(score({ metrics: "crossing_angle", ideal_angle: 90 }), { crossing_angle: 1 });
  assert.deepStrictEqual(score({ idealAngle: 90, method: "pairs" }).crossing_angle, 1);
  assert.strictEqual(score({ radius: 0.6 }).node_occlusion, 4);
  assert.strictEqual(score({ radius: (d) => (d.id === "a" ? 1.1 : 0) }).node_occlusion, 2);
  assert.deepStrictEqual(Object.keys(score({ metrics: "stress", sample: 2 })), ["stress", "stress_standard_error"]);
});

test("a note is a warning, once", (t) => {
  const warned = [];
  const { warn } = console;
  console.warn = (text) => warned.push(text);
  t.after(() => (console.warn = warn));
  const scorer = new legible.Scorer(square(), CROSSED, { seed: 3 });
  scorer.score();
  scorer.score();
  assert.deepStrictEqual(warned, ["legible: seed= needs sample=, so it is ignored"]);
});

test("bad input throws, and names the node or the link", () => {
  const withNode = (change) => square().map((node, i) => (i === 2 ? { ...node, ...change } : node));
  const cases = [
    [() => legible.score(withNode({ x: undefined }), CROSSED), /position of node 2 \("c"\) is NaN/],
    [() => legible.greadability(withNode({ y: null }), CROSSED), /position of node 2 \("c"\) is NaN/],
    [() => legible.score(withNode({ x: Infinity }), CROSSED), /larger than 1e100/],
    [() => legible.greadability(square(), linksOf([0, 1], [2, 4])), /target of link 1, "4", is not an index below 4/],
    [() => legible.greadability(square(), linksOf([0, 0.5])), /not an index/],
    [() => legible.greadability(square(), [{ source: 0 }]), /target of link 0 is missing/],
    [() => legible.greadability(square(), linksOf([{}, 1])), /source of link 0 is neither one of the nodes/],
    [() => legible.greadability(square(), linksOf([{ x: 9, y: 9, index: 0 }, 1])), /neither one of the nodes/],
    [() => legible.score(square(), CROSSED, (d) => d.id), /options must be an object/],
    [() => legible.score([0, 0, 1, 1], [[0, 1]]), /node 0 is neither an object nor a pair/],
    [() => legible.score(square(), [[0, 1, 2, 3]]), /link 0 is a list of 4/],
    [() => legible.score(square(), new DataView(new ArrayBuffer(8))), /two ends for each/],
    [() => legible.score(square(), CROSSED, { radius: [1, 1, 1, null] }), /radius of node 3/],
    [() => new legible.Scorer(4, CROSSED).score(), /give it positions/],
    [() => legible.score(square(), linksOf(["a", "constructor"])), /"constructor", is no node's id/],
    [() => legible.score(withNode({ id: "a" }), linksOf(["a", "b"])), /id of several nodes/],
    [() => legible.score(square().map((d, i) => ({ ...d, id: 3 - i })), CROSSED), /could be ids or indices/],
    [() => legible.score(square(), new Int32Array([0, -1])), /target of link 0/],
    [() => legible.score(square(), CROSSED, { ideal_angle: 100 }), /ideal_angle= must be over 0 and at most 90/],
    [() => legible.score(square(), CROSSED, { radius: [1] }), /there are 1 radii/],
    [() => legible.score(square(), CROSSED, { metrics: "beauty" }), /no metric "beauty"/],
    [() => legible.score(square(), CROSSED, { threads: 2 }), /no option "threads"/],
    [() => new legible.Scorer(4, CROSSED).score(new Float64Array(6)), /there are 3 positions/],
    [() => new legible.Scorer(2e7, []), /the limit is 10000000/],
  ];
  for (const [call, message] of cases) assert.throws(call, message);
  assert.strictEqual(legible.score(square(), CROSSED).edge_crossings, 1);
});

test("scorers that are never freed take no more memory, and all still work", () => {
  const count = 20000;
  const xy = Float64Array.from({ length: 2 * count }, (_, i) => (i % 2 ? i % 7 : i));
  const ends = Uint32Array.from({ length: 2 * count - 2 }, (_, i) => (i + 1) >> 1);
  const first = new legible.Scorer(square(), CROSSED);
  const memoryAfter = (rounds) => {
    for (let i = 0; i < rounds; i++) new legible.Scorer(xy, ends).score();
    return memory.buffer.byteLength;
  };
  const before = memoryAfter(30);
  assert.ok(memoryAfter(100) < 1.2 * before);
  assert.strictEqual(first.score().edge_crossings, 1);
});
