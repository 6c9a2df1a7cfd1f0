const assert = require('node:assert/strict');
const { test } = require('node:test');
const { workplace } = require('./run');

const NETCONF = 'urn:ietf:params:xml:ns:netconf:base:1.0';
const port = (name, more = '') => `<port><name>${name}</name>${more}</port>`;
const router = (xml) => `<router xmlns="urn:router" xmlns:nc="${NETCONF}">${xml}</router>`;
const FILES = {
  'running.xml': `<data xmlns="${NETCONF}">${router(port('e1/1', '<mtu>1500</mtu>') + port('mgmt'))}</data>`,
  'wanted.yaml': 'router:router:\n  port:\n    - name: e1/1\n      mtu: 9000\n',
  'edit.xml': router(`<log>true</log>${port('e1/1', '<mtu nc:operation="delete"/>')}`),
  'rpc.xml': `<rpc xmlns="${NETCONF}"><edit-config><config>\n${router('<log>maybe</log>')}</config></edit-config></rpc>`,
};

test('the edit-config that diff writes is valid, and patch makes it end the drift', (t) => {
  const { yang } = workplace(t, FILES);
  assert.equal(
    yang('diff -t getconfig --exit-code -f edit-config -o out.xml router running.xml wanted.yaml').status,
    1,
  );
  assert.equal(yang('validate -t edit router out.xml').status, 0);
  assert.equal(yang('patch -t getconfig -o after.xml router running.xml out.xml').status, 0);
  const { status, stdout } = yang('diff --exit-code -f edit-config router after.xml wanted.yaml');
  assert.deepEqual([status, stdout], [0, '']);
});

test('an edit keeps its operations through JSON', (t) => {
  const { yang } = workplace(t, FILES);
  yang('convert -t edit -o edit.json router edit.xml');
  yang('convert -t edit -o again.xml router edit.json');
  for (const file of ['edit.xml', 'edit.json', 'again.xml']) {
    const { stdout } = yang(`diff -t edit router running.xml ${file}`);
    assert.equal(stdout, '+ /router:router/log: true\n- /router:router/port=e1%2F1/mtu: 1500\n');
  }
});

const DIFF = 'diff -t getconfig router running.xml wanted.yaml';
const FIND = (path) => `find -t getconfig ${path} router running.xml`;

for (const [args, status, output] of [
  [`${DIFF} --exit-code --ignore /router/port[name=mgmt] --ignore /router/port/mtu`, 0, /^$/],
  [`${DIFF} --ignore /router/prot`, 2, /Did you mean "port"/],
  [`${DIFF} -f gnmi`, 0, /"jsonIetfVal": "OTAwMA=="/],
  ['validate -t edit router rpc.xml', 1, /^rpc.xml:2:\d+: Found "maybe"/],
  ['validate -t rpc router rpc.xml', 1, /^rpc.xml:2:\d+: Found "maybe"/],
  ['patch -t getconfig --default-operation none router running.xml edit.xml', 1, /does not create it/],
  ['find -t edit //log router edit.xml', 0, /^\/router:router\/log\ttrue\n$/],
  [FIND('/router/port[name=e1/1]/mtu'), 0, /^\/router:router\/port\[name='e1\/1'\]\/mtu\t1500\n$/],
  [FIND('/.../port[name=*]/name'), 0, /"e1\/1"\n.*"mgmt"\n$/],
  [FIND('count(/router/port[name=e1/1]|/router/port[name=mgmt])'), 0, /^2\n$/],
  [FIND('count(/router/prot)'), 2, /Did you mean "port"/],
  [FIND('count(//port[mtu>1][not(/router/country)])'), 0, /^1\n$/],
  ['validate router edit.xml', 1, /hint: .*"-t edit"/],
  [FIND('/router/port[name=other]'), 0, /^$/],
  [FIND('/router/port[mtu=1500]/name'), 0, /"e1\/1"\n$/],
  [FIND('/router/port[mtu=vlan]'), 0, /^$/],
  [FIND('/router/port[nmae=mgmt]'), 2, /no key "nmae"/],
  [FIND('/router/prot[mtu>1]'), 2, /Did you mean "port"/],
  [FIND('//mut'), 2, /no "mut" at any level/],
  ['tree --from /router/port[name=e1/1]/mtu router', 0, /mtu +uint16\n$/],
]) {
  test(`yang ${args} exits with ${status}`, (t) => {
    const result = workplace(t, FILES).yang(args);
    assert.match(result.stdout + result.stderr, output);
    assert.equal(result.status, status);
  });
}
