const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const TYPES = { config: 'config', all: 'data', rpc: 'rpc', reply: 'reply', notification: 'notif' };

/** The options of a test that needs yanglint. */
const needsYanglint = { skip: spawnSync('yanglint', ['--version']).status !== 0 && 'yanglint is not installed' };

/**
 * yanglint's complaint about a document, or '' if it is valid. Throws if the modules do not load.
 * @param modules Files, or `{ name, text }`.
 */
function lint(text, { search, modules, format = 'json', content = 'config' }) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'yang-ts-lint-'));
  const write = (name, body) => {
    fs.writeFileSync(path.join(folder, name), body);
    return path.join(folder, name);
  };
  try {
    const files = modules.map((module) => (module.text ? write(`${module.name}.yang`, module.text) : module));
    const flags = ['-t', TYPES[content], ...search.flatMap((place) => ['-p', place])];
    const { status, stderr } = spawnSync('yanglint', [...flags, ...files, write(`data.${format}`, text)], {
      encoding: 'utf8',
    });
    if (status !== 0 && !/Failed to (parse|validate) input data/.test(stderr)) throw new Error(stderr);
    return status === 0 ? '' : stderr;
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

module.exports = { lint, needsYanglint };
