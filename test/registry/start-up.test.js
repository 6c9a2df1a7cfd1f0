const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { test } = require('node:test');
const { Registry } = require('yang-ts');

const text = (head, body) => `module m { namespace "urn:m"; prefix m; ${head} ${body} }`;
const leaf = (name) => `leaf ${name} { type string; }`;
const importFrom = (first, second, name = 'm') => {
  const registry = new Registry({ sources: { 'm@1': first, 'm@2': second } });
  registry.import(name);
  return registry.paths().map(({ path }) => path);
};
const OLD = text('revision 2020-01-01;', leaf('old'));
const NEW = text('revision 2021-01-01;', leaf('new'));

for (const [behaviour, first, second, name, path] of [
  ['takes the newest', OLD, NEW, 'm', '/m:new'],
  ['takes the one asked for', NEW, OLD, 'm@2020-01-01', '/m:old'],
  ['sees a revision after the body', NEW, text('', `${leaf('late')} revision 2022-01-01;`), 'm', '/m:late'],
  [
    'passes over a fault in the body of an older one',
    text('revision 2020-01-01;', `${leaf('a')} "`),
    NEW,
    'm',
    '/m:new',
  ],
]) {
  test(`choosing among revisions ${behaviour}`, () => assert.deepEqual(importFrom(first, second, name), [path]));
}

for (const [what, broken] of [
  ['the body of the newest', text('revision 2022-01-01;', `${leaf('a')} "`)],
  ['the head of any', text('revision 2020-01-01 x;', leaf('a'))],
]) {
  test(`choosing among revisions refuses a fault in ${what}`, () => {
    assert.throws(() => importFrom(NEW, broken), { code: 'syntax' });
  });
}

for (const [behaviour, DEBUG, before, isTraced] of [
  ['is not loaded while tracing is off', '', '', false],
  ['traces when DEBUG is set', 'yang:*', '', true],
  ['traces when a program enables it later', '', "require('debug').enable('yang:*');", true],
]) {
  test(`the debug package ${behaviour}`, () => {
    const script = `const { Registry } = require('yang-ts'); ${before} new Registry().import('ietf-yang-types');
      console.log(JSON.stringify(require.resolve('debug') in require.cache));`;
    const options = { cwd: __dirname, env: { ...process.env, DEBUG }, encoding: 'utf8' };
    const { stdout, stderr } = spawnSync(process.execPath, ['--eval', script], options);
    assert.deepEqual([JSON.parse(stdout), stderr.includes('yang:schema')], [isTraced, isTraced]);
  });
}
