const assert = require('node:assert/strict');
const { test } = require('node:test');
const { extended, messagesOf } = require('./support');

const m = `feature f; typedef small { type uint8 { range 1..5; } } leaf a { type string; }
  md:annotation rank { type small; units places; } md:annotation note { if-feature f; type string; }`;
const check = (metadata, options) => messagesOf(extended({ m }, options).check({ 'm:a': 'x', '@m:a': metadata }));

test('an annotation takes the values of its type', () => {
  assert.equal(check({ 'm:rank': 5, 'm:note': 'n' }), '');
  assert.match(check({ 'm:rank': 6 }), /1\.\.5/);
});

test('an annotation whose feature is off is unknown', () => {
  assert.match(check({ 'm:note': 'n' }, { features: { m: [] } }), /No module defines/);
});

for (const [body, message] of [
  ['md:annotation a;', /needs the substatement "type"/],
  ['md:annotation a { type strng; }', /no typedef "strng".*"string"/],
  ['md:annotation a { type string; default x; }', /"default" in "md:annotation"/],
  ['md:annotation a { type string; if-feature no; }', /no feature "no"/],
  ['md:annotation a { type string; } md:annotation a { type int8; }', /already defined/],
  ['container c { md:annotation a { type string; } }', /in "container" is not allowed/],
  ['typedef t { type string; status obsolete; } md:annotation a { type t; }', /obsolete/],
]) {
  test(`refuses ${body}`, () => assert.throws(() => extended({ m: body }), message));
}
