const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { HOST_KEY, mockDevice, runYang, USER_KEY } = require('../client/mock-device');
const { folderWith } = require('../support/files');

/** A home with a key and a known host, into whose folder `r` a mock device has been pulled. */
async function pulled(t) {
  const mock = await mockDevice(t);
  const knownHosts = `[127.0.0.1]:${mock.port} ${HOST_KEY.public}\n`;
  const cwd = folderWith(t, { '.ssh/id_ecdsa': USER_KEY.private, '.ssh/known_hosts': knownHosts });
  const yang = (line, options) => runYang(cwd, line.split(' ').toSpliced(1, 0, mock.url), options);
  const { stdout, stderr } = await yang('pull -f yaml r');
  assert.deepEqual([stdout, stderr], ['Saved r/config.yaml, r/device.xml, and 2 modules in r/modules.\n', '']);
  const file = path.join(cwd, 'r/config.yaml');
  const edit = (from, to) => fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace(from, to));
  return { cwd, file, mock, yang, edit };
}

module.exports = { pulled };
