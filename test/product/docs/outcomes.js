// What the scripts that docs.test.js makes from the pages call.
const fs = require('node:fs');
const path = require('node:path');
const { inspect, isDeepStrictEqual } = require('node:util');

const NOTHING = Symbol('nothing was thrown');

/** Data objects are proxies, which only their members make comparable with a literal. */
function plain(value) {
  if (Array.isArray(value)) return Array.from(value, plain);
  if (Object.prototype.toString.call(value) !== '[object Object]') return value;
  return Object.fromEntries(Object.entries(value).map(([name, member]) => [name, plain(member)]));
}

function fail(place, found, expected) {
  console.error(`${place}: found ${inspect(found, { depth: 8 })}, expected ${inspect(expected, { depth: 8 })}`);
  process.once('exit', () => (process.exitCode = 1));
}

function equal(place, actual, expected) {
  if (!isDeepStrictEqual(plain(actual), expected)) fail(place, plain(actual), expected);
}

function threw(place, error, pattern) {
  const matches = pattern ? pattern.test(error.message) : error instanceof require('yang-ts').YangError;
  if (error === NOTHING || !matches) fail(place, error.message ?? error, pattern ?? 'a YangError');
}

function write(file, text) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text);
}

module.exports = { NOTHING, equal, threw, write };
