import { detectFormat, type Limits, type RawNode, Slips, sourceOf } from '#engine';
import type { ModuleId } from './modules';

/** A reply without a schema, unless it does not parse. */
export function rawNodeOf(text: string, limits: Limits): RawNode | undefined {
  const source = sourceOf(text, { strict: false, limits }, undefined);
  return new Slips({ strict: true, lenient: true }).attempt(() => detectFormat(text).readRaw(source));
}

/** The nodes of a name at any depth. The protocol's own data is read without modules, which a device may not list. */
export function descendants(node: RawNode | undefined, name: string): RawNode[] {
  return (node?.members() ?? []).flatMap((member) =>
    member.instances().flatMap((each) => [...(member.name === name ? [each] : []), ...descendants(each, name)]),
  );
}

export function textIn(node: RawNode, name: string): string | undefined {
  const value = node
    .members()
    ?.find((member) => member.name === name)
    ?.instances()[0]?.value;
  return typeof value === 'string' ? value : undefined;
}

/** The entries of modules and submodules in all the YANG libraries of a reply. */
export function libraryEntriesIn(top: RawNode | undefined): RawNode[] {
  const libraries = ['yang-library', 'modules-state'].flatMap((name) => descendants(top, name));
  return libraries.flatMap((library) =>
    ['module', 'import-only-module', 'submodule'].flatMap((name) => descendants(library, name)),
  );
}

export const moduleIdIn = (entry: RawNode): ModuleId => ({
  name: textIn(entry, 'name') ?? '',
  revision: textIn(entry, 'revision') || undefined,
});
