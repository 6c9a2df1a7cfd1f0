import { schemaError, YangError } from '../../base/error';
import type { ErrorCode } from '../../base/error-codes';
import type { SchemaExpression } from '../../datastore/schema-provider';
import { argumentName, grammar } from '../../syntax/grammar';
import { argumentOf } from '../../syntax/statement';
import { uriOf } from './describe';
import { authorOf, match } from './locate';
import type { Site } from './site';

/** What a statement does. In each function, `this` is the expression of the statement. */
export interface BehaviourOf<Self> {
  /** The name of its argument, if it takes one. */
  readonly argument?: string | false | undefined;
  /** How often each substatement may appear: `'1'`, `'0..1'`, `'0..n'` or `'1..n'`. */
  readonly scope?: Readonly<Record<string, string>> | undefined;
  /** Runs once, when the statement is compiled. */
  resolve?(this: Self): void;
  /** Returns the data to use in place of what was given. */
  transform?(this: Self, data: unknown, ctx?: unknown, options?: unknown): unknown;
  /** Throws to refuse the data. */
  predicate?(this: Self, data: unknown, options?: unknown): unknown;
  /** Takes the place of `eval`. In a `Typedef`, it converts a value or throws. */
  construct?(this: Self, data: unknown, ctx?: unknown, options?: unknown): unknown;
  /** Makes a statement from data, for `Yang.compose` with this `kind`. */
  compose?(this: Self, data: unknown, options: object): Self | undefined;
  /** Taken as in yang-js, and not enforced. */
  readonly target?: Readonly<Record<string, string>> | undefined;
  readonly global?: boolean | undefined;
  readonly data?: boolean | undefined;
  readonly yin?: boolean | undefined;
}

/** A behaviour as this folder sees it, which does not know the class `Yang`. */
export type SiteBehaviour = BehaviourOf<SchemaExpression>;

const COUNTS = { '1': '1', '?': '0..1', '*': '0..n', '+': '1..n' };

export function scopeOfKeyword(keyword: string): Record<string, string> | undefined {
  const counts = grammar.get(keyword)?.substatements['1.1'];
  return counts?.size ? Object.fromEntries([...counts].map(([name, count]) => [name, COUNTS[count]])) : undefined;
}

function definitionOf(site: Site): Site | undefined {
  if (grammar.has(site.kind)) return undefined;
  const author = authorOf(site) ?? site.unit;
  const written =
    match((author.owner ?? author).root, 'extension', site.kind) ?? match(author.root, 'extension', site.kind);
  return written?.binding ? written : (site.unit.workspace.heldAs('extension', site.kind)?.root ?? written);
}

/** What a user gave a statement to do, through `override` or through its extension. */
export function behaviourOf(site: Site): SiteBehaviour | undefined {
  if (site.behaviour) return site.behaviour;
  const definition = definitionOf(site);
  const given = definition?.behaviour ?? definition?.binding;
  return typeof given === 'object' ? (given as SiteBehaviour) : undefined;
}

/** Whether it is an extension, or the use of one, that a user has given a `construct`. yang-js counts it as a node. */
export function constructsData(site: Site): boolean {
  if (site.kind !== 'extension' && grammar.has(site.kind)) return false;
  const behaviour = behaviourOf(site) ?? (site.binding as SiteBehaviour | undefined);
  return typeof behaviour?.construct === 'function';
}

export function argumentNameOf(site: Site): string | undefined {
  const definition = definitionOf(site);
  return (
    behaviourOf(site)?.argument || (definition ? argumentOf(definition.statement, 'argument') : argumentName(site.kind))
  );
}

/** Whether the argument is a value or a text, and not the name of something. */
export function carriesValue(site: Site): boolean {
  return /^(value|text)$/.test(argumentNameOf(site) ?? '') || site.kind === 'namespace' || site.kind === 'units';
}

/** A refusal by an expression, with what yang-js puts on such errors. */
export function errorAt(site: Site, reason: unknown, ctx?: unknown, code: ErrorCode = 'refused'): YangError {
  const isError = reason instanceof Error;
  const message = isError ? reason.message : String(reason);
  const error =
    reason instanceof YangError
      ? reason
      : schemaError({ code, message, at: site.statement, cause: isError ? reason : undefined });
  return Object.assign(error, { uri: uriOf(site), src: site.expression, ctx });
}

/** Runs the `transform` and then the `predicate` of a behaviour. */
export function applyBehaviour(
  site: Site,
  behaviour: SiteBehaviour,
  data: unknown,
  ctx: unknown,
  options: unknown,
): unknown {
  const self = site.expression;
  const result = behaviour.transform ? behaviour.transform.call(self, data, ctx, options) : data;
  try {
    behaviour.predicate?.call(self, result, options);
  } catch (cause) {
    throw errorAt(site, cause, result, 'predicate-failed');
  }
  return result;
}

/** What users' logic does to the data given for a node, if it does anything: first its substatements, then itself. */
export function transformOfSites(
  sites: readonly Site[],
): ((data: unknown, ctx: unknown, options: unknown) => unknown) | undefined {
  const steps = sites.flatMap((owner) =>
    [...owner.attributes, owner].flatMap((site) => {
      const behaviour = site.kind === 'extension' || site.kind === 'typedef' ? undefined : behaviourOf(site);
      const construct = site === owner ? undefined : behaviour?.construct;
      // An extension statement is listed under the node and under the place where the node was written.
      const repeated = owner !== sites[0] && !site.behaviour;
      return behaviour && !repeated && (construct || behaviour.transform || behaviour.predicate)
        ? [{ site, behaviour, construct }]
        : [];
    }),
  );
  if (steps.length === 0) return undefined;
  return (data, ctx, options) =>
    steps.reduce(
      (value, { site, behaviour, construct }) =>
        construct
          ? construct.call(site.expression, value, ctx, options)
          : applyBehaviour(site, behaviour, value, ctx, options),
      data,
    );
}

/** Whether any of these units' sites, or any global extension, has a behaviour. */
export function hasBehaviours(sites: Iterable<Site>): boolean {
  return [...sites].some(({ kind, behaviour }) => behaviour || kind === 'extension');
}

/** Runs the `resolve` of each statement written at or below a site that has one and has not run it. */
export function resolveBehaviours(site: Site): void {
  const behaviour = site.kind === 'extension' || site.resolved ? undefined : behaviourOf(site);
  if (behaviour?.resolve) {
    site.resolved = true;
    behaviour.resolve.call(site.expression);
  }
  for (const child of site.children) if (child.unit === site.unit) resolveBehaviours(child);
  if (behaviour?.resolve && site.parent) site.listeners?.emit('compiled', site.view, []);
}

/** A value through a user's `Typedef`. */
export function convertCustom(site: Site, value: unknown): unknown {
  const construct = site.behaviour?.construct;
  const ctx = { error: (reason: unknown): Error => (reason instanceof Error ? reason : new Error(String(reason))) };
  return construct ? construct.call(site.expression, value, ctx, {}) : value;
}
