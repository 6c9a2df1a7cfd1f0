const assert = require('node:assert/strict');
const { test } = require('node:test');
const source = require('../support/source');
const seeded = require('../support/random');

const { checkPattern, patternMatcher, patternRegExp } = source('types/pattern/index');
const { DEFAULT_LIMITS: limits } = source('base/limits');
const { YangError } = source('base/error');
const { raw } = String;

function assertMatches(pattern, posix, taken, refused) {
  for (const value of [...taken, ...refused]) {
    assert.equal(patternMatcher(pattern, posix, limits)(value), taken.includes(value), value);
    assert.equal(patternRegExp(pattern, posix).test(value), taken.includes(value), value);
  }
}

for (const [pattern, taken, refused] of [
  ['', [''], ['a']],
  ['a|bc|', ['a', 'bc', ''], ['abc', 'a\n']],
  ['^a$', ['^a$'], ['a']],
  ['.', ['😀', '\u2028'], ['\n', '\r', 'ab']],
  ['[a-z-[aeiou]]', ['b'], ['e', '-']],
  ['[a-z-[b-y-[m]]]+', ['azm'], ['b']],
  ['[^a-c-[x]]', ['d'], ['a', 'x']],
  ['[+--[+]]', ['-'], ['+', ',']],
  ['[-a][a-]', ['--', 'aa'], ['bb']],
  [raw`[\w-[\d]]`, ['é'], ['7']],
  [raw`\w`, ['$', '+', 'ж'], ['_', '-', ' ']],
  [raw`\s`, [' ', '\r'], ['\u00a0', '\f']],
  [raw`[^\S]`, ['\t'], ['a']],
  [raw`\d`, ['٤'], ['½']],
  [raw`\i\c*`, ['_a-1.', ':é·'], ['1a', '-', 'a b']],
  [raw`\I\C`, ['1 '], ['a ', '11']],
  [raw`\p{IsBasicLatin}\P{IsBasicLatin}`, ['\x7f\x80'], ['aa', 'éé']],
  [raw`[\p{IsGreek}\p{IsGothic}]+`, ['\u0370\u03ff\u{10330}'], ['\u0400', '\u036f']],
  [raw`\p{IsCJKUnifiedIdeographs}\p{IsLatin-1Supplement}`, ['語é'], ['あé']],
  ['(a*)*b{2,}(c?){2}', ['bb', 'aabbbcc'], ['ab', 'bbccc']],
  ['.{1,65535}', ['a'.repeat(5000)], ['']],
]) {
  test(`XSD ${pattern}`, () => {
    assert.equal(checkPattern(pattern, false, limits).warning, undefined);
    assertMatches(pattern, false, taken, refused);
  });
}

for (const [pattern, taken, refused] of [
  ['^a+$', ['aa'], ['^a$', 'ab']],
  ['^a$|^(b|$)', ['a', 'b', ''], ['ab']],
  ['a^b|a$b', [], ['ab', 'a^b']],
  [raw`[[:digit:]x]\w\$\/`, ['1_$/'], ['a_$/']],
  ['[]a]', [']'], ['b']],
]) {
  test(`POSIX ${pattern}`, () => {
    assert.equal(checkPattern(pattern, true, limits).warning, undefined);
    assertMatches(pattern, true, taken, refused);
  });
}

for (const [pattern, value] of [
  [raw`\/\:\$`, '/:$'],
  ['a+?', 'aa'],
  ['(?:a)', 'a'],
  ['{a}', '{a}'],
  [raw`[\d-x]`, '-'],
  [raw`\x41`, 'A'],
]) {
  test(`${pattern} gets a warning`, () => {
    assert.match(checkPattern(pattern, false, limits).warning, /near character \d/);
    assertMatches(pattern, false, [value], ['']);
  });
}

// biome-ignore format: a table
for (const pattern of [
  '(', ')', '[a', '[]', '[^]', '*', 'a**', 'a{2}{3}', 'a{3,2}', '[b-a]', '\\', '(?=a)', '[a-[b]c]', raw`[a-\d]`, raw`\b`,
  raw`(a)\1`, raw`\p{Greek}`, raw`\p{Is}`, raw`\pL`, '((a{999}){999}){999}', '('.repeat(100_000),
]) {
  test(`${pattern.slice(0, 30)} is refused`, () => assert.throws(() => patternMatcher(pattern, false, limits), YangError));
}

test('patterns that make other engines backtrack are refused at once', () => {
  // An engine that backtracked would never finish.
  for (const pattern of ['(a+)+b', '(a|aa)*b', '(.*a){20}b']) {
    assert.equal(patternMatcher(pattern, false, limits)('a'.repeat(10_000)), false);
  }
});

test('verdicts hold when the automaton outgrows its cache', () => {
  const random = seeded(2).below;
  const matches = patternMatcher('[aé]*a[aé]{20}', false, limits);
  for (let i = 0; i < 100; i++) {
    const value = Array.from({ length: 300 }, () => 'aé'[random(2)]).join('');
    assert.equal(matches(value), value.at(-21) === 'a');
  }
});

test('random classes agree with the native engine', () => {
  const random = seeded(4).below;
  const members = ['a', 'b', 'a-c', 'b-e', 'd-d', 'f-é', 'é-😀', '\\p{Lu}', '\\P{L}'];
  const bracket = () =>
    ['[', '[^'][random(2)] + Array.from({ length: 1 + random(4) }, () => members[random(members.length)]).join('');
  for (let i = 0; i < 500; i++) {
    const [outer, inner] = [bracket(), random(2) ? bracket() : undefined];
    const pattern = inner ? `${outer}-${inner}]]` : `${outer}]`;
    const native = new RegExp(`^${inner ? `(?!${inner}])` : ''}${outer}]$`, 'u');
    const [matches, translated] = [patternMatcher(pattern, false, limits), patternRegExp(pattern, false)];
    for (const value of '`abcdefgZ1èéê😀😁') {
      const expected = native.test(value);
      assert.deepEqual([matches(value), translated.test(value)], [expected, expected], `${pattern} on ${value}`);
    }
  }
});

test('random patterns agree with the native engine', () => {
  const random = seeded(3).below;
  const pick = (items) => items[random(items.length)];
  const some = (most, make) => Array.from({ length: random(most + 1) }, make);
  const atom = (depth) =>
    depth && random(3) === 0 ? `(${choice(depth - 1)})` : pick(['a', 'b', '.', '[^a]', '[b-😀]', '😀']);
  const piece = (depth) => atom(depth) + pick(['', '', '?', '*', '+', '{2}', '{0,2}', '{1,}', '{0}']);
  const choice = (depth) => some(2, () => some(3, () => piece(depth)).join('')).join('|');
  for (let i = 0; i < 1000; i++) {
    const pattern = choice(2);
    const native = new RegExp(`^(?:${pattern})$`, 'u');
    const matches = patternMatcher(pattern, false, limits);
    const translated = patternRegExp(pattern, false);
    for (let j = 0; j < 20; j++) {
      const value = some(5, () => pick(['a', 'a', 'b', 'é', '😀'])).join('');
      assert.equal(matches(value), native.test(value), `${pattern} on ${value}`);
      assert.equal(translated.test(value), native.test(value), `${pattern} on ${value}`);
    }
  }
});
