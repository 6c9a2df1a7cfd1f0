const source = require('../support/source');

const { scan } = source('syntax/scanner');
const { DEFAULT_LIMITS } = source('base/limits');
const { Unit } = source('registry/unit');
const { Workspace } = source('registry/workspace');
const { revisionOf } = source('schema/link/module');
const { compileSchema } = source('schema/compile/compile');

/** A module whose name is also its prefix. */
function moduleText(name, body, version = '1.1') {
  return `module ${name} { yang-version ${version}; namespace "urn:${name}"; prefix ${name};\n${body}\n}`;
}

function submoduleText(name, body, version = '1.1') {
  return `submodule ${name} { yang-version ${version}; belongs-to m { prefix m; }\n${body}\n}`;
}

/** A workspace that finds the given texts, taking the first that fits. It links, and leaves compiling to the test. */
class Shelf extends Workspace {
  constructor(texts, strict) {
    super({ strict, features: 'none', limits: DEFAULT_LIMITS }, (_, statement) => new Unit(statement));
    this.tops = texts.map((text) => scan(text));
  }

  search({ name, revision }) {
    const named = this.tops.filter((top) => top.argument === name);
    const statement = named.find((top) => !revision || revisionOf(top) === revision);
    return statement ? { statement } : { searched: ['the shelf'], revisions: named.map(revisionOf) };
  }

  linked(statement) {
    return this.attempt(() => this.moduleOf(this.unitOf(statement)));
  }

  /** The module that an import of this name and revision gets. */
  imported(name, revision) {
    const body = `import ${name} { prefix x; ${revision ? `revision-date ${revision};` : ''} }`;
    return this.linked(scan(moduleText('importer', body))).imports[0];
  }
}

const shelfOf = (texts, { strict = true } = {}) => new Shelf(texts, strict);

/** Compiles the first text, with the others there to be imported. */
function compile([first, ...others], { strict = true, isOn = () => true } = {}) {
  return compileSchema([shelfOf(others, { strict }).linked(scan(first, { file: 'first.yang' }))], {
    strict,
    limits: DEFAULT_LIMITS,
    isOn,
  });
}

/** The node at a path of bare names, with choices and cases as steps. */
function nodeAt(schema, path) {
  return path.split('/').reduce((node, name) => node.children.find((child) => child.name === name), schema);
}

module.exports = { compile, shelfOf, moduleText, nodeAt, scan, submoduleText };
