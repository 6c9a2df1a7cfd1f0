import { originOf } from '../registry/mounts';
import type { Workspace } from '../registry/workspace';
import { type ModulesState, modulesState } from '../registry/yang-library/writer';
import { withMounted } from '../schema/mounts';
import type { Schema } from '../schema/nodes';
import type { ExpressionUnit } from './sites/unit';
import { viewOf, type Yang } from './yang';

/** The library and the texts of each registry that is mounted in a schema, at any depth. */
export function mountedModulesOf(schema: Schema): { state: ModulesState; texts: Yang[] }[] {
  return withMounted(schema)
    .slice(1)
    .map((mounted) => {
      const workspace = originOf(mounted) as unknown as Workspace<ExpressionUnit>;
      const texts = workspace.withSubmodules(workspace.held).map(({ root }) => viewOf(root));
      return { state: modulesState(workspace.inventory(mounted, new Set())), texts };
    });
}
