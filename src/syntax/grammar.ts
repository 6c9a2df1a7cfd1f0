import type { ArgumentSyntax } from './arguments';

export type Version = '1' | '1.1';

/** How often a substatement may appear: once, at most once, any number of times, or at least once. */
export type Count = '1' | '?' | '*' | '+';

export interface StatementRule {
  /** The name of the argument in YIN (RFC 7950 13.1), or `undefined` if the statement takes none. */
  readonly argument: string | undefined;
  readonly syntax: ArgumentSyntax;
  readonly yinElement: boolean;
  readonly substatements: Readonly<Record<Version, ReadonlyMap<string, Count>>>;
  readonly required: readonly string[];
}

/** `<name>` marks an argument that YIN writes as an element. Substatements end in their count, unless it is one. */
type Row = readonly [argument: string, syntax: ArgumentSyntax, substatements?: string, changedIn11?: string];

const DOCS = 'description? reference?';
const STATUS = `status? ${DOCS}`;
const CONDITIONS = `when? if-feature* ${STATUS}`;
const ERRORS = `error-message? error-app-tag? ${DOCS}`;
const SHORT_CASES = 'container* leaf* leaf-list* list* anyxml*';
const DATA = `${SHORT_CASES} choice* uses*`;
const SCOPE = `typedef* grouping* ${DATA}`;
const NESTED_11 = 'anydata* action* notification*';
const ELEMENTS = 'min-elements? max-elements?';
const BODY = `yang-version? import* include* organization? contact? ${DOCS} revision* extension* feature* identity* \
${SCOPE} augment* rpc* notification* deviation*`;
const ANY: Row = ['name', 'identifier', `${CONDITIONS} must* config? mandatory?`];
const OPERATION: Row = ['name', 'identifier', `if-feature* ${STATUS} typedef* grouping* input? output?`];
const PARAMETERS: Row = ['', 'string', SCOPE, 'anydata* must*'];

/** RFC 6020 12, with the changes of RFC 7950 14 in the last column. */
const ROWS: Readonly<Record<string, Row>> = {
  action: OPERATION,
  anydata: ANY,
  anyxml: ANY,
  argument: ['name', 'identifier', 'yin-element?'],
  augment: ['target-node', 'node-path', `${CONDITIONS} ${DATA} case*`, NESTED_11],
  base: ['name', 'reference'],
  'belongs-to': ['module', 'identifier', 'prefix'],
  bit: ['name', 'identifier', `position? ${STATUS}`, 'if-feature*'],
  case: ['name', 'identifier', `${CONDITIONS} ${DATA}`, 'anydata*'],
  choice: ['name', 'identifier', `${CONDITIONS} default? config? mandatory? case* ${SHORT_CASES}`, 'anydata* choice*'],
  config: ['value', 'boolean'],
  contact: ['<text>', 'string'],
  container: ['name', 'identifier', `${CONDITIONS} must* presence? config? ${SCOPE}`, NESTED_11],
  default: ['value', 'string'],
  description: ['<text>', 'string'],
  deviate: ['value', 'deviate', `type? units? must* unique* default? config? mandatory? ${ELEMENTS}`, 'default*'],
  deviation: ['target-node', 'node-path', `deviate+ ${DOCS}`],
  enum: ['name', 'string', `value? ${STATUS}`, 'if-feature*'],
  'error-app-tag': ['value', 'string'],
  'error-message': ['<value>', 'string'],
  extension: ['name', 'identifier', `argument? ${STATUS}`],
  feature: ['name', 'identifier', `if-feature* ${STATUS}`],
  'fraction-digits': ['value', 'string'],
  grouping: ['name', 'identifier', `${STATUS} ${SCOPE}`, NESTED_11],
  identity: ['name', 'identifier', `base? ${STATUS}`, 'base* if-feature*'],
  'if-feature': ['name', 'string'],
  import: ['module', 'identifier', 'prefix revision-date?', DOCS],
  include: ['module', 'identifier', 'revision-date?', DOCS],
  input: PARAMETERS,
  key: ['value', 'keys'],
  leaf: ['name', 'identifier', `${CONDITIONS} type units? must* default? config? mandatory?`],
  'leaf-list': ['name', 'identifier', `${CONDITIONS} type units? must* config? ${ELEMENTS} ordered-by?`, 'default*'],
  length: ['value', 'string', ERRORS],
  list: ['name', 'identifier', `${CONDITIONS} must* key? unique* config? ${ELEMENTS} ordered-by? ${SCOPE}`, NESTED_11],
  mandatory: ['value', 'boolean'],
  'max-elements': ['value', 'maximum'],
  'min-elements': ['value', 'count'],
  modifier: ['value', 'modifier'],
  module: ['name', 'identifier', `namespace prefix ${BODY}`, 'anydata*'],
  must: ['condition', 'string', ERRORS],
  namespace: ['uri', 'uri'],
  notification: ['name', 'identifier', `if-feature* ${STATUS} ${SCOPE}`, 'anydata* must*'],
  'ordered-by': ['value', 'order'],
  organization: ['<text>', 'string'],
  output: PARAMETERS,
  path: ['value', 'string'],
  pattern: ['value', 'string', ERRORS, 'modifier?'],
  position: ['value', 'string'],
  prefix: ['value', 'identifier'],
  presence: ['value', 'string'],
  range: ['value', 'string', ERRORS],
  reference: ['<text>', 'string'],
  refine: [
    'target-node',
    'node-path',
    `must* presence? default? config? mandatory? ${ELEMENTS} ${DOCS}`,
    'if-feature* default*',
  ],
  'require-instance': ['value', 'boolean'],
  revision: ['date', 'date', DOCS],
  'revision-date': ['date', 'date'],
  rpc: OPERATION,
  status: ['value', 'status'],
  submodule: ['name', 'identifier', `belongs-to ${BODY}`, 'anydata*'],
  type: [
    'name',
    'reference',
    'fraction-digits? range? length? pattern* enum* bit* path? require-instance? base? type*',
    'base*',
  ],
  typedef: ['name', 'identifier', `type units? default? ${STATUS}`],
  unique: ['tag', 'unique'],
  units: ['name', 'string'],
  uses: ['name', 'reference', `${CONDITIONS} refine* augment*`],
  value: ['value', 'string'],
  when: ['condition', 'string', DOCS],
  'yang-version': ['value', 'version'],
  'yin-element': ['value', 'boolean'],
};

