const source = require('../support/source');

const { scan } = source('syntax/scanner');
const { deriveType } = source('types/derive');
const { compileType } = source('types/compile');
const { DEFAULT_LIMITS: limits } = source('base/limits');
const { Refusal } = source('types/codec');

const identities = new Map(
  Object.entries({
    'm:wired': [],
    'm:fast': [],
    'm:copper': ['m:wired'],
    'm:fibre': ['m:wired', 'm:fast'],
    'other:copper': ['m:wired'],
    'other:coax': ['m:wired'],
    'other:twin': ['m:wired'],
    'third:twin': ['m:wired'],
  }).map(([id, ancestors]) => {
    const [module, name] = id.split(':');
    return [id, { id, module, name, ancestors: new Set(ancestors) }];
  }),
);
const prefixes = (prefix) => ({ '': 'm', p: 'm', o: 'other' })[prefix];

/** Derives the type `text`, in a scope with the given typedefs, each a `type` statement under its `module:name`. */
function derive(text, { strict = true, version = '1.1', typedefs = {} } = {}) {
  const faults = [];
  const known = new Map();
  const context = {
    strict,
    limits,
    version,
    posixPatterns: false,
    hasTypedef: ({ argument }) => Object.hasOwn(typedefs, argument),
    typedef({ argument: name }) {
      if (!Object.hasOwn(typedefs, name)) return void faults.push('error unknown-type');
      if (!known.has(name)) {
        const type = deriveType(scan(typedefs[name]), context);
        known.set(name, { ...type, typedefs: [name, ...type.typedefs] });
      }
      return known.get(name);
    },
    identity: ({ argument }) => identities.get(`m:${argument}`),
    gate({ children }) {
      const feature = children.find(({ keyword }) => keyword === 'if-feature')?.argument;
      return feature && ((isOn) => isOn(feature));
    },
    error: ({ code }) => faults.push(`error ${code}`),
    warning: ({ code }) => faults.push(`warning ${code}`),
  };
  return { type: deriveType(scan(text), context), faults, known };
}

function compile(type, strict) {
  return compileType(type, {
    strict,
    limits,
    module: 'm',
    identities,
    isOn: (feature) => feature === 'on',
    moduleNamed: (name) => (['m', 'other', 'third'].includes(name) ? name : prefixes(name)),
    readInstanceIdentifier: (text) => (text.startsWith('/') ? text : new Refusal('a path')),
  });
}

function codecOf(text, options = {}) {
  const { type, faults } = derive(text, options);
  if (faults.length > 0) throw new Error(faults.join());
  return compile(type, options.strict ?? true);
}

const REFUSED = Symbol('refused');
const outcome = (value) => (value instanceof Refusal ? REFUSED : value);

module.exports = { codecOf, compile, derive, outcome, prefixes, REFUSED };
