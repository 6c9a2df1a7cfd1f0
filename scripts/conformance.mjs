// Runs all the conformance suites in ../shared, and fails unless the cases that fail are exactly those listed here.
import { spawnSync } from 'node:child_process';

// Both expect a leaf with `when "not(../third)"` to lack its default while `third` is absent because its own `when` is
// false. RFC 7950 7.21.5 has the `when` of `third` evaluated first, and 7.6.1 then puts the default in use.
const CONTRARY_TO_THE_RFC = [
  'constraints: chains of when through defaults / breaking the first link removes every default after it',
  'constraints: chains of when through defaults / breaking the middle link removes the defaults after it',
];

const { stdout, stderr } = spawnSync(process.execPath, ['../shared/conformance/run.mjs'], { encoding: 'utf8' });
const failed = [...stdout.matchAll(/^FAIL (.*)$/gm)].map(([, name]) => name);
const [summary, passed] = /^(\d+) passed, \d+ failed$/m.exec(stdout) ?? [];
const unexpected = failed.filter((name) => !CONTRARY_TO_THE_RFC.includes(name));
const stale = CONTRARY_TO_THE_RFC.filter((name) => !failed.includes(name));

process.stdout.write(summary ? stdout.replace(`${summary}\n`, '') : stdout);
process.stderr.write(stderr);
for (const name of stale) console.log(`No longer an exception: ${name}`);
console.log(
  `Passed: ${passed ?? 0}. Known exceptions: ${failed.length - unexpected.length}. Other failures: ${unexpected.length}.`,
);
process.exitCode = summary && unexpected.length + stale.length === 0 ? 0 : 1;
