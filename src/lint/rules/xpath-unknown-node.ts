import { quote, spellingHint } from '../../base/wording';
import type { CompiledNode } from '../../schema/draft/compiled-node';
import { isLeafLike } from '../../schema/kinds';
import { along, ancestorsOf, childrenSeenFrom } from '../subject/axes';
import { judgeConditions, type Verdict } from '../subject/conditions';
import { isNamed, type Move, type Reading } from '../subject/reading';
import type { Rule } from '../subject/rule';
import { pathOf } from '../subject/trees';

function hintFor(name: string, { step, from }: Move, reading: Reading): string {
  const { holder, condition, current } = reading;
  const others = from.flatMap((node) => along(step.axis, node, holder) ?? []).filter(({ above }) => above);
  const namesake = others.find((node) => node.name === name)?.module.name;
  if (namesake) {
    const prefix = condition.xpath.prefixFor?.(namesake);
    const isOwn = namesake === holder.module.name;
    const advice = isOwn ? ' Write it without a prefix.' : prefix ? ` Write ${quote(`${prefix}:${name}`)}.` : '';
    return `A node of that name is in module ${quote(namesake)}.${advice}`;
  }
  const hasIt = (node: CompiledNode): boolean => childrenSeenFrom(holder, node).some((child) => child.name === name);
  const home = [current, ...ancestorsOf(current)].find(hasIt);
  if (home) return `There is one at ${pathOf(home)}/${name}, and the expression starts at ${pathOf(current) || '/'}.`;
  const isValue = reading.parts.some(
    ({ expr }) => expr.kind === 'binary' && expr.right.kind === 'path' && expr.right.steps[0] === step,
  );
  const names = others.map((node) => node.name);
  if (isValue && from.every(isLeafLike)) return 'A value needs quotes.';
  const module = (isNamed(step) && step.test.module) || holder.module.name;
  const meaning = `The name stands for a node of module ${quote(module)}. That of another needs its import and its prefix.`;
  return spellingHint(name, names) ?? meaning;
}

function faultOf(move: Move, reading: Reading): Verdict['fault'] {
  const { step, from, to } = move;
  if (to.length > 0) return undefined;
  if (!isNamed(step)) {
    return ['goes above the top level', `The expression starts at ${pathOf(reading.current) || '/'}.`];
  }
  const place = pathOf(from[0]!) || 'the top level';
  const where = step.axis === 'child' ? `in ${place}` : `on the axis "${step.axis}" of ${place}`;
  return [`finds no ${quote(step.test.local)} ${where}`, hintFor(step.test.local, move, reading)];
}

/** RFC 7950 6.4.1: a step that no schema node answers selects nothing, whatever the data. */
export const xpathUnknownNode: Rule = {
  code: 'xpath-unknown-node',
  check(subject, warn) {
    judgeConditions(subject, warn, (reading) =>
      reading.moves.map((move) => ({ about: move.step, isOptional: move.isOptional, fault: faultOf(move, reading) })),
    );
  },
};
