// Fuzzes one target, in a process of its own so that the CPU time is that target's alone.
const path = require('node:path');
const { Worker } = require('node:worker_threads');

const SLOW_SECONDS = 2;
const SILENT_SECONDS = 60;
const HEAP_MB = 512;

function cpuSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** Faults are the same if they are of one class and were thrown at one place. */
const signatureOf = (fault) => fault.match(/^\w*/)[0] + (fault.match(/\bat .*?:\d+:\d+/)?.[0] ?? fault.slice(0, 30));

/** Runs a worker until `isOver` or until an input ends it, and gives the number of inputs tried. */
function runWorker(name, seed, { onReady, onFault, isOver }) {
  const state = new Int32Array(new SharedArrayBuffer(8));
  const current = new SharedArrayBuffer(2 ** 17);
  const worker = new Worker(path.join(__dirname, 'worker.js'), {
    workerData: { name, seed, state, current },
    // The stack is that of Node's main thread, which is smaller than a worker's.
    resourceLimits: { maxOldGenerationSizeMb: HEAP_MB, stackSizeMb: 1.2 },
  });
  return new Promise((resolve, reject) => {
    let last;
    let timer;
    const stop = (fault) => {
      clearInterval(timer);
      if (fault) onFault(fault, Buffer.from(current).toString('utf16le', 0, state[1]));
      worker.terminate().then(() => resolve(state[0]));
    };
    const look = () => {
      const advanced = state[0] !== last?.count;
      if (advanced) last = { count: state[0], cpu: cpuSeconds(), time: Date.now() };
      if (cpuSeconds() - last.cpu > SLOW_SECONDS) stop(`Slow input ${seed}: over ${SLOW_SECONDS} seconds of CPU`);
      else if (Date.now() - last.time > SILENT_SECONDS * 1000)
        stop(`No answer ${seed}: over ${SILENT_SECONDS} seconds`);
      else if (advanced && state[0] > 0 && isOver()) stop();
    };
    worker.on('error', (error) => (timer ? stop(error.stack) : reject(error)));
    worker.on('message', ({ ready, fault, input }) => {
      if (!ready) return onFault(fault, input);
      onReady();
      timer = setInterval(look, 100);
    });
  });
}

async function watch(name, seed, seconds) {
  const shortest = new Map();
  let start;
  const elapsed = () => (start ? (Date.now() - start) / 1000 : 0);
  const hooks = {
    onReady: () => (start ??= Date.now()),
    isOver: () => elapsed() >= seconds,
    onFault(fault, input) {
      const signature = signatureOf(fault);
      if (shortest.get(signature) <= input.length) return;
      shortest.set(signature, input.length);
      process.send({ finding: { signature, fault, input } });
    },
  };
  let inputs = 0;
  for (let restarts = 0; !hooks.isOver(); restarts++) inputs += await runWorker(name, seed + restarts * 7919, hooks);
  process.send({ totals: { wall: Math.round(elapsed()), cpu: Math.round(cpuSeconds()), inputs } });
}

const [name, seed, seconds] = process.argv.slice(2);
process.on('disconnect', () => process.exit());
process.channel.unref();
watch(name, Number(seed), Number(seconds));
