// Runs random programs on live data and on plain data. `node run.js COUNT [FIRST_SEED]` runs many.
const assert = require('node:assert/strict');
const { Registry, YangError } = require('yang-ts');
const seeded = require('../../../support/random');
const { generator, isValid, kindBelow, moduleFor } = require('./dock');
const { copy, normal, PlainData } = require('./plain');
const { randomStep } = require('./steps');

const STEPS = 25;

const schemas = [false, true].map((strict) => new Registry({ strict }).parse(moduleFor(strict)));

/** An operand is an object on both sides, as `{ text, kind, live, plain }`. A literal is made anew at each use. */
class Program {
  held = [];
  lines = [];

  constructor(seed, tally) {
    const strict = seed % 2 === 1;
    this.tally = tally;
    this.make = generator(seeded(seed), strict);
    const data = this.make.value('dock');
    this.lines.push(`dock = ${JSON.stringify(data)}`);
    this.model = schemas[Number(strict)]({ 'm:dock': data });
    this.plain = new PlainData(copy(data), strict);
    this.model.subscribe(() => (this.wasTold = true));
  }

  /** Every object of the data, with the way to read it from the top. */
  nodes(node = { text: 'dock', kind: 'dock', plain: this.plain.root, read: () => this.model['m:dock'] }) {
    const children = Object.entries(node.plain).filter(([, plain]) => typeof plain === 'object');
    return [
      node,
      ...children.flatMap(([name, plain]) =>
        this.nodes({
          text: `${node.text}.${name}`,
          kind: kindBelow(node.kind, name),
          plain,
          read: () => node.read()[name],
        }),
      ),
    ];
  }

  /**
   * A value of some kind: a literal, a node of the data, or an object that was held. It makes no cycle.
   * @param chosen The object that the target is written through, which from then on stands for the target.
   */
  operand(kind, nodes, target, chosen) {
    const { make } = this;
    const source = [[], nodes, this.held][make.below(3)].filter(
      (each) => each.kind === kind && each.plain !== chosen.plain && !isInside(each, target),
    );
    if (source.length > 0) return make.pick(source);
    const value = make.value(kind, 1);
    return { text: JSON.stringify(value), kind, literal: value };
  }

  async step() {
    const { make, plain, model } = this;
    const nodes = this.nodes();
    if (make.below(3) > 0) this.hold(make.pick(nodes));
    const chosen = make.pick(make.below(3) === 0 && this.held.length > 0 ? this.held : nodes);
    const target = { ...chosen, plain: plain.shownBy(chosen.plain) };
    const step = randomStep({
      make,
      target,
      length: target.plain.length,
      operand: (kind) => this.operand(kind, nodes, target, chosen),
      other: (kind) =>
        make.pick(
          nodes
            .filter((each) => each.kind === kind && !isInside(each, target) && !isInside(target, each))
            .concat(target),
        ),
    });
    this.lines.push(step.text);
    if (step.isCompound || make.below(8) === 0) await model.commit();

    const before = { data: copy(plain.root), target: copy(target.plain), snapshot: model.snapshot() };
    const isRemoved = !plain.has(target.plain);
    this.wasTold = false;
    const live = attempt(() => step.run((each) => ('literal' in each ? copy(each.literal) : each.read())));
    if (live.error && !(live.error instanceof YangError)) throw live.error;
    if (isRemoved) {
      // A write through a removed object must not reach the data.
      assert.equal(model.snapshot(), before.snapshot);
      this.tally[live.error ? 'refused' : 'agreed']++;
      return step.isCompound && !live.error ? this.restart(before.data) : this.compare();
    }
    const undo = saved(plain.root, this.held);
    const result = step.run((each) => ('literal' in each ? copy(each.literal) : each.plain));
    const isAllowed = isValid(normal(plain.root, 'dock'));
    if (live.error || !isAllowed) return this.refused(step, live, isAllowed, before, undo);

    this.tally.agreed++;
    const kind = Array.isArray(result) ? target.kind : typeof result === 'object' ? kindBelow(target.kind) : undefined;
    const given = normal(result, kind);
    plain.settle();
    // Generic code gives the removed entries themselves, and each shows a new entry that has its key.
    const shown =
      step.isCompound && kind === 'crates'
        ? normal(
            result.map((entry) => plain.shownBy(entry)),
            kind,
          )
        : given;
    assert.deepEqual(normal(copy(live.result), kind), shown);
    this.release(chosen, step);
    if (model.snapshot() !== before.snapshot) assert.ok(this.wasTold, 'the subscriber was not told');
    return this.compare();
  }

