// RFC 8528 3.3: an instance of an inline mount point has its YANG library in its own data.

import { guardingStack, limitsFrom } from '../../base/limits';
import type { RawNode } from '../../codec/format/raw-node';
import { pathInOption } from '../../codec/input/place-options';
import type { DataPath } from '../../path/data-path';
import type { Schema } from '../../schema/nodes';
import type { Shape } from '../../tree/shape/shape';
import { ShapeSet } from '../../tree/shape/shape-set';
import { ownShapes } from '../mounting';
import { type Mountable, Mounts } from '../mounts';
import { SetWorkspace } from '../set-workspace';
import type { Workspace } from '../workspace';
import { Item } from '../yang-library/items';
import { schemaMountsIn } from './declarations';
import { instancesIn, type PointInstance, withoutEnvelopes } from './instances';
import { isLibraryOf, libraryAt } from './libraries';
import { type MadeSchema, Planner } from './planner';
import { type TextOptions, usingRaw } from './text';

/** How many schemas, and how many ways of putting them at instances, a registry keeps for later documents. */
const MOST_KEPT = 32;
const NAMES_LIBRARY = /yang-library|modules-state/;

interface DocumentOptions extends TextOptions {
  readonly at?: unknown;
  readonly limits?: unknown;
}

/** What a document says of one instance: its own schema, or else those of instances inside the schema that it has. */
interface Brought {
  readonly point: string;
  readonly instance: string;
  readonly made?: MadeSchema;
  readonly inside?: readonly Brought[];
}

/** A workspace as one document sees it: with more mounts, and otherwise the same. */
class Variant implements Mountable {
  mounts: Mounts;

  constructor(
    readonly base: Mountable,
    brought: readonly Brought[],
  ) {
    const known = Mounts.of(base);
    this.mounts = known.copyFor(this);
    for (const { point, instance, made, inside = [] } of brought) {
      const [own, rules] = [known.at(point).get(instance), known.inlineAt(point)];
      const entry = own ?? known.at(point).get(undefined);
      if (made && rules && !own) {
        const { config } = rules;
        this.mounts.put(point, instance, { workspace: made.workspace, inline: true, config, parentReferences: [] });
      } else if (!made && entry) {
        this.mounts.put(point, instance, { ...entry, workspace: new Variant(entry.workspace, inside) });
      }
    }
  }

  get implemented(): Mountable['implemented'] {
    return this.base.implemented;
  }

  get compiler(): Mountable['compiler'] {
    return this.base.compiler;
  }

  get ownSchema(): Schema {
    return this.base.ownSchema;
  }

  get schema(): Schema {
    return this.mounts.addTo(this.ownSchema);
  }

  /** Nothing follows a variant. A new one is made when its base has changed. */
  noteChange(): void {}
}

/** The mounts that a document brings. Its data keeps them, and still follows changes to the registry. */
export class DocumentMounts {
  private last: { readonly version: number; readonly variant: Variant } | undefined = undefined;

  constructor(
    private readonly workspace: SetWorkspace,
    private readonly brought: readonly Brought[],
  ) {}

  addTo(schema: Schema): Schema {
    const { version } = this.workspace;
    if (this.last?.version !== version) this.last = { version, variant: new Variant(this.workspace, this.brought) };
    return this.last.variant.mounts.addTo(schema);
  }
}

function broughtBy(instances: readonly PointInstance[], workspace: SetWorkspace, planner: Planner): Brought[] {
  const mounts = Mounts.of(workspace);
  return instances.flatMap(({ point, identifier: instance, item }): Brought[] => {
    // Decoding says what is wrong with the keys.
    if (instance === undefined) return [];
    const own = mounts.at(point).get(instance);
    const given = (own ?? mounts.at(point).get(undefined))?.workspace as SetWorkspace | undefined;
    const library = !own && mounts.inlineAt(point) ? libraryAt(item, workspace) : undefined;
    // Where the registry's own schema is the one described, the instance keeps it, and so keeps its bindings.
    const isGiven = library && given && isLibraryOf(given, library) && (given.mounts?.hasAny || !schemaMountsIn(item));
    if (library && !isGiven) return [{ point, instance, made: planner.schemaFor(library, [item]) }];
    if (!given?.mounts?.hasInline) return [];
    const inside = broughtBy(instancesIn(item, ownShapes(given).root), given, planner);
    return inside.length > 0 ? [{ point, instance, inside }] : [];
  });
}

function keyOf(brought: readonly Brought[]): unknown[] {
  return brought.map(({ point, instance, made, inside = [] }) => [point, instance, made?.id, keyOf(inside)]);
}

/** The parent of a fragment. RESTCONF answers with the node that was asked for, so `at` may also name the fragment. */
function parentOf(top: RawNode, at: unknown, { schema }: SetWorkspace): DataPath<Shape> {
  if (at === undefined) return [];
  const path = pathInOption('at', at, ShapeSet.of(schema, schema.children).root, 0);
  const [last, [only, other] = []] = [path.at(-1)?.shape, top.members()];
  return last && !other && only?.name === last.name && !last.layout.find(last.name) ? path.slice(0, -1) : path;
}

interface Kept {
  readonly version: number;
  readonly planner: Planner;
  readonly byKey: Map<string, DocumentMounts>;
}

const kept = new WeakMap<SetWorkspace, Kept>();

function keptFor(workspace: SetWorkspace): Kept {
  const { version } = workspace;
  const known = kept.get(workspace);
  if (known?.version === version && known.planner.size <= MOST_KEPT) return known;
  return kept.set(workspace, { version, planner: new Planner(workspace.newMounted), byKey: new Map() }).get(workspace)!;
}

/** The mounts that the libraries in a document describe, unless it has none that count. */
export function mountsOfDocument(
  workspace: Workspace,
  document: unknown,
  options: DocumentOptions = {},
): DocumentMounts | undefined {
  if (!workspace.mounts?.hasInline || !(workspace instanceof SetWorkspace)) return undefined;
  if (typeof document === 'string' && !NAMES_LIBRARY.test(document)) return undefined;
  const limits = limitsFrom(options.limits, workspace.limits);
  const { planner, byKey } = keptFor(workspace);
  const { root } = ownShapes(workspace);
  const brought = guardingStack(limits, () =>
    usingRaw(document, options, limits, (raw) => {
      const top = withoutEnvelopes(raw, root);
      const instances = instancesIn(new Item(top, ''), root, parentOf(top, options.at, workspace));
      return broughtBy(instances, workspace, planner);
    }),
  );
  if (brought.length === 0) return undefined;
  const key = JSON.stringify(keyOf(brought));
  const mounts = byKey.get(key) ?? new DocumentMounts(workspace, brought);
  byKey.delete(key);
  if (byKey.set(key, mounts).size > MOST_KEPT) byKey.delete(byKey.keys().next().value!);
  return mounts;
}
