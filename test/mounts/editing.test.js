const assert = require('node:assert/strict');
const { test } = require('node:test');
const { completeInData, hoverInData } = require('yang-ts/generate');
const { mountedRouter } = require('../support/mounted-router');

const router = mountedRouter();
/** In each text, `§` marks the cursor. */
const at = (ask, marked) => ask(router, marked.replace('§', ''), marked.indexOf('§'));

const PORTS = '"ports:ports": {"port": [{"name": "p1", "vrf": "a"}, {"name": "p2", "vrf": "b"}]}';
const inVrf = (text) => `{${PORTS}, "router:vrf": [{"name": "b", "root": {${text}}}]}`;
const VRF_XML = '<vrf xmlns="urn:router"><name>a</name><root>';

for (const [behaviour, marked, labels] of [
  ['mounted top nodes', inVrf('§'), 'routes:routing ports:ports'],
  ['mounted identities', inVrf('"routes:routing": {"origin": §}'), 'routes:static'],
  ['only the targets that are lent', inVrf('"routes:routing": {"route": [{"via": §}]}'), 'p2'],
  [
    'values by the features of the mount',
    inVrf('"routes:routing": {"plugin": {"ports:ports": {"port": [{"medium": §}]}}}'),
    'copper',
  ],
  ['the values of one inline schema', '{"router:guest": [{"os:disk": §, "name": "a"}]}', 'true false'],
  ['the members of another', '{"router:guest": [{"name": "b", "os:disk": {§}}]}', 'size'],
  ['nothing for an instance without a schema', '{"router:guest": [{"name": "c", §}]}', ''],
  ['identities in XML', `${VRF_XML}<routing xmlns="urn:routes"><origin>§</origin>`, 'static'],
  ['a mounted rpc in an action', `<action xmlns="urn:ietf:params:xml:ns:yang:1">${VRF_XML}§`, 'flush routing ports'],
]) {
  test(`completion offers ${behaviour}`, () => {
    const offered = at(completeInData, marked).map(({ label }) => label);
    assert.deepEqual(offered.sort(), labels.split(' ').filter(Boolean).sort());
  });
}

test('hover describes mounted nodes and mount points', () => {
  const yaml = 'router:vrf:\n  - name: a\n    root:\n      routes:routing:\n        id: 1';
  const { path, description } = at(hoverInData, yaml.replace('id', 'i§d'));
  assert.deepEqual([path, description], ["/router:vrf[name='a']/root/routes:routing/id", 'Names the process.']);
  assert.deepEqual(at(hoverInData, yaml.replace('root', 'ro§ot')).facts[0], ['mount-point', 'router:vrf']);
});
