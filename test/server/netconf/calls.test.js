const assert = require('node:assert/strict');
const { test } = require('node:test');
const { operations, textsOf } = require('../../support/netconf');
const { inOffice, inStaff, startOffice } = require('./office');

const action = (xml) => `<action xmlns="urn:ietf:params:xml:ns:yang:1">${xml}</action>`;
const page = (name, input = '<text>hello</text>') => action(inStaff(`<person>${name}<page>${input}</page></person>`));

test('an rpc gets its input and gives its output, and what it writes is committed', async (t) => {
  const { session, request } = await startOffice(t);
  const sum = await session.rpc('<add xmlns="urn:office"><term>40</term><term>2</term></add>');
  assert.equal(sum, '<sum xmlns="urn:office">42</sum>');
  assert.equal(await session.rpc('<rename xmlns="urn:office"><motto>Upward</motto></rename>'), '<ok/>');
  assert.deepEqual((await request('GET', '/restconf/data/office:office/motto')).json, { 'office:motto': 'Upward' });
  assert.equal(await session.outcome('<unbound xmlns="urn:office"/>'), 'operation-not-supported');
  assert.equal(await session.outcome('<add xmlns="urn:office">1</add>'), 'bad-element');
});

test('an action is called on the node that the request leads to (RFC 7950 7.15.2)', async (t) => {
  const { session } = await startOffice(t);
  assert.equal(await session.rpc(page('<name>bob</name>')), '<heard xmlns="urn:office">bob: hello</heard>');
  const callLift = action(inOffice('<lift><call/></lift>'));
  for (const [request, tag] of [
    [page('<name>nobody</name>'), 'data-missing'],
    [callLift, 'data-missing'],
    [page(''), 'missing-element'],
    [page('<name>bob</name><name>cy</name>'), 'bad-element'],
    [page('<name>bob</name><page/>'), 'bad-element'],
    [action(inOffice('<motto/>')), 'unknown-element'],
    [action('<add xmlns="urn:office"/>'), 'unknown-element'],
    [action(''), 'missing-element'],
  ])
    assert.equal(await session.outcome(request), tag, request);
  await session.rpc(operations.edit(inOffice('<lift><maker>Up</maker><rope/></lift>')));
  assert.equal(await session.rpc(callLift), '<ok/>');
});

test('the path of a faulty parameter starts at the <rpc> (RFC 6241 4.3)', async (t) => {
  const { session } = await startOffice(t);
  const pathOf = async (operation) => textsOf(await session.rpc(operation), 'error-path').join();
  assert.equal(await pathOf('<add xmlns="urn:office"><term>x</term></add>'), '/nc:rpc/office:add/office:term');
  assert.equal(
    await pathOf(page('<name>ada</name>', '')),
    "/nc:rpc/yang:action/office:office/office:staff/office:person[office:name='ada']/office:page/office:text",
  );
});

test("a binding's refusal is passed on, and its crash only to the log", async (t) => {
  const lines = [];
  const bind = {
    '/add': () => Promise.reject(new TypeError('a secret')),
    '/rename': (context) => Promise.reject(context.error('Not <today>.')),
  };
  const { session } = await startOffice(t, { bind, log: (line) => lines.push(line) });
  assert.match(await session.rpc('<rename xmlns="urn:office"/>'), /Not &#60;today&#62;/);
  const reply = await session.rpc('<add xmlns="urn:office"/>');
  assert.match(reply, /operation-failed/);
  assert.doesNotMatch(reply, /secret/);
  assert.match(lines.join(), /a secret/);
});
