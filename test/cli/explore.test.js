const assert = require('node:assert/strict');
const { test } = require('node:test');
const { workplace } = require('./run');

test('search prints the best matches, with paths that find takes', (t) => {
  const { yang } = workplace(t);
  const { stdout } = yang(['search', 'port mtu', 'router.yang']);
  assert.equal(stdout, '/router:router/port[name=*]/mtu\n    rw leaf uint16\n');
  assert.match(yang(['find', stdout.split('\n')[0], 'router.yang', 'site.json']).stdout, /\/mtu\s+\d+/);
  assert.match(yang('search -n 1 port router.yang').stdout, /^\S+port\[name=\*\]\n.*\n\nThese are the best 1 of 2 /);
  assert.deepEqual(JSON.parse(yang('search --json why router.yang').stdout), {
    total: 1,
    matches: [{ path: '/router:down/why', kind: 'leaf', access: '--', type: 'string' }],
  });
});

test('search explains mistakes on its command line', (t) => {
  const { yang } = workplace(t);
  assert.match(yang('search router.yang').stderr, /Expected the words to search for/);
  assert.equal(yang('search --max 0 mtu router.yang').status, 2);
  assert.match(yang('search port mtu router.yang').stderr, /put them in quotes, as in "port mtu"/);
});

test('doc writes a page', (t) => {
  const { yang, read } = workplace(t);
  assert.equal(yang('doc --title Edge -o router.html router.yang').status, 0);
  assert.match(read('router.html'), /<h1>Edge<\/h1>.*"octets"/s);
});
