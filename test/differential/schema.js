const fs = require('node:fs');
const path = require('node:path');
const { Registry } = require('yang-ts');
const source = require('../support/source');

const { scan } = source('syntax/scanner');
const { DEFAULT_LIMITS: limits } = source('base/limits');
const { Loader } = source('registry/loader');
const { compileSchema } = source('schema/compile/compile');

/** The modules that yanglint reported, as a registry to judge with and a compiled schema to generate from. */
function loadModules(corpus, modules) {
  const files = fs.readdirSync(corpus, { recursive: true }).filter((file) => file.endsWith('.yang'));
  const fileOf = (name, revision = modules.find((module) => module.name === name)?.revision) => {
    const named = files.filter((file) => path.basename(file, '.yang').split('@')[0] === name).sort();
    return path.join(corpus, named.find((file) => file.includes(`@${revision}`)) ?? named.at(-1));
  };
  const textOf = (name, revision) => fs.readFileSync(fileOf(name, revision), 'utf8');
  const implemented = modules.filter((module) => module.implemented);
  const features = Object.fromEntries(modules.map(({ name, features }) => [name, features]));

  const sources = Object.fromEntries(modules.map(({ name, revision }) => [name, textOf(name, revision)]));
  const registry = new Registry({ strict: true, sources, search: corpus, features });
  for (const { name } of implemented) registry.import(name);

  const statements = new Map();
  const statementOf = (name, revision) => {
    const file = fileOf(name, revision);
    if (!statements.has(file)) statements.set(file, scan(textOf(name, revision), { file }));
    return statements.get(file);
  };
  const loader = new Loader({
    strict: true,
    limits,
    customs: {},
    linked: () => [],
    find: ({ name, revision }) => ({ statement: statementOf(name, revision) }),
  });
  const isOn = (feature) => features[feature.split(':')[0]]?.includes(feature.split(':')[1]) ?? false;
  const linked = implemented.map(({ name }) => loader.link(statementOf(name)));
  return { registry, schema: compileSchema(linked, { strict: true, limits, isOn }) };
}

const isChoiceOrCase = ({ kind }) => kind === 'choice' || kind === 'case';
const isMessage = ({ kind }) => ['rpc', 'action', 'input', 'output', 'notification'].includes(kind);

/** The children as data sees them, through choices and cases. */
const dataChildren = (node) => node.children.flatMap((child) => (isChoiceOrCase(child) ? dataChildren(child) : child));

/** The node and those above it, from the top down. */
const lineage = (node) => (node ? [...lineage(node.parent), node] : []);

const descendants = (node) =>
  node.children.filter(({ enabled }) => enabled).flatMap((child) => [child, ...descendants(child)]);

module.exports = { dataChildren, descendants, isChoiceOrCase, isMessage, lineage, loadModules };
