import type { YangError } from '../../base/error';
import type { Written } from './module';

/** With lenient modules: the first fault that cost something in a `type` statement, or in a typedef that it names. */
export function causeOf(type: Written): YangError | undefined {
  const pending = new Set([type]);
  for (const { statement, source } of pending) {
    const cause = source.module.causes.get(statement);
    if (cause) return cause;
    const target = source.targets.get(statement);
    if (target?.kind === 'typedef') pending.add(target);
    for (const child of statement.children) pending.add({ statement: child, source });
  }
  return undefined;
}
