// The files of yang-js's lib/ folder, which a program may require when this package is installed under that name.
import { writeFile } from './output.mjs';

/** What each file gives. yang-js exports the prototype of its contexts, and has two classes above `Yang`. */
const EXPORTS = {
  container: 'Yang.Container',
  context: 'Yang.Context.prototype',
  element: 'Yang',
  expression: 'Yang',
  extension: 'Yang.Extension',
  index: 'Yang',
  list: 'Yang.List',
  method: 'Yang.Method',
  model: 'Yang.Model',
  node: 'Yang',
  notification: 'Yang.Notification',
  property: 'Yang.Property',
  store: 'Yang.Store',
  typedef: 'Yang.Typedef',
  xpath: 'Yang.XPath',
  yang: 'Yang',
};

export function buildYangJsPaths() {
  for (const [name, value] of Object.entries(EXPORTS)) {
    // The package's own name picks the same entry as the program's import does, in Node and in a browser.
    writeFile(`lib/${name}.js`, `const Yang = require('yang-ts');\nmodule.exports = ${value};\n`);
    writeFile(`lib/${name}.d.ts`, `import Yang = require('../index.js');\nexport = ${value};\n`);
  }
  const reexport = "export * from 'yang-ts';\nexport { default } from 'yang-ts';\n";
  writeFile('lib/index.mjs', reexport);
  writeFile('lib/index.d.mts', reexport);
}
