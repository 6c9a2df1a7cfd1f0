// Runs one suite of tests, or a part of it.
// Usage: node scripts/test.mjs [--long | --shared] [FILE | FOLDER | NAME]...
//
//   --long     The files named *.long.test.js: the extremes, and the long runs on random input.
//   --shared   The files in test/shared, which need the reference material in ../shared.
//   FILE       Runs whichever suite it belongs to.
//   FOLDER     The suite's files below it.
//   NAME       The suite's files whose path contains it. If there are none, the tests whose title contains it.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { run } from 'node:test';
import { spec, tap } from 'node:test/reporters';
import { parseArgs } from 'node:util';

const options = { long: { type: 'boolean' }, shared: { type: 'boolean' } };
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const suite = Object.keys(values)[0] ?? 'quick';

function suiteOf(file) {
  if (file.startsWith(path.join('test', 'shared', path.sep))) return 'shared';
  return file.endsWith('.long.test.js') ? 'long' : 'quick';
}

const suiteFiles = fs
  .readdirSync('test', { recursive: true })
  .map((file) => path.join('test', file))
  .filter((file) => file.endsWith('.test.js') && suiteOf(file) === suite)
  .sort();

function filesNamedBy(argument) {
  // npm runs a script in the package's root, and INIT_CWD is where the command was typed.
  const place = path.relative('.', path.resolve(process.env.INIT_CWD ?? '.', argument));
  if (place.endsWith('.test.js') && fs.existsSync(place)) return [place];
  const below = suiteFiles.filter((file) => file.startsWith(place + path.sep));
  return below.length > 0 ? below : suiteFiles.filter((file) => file.includes(argument));
}

const named = [...new Set(positionals.flatMap(filesNamedBy))];
const titles = positionals.filter((argument) => filesNamedBy(argument).length === 0);
const patterns = titles.map((title) => new RegExp(title.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')));
const unmatched = new Set(titles);

/** Passes the runner's events on to the reporter, and notes failures and the titles that matched. */
async function* watch(events) {
  let starts = [];
  for await (const event of events) {
    const { type, data } = event;
    if (type === 'test:start') starts.push(event);
    // Node 20 reports each test that a pattern leaves out, which would bury the few that ran.
    else if (type === 'test:pass' && data.skip === 'test name does not match pattern') starts.pop();
    else {
      if (type === 'test:fail') process.exitCode = 1;
      if (type === 'test:pass' || type === 'test:fail') {
        for (const title of titles) if (data.name.includes(title)) unmatched.delete(title);
      }
      yield* [...starts, event];
      starts = [];
    }
  }
  for (const title of unmatched) {
    console.error(`No file or title of the ${suite} tests contains "${title}".`);
    process.exitCode = 1;
  }
}

// Node parses these certificates at each start, which takes longer than most test files do. The tests start hundreds
// of processes, and talk only to servers of their own.
delete process.env.NODE_EXTRA_CA_CERTS;

run({
  files: named.length > 0 ? named : suiteFiles,
  testNamePatterns: patterns.length > 0 ? patterns : undefined,
  // The shared tests start servers and browsers, and some measure time, so they run one file at a time.
  concurrency: suite === 'shared' ? 1 : os.availableParallelism(),
})
  .compose(watch)
  .compose(process.stdout.isTTY ? new spec() : tap)
  .pipe(process.stdout);
