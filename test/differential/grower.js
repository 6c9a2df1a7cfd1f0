const { Instance } = require('./instance');
const { dataChildren, descendants, isChoiceOrCase, isMessage, lineage } = require('./schema');
const { Values } = require('./values');

const LARGEST = 400;

/** Adds nodes to one document, as the schema suggests. It evaluates no `when` and no `must`. */
class Grower {
  /** The schema nodes that must be present. */
  wanted = new Set();
  /** How many more optional nodes may be added. */
  budget = 0;
  size = 0;
  /** The node below which references may make their targets. */
  scope = undefined;

  constructor(schema, random) {
    this.schema = schema;
    this.random = random;
    this.values = new Values(schema, random);
  }

  /** Asks for some nodes, and favours the names and values that the conditions on the way to them mention. */
  aimAt(targets, withState) {
    this.withState = withState;
    this.wanted = new Set(targets.flatMap(lineage));
    const conditions = [...this.wanted].flatMap(({ whens, musts }) => [...whens, ...musts]);
    this.values.hints = new Set(conditions.flatMap(({ xpath }) => xpath.text.match(/[\w.-]+/g)));
    this.budget = 10 + this.random.below(50);
    this.size = 0;
  }

  allows(node) {
    return node.enabled && !isMessage(node) && (node.config || this.withState);
  }

  #isRequired(node, evenIfConditional) {
    if (!this.allows(node) || (node.whens.length > 0 && !evenIfConditional)) return false;
    if (node.kind !== 'container') return node.mandatory || node.minElements > 0;
    return !node.presence && node.children.some((child) => this.#isRequired(child, evenIfConditional));
  }

  #takes(node, parent) {
    const { random } = this;
    if (this.wanted.has(node) || this.#isRequired(node, false)) return true;
    if (!parent.parent) return false;
    if (this.size < LARGEST && this.values.hints.has(node.name) && random.chance(0.8)) return true;
    return this.budget > 0 && random.chance(node.type ? 0.5 : 0.25) && this.budget-- > 0;
  }

  /** The case of a choice that has data under `parent`. */
  caseIn(parent, choice) {
    return choice.children.find((one) => dataChildren(one).some((node) => parent.childrenOf(node).length > 0));
  }

  fill(parent, holder = parent.schema) {
    const { random } = this;
    for (const node of holder.children) {
      if (!this.allows(node) || parent.childrenOf(node).length > 0 || !this.#takes(node, parent)) continue;
      if (node.kind === 'choice') this.#choose(parent, node);
      else {
        const count = node.kind.endsWith('list') && this.budget > 0 ? 1 + random.below(2) : 1;
        for (let i = Math.min(Math.max(count, node.minElements), node.maxElements); i > 0; i--) this.add(parent, node);
      }
    }
  }

  #choose(parent, choice) {
    const cases = choice.children.filter((one) => this.allows(one));
    const chosen = this.caseIn(parent, choice) ?? cases.find((one) => this.wanted.has(one)) ?? this.random.pick(cases);
    if (!chosen) return;
    this.fill(parent, chosen);
    const any = this.random.pick(dataChildren(chosen).filter((node) => this.allows(node)));
    if (any && !this.caseIn(parent, choice)) this.add(parent, any);
  }

  /** Adds one node with its content. A leafref stays without a value until `settle`. */
  add(parent, schema) {
    const node = new Instance(schema, parent);
    this.size++;
    if (node.isLeaf && schema.type.base !== 'leafref') node.value = this.values.good(schema.type);
    for (const key of schema.keys) this.add(node, key);
    this.fill(node);
    return node;
  }

