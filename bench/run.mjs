// Times yang-ts beside libyang. Run it with `npm run bench -- [--size SCALE] [--runs N] [WORKLOAD...]`.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { measureCore } from './core.mjs';
import { libyangPeer } from './libyang.mjs';
import { duration, printTable, ratio, size } from './report.mjs';
import { names, prepare, shared } from './workloads.mjs';

if (!globalThis.gc) {
  const flags = ['--expose-gc', ...process.execArgv];
  process.exit(spawnSync(process.execPath, [...flags, ...process.argv.slice(1)], { stdio: 'inherit' }).status ?? 1);
}

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { size: { type: 'string', default: '1' }, runs: { type: 'string', default: '5' } },
});
const [scale, runs] = [Number(options.size), Number(options.runs)];
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'yang-bench-'));
process.on('exit', () => fs.rmSync(scratch, { recursive: true }));
const libyang = libyangPeer(shared, scratch);

const rows = [];
for (const name of positionals.length > 0 ? positionals : names) {
  const workload = prepare(name, scale);
  const [ours, theirs] = [await measureCore(workload, runs), libyang(workload, workload.text, runs)];
  const larger = await measureCore(prepare(name, 10 * scale), runs);
  for (const measure of Object.keys(ours)) {
    const show = measure === 'megabytes' ? size : duration;
    const figures = [show(ours[measure]), show(theirs[measure]), ratio(theirs[measure] / ours[measure])];
    rows.push([name, measure, ...figures, ratio(larger[measure] / ours[measure])]);
  }
}
printTable('Beside libyang', ['Workload', 'Measure', 'yang-ts', 'libyang', 'Better by', 'At ten times the size'], rows);
