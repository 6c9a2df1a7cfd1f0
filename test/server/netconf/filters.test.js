const assert = require('node:assert/strict');
const { test } = require('node:test');
const { operations, startNetconf, textsOf } = require('../../support/netconf');
const { inOffice, inStaff, startOffice } = require('./office');

const grade = (name) => `<grade xmlns:office="urn:office">office:${name}</grade>`;
const desk = (room, seat) => `<desk><room>${room}</room><seat>${seat}</seat></desk>`;
const ada = (xml = '') => `<person><name>ada</name>${xml}</person>`;
const bob = (xml = '') => `<person xmlns:office="urn:office" office:tag="new"><name>bob</name>${xml}</person>`;
const cy = (xml = '') => `<person><name>cy</name>${xml}</person>`;
const ADA = ada(`${grade('senior')}<title>Chief</title><skill>maths</skill><skill>looms</skill>${desk(1, 1)}`);
const BOB = bob(`${grade('junior')}<title>Clerk</title>${desk(2, 2)}`);
const CY = cy(`${grade('junior')}<title>Porter</title>${desk(2, 3)}`);
const METERS = '<meters xmlns="urn:office"><power>900</power></meters>';
const person = (xml) => inStaff(`<person>${xml}</person>`);
const xpath = (select, rest = '') => `<get><filter type="xpath" xmlns:o="urn:office" select="${select}"/>${rest}</get>`;
const withDefaults = (mode) =>
  `<with-defaults xmlns="urn:ietf:params:xml:ns:yang:ietf-netconf-with-defaults">${mode}</with-defaults>`;

test('subtree filters (RFC 6241 6)', async (t) => {
  const { session } = await startOffice(t);
  await t.test('no filter gives all the data (6.4.1)', async () => {
    const all = await session.data(operations.get());
    assert.ok(all.startsWith(inOffice(`<motto>Onward</motto><staff>${ADA}${BOB}${CY}</staff>`) + METERS));
  });
  for (const [behaviour, filter, expected] of [
    ['an empty filter gives nothing (6.4.2)', '', ''],
    ['a selection node gives its subtree (6.4.3)', inOffice('<staff/>'), inStaff(ADA + BOB + CY)],
    ['a list is selected by its entries too (6.4.3)', inStaff('<person> </person>'), inStaff(ADA + BOB + CY)],
    ['one leaf is taken from each entry (6.4.4)', person('<name/>'), inStaff(ada() + bob() + cy())],
    ['a content match alone gives the whole entry (6.4.5)', person('<name>bob</name>'), inStaff(BOB)],
    [
      'selection nodes beside a content match narrow the entry (6.4.6)',
      person('<name>cy</name><title/><grade/>'),
      inStaff(cy(`${grade('junior')}<title>Porter</title>`)),
    ],
    [
      'each of several subtrees is judged by itself (6.4.7)',
      inStaff(`<person><name>ada</name><desk/></person><person><name>bob</name><desk><seat/></desk></person>
        <person><name>cy</name><title>Chief</title><desk><room/></desk></person>`),
      inStaff(ada(desk(1, 1)) + bob('<desk><seat>2</seat></desk>')),
    ],
    ['an attribute must match (6.4.8)', inStaff('<person xmlns:o="urn:office" o:tag="new"/>'), inStaff(BOB)],
    ['an attribute with another value does not', inStaff('<person xmlns:o="urn:office" o:tag="old"/>'), ''],
    ['another namespace has other nodes', '<office xmlns="urn:annex"/>', ''],
    ['an unknown namespace has none', '<office xmlns="urn:nowhere"/>', ''],
    ['no namespace stands for all', '<office xmlns=""><motto/></office>', inOffice('<motto>Onward</motto>')],
    ['so does that of NETCONF', '<meters/>', METERS],
    ['an unknown child selects nothing', inOffice('<nothing/>'), ''],
    ['an unknown content match is false', person('<name>ada</name><nothing>1</nothing>'), ''],
    ['values are compared without the space around them', person('<name>\n cy </name>'), inStaff(CY)],
    ['a number matches in any spelling', person('<desk><seat>+03</seat></desk>'), inStaff(cy(desk(2, 3)))],
    ['an identity matches by namespace', person('<grade xmlns:x="urn:office">x:senior</grade>'), inStaff(ADA)],
    [
      'a match in a leaf-list gives that value',
      person('<skill>looms</skill><title/>'),
      inStaff(ada('<title>Chief</title><skill>looms</skill>')),
    ],
    ['what is selected twice comes once', person('<name>cy</name>') + person('<name>cy</name><desk/>'), inStaff(CY)],
    [
      'entries keep their order',
      inStaff('<person><name>cy</name></person><person><title>Chief</title></person>'),
      inStaff(ADA + CY),
    ],
    ['what an async getter gave can be matched', '<meters xmlns="urn:office"><power>900</power></meters>', METERS],
  ]) {
    await t.test(behaviour, async () => assert.equal(await session.data(operations.get(filter)), expected));
  }
});

