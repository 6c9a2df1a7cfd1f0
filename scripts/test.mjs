// Runs the tests. Those in test/shared need the reference material in ../shared, and run only with --shared.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import path from 'node:path';

const wantsShared = process.argv.includes('--shared');
const files = readdirSync('test', { recursive: true })
  .filter((file) => file.endsWith('.test.js') && file.startsWith(`shared${path.sep}`) === wantsShared)
  .sort()
  .map((file) => path.join('test', file));

const reporter = process.stdout.isTTY ? 'spec' : 'tap';
const { status } = spawnSync(process.execPath, ['--test', `--test-reporter=${reporter}`, ...files], {
  stdio: 'inherit',
});
process.exitCode = status ?? 1;
