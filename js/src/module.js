// The WebAssembly module, in base64. js/pack.js fills it in.
"use strict";

module.exports = "";
