// With `node --require`, makes `require('yang-ts')` give dist/yang.js in place of Node's entry.
const fs = require('node:fs');
const Module = require('node:module');
const path = require('node:path');
const vm = require('node:vm');

const entry = require.resolve('yang-ts');
const script = fs.readFileSync(path.join(path.dirname(entry), 'yang.js'), 'utf8');
const exported = vm.runInThisContext(`(() => { ${script}; return Yang; })()`);
require.cache[entry] = Object.assign(new Module(entry), { exports: exported, loaded: true });
