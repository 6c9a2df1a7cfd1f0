const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { compile } = require('../generate/compiler');
const source = require('../support/source');

const { ERROR_CODES } = source('base/error-codes');
const root = path.join(__dirname, '../..');
const read = (...parts) => fs.readFileSync(path.join(root, ...parts), 'utf8');

/** The codes that a template makes from a keyword. */
const TEMPLATES = {
  invalid: ['bit', 'enum'],
  unknown: ['complex-type', 'extension', 'feature', 'grouping', 'identity', 'typedef'],
};

test('docs/errors.md lists the codes of the table, with their meanings', () => {
  const rows = [...read('docs/errors.md').matchAll(/^\| `(.+?)` +\| (.+?) +\|$/gm)];
  assert.deepEqual(
    rows.map(([, code, meaning]) => [code, meaning]),
    Object.entries(ERROR_CODES),
  );
});

test('every code of the table is given to some error', () => {
  const text = fs
    .readdirSync(path.join(root, 'src'), { recursive: true })
    .filter((file) => file.endsWith('.ts') && !file.endsWith('error-codes.ts'))
    .map((file) => read('src', file))
    // Only a file that deals with faults can make one, and a tag or a comparison makes none.
    .filter((file) => /\b(?:code|report|refusal|malformed|fail|errorAt|xpathError)\b/.test(file))
    .join('\n')
    .replace(/(?:\btag:|[=!]==) '[^']*'/g, '');
  const made = Object.entries(TEMPLATES)
    .filter(([start]) => text.includes(`\`${start}-\${`))
    .flatMap(([start, keywords]) => keywords.map((keyword) => `${start}-${keyword}`));
  const unused = Object.keys(ERROR_CODES).filter((code) => !text.includes(`'${code}'`) && !made.includes(code));
  assert.deepEqual(unused, []);
});

test("a user's program may have codes of its own", () => {
  const program = `
    import { YangError } from 'yang-ts';
    declare const anyText: string;
    const error = new YangError({ code: 'my-own', message: 'No.' });
    export const other = new YangError({ code: anyText, message: 'No.' });
    export const isMine: boolean = error.code === 'my-own';
    export const known: Extract<YangError['code'], 'must'> = 'must';
    // @ts-expect-error
    new YangError({ code: 7, message: 'No.' });`;
  assert.equal(compile({ 'program.ts': program }), '');
});

test('in our own source, a misspelt code does not compile', () => {
  const program = `
    import type { ErrorCode } from './error-codes';
    export const right: ErrorCode = 'too-big';
    export const wrong: ErrorCode = 'to-big';`;
  const faults = compile({ 'program.ts': program, 'error-codes.ts': read('src/base/error-codes.ts') });
  assert.match(faults, /^program\.ts\(4,\d+\): error TS\d+: Type '"to-big"' is not assignable[^\n]*\n$/);
});
