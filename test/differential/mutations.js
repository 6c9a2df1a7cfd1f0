const { Instance } = require('./instance');
const { dataChildren } = require('./schema');

const absentFrom = (node) =>
  dataChildren(node.schema).filter((child) => child.enabled && node.childrenOf(child).length === 0);
const isData = ({ kind }) => !['rpc', 'action', 'notification'].includes(kind);
const isInner = ({ schema }) => !schema.type && !schema.kind.startsWith('any');
const isLeaf = (node) => node.isLeaf;

/** A mutation that adds one of the absent children that `test` accepts. */
function adding(test) {
  const options = (node, grower) => absentFrom(node).filter((child) => isData(child) && test(child, node, grower));
  return {
    fits: (node, grower) => options(node, grower).length > 0,
    apply(node, grower) {
      const schema = grower.random.pick(options(node, grower));
      grower.withState ||= !schema.config;
      grower.add(node, schema);
      grower.settle(node);
    },
  };
}

const setting = (fits, value, json) => ({
  fits,
  json,
  apply: (node, grower) => Object.assign(node, { value: value(node, grower) ?? node.value }),
});
const dropping = (fits) => ({ fits, apply: (node) => node.remove() });

function otherJsonType({ value }, { random }) {
  if (typeof value !== 'string') return random.pick([String(value), String(value), 0, {}]);
  return /^-?\d{1,9}$/.test(value) ? Number(value) : random.pick([5, true, [null], {}]);
}

function copyWithNewKeys(entry, grower) {
  const copy = entry.copyTo(entry.parent);
  for (const key of copy.children.filter((child) => child.isKey))
    key.value = grower.values.good(key.schema.type) ?? key.value;
}

/** By name: which nodes a mutation `fits`, how to `apply` it, and whether only `json` can say it. Not all do harm. */
module.exports = {
  'doubtful value': setting(isLeaf, ({ schema }, { values }) => values.doubtful(schema.type)),
  'doubtful restricted string': setting(
    ({ schema: { type } }) => type?.base === 'union' || type?.patterns?.length > 0,
    ({ schema }, { values }) => values.doubtful(schema.type),
  ),
  'other value': setting(isLeaf, ({ schema }, { values }) => values.good(schema.type)),
  'other value for a condition': setting(
    ({ schema, name }, { values }) => schema.type && (schema.musts.length > 0 || values.hints.has(name)),
    ({ schema }, { values }) => values.good(schema.type),
  ),
  'dangling leafref': setting(
    ({ schema }) => schema.references.length > 0,
    ({ schema }, { values }) => values.good(schema.type),
  ),
  'identity without its module': setting(
    ({ schema }) => schema.type?.base === 'identityref',
    ({ value }) => value.split(':')[1],
  ),
  'wrong JSON type': setting(isLeaf, otherJsonType, true),
  'scalar for a subtree': setting(isInner, () => 'text'),
  'array gained or lost': {
    json: true,
    fits: (node) => !node.schema.kind.startsWith('any') && node.schema.type?.base !== 'empty',
    apply: (node) => node.parent.childrenOf(node.schema).map((one) => Object.assign(one, { misshapen: true })),
  },
  'dropped node': dropping((node) => !node.isKey),
  'dropped mandatory': dropping(({ schema }) => schema.mandatory || schema.parent?.parent?.mandatory),
  'dropped key': dropping((node) => node.isKey),
  'duplicate entry': { fits: (node) => node.isEntry, apply: (node) => node.copyTo(node.parent) },
  'entry that breaks unique': { fits: ({ schema }) => schema.uniques.length > 0, apply: copyWithNewKeys },
  'too few entries': {
    fits: ({ schema }) => schema.minElements > 0,
    apply: (node) =>
      node.parent
        .childrenOf(node.schema)
        .slice(node.schema.minElements - 1)
        .map((one) => one.remove()),
  },
  'too many entries': {
    fits: ({ schema }) => schema.maxElements < 20,
    apply({ parent, schema }, grower) {
      while (parent.childrenOf(schema).length <= schema.maxElements) grower.add(parent, schema);
      grower.settle(parent);
    },
  },
  'added node': adding((child, _, grower) => grower.allows(child)),
  'added conditional node': adding(
    (child, _, grower) => grower.allows(child) && child.whens.length + child.musts.length > 0,
  ),
  'second case': adding(
    (child, node, grower) =>
      grower.allows(child) &&
      child.parent?.kind === 'case' &&
      (grower.caseIn(node, child.parent.parent) ?? child.parent) !== child.parent,
  ),
  'state in config': adding((child, _, grower) => !child.config && !grower.withState),
  'unknown member': {
    fits: isInner,
    apply(node, { schema }) {
      const module = node.schema.module ?? schema.children[0].module;
      new Instance({ kind: 'leaf', name: 'no-such-node', module }, node).value = 'x';
    },
  },
  'wrong module': {
    fits: () => true,
    apply(node, { random, schema }) {
      node.module = random.pick(['no-such-module', ...schema.implemented].filter((name) => name !== node.module));
    },
  },
  'missing module': {
    json: true,
    fits: (node) => node.module !== node.parent.module,
    apply: (node) => node.parent.childrenOf(node.schema).map((one) => Object.assign(one, { member: node.name })),
  },
};
