import { guardingStack } from '../base/limits';
import { compileSchema } from '../schema/compile/compile';
import type { Module } from '../schema/link/module';
import type { Mount, Schema } from '../schema/nodes';
import { UnlistedInstances } from '../schema/unlisted-instances';
import type { ParsedXPath } from '../xpath/ast';
import type { Compiler } from './compiler';

/** What mounting needs of the workspace of a registry. */
export interface Mountable {
  readonly schema: Schema;
  /** The same without its mounts. */
  readonly ownSchema: Schema;
  /** The modules that were asked for. */
  readonly implemented: readonly { readonly moduleName: string | undefined }[];
  readonly compiler: Compiler;
  /** If it is another workspace with more mounts, that one, which has the bindings. */
  readonly base?: Mountable;
  mounts: Mounts | undefined;
  noteChange(ofSchema?: boolean): void;
}

/** What one call mounted. */
export interface MountEntry {
  readonly workspace: Mountable;
  readonly inline: boolean;
  readonly config: boolean;
  readonly parentReferences: readonly ParsedXPath[];
}

/** The entries of one mount point, by canonical instance identifier. That for all other instances has `undefined`. */
export type MountEntries = ReadonlyMap<string | undefined, MountEntry>;

/** What holds for the schemas that the instances of an inline mount point bring in their own data. */
export interface InlineRules {
  readonly config: boolean;
}

interface TabledMount extends Mount, MountEntry {
  readonly instances: string[] | undefined;
}

const origins = new WeakMap<Schema, Mountable>();

/** The workspace that a mounted schema comes from. */
export function originOf(schema: Schema): Mountable | undefined {
  return origins.get(schema);
}

/** The same modules, compiled with all their nodes as state. Their faults have been looked for already. */
function compileAsState({ compiler }: Mountable, { implemented, modules, limits, isOn }: Schema): Schema {
  const asked = [...implemented].map((name) => modules.get(name) as Module);
  const options = { ...compiler.rules, limits, isOn, isTrusted: () => true, isState: true };
  return guardingStack(limits, () => compileSchema(asked, options));
}

/** What is mounted in one workspace (RFC 8528), and where that workspace is mounted itself. */
export class Mounts {
  private readonly entries = new Map<string, Map<string | undefined, MountEntry>>();
  /** The mount points that `schema-mounts` calls inline. They need not have any schema yet. */
  private readonly declaredInline = new Map<string, InlineRules>();
  /** How many of those entries each workspace has. */
  private readonly uses = new Map<Mountable, number>();
  /** The workspaces that it was mounted in. They must follow its changes, but it must not keep them alive. */
  private readonly hosts = new Set<WeakRef<Mounts>>();
  private readonly reference = new WeakRef(this);
  /** Its own schemas with the mounts added, and its schema in the forms in which it is mounted, until the next change. */
  private derived = new WeakMap<Schema, Schema>();
  private forms = new Map<string, Schema>();
  private isAnyInline: boolean | undefined = undefined;
  private table: ReadonlyMap<string, readonly TabledMount[]> | undefined = undefined;
  /** Goes up when a binding changes in anything that is mounted. */
  bindingChanges = 0;

  private constructor(private readonly workspace: Mountable) {}

  static of(workspace: Mountable): Mounts {
    workspace.mounts ??= new Mounts(workspace);
    return workspace.mounts;
  }

  /** The same mounts for another workspace, which does not follow what changes in them. */
  copyFor(workspace: Mountable): Mounts {
    const copy = new Mounts(workspace);
    for (const [label, entries] of this.entries) copy.entries.set(label, new Map(entries));
    return copy;
  }

  get hasAny(): boolean {
    return this.entries.size + this.declaredInline.size > 0;
  }

  /** The workspaces that are mounted in it directly. */
  get workspaces(): Set<Mountable> {
    return new Set(this.uses.keys());
  }

  at(label: string): MountEntries {
    return this.entries.get(label) ?? new Map();
  }

  /** It gives nothing unless the mount point is inline. */
  inlineAt(label: string): InlineRules | undefined {
    const entries = this.at(label);
    const usual = entries.get(undefined);
    if (usual) return usual.inline ? usual : undefined;
    return this.declaredInline.get(label) ?? (entries.size > 0 ? { config: true } : undefined);
  }

  /** Whether it has an inline mount point, at any depth. */
  get hasInline(): boolean {
    if (this.isAnyInline !== undefined) return this.isAnyInline;
    const labels = [...this.entries.keys(), ...this.declaredInline.keys()];
    this.isAnyInline =
      labels.some((label) => this.inlineAt(label)) || [...this.workspaces].some(({ mounts }) => mounts?.hasInline);
    return this.isAnyInline;
  }

  /** Whether it is `other`, or has it mounted at any depth. */
  contains(other: Mountable): boolean {
    return this.workspace === other || [...this.workspaces].some(({ mounts }) => mounts?.contains(other));
  }

