import { execFileSync } from 'node:child_process';

/** The shortest of `runs` timings of `action`, in milliseconds. `prepare` runs before each, off the clock. */
export async function best(runs, action, prepare) {
  let shortest = Infinity;
  for (let run = 0; run < runs; run++) {
    const prepared = await prepare?.(run);
    const start = performance.now();
    await action(prepared, run);
    shortest = Math.min(shortest, performance.now() - start);
  }
  return shortest;
}

/** Like `best`, for something too quick to time alone: the mean of a batch of `count` calls. */
export async function bestMean(runs, count, action) {
  const batch = async (_, run) => {
    for (let call = run * count; call < (run + 1) * count; call++) {
      const result = action(call);
      if (result instanceof Promise) await result;
    }
  };
  return (await best(runs, batch)) / count;
}

function used() {
  // A second pass frees what the first one's finalisers let go of.
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** The megabytes of heap and buffers that the result of `make` keeps alive. It needs `--expose-gc`. */
export function retained(make) {
  const holder = [make()];
  const withIt = used();
  holder.pop();
  return (withIt - used()) / 1e6;
}

/** Calls an exported function in a new process, so that no measure inherits another's heap or compiled code. */
export function apart(file, name, ...args) {
  const script = `const module = await import(${JSON.stringify(new URL(file, import.meta.url))});
    console.log(JSON.stringify(await module.${name}(...${JSON.stringify(args)})));`;
  const flags = ['--expose-gc', '--max-old-space-size=8192', '--input-type=module', '--eval', script];
  return JSON.parse(execFileSync(process.execPath, flags, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] }));
}