  /** Adds the mandatory node that the last step of a path names, somewhere below `parent`. */
  supply(parent, name) {
    const missing = (holder, node) =>
      node.kind === 'choice'
        ? !this.caseIn(holder, node)
        : holder.childrenOf(node).length < Math.max(node.minElements, 1);
    const visit = (holder, schema) => {
      for (const node of schema.children) {
        const active = node.kind === 'choice' && this.caseIn(holder, node);
        if (active) visit(holder, active);
        else if (!this.#isRequired(node, true) || !missing(holder, node)) continue;
        else if (node.kind === 'choice') this.#choose(holder, node);
        else if (node.kind !== 'container') node.name === name && this.add(holder, node);
        else if ([node, ...descendants(node)].some((one) => one.name === name)) visit(this.add(holder, node), node);
      }
    };
    this.budget = 0;
    visit(parent, parent.schema);
  }

  /** Gives values to the leafrefs, making their targets where there are none, and drops leaves that got no value. */
  settle(root) {
    this.budget = 0;
    this.wanted = new Set();
    const open = () => root.descendants().filter((node) => node.isLeaf && node.value === undefined);
    for (let round = 0; round < 6; round++) for (const leaf of open()) this.#valueOf(leaf, 0);
    for (const leaf of open()) {
      const target = leaf.schema.type.base === 'instance-identifier' && this.random.pick(this.#nameable(leaf));
      if (target) leaf.pointAt(target);
      else leaf.remove();
    }
  }

  /** The configuration that an instance identifier can name, with keys that need no thought about quotes. */
  #nameable(leaf) {
    const hasPlainKeys = (node) => node.children.every(({ isKey, value }) => !isKey || /^[\w .-]+$/.test(value ?? ''));
    const below = ({ children }) =>
      children
        .filter((node) => node.schema.config && node.schema.kind !== 'leaf-list' && hasPlainKeys(node))
        .flatMap((node) => [node, ...below(node)]);
    return below(leaf.root);
  }

  #valueOf(leaf, depth) {
    const { type, references } = leaf.schema;
    if (leaf.value !== undefined || type.base !== 'leafref' || depth > 8) return leaf.value;
    const target = this.random.pick(this.#follow(references[0].path.expr, leaf, depth + 1));
    leaf.value = (target && this.#valueOf(target, depth + 1)) ?? this.values.good(type);
    return leaf.value;
  }

  /** Sets a key, and the leaf that it refers to if that has no other reader yet. */
  #pin(key, value, depth) {
    key.value = value;
    const [reference] = key.schema.references;
    const targets = reference ? this.#follow(reference.path.expr, key, depth + 1) : [];
    if (targets[0]?.parent.parent === key.parent) targets[0].value = value;
  }

  #follow({ from, steps }, leaf, depth) {
    let nodes = [from === 'root' ? leaf.root : leaf];
    for (const { axis, test, predicates } of steps) {
      if (axis === 'parent') {
        nodes = nodes.flatMap(({ parent }) => parent ?? []);
        continue;
      }
      const isNamed = (node) => node.name === test.local && node.module.name === (test.module ?? leaf.module);
      const keys = predicates.map(({ left, right }) => {
        const [other] = this.#follow(right, leaf, depth + 1);
        return [left.steps[0].test.local, other && this.#valueOf(other, depth + 1)];
      });
      const keyOf = (entry, name) => entry.children.find((child) => child.name === name);
      const hasKeys = (entry) =>
        keys.every(([name, value]) => keyOf(entry, name) && this.#valueOf(keyOf(entry, name), depth + 1) === value);
      const [holder] = nodes;
      nodes = nodes.flatMap(({ children }) => children.filter((child) => isNamed(child.schema) && hasKeys(child)));
      const schema = nodes.length === 0 && holder && dataChildren(holder.schema).find(isNamed);
      if (!schema || !this.#mayAdd(holder, schema) || depth > 8) continue;
      nodes = [this.add(holder, schema)];
      for (const [name, value] of keys) if (keyOf(nodes[0], name)) this.#pin(keyOf(nodes[0], name), value, depth);
    }
    return nodes;
  }

  #mayAdd(holder, schema) {
    const isInScope = (node) => node !== undefined && (node === this.scope || isInScope(node.parent));
    for (let above = schema.parent; above && isChoiceOrCase(above); above = above.parent.parent) {
      if ((this.caseIn(holder, above.parent) ?? above) !== above) return false;
    }
    return this.allows(schema) && this.size < 2 * LARGEST && isInScope(holder);
  }
}

module.exports = { Grower };
