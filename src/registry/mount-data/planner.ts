// From `schema-mounts` and YANG libraries to the mounts that they describe.

import { YangError } from '../../base/error';
import { guardingStack } from '../../base/limits';
import { quote } from '../../base/wording';
import type { ParsedXPath } from '../../xpath/ast';
import { checkLabel, ownShapes, parseReference } from '../mounting';
import { type MountEntry, Mounts } from '../mounts';
import type { MountFromOptions } from '../options';
import type { SetWorkspace } from '../set-workspace';
import { Item } from '../yang-library/items';
import { type Declaration, readDeclarations, SCHEMA_MOUNT, schemaMountsIn } from './declarations';
import { instancesIn, type PointInstance, withoutEnvelopes } from './instances';
import { type Library, libraryAt, loadMounted } from './libraries';
import { usingRaw } from './text';

/** A schema that is made for a mount, with all that is mounted in it. */
export interface MadeSchema {
  readonly id: number;
  readonly workspace: SetWorkspace;
  readonly points: readonly PlannedPoint[];
}

/** All that is to be at one mount point. */
export interface PlannedPoint {
  readonly declaration: Declaration;
  readonly parentReferences: readonly ParsedXPath[];
  /** By instance identifier. That for all other instances has `undefined`. */
  readonly schemas: ReadonlyMap<string | undefined, MadeSchema>;
}

/** Runs `action`, and gives what it throws the place of `item`. */
function about<T>(item: Item, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof YangError ? item.refuse(error.reason, undefined, error.hint) : error;
  }
}

function settingsOf({ point, inline, config, parentReferences, namespaces }: Declaration): string {
  const references = parentReferences.map((item) => item.text()).sort();
  return JSON.stringify([point, inline, config, references, references.length > 0 ? [...namespaces].sort() : []]);
}

/** RFC 8528 8 takes prefixes from the list `namespace`. libyang takes those of XML, or in JSON the names of modules. */
function parentReferencesOf(workspace: SetWorkspace, { parentReferences, namespaces }: Declaration): ParsedXPath[] {
  return parentReferences.map((item) => {
    const text = item.text();
    const namespaceOf = (prefix: string): string | undefined =>
      namespaces.get(prefix) ?? (prefix === '' ? undefined : item.node.namespaceOf?.(prefix));
    return about(item, () => parseReference(ownShapes(workspace), text, namespaceOf));
  });
}

/** Replaces what a workspace has at these mount points. It cannot fail. */
export function install(workspace: SetWorkspace, points: readonly PlannedPoint[]): void {
  for (const { declaration, parentReferences, schemas } of points) {
    const { point, inline, config } = declaration;
    const entries = new Map<string | undefined, MountEntry>();
    for (const [instance, made] of schemas)
      entries.set(instance, { workspace: made.workspace, inline, config, parentReferences });
    Mounts.of(workspace).replace(point, entries, inline ? { config } : undefined);
  }
}

/** Makes the schemas that some data describes, each only once. It changes no workspace but those that it makes. */
export class Planner {
  private readonly made = new Map<string, MadeSchema>();
  /** The first workspace of each library. It tells where the mount points are, and then serves the first mount. */
  private readonly first = new Map<string, { readonly workspace: SetWorkspace; isTaken: boolean }>();

  /** @param newWorkspace Gives an empty one. */
  constructor(
    private readonly newWorkspace: () => SetWorkspace,
    private readonly datastore?: string,
  ) {}

  /** No fewer than the workspaces that it keeps. */
  get size(): number {
    return this.made.size + [...this.first.values()].filter(({ isTaken }) => !isTaken).length;
  }

  /**
   * The mounts of a workspace.
   * @param tops Its data. That of a shared schema comes once for each instance.
   */
  pointsOf(workspace: SetWorkspace, tops: readonly Item[]): PlannedPoint[] {
    const declarations = this.declarationsIn(tops);
    if (declarations.length === 0) return [];
    const shapes = ownShapes(workspace);
    const instances = tops.flatMap((top) => instancesIn(top, shapes.root));
    const topLibrary = this.agreedOn(tops.flatMap((top) => libraryAt(top, workspace, this.datastore) ?? []));
    // A device has a library in each instance that is in use, and the one at its top is then its own.
    const isOfDevice = instances.some(({ item }) => libraryAt(item, workspace, this.datastore));
    const fallback = isOfDevice ? undefined : topLibrary;
    return declarations.flatMap((declaration) => {
      const { item, module, point } = declaration;
      // A device describes all its mount points, of which the user may have loaded only some.
      if (!shapes.schema.implemented.has(module) && topLibrary?.modules.some(({ name }) => name === module)) return [];
      about(item, () => checkLabel(shapes.schema, point));
      const parentReferences = parentReferencesOf(workspace, declaration);
      const own = instances.filter((instance) => instance.point === point);
      const isUnused = isOfDevice && !own.some((each) => libraryAt(each.item, workspace, this.datastore));
      if (isUnused && !declaration.inline) return [];
      const schemas = declaration.inline
        ? this.inlineSchemas(workspace, own, fallback)
        : new Map([[undefined, this.sharedSchema(workspace, declaration, own, fallback)]]);
      return { declaration, parentReferences, schemas };
    });
  }

