import { mountedPaths } from './mounted-paths';
import type { NodeKind, Schema, SchemaNode } from './nodes';

export interface PathRow {
  /** As in RFC 7951, without choices, cases or keys. */
  readonly path: string;
  readonly kind: NodeKind;
  /** `--` for operations, notifications and their contents. */
  readonly access: 'rw' | 'ro' | '--';
  /** The built-in type of a leaf or leaf-list. */
  readonly type?: string;
  /** For a mounted node, the path of the outermost mount point above it. */
  readonly mountedAt?: string;
}

/** The enabled nodes in one module's namespace, or all of them, in schema order. */
export function listPaths(schema: Schema, moduleName?: string): PathRow[] {
  const rows: PathRow[] = [];
  const visit = (nodes: readonly SchemaNode[], above: string, moduleAbove: string, inMessage: boolean): void => {
    for (const node of nodes) {
      const { kind, name, module, enabled, config, type, children } = node;
      if (!enabled) continue;
      if (kind === 'choice' || kind === 'case') {
        visit(children, above, moduleAbove, inMessage);
        continue;
      }
      const path = `${above}/${module.name === moduleAbove ? '' : `${module.name}:`}${name}`;
      const isParameters = kind === 'input' || kind === 'output';
      const isMessage = inMessage || isParameters || kind === 'rpc' || kind === 'action' || kind === 'notification';
      if (!isParameters && (moduleName === undefined || moduleName === module.name)) {
        const access = isMessage ? '--' : config ? 'rw' : 'ro';
        rows.push(type ? { path, kind, access, type: type.base } : { path, kind, access });
      }
      visit(children, path, module.name, isMessage);
      for (const row of mountedPaths(schema, node, path, isMessage, listPaths, moduleName)) rows.push(row);
    }
  };
  visit(schema.children, '', '', false);
  return rows;
}
