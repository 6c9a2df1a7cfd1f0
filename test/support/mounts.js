const { registryOf } = require('./modules');

/** Only the extension of the published module. */
const SCHEMA_MOUNT = `module ietf-yang-schema-mount {
  yang-version 1.1;
  namespace "urn:ietf:params:xml:ns:yang:ietf-yang-schema-mount";
  prefix yangmnt;
  extension mount-point { argument label; }
}`;

/** What a module's body starts with, to write `mnt:mount-point`. */
const IMPORT_MOUNT = 'import ietf-yang-schema-mount { prefix mnt; }';

/** As `registryOf`, with the extension at hand. */
function mountingRegistryOf(bodies, options) {
  return registryOf(bodies, { ...options, sources: { 'ietf-yang-schema-mount': SCHEMA_MOUNT, ...options?.sources } });
}

module.exports = { IMPORT_MOUNT, SCHEMA_MOUNT, mountingRegistryOf };
