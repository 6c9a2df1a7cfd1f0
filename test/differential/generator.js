const { YangError } = require('yang-ts');
const { Grower } = require('./grower');
const { Instance, toJson, toXml } = require('./instance');
const mutations = require('./mutations');
const { descendants, isChoiceOrCase, isMessage, lineage } = require('./schema');

const CONTENTS = { input: 'rpc', output: 'reply', notification: 'notification' };
const ABSENCES = ['mandatory', 'missing-choice', 'too-few-elements'];

/** Our verdict on a text: a store, or the faults. Anything but a `YangError` is thrown on. */
function decode(registry, text, options) {
  try {
    return { store: registry.decode(text, options), errors: [] };
  } catch (error) {
    if (error instanceof YangError) return { errors: error.errors };
    throw error;
  }
}

/** A copy of a message with the way down to it, and of that only the keys. */
function enveloped(message) {
  const copyOf = (node) =>
    node?.copyTo(
      copyOf(node.parent),
      node.children.filter((child) => child.isKey),
    );
  return message.copyTo(copyOf(message.parent));
}

const isHollow = ({ schema, value, children }) =>
  schema.kind === 'container' && !schema.presence && value === undefined && children.every(isHollow);

/** On an empty container in a case, with a `when` on or in it, yanglint 2.1.30 crashes or answers differently each time. */
function upsetsYanglint(node) {
  if (!isHollow(node) || node.schema.parent?.kind !== 'case') return false;
  const cases = lineage(node.schema).slice(lineage(node.parent.schema).length);
  return [...cases, ...descendants(node.schema), node.schema].some(({ whens }) => whens.length > 0);
}

/** Makes documents for a set of modules. Our verdict guides repairs, and never decides whether a document is kept. */
class Generator {
  constructor({ registry, schema }, names, random) {
    Object.assign(this, { registry, schema, random, grower: new Grower(schema, random) });
    const own = descendants(schema).filter((node) => names.includes(node.module.name));
    const data = own.filter((node) => !isChoiceOrCase(node) && !lineage(node).some(isMessage));
    const isConstrained = (node) =>
      node.whens.length + node.musts.length + node.uniques.length + node.minElements > 0 || node.maxElements < Infinity;
    const byModule = (nodes) => names.map((name) => nodes.filter((node) => node.module.name === name));
    const pools = (nodes) => [...byModule(nodes), nodes.filter(isConstrained)].filter((pool) => pool.length > 0);
    this.targets = { config: pools(data.filter((node) => node.config)), all: pools(data) };
    this.messages = own.filter((node) => node.kind in CONTENTS && (node.children.length > 0 || node.kind !== 'output'));
  }

  /** Takes away or adds what our faults name, for some rounds. Gives the store, if the document became valid. */
  #repair(scope, options, rounds, rootOf = () => scope) {
    const { grower, random } = this;
    for (let round = 0; round < rounds; round++) {
      const { text, nodes } = toXml(rootOf());
      const { store, errors } = decode(this.registry, text, { ...options, format: 'xml' });
      if (store) return store;
      const inside = [scope, ...scope.descendants()];
      // The copy that was written ends with the same nodes as `scope`, in the same order.
      const written = [nodes[0]?.root, ...(nodes[0]?.root.descendants() ?? [])].slice(-inside.length);
      const misplaced = errors.filter(({ code }) => code === 'when');
      for (const { code, line, path } of misplaced.length > 0 ? misplaced : errors) {
        const node = inside[written.indexOf(nodes[line - 1])] ?? scope;
        if (ABSENCES.includes(code) && (round % 4 < 3 || node === scope)) {
          const name = /[\w.-]*$/.exec(path)[0];
          for (const holder of [node, node.parent ?? node]) grower.supply(holder, name);
        } else if (node === scope) continue;
        else if (node.isLeaf && code !== 'when' && round < 6 && random.chance(0.6)) {
          node.value = node.schema.type.base === 'leafref' ? undefined : grower.values.good(node.schema.type);
        } else (node.isKey ? node.parent : node).remove();
      }
      grower.settle(scope);
    }
    return undefined;
  }

  #data(targets, content, rounds) {
    const { grower } = this;
    const root = new Instance(this.schema);
    grower.aimAt(targets, content === 'all');
    grower.scope = root;
    grower.fill(root);
    grower.settle(root);
    return { root, store: this.#repair(root, { content }, rounds) };
  }

  #pickTargets(content) {
    const { random } = this;
    const pools = this.targets[content];
    return pools.length === 0 ? [] : Array.from({ length: 1 + random.below(3) }, () => random.pick(random.pick(pools)));
  }

  /** An rpc, a reply or a notification, with the datastore that it refers to. */
  #message(rounds) {
    const { grower, random } = this;
    const schema = random.pick(this.messages);
    const holder = lineage(schema).findLast((node) => !isMessage(node) && !isChoiceOrCase(node));
    const referred = descendants(schema).flatMap(({ references }) => references.map(({ target }) => target));
    const outside = referred.filter((target) => !lineage(target).some(isMessage)).slice(0, 6);
    const { root, store } = this.#data([holder ?? [], outside].flat(), 'all', 20);
    const parent = holder ? root.descendants().find((node) => node.schema === holder) : root;
    if (!store || !parent) return undefined;
    for (const node of root.descendants().filter(upsetsYanglint)) node.remove();
    const datastore = { text: toXml(root).text, store };
    const content = CONTENTS[schema.kind];
    grower.aimAt([random.pick(descendants(schema)) ?? schema], true);
    const message = grower.add(parent, schema);
    grower.scope = message;
    grower.settle(message);
    this.#repair(message, { content, datastore: store }, rounds, () => enveloped(message).root);
    return { scope: message, content, datastore, finish: () => enveloped(message) };
  }

  #mutate(scope, format) {
    const { grower, random } = this;
    const nodes = scope.descendants();
    const untried = Object.keys(mutations).filter((name) => format === 'json' || !mutations[name].json);
    while (untried.length > 0) {
      const [name] = untried.splice(random.below(untried.length), 1);
      const node = random.pick(nodes.filter((one) => mutations[name].fits(one, grower)));
      if (!node) continue;
      mutations[name].apply(node, grower);
      return name;
    }
    mutations['unknown member'].apply(scope, grower);
    return 'unknown member';
  }

  next(mutated) {
    const { random } = this;
    const format = random.chance(0.6) ? 'json' : 'xml';
    // Some go unrepaired, or what we wrongly refuse would be taken out before yanglint saw it.
    const rounds = mutated || random.chance(0.85) ? 20 : 0;
    let made = this.messages.length > 0 && random.chance(0.2) ? this.#message(rounds) : undefined;
    for (let tries = 0; !made || (!made.datastore && made.scope.children.length === 0 && tries < 5); tries++) {
      const content = this.targets.config.length > 0 && random.chance(0.6) ? 'config' : 'all';
      made = { scope: this.#data(this.#pickTargets(content), content, rounds).root, content };
    }
    const { scope, content, datastore } = made;
    const mutation = mutated ? this.#mutate(scope, format) : 'none';
    for (const node of scope.descendants().filter(upsetsYanglint)) node.remove();
    const { root } = made.finish?.() ?? scope;
    const nodes = root.descendants();
    const text = format === 'json' ? toJson(root) : toXml(root).text;
    return { text, format, content, datastore, mutation, nodes };
  }
}

module.exports = { decode, Generator };
