const assert = require('node:assert/strict');
const { test } = require('node:test');
const { registryOf } = require('../support/modules');

const NETCONF = 'urn:ietf:params:xml:ns:netconf:base:1.0';
const registry = registryOf({
  ops: `rpc ping { input { leaf to { type string; } } output { leaf millis { type uint16; mandatory true; } leaf note { type string; } } }
    rpc save { output { leaf note { type string; } } }
    rpc fetch { input { anyxml filter; } }
    list card { key slot; leaf slot { type uint8; } action reset { output { leaf at { type string; } } } }`,
});
const reply = (inner) => `<rpc-reply xmlns="${NETCONF}" message-id="7">${inner}</rpc-reply>`;
const read = (text, options) => registry.decode(text, { content: 'reply', ...options });
const PING = '{"ops:ping":{"millis":4}}';

for (const [behaviour, text, options, expected] of [
  ['parameters directly in <rpc-reply>', reply('<millis xmlns="urn:ops">4</millis>'), {}, PING],
  ["RESTCONF's output in JSON", '{"ops:output":{"millis":4}}', {}, PING],
  ["RESTCONF's output in XML", '<output xmlns="urn:ops"><millis>4</millis></output>', {}, PING],
  ["RESTCONF's input", '{"ops:input":{"to":"a"}}', { content: 'rpc' }, '{"ops:ping":{"to":"a"}}'],
  ['an output inside its operation', PING, { operation: '/ops:ping' }, PING],
  [
    'the reply to a named operation',
    reply('<note xmlns="urn:ops">a</note>'),
    { content: undefined, operation: '/ops:save' },
    '{"ops:save":{"note":"a"}}',
  ],
  [
    'the reply to an action',
    '{"ops:output":{"at":"a"}}',
    { operation: "/ops:card[slot='2']/reset" },
    '{"ops:card":[{"slot":2,"reset":{"at":"a"}}]}',
  ],
  ['an <ok/> to a named operation', reply('<ok/>'), { operation: 'save' }, '{"ops:save":{}}'],
  ['an <ok/> to any operation', reply('<ok/>'), {}, '{}'],
]) {
  test(`decode reads ${behaviour}`, () => assert.equal(read(text, options).encode(), expected));
}

for (const [behaviour, text, options, expected] of [
  [
    'fits several operations',
    '{"ops:output":{"note":"a"}}',
    {},
    { code: 'one-operation', message: /ops:ping.*ops:save.*option operation/ },
  ],
  ['is that of an action in a list', '{"ops:output":{"at":"a"}}', {}, { message: /card=SLOT\/reset/ }],
  ['is <ok/> where output is mandatory', reply('<ok/>'), { operation: '/ops:ping' }, { code: 'mandatory' }],
  ['has a bad value', reply('\n<millis xmlns="urn:ops">x</millis>'), {}, { path: '/ops:ping/millis', line: 2 }],
  ['is that of another operation', PING, { operation: '/ops:save' }, { code: 'one-operation' }],
  ['is said to answer a data node', PING, { operation: '/ops:card=1' }, { code: 'bad-option' }],
]) {
  test(`a reply is refused if it ${behaviour}`, () => assert.throws(() => read(text, options), expected));
}

const rpcError = (severity, tag, more = '') =>
  `<rpc-error><error-tag>${tag}</error-tag><error-severity>${severity}</error-severity>${more}</rpc-error>`;

test("each <rpc-error> is an error with the device's tags, path and message", () => {
  const details = `<error-app-tag>busy</error-app-tag><error-message xml:lang="en"> Try later. </error-message>
    <error-path xmlns:o="urn:ops">\n/o:card[o:slot='2']/o:slot\n</error-path><error-info><session-id>9</session-id></error-info>`;
  const text = reply(rpcError('error', 'lock-denied', details) + rpcError('error', 'in-use'));
  for (const content of ['config', 'reply']) {
    assert.throws(
      () => read(text, { content }),
      ({ code, tag, appTag, path, errorMessage, message, errors }) => {
        assert.deepEqual(
          [code, tag, appTag, path, errorMessage, errors[1].tag],
          ['rpc-error', 'lock-denied', 'busy', "/ops:card[slot='2']/slot", 'Try later.', 'in-use'],
        );
        return /session-id "9"/.test(message);
      },
    );
  }
});

test('an <rpc-error> that only warns is a warning', () => {
  const { warnings } = read(reply(`${rpcError('warning', 'operation-failed')}<ok/>`));
  assert.deepEqual(
    warnings.map(({ tag }) => tag),
    ['operation-failed'],
  );
});

test("RESTCONF's report of errors is the device's error too", () => {
  const report = { 'ietf-restconf:errors': { error: [{ 'error-tag': 'access-denied', 'error-message': 'No.' }] } };
  const xml =
    '<errors xmlns="urn:ietf:params:xml:ns:yang:ietf-restconf"><error><error-tag>access-denied</error-tag></error></errors>';
  for (const text of [JSON.stringify(report), xml])
    assert.throws(() => registry.decode(text, { unknown: 'drop' }), { code: 'rpc-error', tag: 'access-denied' });
  assert.equal(registry.check(report)[0].errorMessage, 'No.');
});

test('a filter keeps its attributes, through JSON too', () => {
  const request = (attributes) => `<fetch xmlns="urn:ops"><filter ${attributes}/></fetch>`;
  const rpc = { content: 'rpc' };
  const xml = request('xmlns:opsp="urn:ops" type="xpath" select="/opsp:card/opsp:slot"');
  assert.equal(read(read(xml, rpc).encode(), rpc).encode({ format: 'xml' }), xml);
  assert.throws(() => read(request('type="regex"'), rpc), { tag: 'bad-attribute' });
  assert.throws(() => registry.decode('<card xmlns="urn:ops" type="xpath"><slot>1</slot></card>'), {
    code: 'unknown-annotation',
  });
});
