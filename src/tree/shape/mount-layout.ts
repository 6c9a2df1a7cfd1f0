import type { Fault } from '../../base/error';
import type { DataPath } from '../../path/data-path';
import { readIdentifier } from '../../path/instance-identifier';
import type { Mount, When } from '../../schema/nodes';
import { textOf, type Value } from '../../types/codec';
import { Condition, type Test, type Viewpoint, viewpointOf } from './condition';
import { ReadFinder, type Reads } from './dependencies';
import { Layout } from './layout';
import { MountSite } from './mount-site';
import { Names } from './names';
import type { Shape } from './shape';
import { type Instance, PARENT, SHAPE } from './slots';

/** The children that instances of a mount point have under one schema. */
class MountedNames extends Names {
  constructor(point: Shape, parts: readonly Names[]) {
    super(point);
    for (const part of parts) include(this, part, point, (shape) => this.index(shape));
  }
}

function include(names: Names, part: Names, point: Shape, index: (shape: Shape) => void): void {
  names.children = names.children.concat(part.children);
  for (const operation of part.operations) names.operations.push(operation);
  for (const [name, cause] of part.disabled) names.disabled.set(name, cause);
  for (const shape of [...part.children, ...part.operations]) {
    index(shape);
    // A mounted top node is always written with its module, as libyang needs it. RFC 7951 4 would leave out that of the parent.
    if (shape.module === point.module && !names.byMember.has(shape.name)) names.byMember.set(shape.name, shape);
  }
}

/** What tells one instance of a mount point from the others: the keys of all the lists on the way, as one text. */
export function keysText(values: readonly Value[]): string {
  return JSON.stringify(values.map((value) => textOf(value)));
}

/** The condition of the top nodes of an inline schema: that the instance of the mount point has that schema. */
class HasSchema extends Condition {
  override readonly refusal: Fault = {
    code: 'not-mounted',
    tag: 'unknown-element',
    message: 'It belongs to a schema that is not mounted at this instance of the mount point.',
    hint: 'The keys on the way to a mount point decide which schema it has.',
  };
  private keyReads: Reads | undefined = undefined;

  constructor(
    point: Shape,
    private readonly lists: readonly Shape[],
    private readonly holdsAt: (instance: Instance) => boolean,
  ) {
    const expr = { kind: 'path', from: 'context', steps: [] } as const;
    const xpath = { text: '.', expr, prefixes: () => undefined };
    const source: When = { xpath, context: 'parent', statement: point.node.statement };
    super(source, point, viewpointOf(point.module, false, point));
  }

  override get test(): Test {
    return (_, instance) => this.holdsAt(instance as Instance);
  }

  override get reads(): Reads {
    if (this.keyReads) return this.keyReads;
    const finder = new ReadFinder();
    for (const list of this.lists) for (const key of list.layout.keys) finder.node(key, list.depth);
    return (this.keyReads = { ...finder.reads, contextFree: false });
  }
}

/** The children of a mount point (RFC 8528): its own, and the top nodes of each schema that an instance may have. */
export class MountLayout extends Layout {
  readonly sites: readonly MountSite[];
  /** The lists from the root of the mount point's own schema down to it, whose keys tell its instances apart. */
  private readonly lists: readonly Shape[];
  /** The children that an instance has under each schema, and under none. */
  private readonly bySite = new Map<MountSite | undefined, Names>();
  private readonly varies: boolean;
  private readonly siteByKeys = new Map<string, MountSite>();
  /** How many of the instances of each site are in that index. */
  private readonly indexed: number[] = [];

  constructor(point: Shape, mounts: readonly Mount[]) {
    super(point, point.node.children);
    const own = new MountedNames(point, [this]);
    this.bySite.set(undefined, own);
    this.lists = point.lineage(point.shapes.root.depth).filter(({ kind }) => kind === 'list');
    this.varies = mounts.some(({ instances }) => instances);
    this.sites = mounts.map((mount) => {
      const holdsAt = (instance: Instance): boolean => this.siteWithin(instance)?.source === mount;
      return new MountSite(point, mount, this.varies ? [new HasSchema(point, this.lists, holdsAt)] : []);
    });
    for (const site of this.sites) {
      const tops = site.shapes.root.layout;
      include(this, tops, point, (shape) => this.index(shape));
      for (const shape of tops.checked) this.checked.push(shape);
      for (const choice of tops.choices) this.choices.push(choice);
      this.bySite.set(site, new MountedNames(point, [own, tops]));
    }
    for (const [rank, shape] of [...this.children, ...this.operations].entries()) shape.rank = rank;
  }

  override get own(): Names {
    return this.bySite.get(undefined)!;
  }

  override within(instance: Instance, viewpoint?: Viewpoint): Names {
    if (viewpoint && !viewpoint.isQuery)
      return viewpoint.mount?.point === this.owner ? viewpoint.mount.shapes.root.layout : this.own;
    return this.varies ? this.namesFor(this.keysOfInstance(instance)) : this;
  }

  override along(path: DataPath): Names {
    return this.varies ? this.namesFor(this.keysAlong(path)) : this;
  }

  /** The schema of one instance, if it has any. */
  siteWithin(instance: Instance): MountSite | undefined {
    return this.varies ? this.siteFor(this.keysOfInstance(instance)) : this.sites[0];
  }

  private namesFor(keys: string | undefined): Names {
    return keys === undefined ? this : this.bySite.get(this.siteFor(keys))!;
  }

  private siteFor(keys: string | undefined): MountSite | undefined {
    if (keys !== undefined) {
      if (!this.siteByKeys.has(keys)) this.indexNewInstances();
      const site = this.siteByKeys.get(keys);
      if (site) return site;
      this.sites[0]!.source.unlisted.add(keys);
    }
    return this.sites.find(({ source }) => !source.instances);
  }

  private indexNewInstances(): void {
    for (const [place, site] of this.sites.entries()) {
      const { instances = [] } = site.source;
      const added = instances.slice(this.indexed[place]);
      this.indexed[place] = instances.length;
      for (const text of added) {
        const { steps, refusal } = readIdentifier(this.owner.shapes.root, text, {});
        // Several mount points can have one label.
        const keys = !refusal && steps.at(-1)?.shape === this.owner && this.keysAlong(steps);
        if (keys) this.siteByKeys.set(keys, site);
      }
    }
  }

  private keysOfInstance(instance: Instance): string | undefined {
    return this.joinKeys((list) => {
      let entry = instance;
      while ((entry[SHAPE] as Shape).depth > list.depth) entry = entry[PARENT] as Instance;
      return (entry[SHAPE] as Shape).layout.keys.map((key) => entry[key.slot] as Value | undefined);
    });
  }

  private keysAlong(path: DataPath): string | undefined {
    return this.joinKeys((list) => path.find((step) => step?.shape.depth === list.depth)?.values ?? []);
  }

  /** The keys of all the lists on the way as one text, unless one is missing. */
  private joinKeys(keysIn: (list: Shape) => readonly (Value | undefined)[]): string | undefined {
    const all: Value[] = [];
    for (const list of this.lists) {
      const values = keysIn(list);
      if (values.length < list.layout.keys.length || values.includes(undefined)) return undefined;
      for (const value of values) all.push(value!);
    }
    return keysText(all);
  }
}
