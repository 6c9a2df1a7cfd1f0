// The guide's examples are JavaScript. Here they are compiled as TypeScript, with the generated types of its modules.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { declarationFor } = require('yang-ts/generate');
const { compile } = require('./compiler');

const guide = fs.readFileSync(path.join(__dirname, '../../docs/guide.md'), 'utf8');
const blocks = [...guide.matchAll(/^```(\w*) *(.*)\n([\s\S]*?)^```$/gm)].map(([, language, file, code]) => ({
  language,
  file,
  code,
}));

const PRELUDE = `/// <reference lib="dom" />
import Yang from 'yang-ts';
declare function require(name: string): any;
`;
/** JavaScript does not annotate the parameters of a function that it hands to untyped code. */
const UNANNOTATED = /error TS70(06|31):/;

/** What a program in TypeScript writes differently. None of it changes how data is used. */
function asTypeScript(code) {
  const statements = code
    .replace(/^const Yang = require\('yang-ts'\);$/m, '')
    .replace(/require\(('.*\.yang')\)/g, '(await import($1)).default')
    .replace(/(\.locate\('[^']*'\))\.(\w+)\./g, '$1!.$2!.')
    .replace(/^(const \w+) = \[\];$/gm, '$1: unknown[] = [];');
  // A line that shows a refusal may be wrong in a way that the compiler sees too.
  return statements.replace(/^.*\/\/ throws.*$/gm, '// @ts-ignore\n$&');
}

const scripts = blocks.filter(({ language, file, code }) => language === 'js' && !file && !/^import /m.test(code));
// As where the examples are run, a block sees the names of the earlier ones, and may declare them again.
const program = (last) => scripts.reduceRight((later, { code }) => `{\n${asTypeScript(code)}${later}}`, last);

function compileGuide(last) {
  const files = { 'guide.mts': PRELUDE + program(last) };
  for (const { file, code } of blocks.filter(({ language, file }) => language === 'yang' && file)) {
    const registry = new Registry();
    files[file.replace(/yang$/, 'd.yang.ts')] = declarationFor(registry, registry.parse(code).tag);
  }
  const lines = files['guide.mts'].split('\n');
  return compile(files)
    .split('\n')
    .filter((fault) => fault !== '' && !UNANNOTATED.test(fault))
    .map((fault) => fault.replace(/^guide\.mts\((\d+),\d+\)/, (_, line) => lines[line - 1]));
}

test("the guide's examples compile with generated types, which are in force to the end", () => {
  assert.deepEqual(compileGuide("// @ts-expect-error\nlab().get('/lab/gatewya');\n"), []);
});
