const fs = require('node:fs');
const path = require('node:path');
const Yang = require('yang-ts');

const ROOT = path.join(__dirname, '..', '..');

function textsIn(folder, extension) {
  return fs
    .readdirSync(path.join(ROOT, folder), { recursive: true })
    .filter((file) => file.endsWith(extension) && !/node_modules|dist/.test(file))
    .sort()
    .map((file) => fs.readFileSync(path.join(ROOT, folder, file), 'utf8'));
}

/** The string literals in the tests of some folders. */
function literalsIn(...folders) {
  const literals = folders
    .flatMap((folder) => textsIn(`test/${folder}`, '.js'))
    .flatMap((text) => text.match(/'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*"|`[^`]*`/g) ?? [])
    .map((literal) => literal.slice(1, -1).replace(/\\(['"\\])/g, '$1'));
  return [...new Set(literals)].filter((text) => text && !text.includes('${'));
}

const moduleFiles = () => ['schemas', 'examples', 'test/fuzz'].flatMap((folder) => textsIn(folder, '.yang'));

const asModule = (body) => `module m { yang-version 1.1; namespace "urn:m"; prefix m; ${body} }`;

/** Our modules, and the statements that our tests hold, valid or not. */
function yangSeeds() {
  const bodies = literalsIn('schema', 'product/rfc', 'tree', 'expression', 'registry').filter((text) =>
    /^\s*[a-z-]+ .*[;}]\s*$/s.test(text),
  );
  const shop = textsIn('test/fuzz', '.yang');
  return [
    ...moduleFiles(),
    ...bodies.map((body) => (/^\s*(sub)?module /.test(body) ? body : asModule(body))),
    ...bodies.filter((_, index) => index % 5 === 0),
    ...Array(60).fill(shop).flat(),
  ];
}

function yinSeeds() {
  return yangSeeds().flatMap((text) => {
    try {
      return /^\s*(\/\/.*\s*)*module /.test(text) ? [new Yang.Registry().parse(text).toYIN()] : [];
    } catch (error) {
      if (error instanceof Yang.YangError) return [];
      throw error;
    }
  });
}

module.exports = { asModule, literalsIn, moduleFiles, yangSeeds, yinSeeds };
