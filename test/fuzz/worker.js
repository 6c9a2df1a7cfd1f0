// Tries inputs until it is stopped. The one under way is in shared memory, so it survives a hang or a full heap.
const { parentPort, workerData } = require('node:worker_threads');
const { YangError } = require('yang-ts');
const seeded = require('../support/random');
const dictionaries = require('./dictionaries');
const { mutator } = require('./mutate');
const targets = require('./targets');

const MOST_KEPT = 2000;

async function fuzz({ name, seed, state, current }) {
  const { seeds, calls } = await targets[name]();
  const random = seeded(seed);
  const mutate = mutator(random, seeds, dictionaries[name]);
  const outcomes = new Set();
  const kept = [];
  parentPort.postMessage({ ready: true });
  for (;;) {
    const input = mutate(random.pick(kept.length > 0 && random.chance(0.4) ? kept : seeds));
    state[1] = Buffer.from(current).write(input, 'utf16le');
    let outcome = '';
    for (const call of calls(input)) {
      try {
        outcome += (await call()) === false ? '-' : '+';
      } catch (error) {
        if (error instanceof YangError)
          outcome += `${error.code}${error.reason?.replace(/".*|\d+/gs, '').slice(0, 20)}`;
        else parentPort.postMessage({ input, fault: String(error?.stack ?? error) });
      }
    }
    // An input with a new outcome has reached somewhere new, so it is worth mutating further.
    if (input.length < 5000 && kept.length < MOST_KEPT && !outcomes.has(outcome)) {
      outcomes.add(outcome);
      kept.push(input);
    }
    // What a WeakRef points at stays alive until the event loop turns, and would pass for a leak.
    if (Atomics.add(state, 0, 1) % 64 === 63) await new Promise(setImmediate);
  }
}

fuzz(workerData);
