const source = require('../support/source');

const { scan } = source('syntax/scanner');
const { ModuleLibrary } = source('registry/loader');
const { revisionOf } = source('schema/link/module');
const { compileSchema } = source('schema/compile/compile');

/** A module whose name is also its prefix. */
function moduleText(name, body, version = '1.1') {
  return `module ${name} { yang-version ${version}; namespace "urn:${name}"; prefix ${name};\n${body}\n}`;
}

function submoduleText(name, body, version = '1.1') {
  return `submodule ${name} { yang-version ${version}; belongs-to m { prefix m; }\n${body}\n}`;
}

/** A library that finds the given texts, taking the first that fits. */
function libraryOf(texts, options) {
  const tops = texts.map((text) => scan(text));
  const find = ({ name, revision }) => {
    const named = tops.filter((top) => top.argument === name);
    const statement = named.find((top) => !revision || revisionOf(top) === revision);
    return statement ? { statement } : { searched: ['the shelf'], revisions: named.map(revisionOf) };
  };
  return new ModuleLibrary({ strict: true, find, ...options });
}

/** Compiles the first text, with the others there to be imported. */
function compile([first, ...others], { strict = true, isOn = () => true } = {}) {
  return compileSchema([libraryOf(others, { strict }).link(scan(first, { file: 'first.yang' }))], { strict, isOn });
}

/** The node at a path of bare names, with choices and cases as steps. */
function nodeAt(schema, path) {
  return path.split('/').reduce((node, name) => node.children.find((child) => child.name === name), schema);
}

module.exports = { compile, libraryOf, moduleText, nodeAt, scan, submoduleText };
