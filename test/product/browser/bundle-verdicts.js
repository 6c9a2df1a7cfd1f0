// Runs in Node and, as a plain script, in a page.

/** What a build of the library makes of a group of conformance cases: every message and every printed form. */
function verdictsOf({ Registry, YangError }, { modules, features, cases }) {
  const attempt = (action) => {
    try {
      return { valid: true, printed: action() };
    } catch (error) {
      if (!(error instanceof YangError)) throw error;
      return { valid: false, errors: error.errors.map(({ code, message, appTag = '' }) => [code, message, appTag]) };
    }
  };
  const heads = modules.map((text) => /^\s*(submodule|module)\s+["']?([\w.-]+)/m.exec(text));
  const sources = Object.fromEntries(heads.map((head, index) => [head[2], modules[index]]));
  const registry = new Registry({ sources, strict: true, features });
  const schema = attempt(() => {
    for (const [, kind, name] of heads) if (kind === 'module') registry.import(name);
    return JSON.stringify(registry.paths());
  });
  const decoded = ({ input, format, content, defaults, jsonOnly }) => {
    const store = registry.decode(input, { format, content });
    return (jsonOnly ? ['json'] : ['json', 'xml']).map((format) => store.encode({ format, defaults }));
  };
  return [schema, ...cases.map((one) => attempt(() => decoded(one)))];
}

if (typeof module === 'object') module.exports = verdictsOf;
