// The forms in which clients really send a body, through REST, RESTCONF and the websocket.
const assert = require('node:assert/strict');
const { once } = require('node:events');
const { test } = require('node:test');
const express = require('express');
const { SAVED } = require('../product/files/support');
const { connect } = require('./live-support');
const { create, requester, start } = require('./support');

const modules = {
  m: `container c { leaf s { type string; } leaf d { type decimal64 { fraction-digits 18; } } }
    rpc echo { input { leaf s { type string; } } output { leaf s { type string; } } }`,
};
const bind = { '/echo': (_, { s }) => ({ s }) };

const DATA = '/restconf/data';
const NETCONF = 'xmlns="urn:ietf:params:xml:ns:netconf:base:1.0"';
const json = (s) => `{\n  "m:c": { "s": "${s}" }\n}\n`;
const xml = (s) => `<c xmlns="urn:m">\n  <s>${s}</s>\n</c>\n`;
const xmlPatch = (s) => `<yang-patch xmlns="urn:ietf:params:xml:ns:yang:ietf-yang-patch"><patch-id>p</patch-id>
  <edit><edit-id>1</edit-id><operation>merge</operation><target>/m:c</target><value>${xml(s)}</value></edit></yang-patch>`;
const declared = (encoding, text) => `<?xml version="1.0" encoding="${encoding}"?>\n${text}`;
const latin = (text) => Buffer.from(text, 'latin1');
const marked16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');

const REST = ['PUT', '/c', 'application/json', json];
const RESTCONF_JSON = ['PUT', `${DATA}/m:c`, 'application/yang-data+json', json];
const RESTCONF_XML = ['PUT', `${DATA}/m:c`, 'application/yang-data+xml', xml];
const ROUTES = [REST, RESTCONF_JSON, RESTCONF_XML, ['PATCH', DATA, 'application/yang-patch+xml', xmlPatch]];

function checksOf(request) {
  const stored = async () => (await request('GET', '/c')).json['m:c'];
  async function send([method, path, type], body, parameters) {
    await request('DELETE', '/c');
    return request(method, path, { body, headers: { 'content-type': type + parameters, accept: 'application/json' } });
  }
  return {
    async reads(route, body, expected, parameters = '') {
      const { status, text } = await send(route, body, parameters);
      assert.ok(status < 300, `${route[2]}: ${text}`);
      assert.deepEqual(await stored(), expected, route[2]);
    },
    async refuses(route, body, status, message, parameters = '') {
      const reply = await send(route, body, parameters);
      assert.equal(reply.status, status, reply.text);
      assert.match(reply.json.error?.message ?? reply.json['ietf-restconf:errors'].error[0]['error-message'], message);
      assert.deepEqual(await stored(), {});
    },
  };
}