function readCounts(list: string): Map<string, Count> {
  const counts = new Map<string, Count>();
  for (const word of list.match(/\S+/g) ?? []) {
    const last = word.at(-1)!;
    if ('?*+'.includes(last)) counts.set(word.slice(0, -1), last as Count);
    else counts.set(word, '1');
  }
  return counts;
}

function readRow([argument, syntax, common = '', changed]: Row): StatementRule {
  const counts = readCounts(common);
  return {
    argument: argument.replace(/[<>]/g, '') || undefined,
    syntax,
    yinElement: argument.startsWith('<'),
    substatements: { '1': counts, '1.1': changed ? readCounts(`${common} ${changed}`) : counts },
    required: [...counts.keys()].filter((keyword) => '1+'.includes(counts.get(keyword)!)),
  };
}

/** The rule of an extension, whose core substatements are listed as in the table above. */
export function extensionRule(syntax: ArgumentSyntax, substatements: string): StatementRule {
  return readRow(['name', syntax, substatements]);
}

/** The rule of each core keyword. */
export const grammar: ReadonlyMap<string, StatementRule> = new Map(
  Object.entries(ROWS).map(([keyword, row]) => [keyword, readRow(row)]),
);

export function argumentName(keyword: string): string | undefined {
  return grammar.get(keyword)?.argument;
}

/** Whether YANG 1.1 lets the core statement `keyword` appear more than once in `parentKeyword`. */
export function mayRepeat(parentKeyword: string, keyword: string): boolean {
  const count = grammar.get(parentKeyword)?.substatements['1.1'].get(keyword);
  return count === '*' || count === '+';
}

/** Whether yang-js takes only one of a statement that YANG lets repeat, so that its programs expect no array. */
export function isSingleInYangJs(parentKeyword: string, keyword: string): boolean {
  return keyword === 'base' || keyword === 'unique' || (keyword === 'default' && parentKeyword !== 'leaf-list');
}

/** The keywords that define a node of the schema tree. */
export const NODE_KEYWORDS: ReadonlySet<string> = new Set(
  'container list leaf leaf-list anydata anyxml choice case rpc action input output notification'.split(' '),
);

/** The keywords that define something for others to name. */
export const DEFINITION_KEYWORDS: ReadonlySet<string> = new Set([
  'typedef',
  'grouping',
  'identity',
  'feature',
  'extension',
]);
