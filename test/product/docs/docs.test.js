// Runs the examples in README.md and in every page under docs/.
//
// Each page runs in a process and a scratch folder of its own, where `require('yang-ts')` resolves.
//
//   ```js             Runs, in the order of the page. It may `await`, sees the names that earlier blocks declared, and
//                     may declare them again. A block with an `import` statement runs alone, as an ES module.
//   ```yang a.yang    Any block with a file name after its language is written to that file, when its turn comes.
//
// A comment states the outcome of the one-line expression before it, on the same line or on the line above:
//
//   o.foo.a;          // => 7                The value, as JavaScript. Data is compared by its members.
//   o.foo.a = 300;    // throws /0\.\.255/   It throws, or awaits a rejection, with a message that matches.
//   o.foo.a = 300;    // throws              Without a pattern, the error must be a YangError.
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { test } = require('node:test');

const root = path.join(__dirname, '../../..');
const FENCE = /^( *)```(\w*)[ \t]*(.*)\n([\s\S]*?)^\1```$/gm;
const OUTCOME = /^(.*?)\s*\/\/ (=>|throws\b)(.*)$/;
const PRELUDE = `const $doc = require(${JSON.stringify(path.join(__dirname, 'outcomes.js'))});`;
const MODULE_PRELUDE = `import { createRequire as $create } from 'node:module'; const require = $create(import.meta.url);`;

function blocksOf(text) {
  return [...text.matchAll(FENCE)].map(({ 2: language, 3: file, 4: code, index }) => ({
    isScript: !file && /^(js|javascript|mjs|cjs)$/.test(language),
    file,
    code,
    line: text.slice(0, index).split('\n').length + 1,
  }));
}

/** The code of a block, with each stated outcome turned into an assertion. */
function withAssertions({ code, line }, page) {
  const lines = code.split('\n');
  lines.forEach((text, index) => {
    const [, before, kind, rest] = OUTCOME.exec(text) ?? [];
    if (!kind) return;
    const target = before ? index : index - 1;
    const expression = (before || lines[target]).trim().replace(/;$/, '');
    const place = JSON.stringify(`${page}:${line + target}`);
    const pattern = /^ (\/.*\/[a-z]*)/.exec(rest)?.[1];
    lines[target] =
      kind === '=>'
        ? `;$doc.equal(${place}, (${expression}), (${rest}));`
        : `;try { ${expression}; throw $doc.NOTHING; } catch (error) { $doc.threw(${place}, error, ${pattern}); }`;
  });
  return lines.join('\n');
}

function scriptOf(text, page) {
  const write = (file, code) => `$doc.write(${JSON.stringify(file)}, ${JSON.stringify(code)});`;
  const steps = blocksOf(text).map((block) => {
    if (block.file) return write(block.file, block.code);
    if (!block.isScript) return '';
    const code = withAssertions(block, page);
    if (!/^import\s/m.test(code)) return code;
    const file = `./block-${block.line}.mjs`;
    return `${write(file, `${MODULE_PRELUDE}${PRELUDE}\n${code}`)} await import('${file}');`;
  });
  // The exit code is cleared only at the end, so a page that waits for ever fails.
  const nested = steps.reduceRight((later, step) => `{\n${step}\n;${later}}`, '{ process.exitCode = 0; }');
  return `'use strict'; ${PRELUDE} process.exitCode = 1; (async () => ${nested})();`;
}

function run(t, text, page) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'yang-ts-docs-'));
  t.after(() => fs.rmSync(folder, { recursive: true }));
  fs.mkdirSync(path.join(folder, 'node_modules'));
  fs.symlinkSync(root, path.join(folder, 'node_modules/yang-ts'), 'junction');
  for (const name of ['react', 'react-dom', 'vue'])
    fs.symlinkSync(path.join(root, 'node_modules', name), path.join(folder, 'node_modules', name), 'junction');
  fs.writeFileSync(path.join(folder, 'page.cjs'), scriptOf(text, page));
  return spawnSync(process.execPath, ['page.cjs'], { cwd: folder, encoding: 'utf8', timeout: 60_000 });
}

const docs = fs.readdirSync(path.join(root, 'docs'), { recursive: true }).filter((name) => name.endsWith('.md'));

for (const page of ['README.md', ...docs.map((name) => `docs/${name}`)]) {
  const text = fs.readFileSync(path.join(root, page), 'utf8');

  test(`the examples in ${page} do what they say`, (t) => {
    const { status, stderr } = run(t, text, page);
    assert.equal(status, 0, stderr);
  });

  test(`the links in ${page} lead to files`, () => {
    const prose = text.replace(FENCE, '').replace(/`[^`\n]*`/g, '');
    const targets = [...prose.matchAll(/\]\((?!\w+:)([^)#]+)/g)].map(([, target]) => target);
    const missing = targets.filter((target) => !fs.existsSync(path.join(root, path.dirname(page), target)));
    assert.deepEqual(missing, []);
  });
}

for (const [fault, code, report] of [
  ['a wrong value', '[1, 2]; // => [1, 3]', /page\.md:2/],
  ['a wrong value on the next line', '1;\n// => 2', /page\.md:2/],
  ['a missing error', '1; // throws', /page\.md:2.*nothing/],
  ['another message', "JSON.parse('{'); // throws /banana/", /page\.md:2/],
  ['a crash in place of a refusal', 'null.a; // throws', /page\.md:2/],
  ['a wrong value in an ES module', "import os from 'node:os';\ntypeof os; // => 'string'", /page\.md:3/],
  ['a wait without end', 'await new Promise(() => {});', /^$/],
]) {
  test(`a page fails on ${fault}`, (t) => {
    const { status, stderr } = run(t, `\`\`\`js\n${code}\n\`\`\`\n`, 'page.md');
    assert.equal(status, 1);
    assert.match(stderr, report);
  });
}
