const { withFormat, yamlFormat } = require('#engine');

const YAML = yamlFormat(() => require('yaml'));

/** Decodes a text as `yang validate` does, and gives its data in the form of RFC 7951. Throws if it is refused. */
function readSample(registry, text, format, options = {}) {
  const store = registry.decode(text, format === 'yaml' ? withFormat(options, YAML) : { ...options, format });
  return JSON.parse(store.encode({ format: 'json' }));
}

module.exports = { readSample };
