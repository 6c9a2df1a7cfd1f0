import { localNameOf, prefixOf } from '../../base/names';
import { extensionRule, type StatementRule } from '../../syntax/grammar';
import type { Source, Written } from './module';

const STATUS = 'status? description? reference?';
const NODES = 'container* leaf* leaf-list* list* choice* anydata* anyxml* uses*';
// The examples of RFC 6095 name the complex type with "type", and its 2.13.2 adds "augment" to the tables.
const INSTANCE = `${STATUS} ${NODES} type? config? if-feature* must* when? augment*`;
export const COMPLEX_TYPE_MODULES = ['ietf-complex-types', 'complex-types'];

const ROWS = {
  // RFC 7952 3 does not list "when", but IETF drafts have it and other tools let it pass.
  annotation: [['ietf-yang-metadata'], 'identifier', `${STATUS} type units? if-feature* when?`],
  'yang-data': [['ietf-restconf'], 'string', `${STATUS} ${NODES}`],
  structure: [['ietf-yang-structure-ext'], 'identifier', `${STATUS} ${NODES} must* typedef* grouping*`],
  'augment-structure': [['ietf-yang-structure-ext'], 'node-path', `${STATUS} ${NODES} case* when? if-feature*`],
  'complex-type': [
    COMPLEX_TYPE_MODULES,
    'identifier',
    `${STATUS} ${NODES} typedef* grouping* if-feature* key? must* ordered-by? refine*`,
  ],
  extends: [COMPLEX_TYPE_MODULES, 'reference', STATUS],
  abstract: [COMPLEX_TYPE_MODULES, 'boolean', ''],
  instance: [COMPLEX_TYPE_MODULES, 'identifier', `${INSTANCE} mandatory?`],
  'instance-list': [COMPLEX_TYPE_MODULES, 'identifier', `${INSTANCE} min-elements? max-elements? ordered-by?`],
  'instance-type': [COMPLEX_TYPE_MODULES, 'reference', ''],
} as const;

/** The extensions that the compiler understands, by their names. */
export type Meaning = keyof typeof ROWS;

const SCOPES = /^(module|submodule|rpc|action|input|output|notification|container|list|grouping|complex-type)$/;
const HOLDERS =
  /^(module|submodule|input|output|notification|container|list|grouping|choice|case|augment|complex-type|instance|instance-list|(augment-)?structure|yang-data)$/;
const PLACES = new Map<Meaning, RegExp>([
  ['complex-type', SCOPES],
  ['extends', /^complex-type$/],
  ['abstract', /^complex-type$/],
  ['instance', HOLDERS],
  ['instance-list', HOLDERS],
  ['instance-type', /^(instance|instance-list|type)$/],
]);

export function meaningOf(keyword: string, source: Source): Meaning | undefined {
  const name = localNameOf(keyword);
  if (!Object.hasOwn(ROWS, name)) return undefined;
  const modules: readonly string[] = ROWS[name as Meaning][0];
  return modules.includes(source.prefixes(prefixOf(keyword))!) ? (name as Meaning) : undefined;
}

export function ruleOf(meaning: Meaning): StatementRule {
  const [, syntax, substatements] = ROWS[meaning];
  return extensionRule(syntax, substatements);
}

/** @param parent The keyword or the meaning of the statement around it. */
export function mayStandIn(meaning: Meaning, parent: string): boolean {
  return (PLACES.get(meaning) ?? /^(sub)?module$/).test(parent);
}

/** The usable statements with a meaning in a module and its submodules. */
export function statementsMeaning(meaning: Meaning, sources: readonly Source[]): Written[] {
  return sources.flatMap((source) =>
    [...source.meanings].flatMap(([statement, own]) => (own === meaning ? { statement, source } : [])),
  );
}

export function childrenMeaning(meaning: Meaning, { statement, source }: Written): Written['statement'][] {
  return statement.children.filter((child) => source.meanings.get(child) === meaning);
}
