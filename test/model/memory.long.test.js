const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { test } = require('node:test');

test('a million uncommitted sets take no lasting memory, in a transaction or out of one', () => {
  const script = `
    const leaf = require('yang-ts')('container c { leaf n { type uint32; } }')({ c: { n: 0 } }).c._.in('n');
    const growth = () => {
      const heap = () => (gc(), process.memoryUsage().heapUsed);
      const before = heap();
      for (let n = 0; n < 1e6; n++) leaf.set(n);
      return heap() - before;
    };
    const plain = growth();
    leaf.transaction(growth).then((inside) => console.log(Math.max(plain, inside)));`;
  const { stdout } = spawnSync(process.execPath, ['--expose-gc', '-e', script], { cwd: __dirname, encoding: 'utf8' });
  assert.ok(Number.parseInt(stdout, 10) < 5e6, stdout);
});

test('reverted writes leave nothing in the indexes of unique and leafref', () => {
  const script = `
    const { c } = require('yang-ts')(\`container c { list l { key k; unique v; leaf k { type uint32; } leaf v { type uint32; }
      leaf r { type leafref { path "../../l/k"; } } } }\`)({ c: { l: [{ k: 0 }] } });
    const heap = () => (gc(), process.memoryUsage().heapUsed);
    let k = 0;
    const churn = async (count) => {
      for (const last = k + count; k++ < last; ) await c.l.create({ k, v: k, r: k }).root.revert();
    };
    c.commit().then(async () => {
      // Compiled code and the weak tables first grow to a fixed size, which depends on the version of Node.
      await churn(100000);
      const before = heap();
      await churn(50000);
      console.log(heap() - before, c.l.length);
    });`;
  const { stdout } = spawnSync(process.execPath, ['--expose-gc', '-e', script], { cwd: __dirname, encoding: 'utf8' });
  assert.ok(Number.parseInt(stdout, 10) < 1e6, stdout);
});