  /** Sets or removes the entry of one instance, or that of all the others. */
  put(label: string, instance: string | undefined, entry: MountEntry | undefined): void {
    const entries = this.entries.get(label) ?? new Map<string | undefined, MountEntry>();
    const old = entries.get(instance)?.workspace;
    if (entry) entries.set(instance, entry);
    else entries.delete(instance);
    if (entries.size > 0) this.entries.set(label, entries);
    else this.entries.delete(label);
    if (entry) this.use(entry.workspace);
    if (old) this.release(old);
    this.mountedChanged(true);
  }

  /**
   * As `put`, for one instance with these keys. A new one that nothing has asked about joins the others that have its
   * schema, and then no store has to copy its data.
   */
  putInstance(label: string, instance: string, keys: string, entry: MountEntry): void {
    const mount = mountToJoin(this.table?.get(label) ?? [], entry);
    if (!mount || this.at(label).has(instance) || mount.unlisted.mayHave(keys)) {
      this.put(label, instance, entry);
      return;
    }
    this.entries.get(label)!.set(instance, entry);
    this.use(entry.workspace);
    mount.instances!.push(instance);
  }

  /** Sets all that is at a mount point. With `inline`, the point stays inline even if it has no entry. */
  replace(label: string, entries: MountEntries, inline: InlineRules | undefined): void {
    for (const { workspace } of entries.values()) this.use(workspace);
    for (const { workspace } of this.at(label).values()) this.release(workspace);
    if (inline) this.declaredInline.set(label, inline);
    else this.declaredInline.delete(label);
    if (entries.size > 0) this.entries.set(label, new Map(entries));
    else this.entries.delete(label);
    this.mountedChanged(true);
  }

  /** The schema with the mounts. It is the same object for as long as nothing in them changes. */
  addTo(schema: Schema): Schema {
    if (this.entries.size === 0) return schema;
    this.table ??= new Map([...this.entries].map(([label, entries]) => [label, mountsFrom(entries)]));
    if (!this.derived.has(schema)) this.derived.set(schema, { ...schema, mounts: this.table });
    return this.derived.get(schema)!;
  }

  /** Its schema as a mount has it. All mounts share it, so that it is compiled once. */
  schemaAs(config: boolean, strict: boolean): Schema {
    const key = `${config} ${strict}`;
    if (!this.forms.has(key)) {
      const { workspace } = this;
      const form = { ...(config ? workspace.schema : this.addTo(compileAsState(workspace, workspace.schema))), strict };
      origins.set(form, workspace.base ?? workspace);
      this.forms.set(key, form);
    }
    return this.forms.get(key)!;
  }

  /** Is told of each change to its workspace, and passes it on to those that it is mounted in. */
  changed(ofSchema: boolean): void {
    if (ofSchema) this.forms = new Map();
    for (const host of this.hosts) host.deref()?.mountedChanged(ofSchema);
  }

  private use(mounted: Mountable): void {
    const uses = this.uses.get(mounted) ?? 0;
    this.uses.set(mounted, uses + 1);
    if (uses === 0) Mounts.of(mounted).addHost(this);
  }

  private release(mounted: Mountable): void {
    const uses = this.uses.get(mounted)! - 1;
    if (uses > 0) this.uses.set(mounted, uses);
    else {
      this.uses.delete(mounted);
      Mounts.of(mounted).hosts.delete(this.reference);
    }
  }

  private addHost(host: Mounts): void {
    for (const known of this.hosts) if (!known.deref()) this.hosts.delete(known);
    this.hosts.add(host.reference);
  }

  private mountedChanged(ofSchema: boolean): void {
    if (ofSchema) [this.derived, this.table, this.isAnyInline] = [new WeakMap(), undefined, undefined];
    this.bindingChanges++;
    this.workspace.noteChange(ofSchema);
  }
}

/** Instances with the same schema share one mount, and so share their shapes. */
function mountsFrom(entries: MountEntries): TabledMount[] {
  const mounts: TabledMount[] = [];
  const unlisted = new UnlistedInstances();
  for (const [instance, entry] of entries) {
    if (instance !== undefined && mountToJoin(mounts, entry)?.instances?.push(instance)) continue;
    const { workspace } = entry;
    mounts.push({
      ...entry,
      instances: instance === undefined ? undefined : [instance],
      unlisted,
      asksFor: (module) => workspace.implemented.some(({ moduleName }) => moduleName === module),
      schemaAs: (config, strict) => Mounts.of(workspace).schemaAs(config, strict),
    });
  }
  return mounts;
}

function mountToJoin(mounts: readonly TabledMount[], { workspace, config }: MountEntry): TabledMount | undefined {
  return mounts.find((mount) => mount.instances && mount.workspace === workspace && mount.config === config);
}
