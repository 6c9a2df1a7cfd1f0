const assert = require('node:assert/strict');
const { YangError } = require('yang-ts');
const seeded = require('../support/random');

const STEPS = 150;

/** Makes random writes through the public API. */
class Monkey {
  constructor(rows, store, random) {
    Object.assign(this, { store, random, rows });
  }

  childrenOf(path) {
    return this.rows.filter((row) => row.path.slice(0, row.path.lastIndexOf('/')) === path);
  }

  members(path) {
    const { random } = this;
    const isKey = ({ path }) => /\/(id|sub\/[ab])$/.test(path);
    const chosen = this.childrenOf(path).filter((row) => isKey(row) || random.chance(0.3));
    return Object.fromEntries(chosen.map((row) => [row.path.split('/').at(-1), this.value(row)]));
  }

  /** A digit, or where an instance identifier is wanted, that of a node which is there now. */
  scalar(path) {
    if (!/\/(at|ats|maybe)$/.test(path)) return this.random.below(4);
    const targets = path.endsWith('maybe')
      ? '//c/port/soft'
      : '//c/mode | //c/lane | //c/port | //c/port/*[name() != "t:soft"]';
    // In a mount, an identifier starts at the mount point.
    return this.random.pick(this.store.find(targets))?.identifier.replace(/^.+(?=\/t:c)/, '') ?? '/t:c/mode';
  }

  value({ path, kind }) {
    const some = (make) => Array.from({ length: this.random.below(3) }, make);
    if (kind === 'leaf') return this.scalar(path);
    if (kind === 'leaf-list') return some(() => this.scalar(path));
    return kind === 'list' ? some(() => this.members(path)) : this.members(path);
  }

  write() {
    const { random, store } = this;
    const row = random.pick(this.rows);
    const node = random.pick([store.in(row.path) ?? []].flat());
    if (!node) return;
    const entry = row.kind === 'list' ? random.pick(node.props) : undefined;
    const writes = [() => node.set(this.value(row)), () => node.merge(this.value(row)), () => node.delete()];
    if (row.kind === 'list') writes.push(...Array(3).fill(() => node.create(this.members(row.path))));
    if (row.kind === 'leaf-list') {
      const [value, index] = [this.scalar(row.path), random.below(3)];
      writes.push(...Array(3).fill(() => node.create(value)));
      if (node.data?.length)
        writes.push(
          () => node.data.push(value),
          () => node.data.pop(),
          () => node.data.splice(index, 1, value),
          () => random.pick([store.in(`${node.identifier}[. = "${value}"]`) ?? node].flat()).delete(),
        );
    }
    if (entry) {
      writes.push(
        () => entry.delete(),
        () => entry.set(this.members(row.path)),
        () => node.data.reverse(),
      );
      writes.push(() => entry.move({ where: 'after', point: random.pick(node.props) }));
      writes.push(() => node.data.unshift(this.members(row.path)));
    }
    const before = store.encode();
    try {
      random.pick(writes)();
    } catch (error) {
      if (!(error instanceof YangError)) throw error;
      assert.equal(store.encode(), before, 'a refused write changes nothing');
    }
  }
}

async function refusalOf(promise) {
  try {
    await promise;
  } catch (error) {
    if (error instanceof YangError) return error;
    throw error;
  }
}

/**
 * Writes at random to the nodes in `rows`. Each commit must agree with a check from scratch, and that with `isValid`,
 * and a revert must restore the encoding. The seeds take the setups in turn.
 */
async function assertCommitsAgree(seeds, setups) {
  const seen = { accepted: 0, refused: 0 };
  for (let seed = 0; seed < seeds; seed++) {
    const { registry, rows = registry.paths(), start, isValid } = setups[seed % setups.length];
    const random = seeded(seed);
    const store = registry.decode(JSON.stringify(start));
    // In every other round, a replica follows through the patches that commits hand over.
    const replica = Math.floor(seed / setups.length) % 2 ? registry.decode(JSON.stringify(start)) : undefined;
    if (replica) store.persistWith((patch) => replica.patch(JSON.stringify(patch)).catch(assert.ifError));
    const monkey = new Monkey(rows, store, random);
    const writeSome = () => Array.from({ length: 1 + random.below(4) }, () => monkey.write());
    for (let step = 0; step < STEPS; step++) {
      const committed = store.encode();
      let pending;
      let refusal;
      let hollow;
      if (random.chance(0.25)) {
        refusal = await refusalOf(store.transaction(writeSome));
        pending = refusal ? undefined : store.encode();
      } else {
        writeSome();
        if (random.chance(0.15))
          await refusalOf(random.pick([store.in(random.pick(monkey.rows).path) ?? store].flat()).revert());
        if (random.chance(0.15)) {
          await store.revert();
          assert.equal(store.encode(), committed, `seed ${seed}, step ${step}`);
        }
        pending = store.encode();
        hollow = new Set(store.find('//*[not(.//text())]').map(({ identifier }) => identifier));
        refusal = await refusalOf(store.commit());
      }
      const story = `seed ${seed}, step ${step}\nfrom ${committed}\nto   ${pending}\n${refusal?.message}`;
      assert.equal(store.encode(), refusal ? committed : pending, story);
      if (replica) assert.deepEqual(replica.diff(store)['ietf-yang-patch:yang-patch'].edit, [], story);
      // An empty container breaks its `when` too, but leaves no trace in the encoding for the other check to see.
      if (pending === undefined || hollow?.has(refusal?.code === 'when' && refusal.path)) continue;
      const faults = registry.check(JSON.parse(pending));
      assert.equal(refusal === undefined, faults.length === 0, `${story}\n${faults[0]?.message}`);
      if (isValid) assert.equal(faults.length === 0, isValid(JSON.parse(pending)), `${story}\nThe oracle differs.`);
      seen[refusal ? 'refused' : 'accepted']++;
    }
  }
  assert.ok(seen.accepted > seeds && seen.refused > seeds / 5, JSON.stringify(seen));
}

module.exports = { assertCommitsAgree };
