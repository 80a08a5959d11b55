// Writes the package: node js/pack.js MODULE.wasm FOLDER
"use strict";

const fs = require("fs");
const path = require("path");

const [wasm, folder] = process.argv.slice(2);
/** @param {string} name */
const read = (name) => fs.readFileSync(path.join(__dirname, name), "utf8");

/** An expression whose value is a `require` for the files of src/. */
function bundle() {
  const encoded = JSON.stringify(fs.readFileSync(wasm).toString("base64"));
  const parts = fs.readdirSync(path.join(__dirname, "src")).map((/** @type {string} */ name) => {
    const code = name === "module.js" ? `module.exports = ${encoded};\n` : read(`src/${name}`);
    return `"./${name}": function (module, load) {\n${code.replace(/\brequire\(/g, "load(")}},\n`;
  });
  return `(function (parts) {
  const loaded = {};
  return function load(name) {
    if (!loaded[name]) parts[name]((loaded[name] = {}), load);
    return loaded[name].exports;
  };
})({\n${parts.join("")}})`;
}

/**
 * Node finds the names for `import` by the assignments to `exports`. A page that was written for
 * Greadability.js finds its function where that put it.
 * @param {string} loader
 * @param {string[]} names
 */
function script(loader, names) {
  return `// legible: exact readability metrics for 2D graph layouts. See LICENSE and NOTICE.
(function (fill) {
  if (typeof exports === "object" && typeof module === "object") return fill(exports);
  if (typeof define === "function" && define.amd) return define(["exports"], fill);
  fill((globalThis.legible = {}));
  globalThis.greadability = globalThis.greadability || { greadability: globalThis.legible.greadability };
})(function (exports) {
const api = ${loader}("./index.js");
${names.map((name) => `exports.${name} = api.${name};\n`).join("")}});
`;
}

/** @param {import("./src/engine.js").Tables} tables */
function declarations(tables) {
  /** @type {(name: string, members: string[]) => string} */
  const type = (name, members) => `\nexport interface ${name} {\n${members.map((one) => `  ${one};\n`).join("")}}\n`;
  /** @type {(texts: string[]) => string} */
  const union = (texts) => texts.map((text) => JSON.stringify(text)).join(" | ");
  /** @type {(isPerEdge: number) => string[]} */
  const columns = (isPerEdge) =>
    tables.details.filter((row) => row.isPerEdge === isPerEdge).map((row) => `${row.key}: Float64Array`);
  const scores = tables.metrics.flatMap((row) => [row.key, ...(row.canBeSampled ? [`${row.key}_standard_error`] : [])]);
  const options = tables.options
    .filter((row) => row.section === "Scoring" && row.number >= 0 && !["metrics", "radius"].includes(row.name))
    .map((row) => `${row.name.replace(/-/g, "_")}?: ${row.isSwitch ? "boolean" : union(row.choices) || "number"}`);
  return [
    read("legible.d.ts"),
    `\nexport type Metric = ${union(tables.metrics.map((row) => row.key))};\n`,
    "\n// Each of the next three has only the members that go with the chosen metrics.",
    type("Scores", scores.map((key) => `${key}: number`)),
    type("NodeValues", columns(0)),
    type("EdgeValues", columns(1)),
    type("TableOptions", options),
  ].join("");
}

const loader = bundle();
const load = new Function(`return ${loader}`)();
const { tables } = load("./engine.js");
const licences = ["wasi-libc", "libclang-rt-14-dev-wasm32"]
  .map((name) => `/usr/share/doc/${name}/copyright`)
  .filter(fs.existsSync)
  .map((file) => fs.readFileSync(file, "utf8"));
const manifest = {
  name: "legible",
  version: tables.version,
  description: "Exact readability metrics for 2D graph layouts",
  license: "SEE LICENSE IN LICENSE",
  main: "legible.js",
  types: "legible.d.ts",
  engines: { node: ">=16.4" },
};
const files = {
  "package.json": `${JSON.stringify(manifest, null, 2)}\n`,
  "legible.d.ts": declarations(tables),
  "README.md": read("../docs/javascript.md"),
  LICENSE: read("../LICENSE"),
  NOTICE: ["The module holds parts of wasi-libc and of LLVM's compiler-rt.\n", ...licences].join("\n"),
  "legible.js": script(loader, Object.keys(load("./index.js"))),
};
fs.mkdirSync(folder, { recursive: true });
for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), text);
