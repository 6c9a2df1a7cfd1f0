const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { moduleText } = require('../support/modules');

function registryOf(...names) {
  const registry = new Registry({ strict: true, search: path.join(__dirname, '../../../shared/corpus/ietf') });
  for (const name of names) registry.import(name);
  return registry;
}

const error = {
  'error-type': 'protocol',
  'error-tag': 'in-use',
  'error-path': "/ietf-interfaces:interfaces/interface[name='e0']",
};
const edit = { 'edit-id': 'e', operation: 'delete', target: '/a:b' };
const voucher = {
  'created-on': '2024-05-06T07:08:09+00:00',
  assertion: 'logged',
  'serial-number': 's',
  'pinned-domain-cert': 'AAAA',
};
const redirect = (more) => ({ 'alt-server': 'example.net', ...more });
const CALL_HOME = 'ietf-dots-call-home';

for (const [modules, member, valid, invalid, message] of [
  [
    ['ietf-restconf', 'ietf-interfaces'],
    'ietf-restconf:errors',
    { error: [error] },
    { error: [{ 'error-type': 'rpc' }] },
    /error-tag/,
  ],
  [
    ['ietf-yang-patch'],
    'ietf-yang-patch:yang-patch',
    { 'patch-id': 'p', edit: [edit] },
    { 'patch-id': 'p', edit: [{ ...edit, where: 'first' }] },
    /where/,
  ],
  [
    ['ietf-yang-patch'],
    'ietf-yang-patch:yang-patch-status',
    { 'patch-id': 'p', ok: [null] },
    { ok: [null] },
    /patch-id/,
  ],
  [['ietf-voucher'], 'ietf-voucher:voucher', voucher, { ...voucher, assertion: 'guessed' }, /guessed/],
  [
    ['ietf-sztp-conveyed-info'],
    'ietf-sztp-conveyed-info:redirect-information',
    { 'bootstrap-server': [{ address: 'example.net' }] },
    { 'bootstrap-server': [{ port: 1 }] },
    /address/,
  ],
  [
    ['ietf-dots-signal-channel'],
    'ietf-dots-signal-channel:dots-signal',
    redirect(),
    { 'alt-server-record': ['192.0.2.1'] },
    /alt-server/,
  ],
  [
    [CALL_HOME],
    'ietf-dots-signal-channel:dots-signal',
    redirect({ [`${CALL_HOME}:alt-ch-client`]: 'example.org' }),
    redirect({ [`${CALL_HOME}:ttl`]: -1 }),
    /ttl/,
  ],
]) {
  test(`${member} with ${modules} has valid and invalid documents`, () => {
    const registry = registryOf(...modules);
    const xml = registry.decode(JSON.stringify({ [member]: valid })).encode({ format: 'xml' });
    assert.deepEqual(JSON.parse(registry.decode(xml, { format: 'xml' }).encode()), { [member]: valid });
    assert.match(registry.check({ [member]: invalid }).join(), message);
    assert.ok(!registry.paths().some((row) => row.path === `/${member}`));
  });
}

test('the published ietf-complex-types has the meaning of the bundled module', () => {
  const registry = registryOf();
  const body = 'ct:complex-type T { leaf a { type uint8; } } ct:instance i { ct:instance-type T; }';
  registry.parse(moduleText('m', `import ietf-complex-types { prefix ct; } ${body}`));
  assert.deepEqual(
    registry.paths('m').map((row) => row.path),
    ['/m:i', '/m:i/a'],
  );
});
