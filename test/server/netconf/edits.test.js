const assert = require('node:assert/strict');
const { test } = require('node:test');
const { operations, textsOf } = require('../../support/netconf');
const { inOffice, inStaff, startOffice } = require('./office');

const { edit, getConfig } = operations;
const TOO_TALL = inOffice('<motto>Higher</motto><floors>77</floors>');
const option = (name, value) => `<${name}>${value}</${name}>`;
const copy = (source, target) => `<copy-config><target><${target}/></target><source>${source}</source></copy-config>`;
const validate = (source) => `<validate><source>${source}</source></validate>`;
const held = async (session, name, source) => textsOf(await session.data(getConfig(source)), name).join();

test('edit-config has every operation, and HTTP sees what it wrote (RFC 6241 7.2)', async (t) => {
  const { session, request } = await startOffice(t);
  const person = (operation, name) => inStaff(`<person nc:operation="${operation}"><name>${name}</name></person>`);
  for (const [config, outcome, names] of [
    [person('create', 'di'), 'ok', 'ada,bob,cy,di'],
    [person('create', 'di'), 'data-exists', 'ada,bob,cy,di'],
    [person('delete', 'bob'), 'ok', 'ada,cy,di'],
    [person('delete', 'bob'), 'data-missing', 'ada,cy,di'],
    [person('remove', 'bob'), 'ok', 'ada,cy,di'],
    [person('replace', 'ada'), 'ok', 'ada,cy,di'],
  ])
    assert.deepEqual([await session.outcome(edit(config)), await held(session, 'name')], [outcome, names]);
  assert.equal(await held(session, 'title'), 'Porter');
  const stranger = inStaff('<person><name>eve</name></person>');
  assert.equal(await session.outcome(edit(stranger, 'running', option('default-operation', 'none'))), 'data-missing');
  await session.rpc(edit(stranger, 'running', option('default-operation', 'replace')));
  const { json } = await request('GET', '/restconf/data/office:office?content=config');
  assert.deepEqual(json, { 'office:office': { staff: { person: [{ name: 'eve' }] } } });
});

test('an edit that fails changes nothing, whatever its error-option', async (t) => {
  const { session } = await startOffice(t);
  const outcomeWith = (value) => session.outcome(edit(TOO_TALL, 'running', option('error-option', value)));
  assert.equal(await outcomeWith('stop-on-error'), 'operation-failed');
  assert.equal(await outcomeWith('rollback-on-error'), 'operation-failed');
  assert.equal(await outcomeWith('continue-on-error'), 'operation-failed,operation-not-supported');
  assert.equal(await held(session, 'motto'), 'Onward');
});

test('a commit binding runs for an edit, and not for a test', async (t) => {
  const seen = [];
  const bind = { '/office/motto': { commit: (context) => void seen.push(context.data) } };
  const { session } = await startOffice(t, { bind });
  seen.length = 0;
  const motto = inOffice('<motto>Upward</motto>');
  assert.equal(await session.outcome(edit(motto, 'running', option('test-option', 'test-only'))), 'ok');
  assert.equal(
    await session.outcome(edit(TOO_TALL, 'running', option('test-option', 'test-only'))),
    'operation-failed',
  );
  assert.equal(await session.outcome(validate(`<config>${motto}</config>`)), 'ok');
  assert.deepEqual([seen, await held(session, 'motto')], [[], 'Onward']);
  await session.rpc(edit(motto));
  assert.deepEqual(seen, ['Upward']);
});

test('validate judges a <config> as a whole configuration (RFC 6241 8.6.4.1)', async (t) => {
  const { session } = await startOffice(t);
  await session.rpc(edit(inOffice('<lift><maker>Up</maker><rope/></lift>')));
  assert.equal(await session.outcome(validate('<running/>')), 'ok');
  assert.equal(
    await session.outcome(validate(`<config>${inOffice('<lift><rope/></lift>')}</config>`)),
    'missing-element',
  );
  assert.equal(await session.outcome(validate(`<config>${TOO_TALL}</config>`)), 'operation-failed');
});

test('copy-config replaces all, and running cannot be deleted (RFC 6241 7.3, 7.4)', async (t) => {
  const { session } = await startOffice(t);
  assert.equal(await session.outcome(copy(`<config>${TOO_TALL}</config>`, 'running')), 'operation-failed');
  assert.equal(await session.outcome(copy('<running/>', 'running')), 'invalid-value');
  assert.equal(await session.outcome(copy('<url>file:///x</url>', 'running')), 'operation-not-supported');
  assert.equal(await session.outcome('<delete-config><target><running/></target></delete-config>'), 'invalid-value');
  const annex = '<office xmlns="urn:annex"><motto>Aside</motto></office>';
  assert.equal(await session.outcome(copy(`<config>${annex}</config>`, 'running')), 'ok');
  assert.equal(await session.data(getConfig()), annex);
  await session.rpc(copy('<config/>', 'running'));
  assert.equal(await session.data(getConfig()), '');
});

test('errors have the tag, the path and the error-info of RFC 6241 appendix A and RFC 7950 15', async (t) => {
  const { session } = await startOffice(t);
  const top = '/office:office';
  const di = `${top}/office:staff/office:person[office:name='di']`;
  for (const [config, expected] of [
    [TOO_TALL, { 'error-app-tag': 'too-tall', 'error-message': 'Too tall.', 'error-path': `${top}/office:floors` }],
    [inOffice('<floors>many</floors>'), { 'error-tag': 'invalid-value', 'error-type': 'application' }],
    [inOffice('<flors/>'), { 'error-tag': 'unknown-element', 'bad-element': 'flors', 'error-path': top }],
    [inOffice('<motto>a</motto><motto>b</motto>'), { 'error-tag': 'bad-element', 'bad-element': 'motto' }],
    ['<x xmlns="urn:no"/>', { 'error-tag': 'unknown-namespace', 'bad-element': 'x', 'bad-namespace': 'urn:no' }],
    [inOffice('<motto nc:operation="zap"/>'), { 'bad-attribute': 'operation', 'bad-element': 'motto' }],
    [inOffice('<motto size="3"/>'), { 'error-tag': 'unknown-attribute', 'bad-attribute': 'size' }],
    [inStaff('<person><title>None</title></person>'), { 'error-tag': 'missing-element', 'bad-element': 'name' }],
    [
      inOffice('<lift/>'),
      { 'error-tag': 'missing-element,data-missing', 'bad-element': 'maker', 'missing-choice': 'drive' },
    ],
    [
      inStaff('<person><name>di</name><desk><room>1</room><seat>1</seat></desk></person>'),
      {
        'error-app-tag': 'data-not-unique',
        'non-unique': `${di}/office:desk/office:room,${di}/office:desk/office:seat`,
      },
    ],
  ]) {
    const reply = await session.rpc(edit(config));
    const found = Object.keys(expected).map((name) => [name, textsOf(reply, name).join()]);
    assert.deepEqual(Object.fromEntries(found), expected, config);
  }
});
