import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

/** Builds the reference driver in `scratch`, and gives a function that times libyang on a workload. */
export function libyangPeer(shared, scratch) {
  const driver = path.join(scratch, 'libyang-peer');
  try {
    execFileSync('cc', ['-O2', path.join(shared, 'bench/libyang-peer.c'), '-lyang', '-o', driver], { stdio: 'pipe' });
  } catch (error) {
    throw new Error(`The libyang driver did not build. Install cc and libyang2-dev.\n${error.stderr ?? error.message}`);
  }
  return ({ modules, edit, values }, text, runs) => {
    const document = path.join(scratch, 'document.json');
    fs.writeFileSync(document, text);
    const args = [shared, document, edit, ...values.map(String), ...modules];
    // The driver reports the best of three, so this gives libyang at least as many tries as we get.
    const results = Array.from({ length: Math.ceil(runs / 3) }, () =>
      JSON.parse(execFileSync(driver, args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] })),
    );
    const lowest = (measure) => [measure, Math.min(...results.map((result) => result[measure]))];
    return Object.fromEntries(Object.keys(results[0]).map(lowest));
  };
}
