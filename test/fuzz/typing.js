const assert = require('node:assert/strict');
const path = require('node:path');
const source = require('../support/source');
const { yangSeeds } = require('./seeds');

const { Document } = source('lsp/document');
const { Project } = source('lsp/project');
const { ModuleLanguage } = source('lsp/modules/index');
const { ModuleText } = source('lsp/modules/text/module-text');

const { YangError } = source('base/error');

const FOLDER = path.join(__dirname, 'no-such-folder');
const FILE = path.join(FOLDER, 'm.yang');

/** The editor's parser keeps the blanks around line breaks. */
const shapeOf = ({ keyword, argument, children }) => [keyword, argument?.replace(/\s+/g, ''), children.map(shapeOf)];

/** Throws unless the editor's parser finds in a valid text just what the library's scanner does. */
function compareParsers(document) {
  const { scanned, parsed, isYin } = new ModuleText(document);
  if (scanned instanceof Error || isYin || document.text.trimStart().startsWith('<')) return;
  assert.deepEqual(parsed.faults, []);
  assert.deepEqual(shapeOf(parsed.top), shapeOf(scanned));
}

/** The sources have a class of errors of their own, which the fuzzer would take for a finding. */
function mayBeRefused(action) {
  try {
    action();
  } catch (error) {
    if (!(error instanceof YangError)) throw error;
  }
}

/** The parser that reads past syntax errors, and every request on what it makes out. */
function typing() {
  const open = new Map();
  const language = new ModuleLanguage(new Project(FOLDER, {}, open));
  return {
    seeds: yangSeeds(),
    calls(text) {
      const document = new Document(FILE, text);
      open.set(FILE, document);
      const offsets = [1, 2, 3, 4, 5].map((fifth) => Math.floor((text.length * fifth) / 5));
      return [
        () => compareParsers(document),
        () => language.diagnostics(document),
        () => language.symbols(document),
        ...['hover', 'completion', 'references'].flatMap((ask) =>
          offsets.map((at) => () => language[ask](document, at)),
        ),
        ...offsets.map((at) => () => mayBeRefused(() => language.rename(document, at, 'a'))),
      ];
    },
  };
}

module.exports = { compareParsers, typing };
