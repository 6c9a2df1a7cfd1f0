import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = path.resolve(fileURLToPath(new URL('../..', import.meta.url)));

/** Gives all that the command printed, and throws if it ends with another status than the expected one. */
export function runWith({ status: expected = 0, ...options }, command, ...args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, { encoding: 'utf8', ...options });
  if (error) throw error;
  assert.equal(status, expected, `${command} ${args.join(' ')} ended with ${status}:\n${stdout}${stderr}`);
  return stdout + stderr;
}

export const run = (cwd, command, ...args) => runWith({ cwd }, command, ...args);

export const install = (cwd, ...names) =>
  run(cwd, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...names);

/** The path of a command that is installed in the folder. */
export const binIn = (folder, name) => path.join(folder, 'node_modules/.bin', name);
