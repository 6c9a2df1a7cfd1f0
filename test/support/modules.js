const { Registry } = require('yang-ts');

/** The text of a YANG 1.1 module whose namespace and prefix follow from its name. */
const moduleText = (name, body) =>
  `module ${name} { yang-version 1.1; namespace "urn:${name}"; prefix ${name}p; ${body} }`;

/** A registry of the modules in `bodies`, by name. It is strict unless `options` says otherwise. */
function registryOf(bodies, options) {
  const sources = Object.fromEntries(Object.entries(bodies).map(([name, body]) => [name, moduleText(name, body)]));
  const registry = new Registry({ strict: true, ...options, sources: { ...sources, ...options?.sources } });
  for (const name of Object.keys(bodies)) registry.import(name);
  return registry;
}

module.exports = { moduleText, registryOf };
