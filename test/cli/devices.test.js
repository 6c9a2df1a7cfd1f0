const assert = require('node:assert/strict');
const { test } = require('node:test');
const { moduleText } = require('../support/modules');
const { workplace } = require('./run');

const hello = (...queries) =>
  `<hello xmlns="urn:ietf:params:xml:ns:netconf:base:1.0"><capabilities>${queries
    .map((query) => `<capability>urn:x?module=${query}</capability>`)
    .join('')}</capabilities></hello>`;
const FILES = {
  'vendor/fan.yang': moduleText(
    'fan',
    'feature turbo; leaf speed { type uint8; } leaf boost { if-feature turbo; type empty; }',
  ),
  'vendor/more/odd.yang': moduleText(
    'odd',
    'import gone { prefix g; } leaf x { type g:t; } leaf y { type int8; must "(("; }',
  ),
  'vendor/more/other.yang': moduleText('other', 'import gone { prefix g; }'),
  'vendor/box.xml': hello('fan', 'odd'),
  'vendor/new.xml': hello('fan').replace(
    '</capabilities>',
    '<capability>urn:ietf:params:netconf:capability:yang-library:1.1?content-id=1</capability>$&',
  ),
  'fan.json': '{"fan:speed": 3}',
  'boost.json': '{"fan:boost": [null]}',
  'odd.json': '{"odd:x": 3}',
  'slip.json': '{"fan:sped": 3}',
};

for (const [line, status, expected] of [
  [
    'validate --device vendor/box.xml fan.json',
    0,
    /^yang: warning: 2 faults in modules were let pass.\n.*--module-warnings.*\n$/,
  ],
  [
    'validate --device vendor/box.xml -p vendor --module-warnings fan.json',
    0,
    /odd.yang:1:\d+: warning: Cannot find module "gone"/,
  ],
  [
    'validate --device vendor/new.xml fan.json',
    0,
    /^vendor.new.xml:1:\d+: warning: .*need not list(?![\s\S]*let pass)/,
  ],
  ['validate --device vendor/box.xml slip.json', 1, /Did you mean "fan:speed"/],
  ['validate --device vendor/box.xml odd.json', 1, /left out.*odd.yang:1: Cannot find module "gone"/],
  ['validate --device vendor/box.xml boost.json', 1, /feature/],
  ['validate --device vendor/box.xml -F fan:* boost.json', 0, /2 faults/],
  ['validate --device fan.json fan.json', 1, /^fan.json.*Found no YANG library/],
  ['validate --lenient-modules vendor fan.json', 0, /2 faults/],
  [
    'validate vendor fan.json',
    1,
    /^[^\n]*Cannot find module "gone"(?![\s\S]*Cannot find)[\s\S]*add "--lenient-modules"/,
  ],
  ['lint vendor', 1, /^[^\n]*Cannot find module "gone"(?![\s\S]*Cannot find)/],
  ['lint --device vendor/box.xml', 0, /Cannot find module "gone"[\s\S]*XPath/],
  ['tree --device vendor/box.xml fan', 0, /^module: fan\n {2}\+--rw speed\? +uint8\n/],
  ['paths --device vendor/box.xml', 0, /fan:speed[\s\S]*odd:y/],
]) {
  test(`yang ${line}`, (t) => {
    const { stdout, stderr, status: actual } = workplace(t, FILES).yang(line);
    assert.match(stdout + stderr, expected);
    assert.equal(actual, status, stderr);
  });
}