test('a body', async (t) => {
  const { request } = await start(t, { modules, bind, store: ':memory:' });
  const { reads, refuses } = checksOf(request);

  for (const [form, save, parameters] of [
    ...SAVED,
    ['the charset UTF-8', Buffer.from, '; Charset="UTF-8"'],
    ['the charset ISO-8859-1', latin, '; charset=ISO-8859-1'],
    ['the charset UTF-16', marked16, ';charset=utf-16'],
    ['the charset UTF-16 in big-endian order', (text) => marked16(text).swap16(), ';charset=utf-16'],
    ['a byte-order mark that belies the charset', marked16, ';charset=utf-8'],
  ]) {
    await t.test(`is read with ${form}`, async () => {
      for (const route of ROUTES) await reads(route, save(route[3]('café')), { s: 'café' }, parameters);
    });
  }

  for (const [form, body, s, parameters] of [
    ['the encoding that it declares', latin(declared('ISO-8859-1', xml('é'))), 'é'],
    ['a declaration of UTF-16', marked16(declared('UTF-16', xml('é'))), 'é'],
    ['the charset Windows-1252', latin(xml('\x80')), '€', ';charset=windows-1252'],
    ['a declaration that the client has overruled', declared('ISO-8859-1', xml('é')), 'é', ';charset=utf-8'],
    ['comments, CDATA and a prefix', '<!-- a --><p:c xmlns:p="urn:m"><p:s><![CDATA[<é>]]></p:s></p:c>', '<é>'],
  ])
    await t.test(`in XML is read with ${form}`, () => reads(RESTCONF_XML, body, { s }, parameters));

  for (const [fault, save, status, message, parameters] of [
    ['an encoding that nothing names', latin, 400, /^Line \d, column \d+: .*not UTF-8.*charset/],
    ['an unknown charset', Buffer.from, 415, /"klingon"/, ';charset=klingon'],
    ['bytes that its charset lacks', latin, 400, /not "shift_jis"/, ';charset=shift_jis'],
    ['UTF-8 under the name of another charset', Buffer.from, 415, /"iso-8859-1".*UTF-8/, ';charset=iso-8859-1'],
  ]) {
    await t.test(`is refused with ${fault}`, async () => {
      for (const route of ROUTES) await refuses(route, save(route[3]('café')), status, message, parameters);
    });
  }

  for (const [fault, body, message] of [
    ['a trailing comma', '{"m:c": {\n"s": "a",}}', /Line 2, column 9: .*trailing comma/],
    ['curly quotes', '{“m:c”: {}}', /curly quotes/],
    ['a repeated member', '{"m:c": {"s": "a", "s": "b"}}', /Line 1, column 20: .*more than once/],
    ['a page of HTML', '<!DOCTYPE html>', /Found "<"/],
    ['only white space', ' \r\n', /no data|needs a body/],
  ]) {
    await t.test(`in JSON is refused with ${fault}`, async () => {
      for (const route of [REST, RESTCONF_JSON]) await refuses(route, body, 400, message);
    });
  }

  await t.test('with a DOCTYPE is refused', async () => {
    for (const route of ROUTES.slice(2))
      await refuses(route, `<!DOCTYPE c [<!ENTITY e "x">]>${route[3]('&e;')}`, 400, /DOCTYPE/);
  });

  await t.test('of only white space is no input to an rpc', async () => {
    assert.equal((await request('POST', '/echo', { body: '\r\n' })).status, 200);
    assert.equal((await request('POST', '/restconf/operations/m:echo', { body: '\r\n' })).status, 204);
  });

  await t.test('has no number rounded in silence', async () => {
    await refuses(REST, '{"d": 1.000000000000000001}', 400, /1\.000000000000000001.*string/);
    await reads(REST, '{"d": "1.000000000000000001"}', { d: '1.000000000000000001' });
    await reads(REST, '{"d": 1.500000000000000000, "s": "\\"1.000000000000000001"}', {
      d: '1.5',
      s: '"1.000000000000000001',
    });
    await reads(REST, '{"d": 0.10000000000000001}', { d: '0.1' });
  });

  await t.test('for the datastore has the envelope of RESTCONF, and no other (RFC 8040 4.5)', async () => {
    for (const method of ['PUT', 'PATCH']) {
      const [asJson, asXml] = ['json', 'xml'].map((format) => [method, DATA, `application/yang-data+${format}`]);
      await reads(asJson, `{"ietf-restconf:data": ${json('a')}}`, { s: 'a' });
      await reads(asXml, `<data xmlns="urn:ietf:params:xml:ns:yang:ietf-restconf">${xml('a')}</data>`, { s: 'a' });
      await refuses(asJson, json('a'), 400, /"data" of the module "ietf-restconf"/);
      for (const name of ['data', 'config', 'rpc-reply'])
        await refuses(asXml, `<${name} ${NETCONF}>${xml('a')}</${name}>`, 400, /"data" of the module "ietf-restconf"/);
    }
  });

  await t.test('with a top member that has no module, or is no Unicode, is refused', async () => {
    const route = ['PATCH', DATA, 'application/yang-data+json'];
    await refuses(route, '{"ietf-restconf:data": {"c": {"s": "a"}}}', 400, /module|m:c/);
    await refuses(route, '{"ietf-restconf:data": {"\\ud800": 1}}', 400, /The schema has no/);
  });
});

test("text that a host program's parser has decoded is not decoded again", async (t) => {
  const { server } = await create(t, { modules, store: ':memory:' });
  const listener = express()
    .use(express.text({ type: '*/*' }), server)
    .listen(0, '127.0.0.1');
  t.after(() => listener.close());
  await once(listener, 'listening');
  const { reads } = checksOf(requester(`http://127.0.0.1:${listener.address().port}`));
  await reads(RESTCONF_XML, latin(declared('ISO-8859-1', xml('é'))), { s: 'é' }, ';charset=iso-8859-1');
});

test('a request on the websocket is read as a body is', async (t) => {
  const client = await connect(t, await start(t, { modules, store: ':memory:' }));
  const request = '{"rpc": "delete-subscription", "input": {"id": 9}}';
  for (const [message, outcome] of [
    [`\ufeff${request}`, /no subscription 9/],
    [marked16(request), /no subscription 9/],
    [request.replace('9', '9,'), /Line 1, column 49: .*trailing comma/],
    [request.replace('9', '9, "id": 8'), /more than once/],
    [Buffer.of(0xe9), /not UTF-8/],
  ]) {
    client.socket.send(message);
    assert.match((await client.next()).error['error-message'], outcome);
  }
});
