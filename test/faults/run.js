// Runs three replicas on a PostgreSQL cluster of its own, on loopback, under readers, writers and subscribers. It kills
// servers, pauses, restarts and rolls back the database, and hangs bindings. Then it checks the history.
// Usage: node test/faults/run.js [--seed N] [--kills N] [--kills-per-fault N]
//
// The seed fixes the faults and each client's choices. How they interleave is up to the machine.
// SIGTERM ends the faults early, and the history so far is still checked.
const { setTimeout: sleep } = require('node:timers/promises');
const { parseArgs } = require('node:util');
const { startPostgres } = require('../support/postgres');
const seeded = require('../support/random');
const { Clients } = require('./clients');
const { Database } = require('./database');
const { History } = require('./history');
const { Replica } = require('./replicas');

const SETTLE_MS = 20_000;

async function outage(history, fault) {
  const start = Date.now();
  await fault();
  history.outages.push({ start, end: Date.now() });
}

/** The faults of the database, by the names under which they are counted. They take turns. */
const FAULTS = {
  pauses: ({ database, history, random }) => outage(history, () => database.pause(200 + random.below(4500))),
  /** One server sleeps through it, and may wake to find its version reached again. */
  async rollbacks({ database, replicas, random }) {
    const sleeper = random.pick(replicas);
    let child;
    await database.backUp();
    await sleep(300 + random.below(700));
    await database.rollBack(() => {
      child = sleeper.server?.child;
      child?.kill('SIGSTOP');
    });
    await sleep(random.below(1500));
    child?.kill('SIGCONT');
  },
  restarts: ({ database, history, random }) =>
    outage(history, () => database.restart(random.pick(['fast', 'immediate']))),
  /** As in a failover, the connections break and the last commits are gone. */
  async 'rollbacks with a restart'({ database, history, random }) {
    await database.backUp();
    await sleep(300 + random.below(700));
    await database.rollBack();
    await outage(history, () => database.restart('immediate'));
  },
};

async function injectFaults({ database, replicas, history, seed, kills, killsPerFault, progress, signal }) {
  const [random, faultRandom] = [seeded(seed), seeded(seed + 1)];
  const names = Object.keys(FAULTS);
  let fault;
  try {
    for (let kill = 0; kill < kills && !signal?.aborted && history.violations.length === 0; kill++) {
      if (kill % killsPerFault === 0) {
        await fault;
        const name = names[(kill / killsPerFault) % names.length];
        history.count(name);
        fault = FAULTS[name]({ database, replicas, history, random: faultRandom }).catch((error) =>
          history.violation(`One of the ${name} could not be made: ${error.message}`),
        );
      }
      await sleep(random.below(100));
      const replica = random.pick(replicas);
      await replica.kill();
      history.count('kills');
      await replica.start();
      progress?.(kill + 1);
    }
  } finally {
    await fault;
  }
}

/** The states that the replicas and their subscribers come to, once left in peace. */
async function settle(replicas, clients, history) {
  for (const deadline = Date.now() + SETTLE_MS; ; await sleep(100)) {
    const checks = await Promise.all(replicas.map(({ server }) => server.request('GET', '/health')));
    const isHealthy = checks.every(({ status }) => status === 200);
    const finals = new Map();
    for (const [index, replica] of replicas.entries()) {
      finals.set(`replica ${index}`, (await clients.read(replica.server))?.state);
      finals.set(`the subscriber of replica ${index}`, clients.followed.get(replica));
    }
    if (isHealthy && new Set(finals.values()).size === 1) return finals;
    if (Date.now() < deadline) continue;
    if (!isHealthy) history.violation('A replica did not become healthy again.');
    return finals;
  }
}

/** Gives the `figures` of a run, and the `violations` of the rules, of which there should be none. */
async function runFaults({ seed, ...plan }) {
  const history = new History();
  const [clients, subscribers] = [new Clients(history), new Clients(history)];
  const postgres = await startPostgres();
  const replicas = [];
  try {
    const database = new Database(postgres, await postgres.database());
    replicas.push(...[0, 1, 2].map(() => new Replica(database.url, history)));
    await Promise.all(replicas.map((replica) => replica.start()));
    await clients.fill(replicas[0].server);
    await database.startAudit();

    let generators = 1;
    const start = (group, replica, action) => {
      const random = seeded(seed + 7919 * ++generators);
      return group.repeat(replica, random, (server) => action(server, random));
    };
    for (const replica of replicas) void start(subscribers, replica, (server) => clients.subscribe(replica, server));
    const working = replicas.flatMap((replica) => [
      start(clients, replica, (server) => clients.read(server)),
      start(clients, replica, (server, random) => clients.write(server, random)),
      start(clients, replica, (server, random) => clients.update(server, random.pick(replicas), random)),
    ]);
    // However short the run, it has a binding of each kind that overruns.
    for (const behaviour of ['hang', 'late'])
      await clients.write(replicas[0].server, seeded(seed), undefined, behaviour);
    await injectFaults({ database, replicas, history, seed, ...plan });
    clients.isStopped = true;
    await Promise.all(working);
    const finals = await settle(replicas, clients, history);
    history.check(await database.commits(), finals);
    return history;
  } finally {
    clients.isStopped = subscribers.isStopped = true;
    await Promise.all(replicas.map((replica) => replica.kill()));
    await postgres.remove();
  }
}

async function main() {
  const usual = { seed: '1', kills: '100', 'kills-per-fault': '10' };
  const options = Object.entries(usual).map(([name, value]) => [name, { type: 'string', default: value }]);
  const { values } = parseArgs({ options: Object.fromEntries(options) });
  const [seed, kills, killsPerFault] = Object.keys(usual).map((name) => {
    if (!/^[1-9]\d*$/.test(values[name])) throw new Error(`--${name} takes a positive integer.`);
    return Number(values[name]);
  });
  const start = Date.now();
  const seconds = () => Math.round((Date.now() - start) / 1000);
  const progress = (count) => count % 50 === 0 && console.error(`${count} kills in ${seconds()} s`);
  const stop = new AbortController();
  process.once('SIGTERM', () => stop.abort());
  const { figures, violations } = await runFaults({ seed, kills, killsPerFault, progress, signal: stop.signal });
  for (const name of Object.keys(figures).sort()) console.log(`${name}: ${figures[name]}`);
  for (const violation of violations.slice(0, 20)) console.log(violation);
  console.log(`The seed ${seed} gave ${violations.length} violations in ${seconds()} s.`);
  process.exitCode = violations.length > 0 ? 1 : 0;
}

if (require.main === module) void main();

module.exports = { runFaults };
