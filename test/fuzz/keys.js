// The files of SSH, and hashed passwords.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { YangError } = require('yang-ts');
const source = require('../support/source');

const { HostKeys } = source('client/ssh/known-hosts');
const { readHash } = source('server/users/passwords');
const { readAuthorizedKeys } = source('server/users/public-keys');

const field = (bytes) => Buffer.concat([Buffer.from([0, 0, 0, bytes.length]), bytes]);
const BLOB = Buffer.concat([field(Buffer.from('ssh-ed25519')), field(Buffer.alloc(32, 7))]);
const KEY = `ssh-ed25519 ${BLOB.toString('base64')}`;
const base64 = (length) => Buffer.alloc(length, 9).toString('base64');

function keys() {
  const knownHosts = path.join(os.tmpdir(), `yang-fuzz-known-hosts-${process.pid}`);
  return {
    seeds: [
      `# comment\n${KEY} me@here\r\nrestrict,no-pty ${KEY}\ncommand="a b",from="*" ${KEY}`,
      `[router]:830,*.lab,!old.lab ${KEY}\n@revoked * ${KEY}\n@cert-authority r?uter ${KEY}`,
      `|1|${base64(20)}|${base64(20)} ${KEY}`,
      `$scrypt$ln=15,r=8,p=1$${base64(18)}$${base64(33)}`,
    ],
    calls: (text) => [
      () => readAuthorizedKeys(text, (_, message) => new YangError({ code: 'bad-users', message })),
      () => readHash(text) !== undefined,
      () => {
        fs.writeFileSync(knownHosts, text);
        try {
          return new HostKeys({ address: { host: 'router', port: 830 }, knownHosts });
        } finally {
          fs.rmSync(knownHosts);
        }
      },
    ],
  };
}

module.exports = { keys };
