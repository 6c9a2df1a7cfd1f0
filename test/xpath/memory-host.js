const source = require('../support/source');

const { DEFAULT_LIMITS: limits } = source('base/limits');
const { parseXPath } = source('xpath/parser');
const { compileXPath } = source('xpath/evaluator');

const MODULES = new Map([
  ['', 'main'],
  ['m', 'main'],
  ['o', 'other'],
]);
const prefixes = (prefix) => MODULES.get(prefix);

/** Makes nodes from JSON. An array is a list, and a name may start with `other:`. */
function buildTree(data) {
  let count = 0;
  function build(kind, name, value, parent) {
    const [local, module = parent?.module ?? 'main'] = name.split(':').reverse();
    const node = { kind, local, module, parent, index: count++, children: [] };
    if (kind === 'text') node.text = String(value);
    else if (typeof value !== 'object') node.children = [build('text', '', value, node)];
    else {
      node.children = Object.entries(value).flatMap(([member, content]) =>
        [content].flat().map((item) => build('element', member, item, node)),
      );
    }
    return node;
  }
  return build('root', '', data);
}

const stringValue = (node) => node.text ?? node.children.map(stringValue).join('');
const matches = (node, { module = 'main', local }) => node.module === module && [node.local, '*'].includes(local);
const child = (node, local) => node.children.find((candidate) => candidate.local === local);

/** A host whose lists have the `keys` given by name. `calls` counts the uses of each method. */
function createHost({ keys = {}, integers = [], ...overrides } = {}) {
  const keyOf = (node) => keys[node.local].map((key) => stringValue(child(node, key))).join();
  const methods = {
    kind: (node) => node.kind,
    root: (node) => (node.parent ? methods.root(node.parent) : node),
    parent: (node) => node.parent,
    children(node, out) {
      for (const each of node.children) out.push(each);
    },
    childrenNamed(node, test, out) {
      for (const each of node.children) if (matches(each, test)) out.push(each);
    },
    entryByKeys(node, test, names, values, _prefixes, out) {
      const order = keys[test.local]?.map((key) => names.findIndex(({ local }) => local === key));
      if (order?.length !== names.length || order.includes(-1)) return false;
      const wanted = order.map((i) => values[i]).join();
      out.push(...node.children.filter((entry) => matches(entry, test) && keyOf(entry) === wanted));
      return true;
    },
    isIntegerKey: (_node, _test, key) => integers.includes(key.local),
    matches,
    order: (a, b) => a.index - b.index,
    stringValue,
    equalsText: (node, text) => stringValue(node) === text,
    localName: (node) => node.local,
    moduleName: (node) => node.module,
    namespaceUri: (node) => `urn:${node.module}`,
    hasKey: (node, key) => (keys[node.local] ? keyOf(node) === key : undefined),
    ...overrides,
  };
  const host = { calls: {} };
  for (const [name, method] of Object.entries(methods)) {
    host.calls[name] = 0;
    host[name] = (...args) => {
      host.calls[name]++;
      return method(...args);
    };
  }
  return host;
}

const parse = (text, functions = 'query') => parseXPath(text, { prefixes, functions, limits });
const evaluate = (text, host, node, options) => compileXPath(parse(text), options)(host, node);

/** A value in a form to compare: a node-set becomes the string values of its nodes. */
const show = (value) => (Array.isArray(value) ? value.map(stringValue) : value);

module.exports = { buildTree, createHost, evaluate, parse, show, stringValue };
