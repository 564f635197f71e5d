/* Runs a deck on the npm package analytical-engine, and writes what its printer printed. */
"use strict";
const { Interface } = require("analytical-engine");

const engine = new Interface();
engine.submitProgram(require("fs").readFileSync(process.argv[2], "utf8"));
engine.runToCompletion();
process.stdout.write(engine.printer.O_output);
