import type { Context, NodeBinding } from '../../model/index';
import type { ClosedWorkspace } from '../../registry/closed-workspace';
import type { Workspace } from '../../registry/workspace';
import { type Inventory, inventoryOf, LIBRARY, modulesState, yangLibrary } from '../../registry/yang-library/writer';
import { effectiveFeatures } from '../../schema/link/features';
import type { Module } from '../../schema/link/module';
import type { Schema, SchemaNode } from '../../schema/nodes';
import { inDependencyOrder } from '../../schema/order';
import { NODE_KEYWORDS } from '../../syntax/grammar';
import { slotOf } from '../../tree/storage/branch';
import { OpenWorkspace } from '../open-workspace';

function isCatalogue({ parent, module, name }: SchemaNode): boolean {
  return !parent && module.name === LIBRARY && (name === 'modules-state' || name === 'yang-library');
}

function shapesData({ sources }: Module): boolean {
  return sources.some(({ statement }) =>
    statement.children.some(({ keyword }) => NODE_KEYWORDS.has(keyword) || /^(uses|augment|deviation)$/.test(keyword)),
  );
}

/** The default registry has no one schema. It reports all that it holds, and it serves the nodes of its imports too. */
function openInventory(workspace: OpenWorkspace, schema: Schema, enabled: ReadonlySet<string>): Inventory {
  const held = workspace.held.filter(({ compiled, moduleName }) => compiled && moduleName);
  const roots = [...held.map((unit) => workspace.moduleOf(unit)), ...(schema.modules.values() as Iterable<Module>)];
  const modules = inDependencyOrder(roots, (module) => module.imports);
  const units = modules.map((module) => workspace.unitOfModule(module));
  const named = modules.filter((_, index) => workspace.used.has(units[index]!));
  const implemented = [...new Map([...modules.filter(shapesData), ...named].map((one) => [one.name, one])).values()];
  const bound = new Set(workspace.boundFeatures(units.flatMap((unit) => [unit, ...unit.submodules])));
  const isOn = effectiveFeatures(modules, implemented, (id) => bound.has(id) || enabled.has(id));
  return { modules, implemented, isOn };
}

/** Leaves out the members that a deviation took from the schema. */
function fitted(node: SchemaNode, data: unknown): unknown {
  if (Array.isArray(data)) return data.map((entry) => fitted(node, entry));
  if (typeof data !== 'object' || data === null) return data;
  const members = Object.entries(data).flatMap(([member, value]) => {
    const child = node.children.find(({ name, module }) => name === member && module.name === LIBRARY);
    return child ? [[member, fitted(child, value)]] : [];
  });
  return Object.fromEntries(members);
}

/** The getter that a top node of `ietf-yang-library` has until the user binds another. */
export function libraryBinding(node: SchemaNode, workspace: Workspace, schema: Schema): NodeBinding | undefined {
  if (!isCatalogue(node)) return undefined;
  return {
    get(ctx: Context): unknown {
      const { datastore, stored } = ctx.node.cursor;
      const { tree } = datastore;
      if (stored !== undefined) return ctx.data;
      // Data that has either tree describes a device, and a catalogue of this registry beside it could contradict it.
      const tops = tree.shapes.root.layout.children;
      if (tree.holdsMessage || tops.some((top) => isCatalogue(top.node) && slotOf(tree.root, top))) return undefined;
      const state = modulesState(
        workspace instanceof OpenWorkspace
          ? openInventory(workspace, schema, datastore.features)
          : inventoryOf(schema, (workspace as ClosedWorkspace).lenders),
      );
      return fitted(node, node.name === 'modules-state' ? state : yangLibrary(state));
    },
  };
}
