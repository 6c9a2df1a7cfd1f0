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
    await best(runs, () => assert.equal(registry.check(data).length, 0)),
    await best(runs, () => assert.ok(validate(data))),
  ];
}

/** Milliseconds for one read and one write of `item.stock.count`, through accessors and then on a plain object. */
export async function measureAccessors(scale, runs) {
  const { registry, text, data } = prepare('inventory', scale);
  const store = registry.decode(text);
  const times = [];
  for (const inventory of [store[TOP], data[TOP]]) {
    const items = [...inventory.item];
    const read = () => assert.ok(items.reduce((sum, item) => sum + item.stock.count, 0) > 0);
    const write = (_, run) => {
      for (const item of items) item.stock.count = run + 1;
    };
    times.push({
      read: (await best(runs, read)) / items.length,
      write: (await best(runs, write, () => store.commit())) / items.length,
    });
  }
  return times;
}
