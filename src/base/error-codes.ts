/**
 * Every code that our errors and warnings carry, with its meaning. docs/errors.md lists the same, and a test keeps the
 * two alike. Import only the types from here, so that the sentences stay out of the bundles.
 */
export const ERROR_CODES = {
  // Modules
  'bad-library': 'The data of a YANG library is malformed, or refers to something that it does not list.',
  'bad-name': 'What was given as a name or a file is not one.',
  'broken-target': 'A package says where a module is, and it is not there.',
  'circular-definition': 'A grouping, typedef, identity or feature depends on itself.',
  'circular-import': 'Imports or includes form a circle.',
  'circular-leafref': 'A leafref leads back to its own leaf.',
  'circular-when': 'The "when" conditions of nodes depend on each other.',
  'duplicate-definition': 'A name is defined twice in one scope, or is that of a built-in type.',
  'duplicate-module': 'Two revisions of one module would both be implemented.',
  'duplicate-namespace': 'Two modules have the same namespace.',
  'duplicate-node': 'Two sibling nodes have the same name.',
  'duplicate-prefix': 'A module uses one prefix for two modules.',
  'duplicate-statement': 'A statement that may appear once appears again.',
  'fetch-failed': 'Fetching a module failed, or gave something that is not text.',
  'incomplete-type': 'A built-in type lacks a substatement that it needs.',
  'invalid-argument': 'The argument of a statement does not have the form that its keyword needs.',
  'invalid-augment': 'An augment has a target, or adds a node, that is not allowed.',
  'invalid-bit': 'A bit has a name or a position that is not allowed.',
  'invalid-bounds': 'A node has a min-elements above its max-elements.',
  'invalid-complex-type': 'A complex type breaks a rule of RFC 6095.',
  'invalid-config': 'A node is configuration, but lies below state data.',
  'invalid-default': 'A default does not fit its type, or stands where none is allowed.',
  'invalid-deviate': 'A deviation cannot be applied to its target.',
  'invalid-enum': 'An enum has a name or a value that is not allowed.',
  'invalid-fraction-digits': 'The fraction-digits of a decimal64 is not a plain number from 1 to 18.',
  'invalid-key': 'The key statement of a list names something that cannot be a key.',
  'invalid-leafref': 'The path of a leafref does not lead to a node that it may refer to.',
  'invalid-length': 'A length restriction is malformed, or wider than that of its base type.',
  'invalid-path': 'The argument of a path statement does not have the form of a leafref path.',
  'invalid-pattern': 'A pattern is not a regular expression of XML Schema.',
  'invalid-range': 'A range restriction is malformed, or wider than that of its base type.',
  'invalid-refine': 'A refine changes something that it may not change in its target.',
  'invalid-restriction': 'A type has a restriction that its base type does not take.',
  'invalid-structure': 'A yang-data statement does not define exactly one container.',
  'invalid-unique': 'A unique statement names something other than suitable leaves.',
  'misplaced-statement': 'A statement stands where it is not allowed.',
  'missing-argument': 'A statement lacks its argument.',
  'missing-statement': 'A statement lacks a substatement that it needs.',
  'module-not-found': 'A module or a submodule cannot be found.',
  'needs-yang-1.1': 'A YANG 1.0 module uses something that came with YANG 1.1.',
  'not-a-module': 'A text holds some other statement where a module is needed.',
  'not-a-schema': 'Something that was given as a schema is not one.',
  'not-editable': 'A schema cannot be edited in the way that was asked.',
  'not-included': 'A submodule is not included by its module.',
  'not-xml': 'The argument of a statement holds a character that YIN cannot carry.',
  status: 'A definition refers to one of its own module that is more deprecated or obsolete.',
  syntax: 'The text of a schema cannot be parsed.',
  'unknown-complex-type': 'No complex type has this name.',
  'unknown-extension': 'No extension has this name.',
  'unknown-feature': 'No feature has this name.',
  'unknown-grouping': 'No grouping has this name.',
  'unknown-identity': 'No identity has this name.',
  'unknown-keyword': 'A statement has a keyword that YANG does not have.',
  'unknown-node': 'A path in a module names no schema node.',
  'unknown-prefix': 'A prefix, or a namespace in YIN, belongs to no imported module.',
  'unknown-typedef': 'No type has this name.',
  unsupported: 'A statement is valid, but is not enforced.',
  version: 'Modules of different YANG versions are combined in a way that is not allowed.',
  'wrong-module': 'A text is not the module, submodule or revision that was asked for.',

  // XPath
  'not-nodes': 'An expression gives a string, a number or a boolean where nodes are needed.',
  'unknown-function': 'An expression calls a function that does not exist in its version of YANG.',
  'xpath-arguments': 'A function is called with the wrong number of arguments.',
  'xpath-syntax': 'An expression cannot be parsed.',
  'xpath-type': 'An operator or a function needs a node-set, and gets something else.',
  'xpath-variable': 'An expression uses a variable, of which YANG defines none.',

  // Text
  doctype: 'The XML has a document type declaration, which is not allowed.',
  'empty-file': 'A data file is empty, and is read as no data. This is a warning.',
  'empty-text': 'The text is empty where JSON is needed.',
  'invalid-encoding': 'The bytes are not valid in their character encoding, or that encoding cannot be read.',
  'invalid-yaml': 'The text is not one YAML document that can be read as data.',
  'key-order': 'The keys of an XML list entry are not in the order of the key statement.',
  'malformed-json': 'The text is not JSON.',
  'malformed-xml': 'The text is not well-formed XML.',
  'no-data': 'A NETCONF reply is only an ok, and holds no data.',
  'not-text': 'Something other than text or bytes was given to be read.',
  'repeated-member': 'A member that may appear once appears again.',
  'rpc-error': 'A NETCONF reply holds an rpc-error in place of data.',
  unencodable: 'A value has no form in the format that was asked for.',
  'unknown-namespace': 'An XML element is in a namespace that no module has.',

  // Data
  'bad-metadata': 'Annotations do not have the form that RFC 7952 gives them.',
  'data-beside-operation': 'A document holds other data beside its operation or notification.',
  'duplicate-key': 'Two entries of a list have the same key.',
  'duplicate-value': 'A leaf-list has a value twice.',
  'feature-off': 'A node needs a feature that is off.',
  'instance-required': 'A leafref or an instance identifier refers to something that does not exist.',
  'invalid-value': 'A value does not fit its type.',
  mandatory: 'A mandatory node is missing.',
  'misplaced-operation': 'An operation or a notification stands in a document of another kind.',
  'missing-choice': 'A mandatory choice has none of its cases.',
  'missing-key': 'A list entry lacks a key, or a list in a module lacks the key statement that it needs.',
  must: 'A "must" condition is false.',
  'no-such-node': 'The node that an action or a notification belongs to is not in the datastore.',
  'not-unique': 'Two entries of a list have the same values for a unique statement.',
  'one-operation': 'A document does not hold exactly one operation or notification.',
  'read-only': 'State data stands where only configuration may.',
  'rival-cases': 'Nodes of different cases of one choice exist together.',
  'too-few-elements': 'A list or a leaf-list has fewer entries than its min-elements.',
  'too-many-elements': 'A list or a leaf-list has more entries than its max-elements.',
  'unknown-annotation': 'No module defines this annotation.',
  'unknown-member': 'The schema has no node of this name here.',
  when: 'A node exists although its "when" condition is false.',
  'wrong-form': 'Data has the wrong form for its node, such as a value for a container.',

  // Reading and editing
  'ambiguous-key': 'Keys that are joined by commas fit several entries of a list.',
  'bad-body': 'The body of a request does not hold what its resource needs.',
  'bad-edit': 'An edit of a YANG Patch cannot be applied to its target.',
  'bad-fields': 'An expression that selects fields is malformed, or names no node.',
  'bad-patch': 'A YANG Patch is malformed.',
  'bad-path': 'Something that was given as a path is not one.',
  'bad-target': 'A resource path is malformed, or names no schema node.',
  exists: 'A node that is to be created exists already.',
  'no-such-feature': 'The model has no feature of this name.',
  'no-such-module': 'The store has no module of this name.',
  'no-such-operation': 'A path does not lead to one rpc or action.',
  'no-such-point': 'The entry that another is to be placed beside does not exist.',
  'not-stored': 'The node is not among the stored data, and the call needs it to be.',
  'not-user-ordered': 'A place was chosen in a list or a leaf-list that is not ordered by the user.',

  // Bindings and transactions
  'async-setter': 'A setter gave a promise, which a write cannot wait for.',
  'bad-listener': 'Something that was given as a listener is not a function.',
  'endless-commit': 'The commit bindings keep writing new nodes.',
  'in-use': 'The call cannot run while a write, a commit or a transaction is under way.',
  'lock-timeout': 'A transaction waited too long for its turn.',
  'not-implemented': 'An rpc or an action has no function bound to it.',
  'predicate-failed': 'The predicate of an extension refused the data.',
  refused: 'A binding, an extension or a data object refused, and gave no other code.',
  'unknown-path': 'A path in a set of bindings names nothing in the schema.',

  // Limits
  'too-big': 'The input, or what it expands to, passes a limit on size.',
  'too-costly': 'A query or a match of a pattern passes the limit on work.',
  'too-deep': 'The input passes a limit on nesting, or nests deeper than the stack allows.',
  'too-many-errors': 'There are more faults than are listed.',
  'xpath-limit': 'An XPath expression passes a limit on its size or depth.',

  // Composing
  'bad-handler': 'The code of a handler cannot be found, bundled or loaded.',
  'conflicting-modules': 'Two different texts claim to be the same module.',
  'damaged-core': 'A composed core cannot be read.',
  'folder-not-found': 'A folder to search does not exist.',
  'missing-data': 'There is no sample data to compose a schema from.',
  'unexpected-core': 'A composed core was given where only a schema is allowed.',
  'unfit-kind': 'The sample data cannot become a statement of the kind that was asked for.',
  'unsupported-core-version': 'A composed core has a newer format than this release reads.',

  // Serving
  'bad-bindings': 'The file of bindings that was given to the server cannot be used.',
  'bad-store': 'The location of a store is not a file, ":memory:" or a PostgreSQL URL.',
  'cannot-listen': 'The server cannot listen on its address, or is closed.',
  'damaged-store': 'The stored data cannot be read.',
  'foreign-store': 'The database holds something other than a store.',
  'needs-credentials': 'The server would listen beyond loopback without credentials.',
  'store-format': 'The store has a format version that this release does not read.',
  'store-misfit': 'The stored data does not fit the modules.',
  'store-unavailable': 'The store cannot be opened.',

  // Options, files and packages
  'bad-option': 'An option is unknown, or has a value that is not allowed.',
  'missing-package': 'The package that the bundler plugin needs is not installed.',
  'missing-peer': 'An optional package that the server needs is not installed.',
  'unreadable-file': 'A file cannot be read.',
  'unwritable-file': 'A file cannot be written.',
};

/** The build leaves the one member out of the published declarations, so only our own source sees it. */
interface Compilation {
  /** @internal */
  readonly isOwnSource: true;
}

/**
 * The code of an error. Our own source may use only those of the table, so that a misspelt one does not compile. Users'
 * bindings make errors with codes of their own, so for them it is any string, with ours as the editor's suggestions.
 */
export type ErrorCode = keyof typeof ERROR_CODES | ('isOwnSource' extends keyof Compilation ? never : string & {});
