const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

/** A copy of the sample app with more files, in which `yang-ts` resolves. It is removed when the test ends. */
module.exports = function project(t, files = {}) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'yang-ts-plugin-')));
  t.after(() => fs.rmSync(folder, { recursive: true }));
  fs.cpSync(path.join(__dirname, 'app'), folder, { recursive: true });
  fs.mkdirSync(path.join(folder, 'node_modules'));
  fs.symlinkSync(path.join(__dirname, '../..'), path.join(folder, 'node_modules/yang-ts'), 'junction');
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), text);
  return folder;
};