  async refused(step, live, isAllowed, before, undo) {
    const { model } = this;
    this.tally.refused++;
    assert.ok(!isAllowed || (step.isCompound && clashesOnTheWay(live.error, step, before.target)), live.error);
    if (!live.error) {
      // Assigning a whole leaf-list drops repeats in the default dialect. An item that is at two indexes fails the commit.
      const mayDrop = !this.plain.strict && /\.tag = /.test(step.text);
      if (!mayDrop) assert.deepEqual(normal(model.toJSON()['m:dock'], 'dock'), normal(this.plain.root, 'dock'));
      if (!mayDrop) await assert.rejects(model.commit(), { tag: 'data-exists' });
      return this.restart(mayDrop ? copy(model['m:dock']) : before.data);
    }
    if (step.isCompound) {
      await model.revert();
      return this.restart(before.data);
    }
    assert.equal(model.snapshot(), before.snapshot);
    assert.ok(!this.wasTold, 'the subscriber heard of a refused write');
    undo();
    return this.compare();
  }

  hold({ text, kind, plain, read }) {
    const [live, name] = [read(), `h${this.lines.length}`];
    this.lines.push(`${name} = ${text}`);
    if (kind !== 'dock') this.held.push({ text: name, kind, plain, read: () => live });
  }

  /** Lets go of the held objects of which the guide promises nothing more. */
  release(chosen, step) {
    const { plain } = this;
    const movesKeyless = (each) =>
      plain.isInKeyless(each.plain) &&
      (!plain.has(each.plain) || step.isCompound || /^swap|fill|copyWithin|\.(un)?shift|splice|push/.test(step.text));
    const wroteThrough = !plain.has(chosen.plain);
    this.held = this.held.filter(
      (each) =>
        !plain.isAmbiguous(each.plain) &&
        !plain.isRefilled(each.plain) &&
        !movesKeyless(each) &&
        !(wroteThrough && !plain.has(each.plain)),
    );
  }

  restart(data) {
    this.plain = new PlainData(data, this.plain.strict);
    this.held = [];
    this.compare();
  }

  compare() {
    const { model, plain } = this;
    const expected = normal(plain.root, 'dock');
    assert.deepEqual(normal(model['m:dock'], 'dock'), expected);
    assert.deepEqual(model.snapshot(), model.toJSON());
    assert.deepEqual(normal(model.toJSON()['m:dock'], 'dock'), expected);
    for (const { text, kind, plain: object, read } of this.held)
      assert.deepEqual([text, normal(read(), kind)], [text, normal(plain.shownBy(object), kind)]);
  }
}

function attempt(action) {
  try {
    return { result: action() };
  } catch (error) {
    return { error };
  }
}

function isInside(outer, inner) {
  const search = (value) => typeof value === 'object' && (value === inner.plain || Object.values(value).some(search));
  return search(outer.plain);
}

/** Generic code may add an item before it has removed the one with the same key. */
function clashesOnTheWay(error, { adds = [] }, before) {
  const nameOf = (item) => item.id ?? item;
  const names = [...(Array.isArray(before) ? before : []), ...adds.map((each) => each.literal ?? each.plain)].map(
    nameOf,
  );
  return error.tag === 'data-exists' && adds.length > 0 && new Set(names).size < names.length;
}

/** Gives the function that returns plain objects to what they hold now. */
function saved(root, held) {
  const contents = new Map();
  const visit = (object) => {
    if (typeof object !== 'object' || contents.has(object)) return;
    contents.set(object, Object.entries(object));
    Object.values(object).forEach(visit);
  };
  [root, ...held.map(({ plain }) => plain)].forEach(visit);
  return () => {
    for (const [object, entries] of contents) {
      if (Array.isArray(object)) object.length = 0;
      else for (const name of Object.keys(object)) delete object[name];
      Object.assign(object, Object.fromEntries(entries));
    }
  };
}

/** Runs the programs with seeds from `first` on, and gives how many steps agreed and how many were refused. */
async function runPrograms(count, first = 1) {
  const tally = { agreed: 0, refused: 0 };
  for (let seed = first; seed < first + count; seed++) {
    const program = new Program(seed, tally);
    try {
      for (let left = STEPS; left > 0; left--) await program.step();
    } catch (cause) {
      throw new Error(`The program with seed ${seed} failed at its last line:\n${program.lines.join('\n')}`, { cause });
    }
  }
  return tally;
}

module.exports = { runPrograms };

if (require.main === module) runPrograms(...process.argv.slice(2).map(Number)).then(console.log);
