// node greadability.js PATH_OF_GREADABILITY LAYOUT.json
// Prints what the real Greadability.js returns for a layout, and the seconds that the call took.
const fs = require("fs");
const path = require("path");

const { greadability } = require(path.resolve(process.argv[2]));
const { nodes, links } = JSON.parse(fs.readFileSync(process.argv[3], "utf8"));
const start = process.hrtime.bigint();
const scores = greadability(nodes, links);
console.log(JSON.stringify({ scores, seconds: Number(process.hrtime.bigint() - start) / 1e9 }));
