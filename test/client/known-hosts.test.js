const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { folderWith } = require('../support/files');
const source = require('../support/source');

const { HostKeys } = source('client/ssh/known-hosts');

const HOST = `${'a'.repeat(40)}.Lab`;

for (const [what, hosts, fits] of [
  ['a star and a question mark, in any case', 'A*.l?b', true],
  ['a star that stands for nothing', `*${HOST}*`, true],
  ['only the start of the name', 'a*.la', false],
  ['a pattern that another excludes', '*,!*.lab', false],
  ['many stars', `${'*a'.repeat(30)}x`, false],
  ['a very long pattern', 'b='.repeat(100_000), false],
]) {
  test(`a line of known_hosts with ${what} ${fits ? 'fits' : 'does not fit'}`, (t) => {
    const knownHosts = path.join(folderWith(t, { hosts: `${hosts} ssh-ed25519 AAAA\n` }), 'hosts');
    const { knownTypes } = new HostKeys({ address: { host: HOST, port: 22 }, knownHosts });
    assert.deepEqual(knownTypes, fits ? ['ssh-ed25519'] : []);
  });
}
