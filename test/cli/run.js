const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const command = path.join(__dirname, '../../dist/bin/yang.js');
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, YANG_MODPATH: undefined };

/** A scratch folder with the samples and `files`, and a way to run the command there. */
function workplace(t, files = {}) {
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'yang-cli-'));
  t.after(() => fs.rmSync(cwd, { recursive: true }));
  fs.cpSync(path.join(__dirname, 'files'), cwd, { recursive: true });
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(cwd, name)), { recursive: true });
    fs.writeFileSync(path.join(cwd, name), content);
  }
  const yang = (args, input, more) =>
    spawnSync(process.execPath, [command, ...(Array.isArray(args) ? args : args.split(' '))], {
      cwd,
      input,
      encoding: 'utf8',
      env: { ...env, ...more },
    });
  return { cwd, yang, read: (name) => fs.readFileSync(path.join(cwd, name), 'utf8') };
}

module.exports = { command, workplace };
