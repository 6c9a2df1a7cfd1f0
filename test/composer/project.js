const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { after } = require('node:test');

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'ycc-')));
after(() => fs.rmSync(scratch, { recursive: true }));

/** A new folder that holds these files. */
function project(files = {}) {
  const folder = fs.mkdtempSync(path.join(scratch, 'p'));
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
  return folder;
}

const yang = (name, body = '') =>
  `module ${name} { yang-version 1.1; namespace urn:${name}; prefix ${name};\n${body}\n}\n`;
const rpc = (name) => `rpc ${name} { output { leaf text { type string; } } }`;

const LAB = {
  'lab.yang': yang(
    'lab',
    `import kit { prefix k; } include part; feature power; leaf size { type k:size; }\n${rpc('plain')}\n${rpc('modern')}`,
  ),
  'models/kit@2020-01-01.yang': yang('kit', 'revision 2020-01-01; feature tool; typedef size { type uint8; }'),
  'models/part.yang': `submodule part { yang-version 1.1; belongs-to lab { prefix lab; } feature spare; ${rpc('inner')} }`,
  'lib/lab/feature/power.cjs': 'module.exports = { volts: 230 };',
  'lib/lab/feature/spare.js': 'export const count = 2;',
  'lib/kit/feature/tool.js': "module.exports = 'saw';",
  'lib/lab/rpc/inner.js': "module.exports = (ctx) => ({ text: [ctx.use('spare').count, ctx.use('k:tool')].join() });",
  'lib/lab/rpc/plain.js': `// require('./absent')
const a = require('../../util');
try { require('./optional'); } catch {}
module.exports = (ctx) => ({ text: [a.both(), ctx.use('power').volts, require('node:path').basename('x/y')].join() });`,
  'lib/lab/rpc/modern.mjs': `import { createRequire } from 'node:module';
import a from '../../util/index.js';
import words from '../../words.json' with { type: 'json' };
import { count, bump } from '../../counter.mjs';
const require = createRequire(import.meta.url);
export default async () => {
  bump();
  return { text: [a.name, words[0], count, require('../../util/b').name, (await import('../../counter.mjs')).count].join() };
};`,
  'lib/counter.mjs': 'export let count = 0;\nexport function bump() { count++; }',
  'lib/util/index.js':
    "exports.name = 'a';\nconst b = require('./b');\nexports.both = () => b.seen + require('../words')[0];",
  'lib/util/b.js': "exports.name = 'b';\nexports.seen = require('.').name;",
  'lib/words.json': '["hi"]',
};

module.exports = { LAB, project, rpc, yang };
