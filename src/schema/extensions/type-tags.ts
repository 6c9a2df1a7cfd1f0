import type { Limits } from '../../base/limits';
import { quote } from '../../base/wording';
import { makeStatement, type Statement } from '../../syntax/statement';
import type { FeatureTest, Identity } from '../../types/type';
import type { Expr, ParsedXPath } from '../../xpath/ast';
import { parseXPath } from '../../xpath/parser';
import { CompiledNode } from '../draft/compiled-node';
import { baseOf, chainOf, isAbstract } from '../link/complex-types';
import { allOf } from '../link/features';
import { type Definition, Module } from '../link/module';
import type { Must } from '../nodes';

// RFC 6095 2.8: an instance lists its types in "cti:type". Here that is a leaf-list of identities, one for each
// complex type, so that ordinary "when" and "must" expressions can tell what an instance is.

const NAME = 'ietf-complex-type-instance';
const ANY_TYPE = `${NAME}:any`;
/** Made-up expressions name a module by this mark and its name, which leaves a text's own prefixes their meaning. */
const MARK = '_.';
export const TAGS = `${MARK}${NAME}:type`;

function parse(text: string, limits: Limits): ParsedXPath {
  return parseXPath(text, { prefixes: (prefix) => prefix.slice(MARK.length), functions: '1.1', limits });
}

export function isOf(type: Definition, tags = TAGS, orSelf = true): string {
  return `derived-from${orSelf ? '-or-self' : ''}(${tags}, '${MARK}${type.id}')`;
}

export function nameTestOf({ module, name }: CompiledNode): string {
  return `${MARK}${module.name}:${name}`;
}

export function isAnyOf(types: readonly Definition[], limits: Limits): ParsedXPath {
  return parse(types.map((type) => isOf(type)).join(' or '), limits);
}

export function typeMust(text: string, errorMessage: string, at: Statement, limits: Limits): Must {
  return {
    xpath: parse(text, limits),
    statement: makeStatement('must', text, [], at),
    errorMessage,
    appTag: 'wrong-complex-type',
  };
}

/** A copy of an expression, or of any part of one, in which the names without a prefix are those of `module`. */
function qualified<T>(part: T, module: string): T {
  if (typeof part !== 'object' || part === null) return part;
  if (Array.isArray(part)) return part.map((item) => qualified(item, module)) as T;
  const copy = Object.fromEntries(Object.entries(part).map(([key, value]) => [key, qualified(value, module)]));
  if (copy.kind === 'name' && copy.local !== '*') copy.module ??= module;
  return copy as T;
}

/** A `must` of a complex type, as it applies to an instance that has the type or, with `isOptional`, may have it. */
export function inherited(xpath: ParsedXPath, type: Definition, isOptional: boolean): ParsedXPath {
  const right = qualified(xpath.expr, type.source.module.name);
  const expr: Expr = isOptional
    ? { kind: 'binary', operator: 'or', left: parse(`not(${isOf(type)})`, type.source.module.limits).expr, right }
    : right;
  return { ...xpath, expr, prefixes: (prefix) => xpath.prefixes(prefix) ?? prefix.slice(MARK.length) };
}

/**
 * The `must` conditions which ensure that an instance lists exactly one concrete type and its bases. That type is
 * `declared` or one of `heirs`.
 */
export function tagMusts(declared: Definition, heirs: readonly Definition[], at: Statement, limits: Limits): Must[] {
  const musts: Must[] = [];
  const add = (text: string, message: string): unknown => musts.push(typeMust(text, message, at, limits));
  const abstract = (type: Definition): string =>
    `The complex type ${quote(type.id)} is abstract. Expected "${NAME}:type" to name a concrete type that extends it.`;
  if (isAbstract(declared)) add(isOf(declared, TAGS, false), abstract(declared));
  else
    add(
      `not(${TAGS}) or ${isOf(declared)}`,
      `Expected the complex type ${quote(declared.id)}, or one that extends it.`,
    );
  for (const type of [...chainOf(declared), ...heirs]) {
    const base = baseOf(type);
    const strangers = `${TAGS}[${base ? `${isOf(base, '.', false)} and ` : ''}not(${isOf(type, '.')})]`;
    add(`not(${isOf(type)} and ${strangers})`, `An instance of ${quote(type.id)} cannot also have an unrelated type.`);
  }
  for (const type of heirs.filter(isAbstract)) add(`not(${isOf(type)}) or ${isOf(type, TAGS, false)}`, abstract(type));
  return musts;
}

/** The module, the identities and the nodes through which the data of one schema names complex types. */
export class TypeTags {
  readonly module: Module;
  readonly identities: readonly Identity[];
  private readonly leafList: Statement;

  constructor(types: readonly Definition[], strict: boolean) {
    const at = types[0]!.statement;
    const type = makeStatement('type', 'identityref', [], at);
    const header = [
      makeStatement('namespace', `urn:ietf:params:xml:ns:yang:${NAME}`, [], at),
      makeStatement('prefix', 'cti', [], at),
    ];
    this.module = new Module(makeStatement('module', NAME, header, at), strict, types[0]!.source.module.limits, []);
    this.leafList = makeStatement('leaf-list', 'type', [type, makeStatement('ordered-by', 'user', [], at)], at);
    const any = {
      module: NAME,
      name: 'any',
      id: ANY_TYPE,
      ancestors: new Set<string>(),
      gate: undefined,
      statement: at,
    };
    this.module.sources[0]!.types.set(type, { base: 'identityref', bases: [any], typedefs: [] });
    this.identities = types.map((definition) => {
      const { id, statement, source } = definition;
      const ancestors = new Set([
        ANY_TYPE,
        ...chainOf(definition).flatMap((base) => (base === definition ? [] : base.id)),
      ]);
      return {
        module: source.module.name,
        name: statement.argument!,
        id,
        ancestors,
        gate: gateOf(definition),
        statement,
      };
    });
  }

  addTo(instance: CompiledNode): void {
    instance.add(new CompiledNode('leaf-list', this.leafList, this.module.sources[0]!, this.module, instance));
  }
}

/** RFC 6095 2.13.3: a type is there only with its own features and those of its bases. */
export function gateOf(type: Definition): (isOn: FeatureTest) => boolean {
  return allOf(chainOf(type).flatMap(({ source, statement }) => source.gates.get(statement) ?? []));
}