  /** The schema of a library, with the mounts that its instances describe. */
  schemaFor(library: Library, instances: readonly Item[]): MadeSchema {
    const first = this.first.get(library.content) ?? { workspace: this.load(library), isTaken: false };
    this.first.set(library.content, first);
    const points = this.pointsOf(first.workspace, instances);
    const mounted = points.map(({ declaration, schemas }) =>
      [settingsOf(declaration), [...schemas].map(([instance = '', { id }]) => `${id}${instance}`).sort()].join(),
    );
    const key = [library.content, ...mounted.sort()].join('\n');
    if (!this.made.has(key)) {
      const workspace = first.isTaken ? this.load(library) : first.workspace;
      first.isTaken = true;
      install(workspace, points);
      this.made.set(key, { id: this.made.size, workspace, points });
    }
    return this.made.get(key)!;
  }

  private load(library: Library): SetWorkspace {
    const workspace = this.newWorkspace();
    loadMounted(workspace, library);
    return workspace;
  }

  private declarationsIn(tops: readonly Item[]): Declaration[] {
    const byPoint = new Map<string, Declaration>();
    for (const declaration of tops.flatMap((top) => schemaMountsIn(top) ?? []).flatMap(readDeclarations)) {
      const { point, item } = declaration;
      const known = byPoint.get(point);
      if (!known) byPoint.set(point, declaration);
      else if (settingsOf(known) !== settingsOf(declaration))
        throw item.refuse(`Another instance of the shared schema describes ${quote(point)} in another way.`);
    }
    return [...byPoint.values()];
  }

  /** RFC 8528 3.3: all the instances of a shared schema have the same modules. */
  private agreedOn([first, ...others]: readonly Library[]): Library | undefined {
    const other = others.find(({ content }) => content !== first!.content);
    if (!other) return first;
    const [ours, theirs] = [other.content.split('\n'), first!.content.split('\n')];
    const line = ours.find((each) => !theirs.includes(each)) ?? theirs.find((each) => !ours.includes(each))!;
    const message = `Its YANG library and that of ${first!.holder.path} differ in the module ${quote(line.split('@')[0])}.`;
    const hint = 'The instances of a shared schema must list the same modules, revisions and features.';
    throw other.holder.within(SCHEMA_MOUNT).refuse(message, undefined, hint);
  }

  private sharedSchema(
    outer: SetWorkspace,
    { point, item }: Declaration,
    instances: readonly PointInstance[],
    topLibrary: Library | undefined,
  ): MadeSchema {
    const items = instances.map((instance) => instance.item);
    const library = this.agreedOn(items.flatMap((each) => libraryAt(each, outer, this.datastore) ?? [])) ?? topLibrary;
    if (library) return this.schemaFor(library, items);
    const hint = 'Put one inside an instance of the mount point, or beside "schema-mounts".';
    throw item.refuse(`Found no YANG library for the shared schema at ${quote(point)}.`, 'missing-element', hint);
  }

  private inlineSchemas(
    outer: SetWorkspace,
    instances: readonly PointInstance[],
    topLibrary: Library | undefined,
  ): PlannedPoint['schemas'] {
    const schemas = new Map<string | undefined, MadeSchema>();
    if (topLibrary) schemas.set(undefined, this.schemaFor(topLibrary, []));
    for (const { identifier, item } of instances) {
      const library = libraryAt(item, outer, this.datastore) ?? (schemaMountsIn(item) && topLibrary);
      if (!library) continue;
      const refuse = (message: string): YangError => item.within(SCHEMA_MOUNT).refuse(message);
      if (identifier === undefined)
        throw refuse('An instance with a schema of its own needs valid keys on the way to it.');
      const made = this.schemaFor(library, [item]);
      if ((schemas.get(identifier) ?? made) !== made) throw refuse(`Found two schemas for the instance ${identifier}.`);
      schemas.set(identifier, made);
    }
    return schemas;
  }
}

/** Makes the mounts that data describes, or throws and changes nothing. */
export function mountFrom(
  workspace: SetWorkspace,
  data: unknown,
  options: MountFromOptions,
  newWorkspace: () => SetWorkspace,
): PlannedPoint[] {
  const { limits } = workspace;
  const points = guardingStack(limits, () =>
    usingRaw(data, options, limits, (document) => {
      const top = new Item(withoutEnvelopes(document, ownShapes(workspace).root), '');
      if (schemaMountsIn(top))
        return new Planner(newWorkspace, options.datastore ?? undefined).pointsOf(workspace, [top]);
      const message = `Found no "${SCHEMA_MOUNT.name}:schema-mounts". Expected it, with a YANG library for what is mounted.`;
      throw top.within(SCHEMA_MOUNT).refuse(message, 'missing-element');
    }),
  );
  install(workspace, points);
  return points;
}
