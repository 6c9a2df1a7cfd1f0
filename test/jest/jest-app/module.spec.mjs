// Run by scripts/install/check-jest.mjs, with Jest's support for ES modules on.
import Yang, { Registry } from 'yang-ts';
import dock from './models/dock.yang';

test('the default import is the expression', () => {
  expect(Yang.Registry).toBe(Registry);
  expect(Yang.import('dock')).toBe(dock);
});
