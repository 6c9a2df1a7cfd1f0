const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

/** A folder that has these files until the test ends. What is given for a `.json` file is written as JSON. */
function folderWith(t, files) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'yang-ts-')));
  t.after(() => fs.rmSync(root, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), name.endsWith('.json') ? JSON.stringify(content) : content);
  }
  return root;
}

module.exports = { folderWith };
