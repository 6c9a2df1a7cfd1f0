const { moduleText } = require('./modules');
const { IMPORT_MOUNT, SCHEMA_MOUNT } = require('./mounts');

const MOUNTS = 'ietf-yang-schema-mount:schema-mounts';
const STATE = 'ietf-yang-library:modules-state';

const BODIES = {
  ports: 'list port { key name; leaf name { type string; } leaf vrf { type string; } }',
  host: `${IMPORT_MOUNT} list vrf { key name; leaf name { type string; } container root { mnt:mount-point vrf; } }
    list device { key id; leaf id { type uint8; } container root { mnt:mount-point device; } }`,
  routes: `import ports { prefix p; } feature tags;
    list route { key to; leaf to { type string; } leaf via { type leafref { path "/p:port/p:name"; } }
      leaf tag { if-feature tags; type uint8; } }`,
};

const os = (revision, type) =>
  moduleText(
    'os',
    `revision ${revision}; container sys { leaf id { type ${type}; } container clock { leaf zone { type ${type}; } } }
    rpc ping { input { leaf count { type ${type}; } } output { leaf lost { type ${type}; } } }
    notification alarm { leaf level { type ${type}; } }`,
  );

/** The two revisions of `os` disagree on the type of each leaf. Of the published modules there is only what is used. */
const SOURCES = {
  ...Object.fromEntries(Object.entries(BODIES).map(([name, body]) => [name, moduleText(name, body)])),
  'os@2020-01-01': os('2020-01-01', 'string'),
  'os@2024-01-01': os('2024-01-01', 'uint8'),
  'ietf-yang-schema-mount': SCHEMA_MOUNT,
};

/** A library of 2016 that implements modules, each given as `name`, `name@revision` or `name+feature`. */
function libraryOf(...specs) {
  const module = specs.map((spec) => {
    const [dated, ...feature] = spec.split('+');
    const [name, revision = ''] = dated.split('@');
    return {
      name,
      revision,
      namespace: `urn:${name}`,
      'conformance-type': 'implement',
      ...(feature[0] && { feature }),
    };
  });
  return { [STATE]: { 'module-set-id': 'same', module } };
}

const mountsOf = (...points) => ({ [MOUNTS]: { 'mount-point': points } });
const shared = (more) => ({ module: 'host', label: 'vrf', 'shared-schema': {}, ...more });
const inline = (more) => ({ module: 'host', label: 'device', inline: {}, ...more });

module.exports = { MOUNTS, SOURCES, STATE, inline, libraryOf, mountsOf, shared };
