// What the clients saw, and the rules that it must keep, given the database's own record of its commits.
const { CELLS, FIRST_ID } = require('./clients');

/** After an outage a server may need this long to use up its dead connections, and till then reads from memory. */
const RECOVERY_MS = 2500;
/** A server that is slow to hear from the database answers a read from memory too. */
const PATIENCE_MS = 900;
/** A rollback is visible a moment after the time that it notes. */
const ROLLBACK_MS = 1000;

const isAcknowledged = ({ status }) => status >= 200 && status < 300;
const textOf = (cells) => cells.map((id) => `${id} ${id}`).join(' ');

class History {
  reads = [];
  updates = [];
  writes = new Map();
  /** The times when the database did not answer. */
  outages = [];
  violations = [];
  figures = {};

  violation(text) {
    this.violations.push(text);
  }

  count(name, amount = 1) {
    this.figures[name] = (this.figures[name] ?? 0) + amount;
  }

  most(name, amount) {
    this.figures[name] = Math.max(this.figures[name] ?? 0, amount);
  }

  /** @param finals The states that the replicas and their subscribers had at the end. */
  check(rows, finals) {
    const commits = this.replay(rows);
    const byState = new Map(commits.map((commit) => [commit.state, commit]));
    this.checkWrites(new Map(commits.map((commit) => [commit.id, commit])));
    this.checkDurable(byState);
    this.checkFresh(commits, byState);
    this.checkTags(commits);
    const last = commits.findLast(({ lost }) => !lost);
    for (const [who, state] of finals)
      if (state !== last.state) this.violation(`At the end ${who} has ${state}. Expected ${last.state}.`);
    this.count('commits', rows.length);
    this.count('reads', this.reads.length);
    this.count('updates to subscribers', this.updates.length);
  }

  /** Gives each commit the state that it must have made. After a rollback, it builds on an earlier one. */
  replay(rows) {
    const cells = CELLS.map(() => FIRST_ID);
    const commits = [{ id: FIRST_ID, serial: 0, made: 0, cells, state: textOf(cells) }];
    const byVersion = [undefined, commits[0]];
    for (const row of rows) {
      const [parent, write] = [byVersion[row.version - 1], this.writes.get(row.id)];
      if (!parent || !write || (parent.lost && parent.lost < row.made)) {
        this.violation(`No write accounts for the commit ${JSON.stringify(row)}.`);
        continue;
      }
      const cells = parent.cells.with(write.cell, row.id);
      byVersion[row.version] = { ...row, parent, cells, state: textOf(cells) };
      commits.push(byVersion[row.version]);
    }
    if (new Set(rows.map(({ id }) => id)).size < rows.length) this.violation('A write was committed twice.');
    return commits;
  }

  checkWrites(byId) {
    for (const write of this.writes.values()) {
      const { id, status, text, behaviour, basis } = write;
      const commit = byId.get(id);
      const mustFail = !['quick', 'slow'].includes(behaviour);
      const isUndecided = status === undefined || /may or may not/.test(text);
      if (isAcknowledged(write))
        this.count(commit?.lost ? 'acknowledged writes rolled back' : 'acknowledged writes kept');
      else this.count(isUndecided ? 'writes of unknown outcome' : `writes refused with ${status}`);
      if (['hang', 'late'].includes(behaviour) && status === 504) this.count('bindings ended by their deadline');

      if (isAcknowledged(write) && !commit) this.violation(`The acknowledged write ${id} was never durable.`);
      if (commit && (mustFail || !(isAcknowledged(write) || isUndecided)))
        this.violation(`The ${behaviour} write ${id} was stored, and got ${status}: ${text}`);
      if (commit && basis && commit.parent.state !== basis.state)
        this.violation(`The write ${id} overwrote a change that its If-Match had not seen.`);
      if (!mustFail && ![undefined, 204, 503, 504, basis && 412].includes(status))
        this.violation(`The write ${id} got ${status}: ${text}`);
    }
  }

  checkDurable(byState) {
    for (const { state, end } of [...this.reads, ...this.updates]) {
      if (!(byState.get(state)?.made <= end)) this.violation(`A client saw ${state} when it was not durable.`);
    }
  }

  /** While the database answers, a read has every write that was acknowledged before it, and none that was rolled back. */
  checkFresh(commits, byState) {
    const acknowledged = commits.filter(({ id }) => isAcknowledged(this.writes.get(id) ?? {}));
    const earlier = [];
    for (const { state, start, end } of this.reads.toSorted((a, b) => a.start - b.start)) {
      while (acknowledged[earlier.length]?.made < start) earlier.push(acknowledged[earlier.length]);
      const seen = byState.get(state);
      const isExcused = this.outages.some((outage) => end >= outage.start && start <= outage.end + RECOVERY_MS);
      if (!seen || isExcused || end - start > PATIENCE_MS) continue;
      this.count('reads checked for freshness');
      if (seen.lost && start - seen.lost > ROLLBACK_MS) this.violation(`A read saw ${seen.id} after its rollback.`);
      const due = earlier.findLast(({ id, lost }) => !(lost && lost <= end) && this.writes.get(id).end < start);
      if (due?.serial > seen.serial) this.violation(`A read saw ${seen.id} after ${due.id} was acknowledged.`);
    }
  }

  checkTags(commits) {
    const written = commits.map(({ id, state }) => ({ state, tag: this.writes.get(id)?.tag }));
    const states = new Map();
    for (const { tag, state } of [...written, ...this.reads]) {
      if (tag && states.has(tag) && states.get(tag) !== state) this.violation(`The ETag ${tag} stood for two states.`);
      states.set(tag, state);
    }
  }
}

module.exports = { History };
