// Prints the outcome of every script on one library. Each library needs its own process: both hook `require`.
const { readdirSync } = require('node:fs');
const path = require('node:path');

const Yang = require(process.argv[2]);

/** JSON that keeps `undefined` visible, except as a member's value. */
function describe(value) {
  if (value === undefined) return 'undefined';
  if (typeof value === 'function') return 'function';
  if (typeof value === 'bigint' || value instanceof RegExp) return `${value}`;
  if (value instanceof Uint8Array) return `bytes ${[...value]}`;
  if (Array.isArray(value)) return Array.from(value, describe);
  if (typeof value !== 'object' || value === null) return value;
  const members = Object.entries(value).filter(([, member]) => member !== undefined);
  return Object.fromEntries(members.map(([name, member]) => [name, describe(member)]));
}

async function main() {
  const outcomes = {};
  const folder = path.join(__dirname, 'scripts');
  for (const file of readdirSync(folder).sort()) {
    for (const [name, script] of Object.entries(require(path.join(folder, file))(Yang))) {
      Yang.clear();
      try {
        outcomes[`${path.basename(file, '.js')}: ${name}`] = { value: describe(await script()) };
      } catch (error) {
        outcomes[`${path.basename(file, '.js')}: ${name}`] = { failure: error.stack };
      }
    }
  }
  process.stdout.write(JSON.stringify(outcomes));
}

main();
