import { prefixOf } from '../../base/names';
import type { Written } from '../link/module';
import type { CompiledNode } from './compiled-node';

/** RFC 8528 3.1. Vendors have extensions of the same name, which mean something else. */
export function isMountPoint({ statement: { keyword }, source }: Written): boolean {
  return keyword.endsWith(':mount-point') && source.prefixes(prefixOf(keyword)) === 'ietf-yang-schema-mount';
}

export function mountPointOf({ kind, module, amended, statement, source }: CompiledNode): string | undefined {
  if (kind !== 'container' && kind !== 'list') return undefined;
  const written = (amended ?? statement.children.map((child) => ({ statement: child, source }))).find(isMountPoint);
  return written && `${module.name}:${written.statement.argument}`;
}
