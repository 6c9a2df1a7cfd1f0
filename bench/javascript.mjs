// The inventory workload, beside what else a JavaScript program might use.
import assert from 'node:assert';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { best, bestMean } from './measure.mjs';
import { prepare, shared } from './workloads.mjs';

const require = createRequire(import.meta.url);
const TOP = 'example-inventory:inventory';

export function measureCast(library, scale, runs) {
  const { text } = prepare('inventory', scale);
  const schema = require(library).parse(fs.readFileSync(path.join(shared, 'bench/example-inventory.yang'), 'utf8'));
  return best(
    runs,
    (data) => assert.ok(schema(data).get(`/${TOP}/item/7/sku`)),
    () => JSON.parse(text),
  );
}

/** Milliseconds for one `new Container`, alone and with its first write, which is when yang-ts does the work. */
export async function measureContainer(library, runs) {
  const Yang = require(library);
  const schema = Yang.parse('container box { leaf label { type string; } leaf kg { type uint8; } }');
  return [
    await bestMean(runs, 100_000, () => new Yang.Container(schema)),
    await bestMean(runs, 10_000, () => new Yang.Container(schema).set({ label: 'a', kg: 1 })),
  ];
}

const object = (properties, required = []) => ({ type: 'object', properties, required, additionalProperties: false });

/** JSON Schema cannot say that keys are unique, so Ajv has that much less to do. */
const JSON_SCHEMA = object({
  [TOP]: object({
    item: {
      type: 'array',
      items: object(
        {
          id: { type: 'integer', minimum: 0, maximum: 2 ** 32 - 1 },
          sku: { type: 'string', pattern: '^[A-Z]{3}-[0-9]+$' },
          state: { enum: ['stocked', 'ordered', 'retired'] },
          stock: object({
            count: { type: 'integer', minimum: 0, maximum: 50_000 },
            shelf: { type: 'string', minLength: 1, maxLength: 16 },
          }),
          tag: { type: 'array', items: { type: 'string' }, uniqueItems: true },
        },
        ['id', 'sku'],
      ),
    },
  }),
});

export async function measureCheck(scale, runs) {
  const { registry, data } = prepare('inventory', scale);
  const validate = new (require('ajv').Ajv)({ allErrors: true }).compile(JSON_SCHEMA);
  return [
    await best(4 * runs, () => assert.equal(registry.check(data).length, 0)),
    await best(4 * runs, () => assert.ok(validate(data))),
  ];
}

/** The least that a live object can cost: a Proxy that only forwards, with its children cached in a WeakMap. */
function forwarding(data) {
  const proxies = new WeakMap();
  const handler = {
    get: (target, key) => wrap(target[key]),
    set(target, key, value) {
      target[key] = value;
      return true;
    },
  };
  function wrap(value) {
    if (typeof value !== 'object' || value === null) return value;
    let proxy = proxies.get(value);
    if (!proxy) proxies.set(value, (proxy = new Proxy(value, handler)));
    return proxy;
  }
  return wrap(data);
}

/**
 * Milliseconds for one read and one write of `item.stock.count`, in live data and then behind a forwarding Proxy.
 * @param held Whether the program holds the entries, or goes to each from the top.
 */
export async function measureAccessors(held, scale, runs) {
  const { registry, text, data } = prepare('inventory', scale);
  const store = registry.decode(text);
  const sides = [store, forwarding(data)].map((top) => {
    const items = [...top[TOP].item];
    const itemAt = held ? (index) => items[index] : (index) => top[TOP].item[index];
    const read = () => {
      let sum = 0;
      for (let index = 0; index < items.length; index++) sum += itemAt(index).stock.count;
      assert.ok(sum > 0);
    };
    const write = (count) => {
      for (let index = 0; index < items.length; index++) itemAt(index).stock.count = count;
    };
    return { read, write };
  });
  const times = sides.map(() => ({}));
  let count = 0;
  const nextCount = () => store.commit().then(() => ++count);
  // They take turns, so that a busy moment of the machine slows both.
  for (const measure of ['read', 'write'])
    for (let run = 0; run < runs; run++)
      for (const [index, side] of sides.entries()) {
        const time = (await best(4, side[measure], nextCount)) / data[TOP].item.length;
        times[index][measure] = Math.min(times[index][measure] ?? Infinity, time);
      }
  return times;
}
