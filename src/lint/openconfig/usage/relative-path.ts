import type { Expr } from '../../../xpath/ast';
import { expressionsOf } from '../../subject/expressions';
import type { Rule } from '../../subject/rule';
import { isWithin } from '../../subject/text';

/** OpenConfig's "Intra-model paths". A typedef, or a grouping for other modules, has no place to start a path from. */
export const relativePath: Rule = {
  code: 'relative-path',
  check(subject, warn) {
    const { name } = subject.module;
    const placed = new Set(
      subject.placedNodes.flatMap(({ whens, musts, references }) => [
        ...[...whens, ...musts].map(({ statement }) => statement),
        ...references.map(({ type }) => type.path),
      ]),
    );
    const isOwn = (part: Expr): boolean => {
      const test = part.kind === 'path' && part.from === 'root' ? part.steps[0]?.test : undefined;
      return test?.kind === 'name' && (test.module ?? name) === name;
    };
    for (const expression of expressionsOf(subject, 'must', 'when', 'path')) {
      const { statement, parts } = expression;
      if (placed.has(statement) && parts.some(isOwn) && !isWithin(expression, 'typedef'))
        warn(statement, 'The path to a node of the same module is absolute.', 'Start it with "../".');
    }
  },
};
