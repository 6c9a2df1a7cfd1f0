// The readers, writers and subscribers. Each notes what it sees in the history, and judges nothing.
const { once } = require('node:events');
const { setTimeout: sleep } = require('node:timers/promises');
const WebSocket = require('ws');

const TARGET = '/restconf/data/m:c';
const CELLS = Array.from({ length: 8 }, (_, index) => `k${index}`);
const FIRST_ID = 'w0';

/** Out of 200 writes. One that hangs holds up every replica for a second. */
const BEHAVIOURS = ['hang', 'late', ...Array(6).fill('fail'), ...Array(12).fill('slow'), ...Array(180).fill('quick')];

/** The leaves of all the cells, by the paths that a patch gives them. */
function leavesOf(data) {
  const pairs = data['m:c'].cell.flatMap((cell) =>
    ['first', 'second'].map((leaf) => [`/m:c/cell=${cell.name}/${leaf}`, cell[leaf]]),
  );
  return new Map(pairs);
}

/** The data as one text, such as `w4 w4 w0 w0`. Since no id is used twice, it tells a commit from every other. */
const stateOf = (leaves) =>
  CELLS.flatMap((name) => ['first', 'second'].map((leaf) => leaves.get(`/m:c/cell=${name}/${leaf}`))).join(' ');

class Clients {
  isStopped = false;
  /** What each subscriber now takes the data to be. */
  followed = new Map();

  constructor(history) {
    this.history = history;
  }

  async fill(server) {
    const cell = CELLS.map((name) => ({ name, first: FIRST_ID, second: FIRST_ID }));
    const { status, text } = await server.request('PUT', TARGET, { 'm:c': { cell } });
    if (!(status < 300)) throw new Error(`The first write failed: ${text}`);
  }

  /** Repeats an action on whichever server the replica has, until the clients are stopped. */
  async repeat(replica, random, action) {
    for (; !this.isStopped; await sleep(10 + random.below(100))) if (replica.server) await action(replica.server);
  }

  async read(server) {
    const reply = await server.request('GET', TARGET);
    if (reply.status === undefined) return undefined;
    if (reply.status !== 200) return this.history.violation(`A read got ${reply.status}: ${reply.text}`);
    const { tag, start, end } = reply;
    const read = { state: stateOf(leavesOf(JSON.parse(reply.text))), tag, start, end };
    this.history.reads.push(read);
    return read;
  }

  /** @param basis A read that the write is conditional on. */
  async write(server, random, basis, behaviour = random.pick(BEHAVIOURS)) {
    const id = `w${this.history.writes.size + 1}`;
    const write = { id, cell: random.below(CELLS.length), behaviour, basis };
    this.history.writes.set(id, write);
    const cell = [{ name: CELLS[write.cell], first: id, second: id }];
    const data = { cell, behaviour: `${behaviour} ${id}`, padding: `${id} `.repeat(random.below(600)) };
    Object.assign(write, await server.request('PATCH', TARGET, { 'm:c': data }, basis && { 'if-match': basis.tag }));
  }

  /** Reads on one replica, and writes on another on the condition that nothing has changed. */
  async update(server, other, random) {
    const basis = await this.read(server);
    if (basis && other.server) await this.write(other.server, random, basis);
  }

  /** Keeps a copy of the data from the server's updates, until that server is killed. */
  async subscribe(replica, server) {
    const socket = new WebSocket(`${server.url.replace('http', 'ws')}/push`);
    const terms = { datastore: 'ietf-datastores:running', 'datastore-xpath-filter': '/m:c/cell', 'on-change': {} };
    const input = Object.fromEntries(Object.entries(terms).map(([name, value]) => [`ietf-yang-push:${name}`, value]));
    let leaves;
    socket.on('open', () => socket.send(JSON.stringify({ 'message-id': '1', rpc: 'establish-subscription', input })));
    socket.on('message', (text) => {
      const notification = JSON.parse(text)['ietf-restconf:notification'];
      if (!notification) return;
      const [whole, change] = ['update', 'change-update'].map((name) => notification[`ietf-yang-push:push-${name}`]);
      if (!whole && !change) return this.history.violation(`A subscriber was told: ${text}`);
      if (whole) leaves = leavesOf(whole['datastore-contents']);
      for (const { target, value } of change?.['datastore-changes']['yang-patch'].edit ?? [])
        leaves.set(target, Object.values(value ?? {})[0]);
      this.followed.set(replica, stateOf(leaves));
      this.history.updates.push({ state: stateOf(leaves), end: Date.now() });
    });
    await once(socket, 'close').catch(() => {});
    this.followed.delete(replica);
    if (!server.isKilled) this.history.violation('A subscriber was dropped by a server that lives.');
  }
}

module.exports = { CELLS, Clients, FIRST_ID };
