#!/usr/bin/env node
// CommonJS, because Node's ES module loader starts slower and fixes the thread pool's size before hddlog can.
require('../dist/load.cjs').start(__filename, process.argv.slice(2));
