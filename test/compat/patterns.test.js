const assert = require('node:assert/strict');
const { test } = require('node:test');
const Yang = require('yang-ts');

const leaf = "leaf a { type string { pattern '^[a-z]+$'; } }";
const accepted = (schema) => ['abc', '^abc$'].filter((a) => schema.check({ a }).length === 0);

test('a schema without a namespace may anchor its patterns, as in yang-js', () => {
  assert.deepEqual(accepted(Yang(leaf)), ['abc']);
  assert.equal(Yang(leaf).type.pattern[0].tag.test('abc'), true);
});

test('in a module with a namespace, ^ and $ are ordinary characters', () => {
  assert.deepEqual(accepted(Yang(`module anchors { namespace "urn:anchors"; prefix a; ${leaf} }`)), ['^abc$']);
});

test('the tag of a plain pattern prints as it does in yang-js', () => {
  assert.equal(`${Yang("type string { pattern '[a-z]+[0-9]+'; }").pattern[0].tag}`, '/^(?:[a-z]+[0-9]+)$/');
});

test('an augment at the top of a module needs an absolute path', () => {
  assert.throws(() => Yang('module m { container c; augment "c" { leaf a; } }'), /must start with/);
});

test('regexp-posix makes them anchors in the default dialect, and leaves the strict one to the RFC', () => {
  const sources = {
    'openconfig-extensions': 'module openconfig-extensions { namespace urn:o; prefix o; extension regexp-posix; }',
  };
  const text = `module m { namespace urn:m; prefix m; import openconfig-extensions { prefix o; } o:regexp-posix; ${leaf} }`;
  const verdicts = [false, true].map((strict) => {
    const schema = new Yang.Registry({ strict, sources }).parse(text);
    return ['abc', '^abc$'].filter((value) => schema.check({ 'm:a': value }).length === 0);
  });
  assert.deepEqual(verdicts, [['abc'], ['^abc$']]);
});
