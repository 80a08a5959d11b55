// node in_one_process.js PATH_OF_GREADABILITY LAYOUT.json
// Prints the seconds of greadability(nodes, links) from the package and from the real Greadability.js.
"use strict";

const fs = require("fs");
const path = require("path");

const ROUNDS = 3;
const SECONDS_A_ROUND = 0.3; // or one call, if that is longer

const ours = require(path.join(__dirname, "../build/js")).greadability;
const theirs = require(path.resolve(process.argv[2])).greadability;
const { nodes, links } = JSON.parse(fs.readFileSync(process.argv[3], "utf8"));

/** @param {Function} greadability */
function time(greadability) {
  const start = performance.now();
  for (let calls = 1; ; calls++) {
    const scores = greadability(nodes, links);
    const seconds = (performance.now() - start) / 1000;
    if (seconds > SECONDS_A_ROUND) return { scores, seconds: seconds / calls };
  }
}

const rounds = Array.from({ length: ROUNDS }, () => ({ ours: time(ours), theirs: time(theirs) }));
console.log(JSON.stringify({ rounds }));
