const { moduleText, registryOf } = require('../../support/modules');

const extension = (name) => `extension ${name} { argument name { yin-element true; } }`;

/** Stand-ins for the published modules, which are known by their names. */
const sources = {
  'ietf-restconf': moduleText('ietf-restconf', extension('yang-data')),
  'ietf-yang-structure-ext': moduleText(
    'ietf-yang-structure-ext',
    extension('structure') + extension('augment-structure'),
  ),
  'ietf-yang-metadata': moduleText('ietf-yang-metadata', 'extension annotation { argument name; }'),
};
const IMPORTS = `import ietf-restconf { prefix rc; } import ietf-yang-structure-ext { prefix sx; }
  import ietf-yang-metadata { prefix md; } import complex-types { prefix ct; }`;

/** As `registryOf`, with the modules of the extensions imported into each body. */
function extended(bodies, options) {
  const entries = Object.entries(bodies).map(([name, body]) => [name, `${IMPORTS} ${body}`]);
  return registryOf(Object.fromEntries(entries), { ...options, sources: { ...sources, ...options?.sources } });
}

const messagesOf = (errors) => errors.map(({ message }) => message).join('\n');

module.exports = { extended, messagesOf };
