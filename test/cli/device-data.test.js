const assert = require('node:assert/strict');
const { test } = require('node:test');
const { moduleText } = require('../support/modules');
const { workplace } = require('./run');

const NETCONF = 'xmlns="urn:ietf:params:xml:ns:netconf:base:1.0"';
const FILES = {
  'net.yang': moduleText(
    'net',
    `container ports { list port { key id; leaf id { type string; } leaf kind { type string; mandatory true; }
      leaf note { type string; } leaf-list tags { type string; } leaf sink { type enumeration { enum null; } }
      action flap { output { leaf took { type string; } } } } }`,
  ),
  'running.xml': `<rpc-reply ${NETCONF}><data><ports xmlns="urn:net"><port xmlns:v="urn:v" v:at="1"><id>1</id></port></ports></data></rpc-reply>]]>]]>`,
  'site.yaml': 'net:port:\n  - id: 1\n    note: 007\n',
  'request.xml': `<rpc ${NETCONF}><action xmlns="urn:ietf:params:xml:ns:yang:1"><ports xmlns="urn:net"><port><id>a/1</id><flap/></port></ports></action></rpc>`,
  'reply.yaml': 'net:output:\n  took: 5\n',
};

test('a dump and a fragment are compared, patched and queried as partial data', (t) => {
  const { yang } = workplace(t, FILES);
  const flags = '-t getconfig --unknown drop net.yang';
  assert.match(
    yang(`diff -o change.json ${flags} running.xml site.yaml`).stderr,
    /running.xml:1:\d+: warning: .*urn:v.*dropped/,
  );
  const { stdout } = yang(`patch -f json ${flags} running.xml change.json`);
  assert.deepEqual(JSON.parse(stdout), { 'net:ports': { port: [{ id: '1', note: '007' }] } });
  assert.equal(yang(`find string(//note) --at /ports ${flags} site.yaml`).stdout, '007\n');
  assert.match(yang('validate -t getconfig net.yang running.xml').stderr, /"--unknown drop"/);
});

test('-R names the operation that a reply answers', (t) => {
  const { stdout } = workplace(t, FILES).yang('convert -f json -R request.xml net.yang reply.yaml');
  assert.deepEqual(JSON.parse(stdout), { 'net:ports': { port: [{ id: 'a/1', flap: { took: '5' } }] } });
});

test('a plain null in YAML is no value, unless an enum has that name', (t) => {
  const { yang } = workplace(t, FILES);
  const convert = (text) => yang('convert -f json --at /ports/port=1 net.yang -', text);
  for (const word of ['null', '~', '']) assert.match(convert(`note: ${word}\n`).stderr, /Found null/);
  const { stdout } = convert('note: "null"\nsink: null\n');
  assert.deepEqual(JSON.parse(stdout)['net:ports'].port, [{ id: '1', note: 'null', sink: 'null' }]);
});

test('YAML is written so that a reader of version 1.1 gets the same strings', (t) => {
  const tags = ['=', '<<', 'a\tb', 'a\u0085b', '\u007f', '\u2028'];
  const { stdout } = workplace(t, FILES).yang(
    'convert -f yaml --at /ports/port=1 net.yang -',
    JSON.stringify({ tags }),
  );
  assert.deepEqual(stdout.match(/(?<=- )".*/g), ['"="', '"<<"', '"a\\tb"', '"a\\u0085b"', '"\\u007f"', '"\\u2028"']);
});
