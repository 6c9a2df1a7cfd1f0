const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const utf16 = (text) => Buffer.from(text, 'utf16le');

/** The ways of saving a text that must not change what it means. */
const SAVED = [
  ['UTF-8', (text) => Buffer.from(text)],
  ['UTF-8 with a mark', (text) => Buffer.from(`\ufeff${text}`)],
  ['UTF-16 as PowerShell writes it', (text) => utf16(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
  ['UTF-16LE without a mark', utf16],
  ['UTF-16BE', (text) => utf16(`\ufeff${text}`).swap16()],
  ['UTF-16BE without a mark', (text) => utf16(text).swap16()],
  ['CRLF', (text) => Buffer.from(text.replaceAll('\n', '\r\n'))],
  ['tabs', (text) => Buffer.from(text.replaceAll('  ', '\t'))],
  ['no final newline', (text) => Buffer.from(text.trimEnd())],
];

const SHOP = `module shop {
  yang-version 1.1; namespace "urn:shop"; prefix s;
  description "Café";
  container shop {
    leaf name { type string; }
    leaf size { type uint8; }
    leaf-list tag { type string; }
    list item { key id; leaf id { type string; } action sell; }
    anydata extra;
  }
  rpc open { input { leaf hour { type uint8; } } }
  notification closed { leaf hour { type uint8; } }
}
`;

function folderWith(t, files) {
  const root = fs.mkdtempSync(path.join(os.tmpdir(), 'yang-files-'));
  t.after(() => fs.rmSync(root, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), content);
  }
  return root;
}

module.exports = { SAVED, SHOP, folderWith };
