import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { best } from './measure.mjs';
import { shared } from './workloads.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const corpus = path.join(shared, 'corpus');
const yang = path.join(root, 'dist/bin/yang.js');
const MODULE = 'openconfig-network-instance';

// With this set, Node parses certificates before it runs any program, which is no work of ours.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

function timeProcess(runs, command, ...args) {
  return best(runs, () => execFileSync(command, args, { cwd: root, env, stdio: 'pipe' }));
}

/** Milliseconds for a new process of ours, and for yanglint, to compile a large module. */
export async function measureCompile(runs) {
  const script = `new (require('yang-ts').Registry)({ search: process.argv[1], strict: true }).import('${MODULE}')`;
  return [
    await timeProcess(runs, process.execPath, '--eval', script, corpus),
    // Without -i, yanglint refuses a default that names an identity of an imported module.
    await timeProcess(runs, 'yanglint', '-Q', '-i', '-p', corpus, path.join(corpus, 'openconfig', `${MODULE}.yang`)),
  ];
}

/** Milliseconds for `yang --version`, and for an empty Node program. */
export async function measureVersion(runs) {
  return [
    await timeProcess(4 * runs, process.execPath, yang, '--version'),
    await timeProcess(4 * runs, process.execPath, '--eval', ''),
  ];
}

/** One `yang lint` of the whole corpus. Some published modules have faults, so a full report is what shows success. */
export function measureLint() {
  const start = performance.now();
  const { stdout } = spawnSync(process.execPath, [yang, 'lint', '--json', corpus], { env, maxBuffer: 2 ** 28 });
  return { time: performance.now() - start, faults: JSON.parse(stdout).errors.length };
}

/** For each device: the milliseconds and the peak megabytes of a `yang validate` of a small file. It needs GNU time. */
export async function measureDevices(runs, scratch) {
  const devices = path.join(shared, 'devices');
  const [file, usage] = ['config.json', 'usage'].map((name) => path.join(scratch, name));
  const results = [];
  for (const [name, { args, valid }] of Object.entries(JSON.parse(fs.readFileSync(path.join(devices, 'sets.json'))))) {
    execFileSync('tar', ['-xf', path.join(devices, `${name}.tar.xz`), '-C', scratch]);
    fs.writeFileSync(file, JSON.stringify(valid));
    const command = ['-o', usage, '-f', '%M', process.execPath, yang, 'validate', '-p', '.', ...args, file];
    const options = { cwd: path.join(scratch, name), env, stdio: 'pipe' };
    const time = await best(runs, () => execFileSync('/usr/bin/time', command, options));
    results.push({ name, time, megabytes: Number(fs.readFileSync(usage, 'utf8')) / 1024 });
  }
  return results;
}
