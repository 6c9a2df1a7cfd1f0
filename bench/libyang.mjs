import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

/** Builds the reference driver in `scratch`, and gives a function that times libyang on a workload in that format. */
export function libyangPeer(shared, scratch, format) {
  const driver = path.join(scratch, `libyang-${format}`);
  const source = [
    '#include <libyang/libyang.h>',
    `#define LYD_JSON LYD_${format.toUpperCase()}`,
    `#include ${JSON.stringify(path.join(shared, 'bench/libyang-peer.c'))}`,
  ];
  try {
    execFileSync('cc', ['-O2', '-x', 'c', '-', '-lyang', '-o', driver], { input: source.join('\n'), stdio: 'pipe' });
  } catch (error) {
    throw new Error(`The libyang driver did not build. Install cc and libyang2-dev.\n${error.stderr ?? error.message}`);
  }
  return ({ modules, edit, values }, text, runs) => {
    const document = path.join(scratch, `document.${format}`);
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