test('XPath filters (RFC 6241 8.9)', async (t) => {
  const { session } = await startOffice(t);
  const people = '/o:office/o:staff/o:person';
  for (const [select, expected] of [
    [`${people}[o:name='bob']`, inStaff(BOB)],
    [`${people}[o:name='bob']/../o:person[1]/o:title`, inStaff(ada('<title>Chief</title>'))],
    [`${people}[3][o:name='cy']`, inStaff(CY)],
    [`${people}[o:name='cy'][o:desk/o:room=2]/o:name`, inStaff(cy())],
    [`${people}[o:grade='o:senior']/o:skill[2]`, inStaff(ada('<skill>looms</skill>'))],
    [`${people}[o:desk/o:seat * 300 = /o:meters/o:power]/o:name`, inStaff(cy())],
    ['//o:seat[. = 1] | /o:meters', inStaff(ada('<desk><seat>1</seat></desk>')) + METERS],
    ['/office:office/motto/text()', inOffice('<motto>Onward</motto>')],
    ['/o:office/o:floors', ''],
    ['/o:nothing', ''],
  ]) {
    await t.test(select, async () => assert.equal(await session.data(xpath(select)), expected));
  }
  await t.test('what is no filter is refused', async () => {
    assert.equal(await session.outcome(xpath('count(/o:office)')), 'invalid-value');
    assert.equal(await session.outcome(xpath('/o:office[')), 'bad-attribute');
    assert.equal(await session.outcome(xpath('/undeclared:office')), 'bad-attribute');
    assert.equal(await session.outcome('<get><filter type="xpath"/></get>'), 'missing-attribute');
    assert.equal(await session.outcome('<get><filter type="regex"/></get>'), 'bad-attribute');
  });
});

test('with-defaults is applied before the filter (RFC 6243 4.5.1)', async (t) => {
  const { session } = await startOffice(t);
  const floors = (mode, filter = '<floors/>') =>
    session.data(operations.getConfig('running', `<filter>${inOffice(filter)}</filter>${withDefaults(mode)}`));
  assert.equal(await floors('explicit'), '');
  assert.equal(await floors('explicit', '<floors>2</floors><motto/>'), '');
  assert.equal(await floors('report-all'), inOffice('<floors>2</floors>'));
  assert.match(await floors('report-all', '<floors>2</floors><motto/>'), /Onward/);
  assert.match(await floors('report-all-tagged'), /<floors xmlns:wd="[^"]+" wd:default="true">2</);
  assert.equal(await session.data(xpath('//o:floors', withDefaults('report-all'))), inOffice('<floors>2</floors>'));
  await session.rpc(operations.edit(inOffice('<floors>2</floors>')));
  assert.equal(await floors('explicit'), inOffice('<floors>2</floors>'));
  assert.equal(await floors('trim'), '');
  assert.equal(await session.outcome(`<get>${withDefaults('some')}</get>`), 'invalid-value');
});

test('a filter asks only the getters that it needs', async (t) => {
  const asked = [];
  const bind = {
    '/meters': { get: () => Promise.reject(new Error('The meter is broken.')) },
    '/office/staff/person/is-in': { get: async (context) => asked.push(context.get('../name')) > 0 },
  };
  const { session } = await startOffice(t, { bind });
  const expected = inStaff(cy('<is-in>true</is-in>'));
  assert.equal(await session.data(operations.get(person('<name>cy</name><is-in/>'))), expected);
  assert.equal(await session.data(xpath("/o:office/o:staff/o:person[o:name='cy']/o:is-in")), expected);
  assert.doesNotMatch(await session.data(operations.getConfig()), /is-in/);
  assert.deepEqual(asked, ['cy', 'cy']);
  const reply = await session.rpc(operations.get());
  assert.deepEqual(textsOf(reply, 'error-message'), ['The server could not complete the request.']);
});

test('a filter may take no more work than a query, and one by keys takes little', async (t) => {
  const modules = { m: 'list l { key k; leaf k { type uint16; } leaf v { type uint16; } }' };
  const numbers = Array.from({ length: 300 }, (_, index) => index);
  const data = { 'm:l': numbers.map((k) => ({ k, v: k })) };
  const session = await (await startNetconf(t, { modules, data, limits: { queryWork: 20_000 } })).open();
  const by = (leaf) => operations.get(numbers.map((n) => `<l xmlns="urn:m"><${leaf}>${n}</${leaf}></l>`).join(''));
  assert.equal(textsOf(await session.data(by('k')), 'l').length, 300);
  assert.equal(await session.outcome(by('v')), 'resource-denied');
  assert.equal(await session.outcome(xpath('//*[preceding::* = -1]')), 'resource-denied');
});
