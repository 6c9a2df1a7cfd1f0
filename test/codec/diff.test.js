const assert = require('node:assert/strict');
const { test } = require('node:test');
const { registryOf } = require('../support/modules');
const { bodies } = require('./edits');

const registry = registryOf(bodies);
const open = (yard, options) => registry.decode(JSON.stringify({ 'yard:yard': yard }), options);
const tracks = (...names) => names.map((name) => ({ name }));

/** The edit-config between two yards, without its declarations and its top element. */
const editBetween = (a, b, options) =>
  open(a, { force: true })
    .diff(open(b), { format: 'edit-config', ...options })
    .replace(/ xmlns(:\w+)?="[^"]*"|nc:|yang:/g, '')
    .replace(/<\/?yard>/g, '');

for (const [behaviour, a, b, xml] of [
  ['merges a new leaf', {}, { gauge: 700 }, '<gauge operation="merge">700</gauge>'],
  ['deletes only what it saw in a container', { gauge: 700 }, undefined, '<gauge operation="delete">700</gauge>'],
  ['appends without a place', { route: [1] }, { route: [1, 2] }, '<route operation="create">2</route>'],
  [
    'moves as few as it can',
    { track: tracks('a', 'b', 'c') },
    { track: tracks('b', 'c', 'a') },
    `<track operation="merge" insert="after" key="[yardp:name='c']"><name>a</name></track>`,
  ],
  [
    'names only the new case',
    { track: [{ name: 'a', wire: { volts: 1 } }] },
    { track: [{ name: 'a', oil: {} }] },
    '<track><name>a</name><oil operation="create"/></track>',
  ],
  ['leaves state out', { track: [{ name: 'a', load: 1 }] }, { track: tracks('a') }, ''],
  ['sees no change that XML cannot show', { tag: [7] }, { tag: ['7'] }, ''],
]) {
  test(`a diff as an edit-config ${behaviour}`, () => assert.equal(editBetween(a, b), xml));
}

test('a diff as an edit-config refuses a key that XML would take for another', () => {
  assert.throws(() => editBetween({ tag: [7, '007'] }, { tag: [7] }), {
    code: 'unencodable',
    message: /"007" would be read as "7"/,
  });
});

const BEFORE = {
  gauge: 700,
  tag: [1],
  track: [
    { name: 'a/1', length: 1, wagon: [{ cargo: 'crew:mail', number: 1 }] },
    { name: 'b]', length: 1 },
  ],
};
const AFTER = {
  gauge: 800,
  tag: [2],
  track: [
    { name: 'a/1', length: 2 },
    { name: 'b]', length: 2 },
  ],
};
const targets = (ignore, after = AFTER) =>
  open(BEFORE)
    .diff(open(after), { ignore })
    ['ietf-yang-patch:yang-patch'].edit.map(({ target }) => target.slice('/yard:yard/'.length));
const WAGON = 'track=a%2F1/wagon=crew%3Amail,1';

for (const [path, ...ignored] of [
  ['/yard/gauge', 'gauge'],
  ['/yard/track/length', 'track=a%2F1/length', 'track=b%5D/length'],
  ['/yard/track[name=*]/length', 'track=a%2F1/length', 'track=b%5D/length'],
  ['/.../length', 'track=a%2F1/length', 'track=b%5D/length'],
  ['/yard/track[name=a/1]', 'track=a%2F1/length', WAGON],
  ['origin:/yardp:yard/track[name=b\\]]/*', 'track=b%5D/length'],
  ["/yard:yard/track[name='b]']", 'track=b%5D/length'],
  [`/yard:yard/${WAGON}`, WAGON],
  ['yard/track/wagon[cargo=mail]', WAGON],
  ["/yard/tag[.='2']", 'tag=2'],
]) {
  test(`a diff ignores ${path}`, () => {
    const kept = targets(path);
    assert.deepEqual(
      targets()
        .filter((target) => !kept.includes(target))
        .sort(),
      ignored.sort(),
    );
  });
}

test('a diff does not delete a container around what it ignores', () => {
  assert.deepEqual(targets(['/yard/track', '/yard/tag'], {}), ['gauge']);
});

for (const [path, message] of [
  ['/yard/guage', /no "guage" in "yard". Did you mean "gauge"/],
  ['/yard/track[nmae=a]', /no key "nmae". Expected "name"/],
  ['/yard/track/wagon[cargo=gold]', /Found the key "gold"/],
  ['/.../nowhere', /at any level/],
  ['/yard/track[', /Expected the path of a node/],
]) {
  test(`a diff refuses to ignore ${path}`, () => assert.throws(() => targets(path), { code: 'bad-path', message }));
}

/** A SetRequest with its paths as strings and its values as data. */
function setRequest(a, b, options) {
  const spell = ({ elem }) =>
    elem
      .map(
        ({ name, key = {} }) =>
          `/${name}${Object.entries(key)
            .map((pair) => `[${pair.join('=')}]`)
            .join('')}`,
      )
      .join('');
  const show = (item) =>
    item.val ? [spell(item.path), JSON.parse(Buffer.from(item.val.jsonIetfVal, 'base64'))] : spell(item);
  const request = open(a).diff(open(b), { format: 'gnmi', ...options });
  return Object.fromEntries(Object.entries(request).map(([name, items]) => [name, items.map(show)]));
}

test('a diff for gNMI deletes, replaces leaf-lists and updates, with RFC 7951 values', () => {
  const after = { ...AFTER, lit: [null], track: [...AFTER.track, { name: 'é', 'crew:crew': { chief: 'x' } }] };
  assert.deepEqual(setRequest(BEFORE, after), {
    delete: ['/yard/track[name=a/1]/wagon[cargo=crew:mail][number=1]'],
    replace: [['/yard/tag', [2]]],
    update: [
      ['/yard/gauge', 800],
      ['/yard/lit', [null]],
      ['/yard/track[name=a/1]/length', 2],
      ['/yard/track[name=b]]/length', 2],
      ['/yard/track[name=é]', { 'yard:name': 'é', 'crew:crew': { chief: 'x' } }],
    ],
  });
  assert.deepEqual(setRequest(BEFORE, BEFORE), {});
  assert.deepEqual(setRequest({ tag: [1] }, {}), { delete: ['/yard/tag'] });
});

test('a diff for gNMI replaces a list whose order changes, unless part of it is ignored', () => {
  const [a, b] = [{ track: [{ name: 'a', length: 1 }, { name: 'b' }] }, { track: tracks('b', 'a') }];
  assert.deepEqual(setRequest(a, b), { replace: [['/yard/track', [{ 'yard:name': 'b' }, { 'yard:name': 'a' }]]] });
  assert.throws(() => setRequest(a, b, { ignore: '/yard/track/length' }), { code: 'unencodable' });
});
