const assert = require('node:assert/strict');
const { test } = require('node:test');
const { tree } = require('yang-ts/generate');
const { moduleText } = require('../support/modules');
const { mountedRouter } = require('../support/mounted-router');
const { IMPORT_MOUNT, mountingRegistryOf } = require('../support/mounts');

const router = mountedRouter();
const marked = (diagram) => diagram.match(/(?<=--).. [\w:]+[/@][?*!]?(?= |$)/gm);

test('a diagram marks mounted and borrowed top nodes (RFC 8340 4.1)', () => {
  assert.equal(
    tree(router, { path: '/vrf/root', depth: 2 }),
    `module: router
  +--rw vrf* [name]
     +--rw (kind)?
        +--:(root)
           +--mp root
              +--rw routesp:routing/
              |  ...
              +---x routesp:flush/
              |  ...
              +---n routesp:flapped/
              |  ...
              +--ro portsp:ports@
                 ...
`,
  );
});

test('a path leads through nested mounts, and only top nodes have prefixes', () => {
  assert.equal(
    tree(router, { path: '/vrf/root/routes:routing/plugin/ports/port/medium' }).split('--mp root\n')[1],
    `              +--rw routesp:routing/
                 +--mp plugin!
                    +--rw portsp:ports/
                       +--rw port* [name]
                          +--rw medium?   enumeration
`,
  );
});

test('a mount with config false is drawn as state, and an inline one with the nodes of all instances', () => {
  assert.deepEqual(marked(tree(router, { path: '/mirror' })), ['ro clockp:hour/?']);
  assert.deepEqual(marked(tree(router, { path: '/guest' })), ['rw osp:disk/?', 'rw osp:disk/']);
});

const LIB = 'container a { leaf x { type string; } } container b;';
const REFERS = 'import lib { prefix l; } choice c { leaf r { type leafref { path "/l:a/l:x"; } } }';

function hostOf(bodies, parentReference) {
  const host = mountingRegistryOf({
    lib: LIB,
    host: `${IMPORT_MOUNT} container top { container one { mnt:mount-point m; } container two { mnt:mount-point m; } }`,
  });
  host.mount('host:m', mountingRegistryOf(bodies, { sources: { lib: moduleText('lib', LIB) } }), { parentReference });
  return host;
}

for (const [behaviour, bodies, reference, expected] of [
  ['is only referred to and borrowed', { m: REFERS }, '/lib:a', ['rw mp:r/?', 'ro libp:a@']],
  ['is not borrowed', { m: REFERS }, undefined, ['rw mp:r/?', 'rw libp:a/', 'rw libp:b/']],
  ['was asked for', { lib: LIB }, '/lib:b', ['rw libp:a/', 'rw libp:b/', 'ro libp:b@']],
  ['a relative path reaches', { m: REFERS }, '../../lib:a | /lib:b[1]', ['rw mp:r/?', 'ro libp:a@', 'ro libp:b@']],
  ['has the mount point itself', { m: 'leaf n { type string; }' }, '../host:two', ['rw mp:n/?', 'ro hostp:top@']],
]) {
  test(`a diagram shows a module that ${behaviour}`, () => {
    assert.deepEqual(marked(tree(hostOf(bodies, reference), { path: '/top/one' })), expected);
  });
}

test('a path selects one of the mount points that have the same schema', () => {
  assert.doesNotMatch(tree(hostOf({ lib: LIB }), { path: '/top/two/a' }), /one|libp:b/);
});

test("another module's extension of the same name makes no mount point", () => {
  const registry = mountingRegistryOf({ v: 'extension mount-point { argument a; } container c { vp:mount-point x; }' });
  assert.match(tree(registry), /--rw c/);
});
