import { prefixOf } from '../../base/names';
import type { CompiledNode } from './compiled-node';

/** RFC 8528 3.1. Vendors have extensions of the same name, which mean something else. */
export function mountPointOf({ kind, module, amended, statement, source }: CompiledNode): string | undefined {
  if (kind !== 'container' && kind !== 'list') return undefined;
  for (const written of amended ?? statement.children.map((child) => ({ statement: child, source }))) {
    const { keyword, argument } = written.statement;
    if (keyword.endsWith(':mount-point') && written.source.prefixes(prefixOf(keyword)) === 'ietf-yang-schema-mount')
      return `${module.name}:${argument}`;
  }
  return undefined;
}
