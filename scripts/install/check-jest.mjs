// Runs the project in test/jest/jest-app with Jest, from a tarball.
// Usage: node scripts/install/check-jest.mjs TARBALL
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { scratchApp } from './scratch-app.mjs';

const { app, tarball, read, write, run, install, remove } = scratchApp('jest/jest-app');
const JEST = 'node_modules/jest/bin/jest.js';
const jest = (status, ...args) => run(status, process.execPath, JEST, '--no-colors', ...args);

function checkCache() {
  const kinds = read('shared/kinds.yang');
  write('shared/kinds.yang', kinds.replace('1..100', '3..100'));
  assert.match(jest(1, 'data.spec'), /dock\.yang:\d+:\d+: .*3\.\.100/);
  write('shared/kinds.yang', kinds.replace('uint16', 'unit16'));
  // With two workers and no earlier timings, the error has to travel from a worker to its parent.
  fs.copyFileSync(`${app}/data.spec.js`, `${app}/data-again.spec.js`);
  assert.match(jest(1, 'data', '--no-cache', '--maxWorkers=2'), /kinds\.yang:5:\d+: .*"unit16"/);
  write('shared/kinds.yang', kinds);
  jest(0, 'data.spec');
}

try {
  install(tarball, 'jest@30', 'jest-environment-jsdom@30');
  for (const environment of ['node', 'jsdom']) jest(0, 'data.spec', `--env=${environment}`);
  run(0, process.execPath, '--experimental-vm-modules', JEST, 'spec');
  checkCache();
  console.log('jest: loads modules, sees changes to their imports and reports a bad one');
} finally {
  remove();
}
