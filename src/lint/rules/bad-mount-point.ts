import { NAME } from '../../base/names';
import { quote } from '../../base/wording';
import { isMountPoint } from '../../schema/draft/mount-points';
import { type Definition, withImports } from '../../schema/link/module';
import type { Statement } from '../../syntax/statement';
import type { Rule, Warn } from '../subject/rule';
import type { Subject } from '../subject/subject';
import { describeStatement, type Nested } from '../subject/text';

const IDENTIFIER = new RegExp(`^${NAME}$`);
const NEEDS_1_1 = 'Add "yang-version 1.1;".';

function checkStatement({ statement, source, parent }: Nested, warn: Warn): void {
  const holder = parent!.statement;
  if (source.version === '1') warn(statement, 'A YANG 1.0 module cannot have a mount point.', NEEDS_1_1);
  if (holder.keyword !== 'container' && holder.keyword !== 'list') {
    const message = `A mount point cannot be in the ${describeStatement(holder)}.`;
    warn(statement, message, 'Write it directly in a container or a list.');
  } else if (holder.children.find((child) => isMountPoint({ statement: child, source })) !== statement) {
    const message = `The ${describeStatement(holder)} is a mount point already.`;
    warn(statement, message, 'Only the first counts. Give each mount point a node of its own.');
  }
  if (statement.argument !== undefined && !IDENTIFIER.test(statement.argument)) {
    const message = `The label ${quote(statement.argument)} of a mount point is no identifier.`;
    warn(statement, message, 'Use letters, digits, "_", "-" and ".", and start with a letter or "_".');
  }
}

/** The statements that a `uses` copies. A grouping that is only defined inside another is not among them. */
function contentOf({ children }: Statement): Statement[] {
  return children.filter(({ keyword }) => keyword !== 'grouping').flatMap((child) => [child, ...contentOf(child)]);
}

/** A mount point that a grouping takes from a YANG 1.1 text. One in a YANG 1.0 text has its warning there. */
function mountPointIn(grouping: Definition): Statement | undefined {
  const groupings = new Set([grouping]);
  for (const { statement: holder, source } of groupings) {
    for (const statement of contentOf(holder)) {
      if (source.version !== '1' && isMountPoint({ statement, source })) return statement;
      const used = statement.keyword === 'uses' && source.targets.get(statement);
      if (used) groupings.add(used);
    }
  }
  return undefined;
}

function checkUses(subject: Subject, warn: Warn): void {
  const found = new Map<Definition, Statement | undefined>();
  for (const { statement, source } of subject.withKeyword('uses')) {
    const grouping = source.version === '1' && source.targets.get(statement);
    // A grouping of its own has the warning at the `uses` inside it.
    if (!grouping || grouping.source.module === subject.module) continue;
    if (!found.has(grouping)) found.set(grouping, mountPointIn(grouping));
    const point = found.get(grouping);
    if (!point) continue;
    const message = `The ${describeStatement(grouping.statement)} brings the mount point ${quote(point.argument)} into a YANG 1.0 module.`;
    warn(statement, message, NEEDS_1_1);
  }
}

/** RFC 8528, in the description of the extension. */
export const badMountPoint: Rule = {
  code: 'bad-mount-point',
  check(subject, warn) {
    if (!withImports([subject.module]).some(({ name }) => name === 'ietf-yang-schema-mount')) return;
    for (const nested of subject.statements) if (isMountPoint(nested)) checkStatement(nested, warn);
    checkUses(subject, warn);
  },
};
