// What the rules about `must` and `when` share.

import { splitName } from '../../base/names';
import { quote } from '../../base/wording';
import type { CompiledNode } from '../../schema/draft/compiled-node';
import { describeNode, isLeafLike } from '../../schema/kinds';
import type { Statement } from '../../syntax/statement';
import { anyType } from '../../types/scalars';
import { alternativesOf, type Type } from '../../types/type';
import type { Expr } from '../../xpath/ast';
import type { Part, Reading } from './reading';
import type { Warn } from './rule';
import type { Subject } from './subject';

/** What a rule thinks of one step or part of a condition, at one place. */
export interface Verdict {
  /** The step or the part, which all uses of a grouping share. */
  readonly about: object;
  readonly isOptional?: boolean;
  /** Absent if all is well. The problem goes on from "The must of the leaf x". */
  readonly fault?: readonly [problem: string, hint: string] | undefined;
}

/**
 * Warns once of each fault, however often its grouping is used. An optional part that is sound at some place is let
 * pass at the others, since that is how a grouping is written to serve in several.
 */
export function judgeConditions(subject: Subject, warn: Warn, judge: (reading: Reading) => Verdict[]): void {
  const judged = subject.readings.map((reading) => ({ reading, verdicts: judge(reading) }));
  const sound = new Set(judged.flatMap(({ verdicts }) => verdicts.flatMap(({ about, fault }) => (fault ? [] : about))));
  const told = new Map<Statement, Set<object>>();
  for (const { reading, verdicts } of judged) {
    for (const { about, isOptional, fault } of verdicts) {
      if (!fault || (isOptional && sound.has(about))) continue;
      const { statement } = reading.condition;
      const at = subject.placeOf(statement, reading.holder);
      if (told.get(at)?.has(about)) continue;
      told.set(at, (told.get(at) ?? new Set()).add(about));
      const text = at === statement ? `"${statement.keyword}"` : `${statement.keyword} ${quote(statement.argument)}`;
      warn(at, `The ${text} of the ${describeNode(reading.holder)} ${fault[0]}.`, fault[1]);
    }
  }
}

/** As `judgeConditions`, for a matter of style, which only the module that wrote a condition answers for. */
export function judgeOwnConditions(subject: Subject, warn: Warn, judge: (reading: Reading) => Verdict[]): void {
  judgeConditions(subject, warn, (reading) => (subject.sourceOf(reading.condition.statement) ? judge(reading) : []));
}

/** A test of leaves against something else, with `=` or `!=`. */
export interface Equality extends Part {
  readonly isNegated: boolean;
  readonly leaves: readonly CompiledNode[];
  readonly other: Expr;
}

export function leavesOf(reading: Reading, expr: Expr): readonly CompiledNode[] | undefined {
  const nodes = reading.selectionOf(expr);
  return nodes?.every(isLeafLike) ? nodes : undefined;
}

export function equalitiesIn(reading: Reading): Equality[] {
  return reading.parts.flatMap(({ expr, context, isOptional }) => {
    if (expr.kind !== 'binary' || (expr.operator !== '=' && expr.operator !== '!=')) return [];
    const [side, other] = reading.selectionOf(expr.left) ? [expr.left, expr.right] : [expr.right, expr.left];
    const leaves = leavesOf(reading, side);
    return leaves ? { expr, context, isOptional, isNegated: expr.operator === '!=', leaves, other } : [];
  });
}

function throughLeafrefs(type: Type): Type[] {
  if (type.leftOut) return [anyType];
  return alternativesOf(type).flatMap((one) => (one.base === 'leafref' ? throughLeafrefs(one.target ?? anyType) : one));
}

/** The types that the values of leaves may have. `any` stands for those that are not known. */
export function typesOf(leaves: readonly CompiledNode[]): Type[] {
  return leaves.flatMap(({ type = anyType }) => throughLeafrefs(type));
}

/** The ids that a string in a condition may stand for. Tools differ on the module of a bare name in a grouping. */
export function identitiesMeant(text: string, { condition, holder }: Reading): string[] {
  const [prefix, name] = splitName(text);
  const modules = [condition.xpath.prefixes(prefix), prefix || holder.module.name];
  return modules.flatMap((module) => (module === undefined ? [] : `${module}:${name}`));
}
