// The script of settle.html: d3-force moves the nodes, and one legible.Scorer scores them at every tick.
"use strict";

const { d3, legible } = /** @type {any} */ (window);

/**
 * @typedef {{x: number, y: number}} PlacedNode
 * @typedef {{source: any, target: any}} Link
 */

const KEYS = ["edge_crossings", "crossing_angle", "minimum_angle", "edge_length_variation"];
const LOG_SCALED = "edge_crossings";
const SIZES = { small: { groups: 6, members: 12 }, large: { groups: 60, members: 60 } };
const TICKS = 300; // after which d3 stops
const MARKED_PART = 0.02; // of the edges

/** @type {Record<string, number>[]} */
const scoreHistory = [];
/** @type {any} */
let simulation;

/**
 * Groups that are linked in a tree, with the same nodes at the same random places each time.
 * @param {{groups: number, members: number}} size
 */
function makeGraph({ groups, members }) {
  let state = 1;
  /** @param {number} limit */
  const below = (limit) => (state = (state * 48271) % 2147483647) % limit;
  const side = 40 * Math.ceil(Math.sqrt(groups * members));
  const anywhere = () => ({ x: below(side) - side / 2, y: below(side) - side / 2 });
  const nodes = Array.from({ length: groups * members }, anywhere);
  /** @type {Link[]} */
  const links = [];
  nodes.forEach((_, source) => {
    const group = Math.floor(source / members);
    const first = group * members;
    for (const step of [1, 2, 3 + below(4)]) links.push({ source, target: first + ((source + step) % members) });
    const parent = Math.floor((group - 1) / 3);
    if (group && source < first + 3) links.push({ source, target: parent * members + below(members) });
  });
  return { nodes, links };
}

/**
 * @param {PlacedNode[]} nodes
 * @param {Link[]} links
 * @param {Float64Array} crossings of each link
 */
function draw(nodes, links, crossings) {
  const canvas = d3.select("#drawing").node();
  const pen = canvas.getContext("2d");
  const reach = 1.05 * nodes.reduce((most, { x, y }) => Math.max(most, Math.abs(x), Math.abs(y)), 1);
  const scale = canvas.width / 2 / reach;
  const least = Math.max(crossings.slice().sort()[Math.floor((1 - MARKED_PART) * links.length)], 1);
  pen.resetTransform();
  pen.clearRect(0, 0, canvas.width, canvas.height);
  pen.setTransform(scale, 0, 0, scale, canvas.width / 2, canvas.height / 2);
  const width = (nodes.length > 1000 ? 0.7 : 2) / scale;
  for (const isMarked of [false, true]) {
    pen.beginPath();
    links.forEach(({ source, target }, i) => {
      if (crossings[i] >= least !== isMarked) return;
      pen.moveTo(source.x, source.y);
      pen.lineTo(target.x, target.y);
    });
    pen.strokeStyle = isMarked ? "#e02424" : "#9aa5b1";
    pen.lineWidth = isMarked ? 2.5 * width : width;
    pen.stroke();
  }
  pen.fillStyle = "#1f2933";
  for (const { x, y } of nodes) pen.fillRect(x - 2 * width, y - 2 * width, 4 * width, 4 * width);
}

const plots = KEYS.map((key) => {
  const { title, lowerIsBetter } = legible.metrics.find((/** @type {any} */ metric) => metric.key === key);
  const heading = d3.select("#plots").append("p");
  const hint = `${lowerIsBetter ? "lower" : "higher"} is better${key === LOG_SCALED ? "; log scale" : ""}`;
  heading.append("span").text(`${title} `).append("small").text(hint);
  const frame = d3.select("#plots").append("svg").attr("viewBox", `0 0 ${TICKS} 100`);
  frame.attr("preserveAspectRatio", "none");
  return { key, value: heading.append("b"), path: frame.append("path") };
});

function plot() {
  for (const { key, value, path } of plots) {
    const values = scoreHistory.map((scores) => scores[key]);
    const heights = key === LOG_SCALED ? values.map(Math.log1p) : values;
    const top = 1.05 * Math.max(...heights) || 1;
    path.attr("d", `M${heights.map((one, tick) => `${tick},${100 - (100 * one) / top}`).join("L")}`);
    value.text(values[values.length - 1].toLocaleString("en", { maximumFractionDigits: 4 }));
  }
}

function start() {
  if (simulation) simulation.stop();
  scoreHistory.length = 0;
  const { nodes, links } = makeGraph(d3.select("select").property("value") === "large" ? SIZES.large : SIZES.small);
  const scorer = new legible.Scorer(nodes, links, { metrics: KEYS });
  simulation = d3
    .forceSimulation(nodes)
    .force("link", d3.forceLink(links).strength(0.7))
    .force("charge", d3.forceManyBody())
    .force("centre", d3.forceCenter())
    .on("tick", () => {
      const began = performance.now();
      scoreHistory.push(scorer.score());
      const taken = performance.now() - began;
      draw(nodes, links, scorer.perEdge().crossings);
      plot();
      const size = `${nodes.length.toLocaleString("en")} nodes and ${links.length.toLocaleString("en")} edges`;
      d3.select("#status").text(`${size}, scored in ${taken.toFixed(1)} ms`);
    });
}

d3.select("select").on("change", start);
d3.select("button").on("click", start);
start();
