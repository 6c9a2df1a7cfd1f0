const assert = require('node:assert/strict');
const { readFileSync } = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { moduleText, start } = require('../server/support');

const ACM = 'ietf-netconf-acm';
const publishedAcm = (date) =>
  readFileSync(path.join(__dirname, `../../../shared/corpus/ietf/${ACM}@${date}.yang`), 'utf8');

for (const date of ['2012-02-22', '2018-02-14']) {
  test(`a server enforces the rules of the published ${ACM}@${date}`, async (t) => {
    const modules = {
      m: `import ${ACM} { prefix n; } leaf a { type string; } leaf b { n:default-deny-all; type string; }`,
    };
    const registry = new Registry({
      strict: true,
      sources: { m: moduleText('m', modules.m), [ACM]: publishedAcm(date) },
    });
    registry.import('m');
    const { request } = await start(t, { registry, nacm: true, data: { 'm:a': '1', 'm:b': '2' } });
    const replies = [await request('GET', '/a'), await request('GET', '/b'), await request('DELETE', '/a')];
    assert.deepEqual(
      replies.map(({ status }) => status),
      [200, 404, 403],
    );
    assert.equal((await request('GET', `/restconf/modules/${ACM}@${date}.yang`)).status, 200);
  });
}
