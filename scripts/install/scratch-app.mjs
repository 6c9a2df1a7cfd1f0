// A copy of a project under test/, in a temporary folder, for a script that is given the package's tarball.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export function scratchApp(name) {
  const tarball = path.resolve(process.argv[2]);
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), `yang-ts-${path.basename(name)}-`)));
  const app = path.join(scratch, 'app');
  const read = (file) => fs.readFileSync(path.join(app, file), 'utf8');
  const write = (file, text) => fs.writeFileSync(path.join(app, file), text);
  const install = (...names) => run(0, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...names);
  const remove = () => fs.rmSync(scratch, { recursive: true, force: true });

  function run(expectedStatus, command, ...args) {
    const { status, stdout, stderr } = spawnSync(command, args, { cwd: app, encoding: 'utf8' });
    assert.equal(status, expectedStatus, `${command} ${args.join(' ')}:\n${stdout}${stderr}`);
    return stdout + stderr;
  }

  fs.cpSync(new URL(`../../test/${name}`, import.meta.url), app, { recursive: true });
  write('package.json', '{ "private": true }\n');
  return { tarball, scratch, app, read, write, run, install, remove };
}
