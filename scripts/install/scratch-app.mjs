// A copy of a project under test/, in a temporary folder, for a script that is given the package's tarball.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { install as installIn, runWith } from './run.mjs';

export function scratchApp(name) {
  const tarball = path.resolve(process.argv[2]);
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), `yang-ts-${path.basename(name)}-`)));
  const app = path.join(scratch, 'app');
  const read = (file) => fs.readFileSync(path.join(app, file), 'utf8');
  const write = (file, text) => fs.writeFileSync(path.join(app, file), text);
  const run = (status, ...line) => runWith({ cwd: app, status }, ...line);
  const install = (...names) => installIn(app, ...names);
  const remove = () => fs.rmSync(scratch, { recursive: true, force: true });

  fs.cpSync(new URL(`../../test/${name}`, import.meta.url), app, { recursive: true });
  write('package.json', '{ "private": true }\n');
  return { tarball, scratch, app, read, write, run, install, remove };
}
