import { requestOf, splitName } from '#engine';
import type { Texts } from '../text/texts';
import type { Written } from '../text/written';

/** The keyword by which each kind of definition is used, where its argument is just the name. */
const USED_BY: Readonly<Record<string, string>> = { grouping: 'uses', typedef: 'type' };

/** Works out a value once. While that is under way, as in a circle of definitions, it is empty. */
export function once<Key, Item>(
  known: Map<Key, readonly Item[]>,
  key: Key,
  find: () => readonly Item[],
): readonly Item[] {
  if (!known.has(key)) known.set(key, []).set(key, find());
  return known.get(key) ?? [];
}

export const moduleNameOf = ({ top }: Written): string => (top.child('belongs-to') ?? top).name;

/**
 * Binds prefixes and names to the statements that define them (RFC 7950 5.5). The library's linker drops what has a
 * fault, and this must serve half-typed text too. One lives for one request, so what it remembers is never stale.
 */
export class Scopes {
  private readonly links = new Map<Written, readonly Written[]>();
  private readonly families = new Map<Written, readonly Written[]>();
  private readonly users = new Map<Written, readonly Written[]>();

  constructor(readonly texts: Texts) {}

  /** The module or submodule that an `import`, `include` or `belongs-to` names, if it is found. */
  linkedBy(linkage: Written): readonly Written[] {
    return once(this.links, linkage, () => {
      const request = requestOf(linkage);
      const exact = this.texts.find(request);
      const found = 'statement' in exact ? exact : this.texts.find({ ...request, revision: undefined });
      const top = 'statement' in found ? this.texts.of(found.statement.file ?? '')?.parsed.top : undefined;
      return top?.name === request.name ? [top] : [];
    });
  }

  /** The `prefix` statements of a text, its own first. */
  prefixesAt({ top }: Written): Written[] {
    return [top, ...top.all('belongs-to'), ...top.all('import')].flatMap((holder) => holder.child('prefix') ?? []);
  }

  isOwnPrefix(prefix: string, from: Written): boolean {
    return prefix === '' || prefix === (from.top.child('belongs-to') ?? from.top).child('prefix')?.argument;
  }

  /** The module and the submodules that a prefix stands for. */
  textsFor(prefix: string, from: Written): readonly Written[] {
    if (this.isOwnPrefix(prefix, from)) return this.familyOf(from.top);
    const linkage = this.prefixesAt(from).find(({ argument }) => argument === prefix)?.parent;
    return (linkage ? this.linkedBy(linkage) : []).flatMap((top) => this.familyOf(top));
  }

  /** A module or submodule, followed by the other texts of its module. */
  familyOf(top: Written): readonly Written[] {
    return once(this.families, top, () => {
      const family = new Map([[top.name, top]]);
      for (const member of family.values()) {
        const others = [...member.all('belongs-to'), ...member.all('include')].filter(({ name }) => !family.has(name));
        for (const other of others.flatMap((linkage) => this.linkedBy(linkage))) family.set(other.name, other);
      }
      return [...family.values()];
    });
  }

  /** The definitions of one kind that a name with this prefix can mean, innermost first. */
  visible(kind: string, prefix: string, from: Written): Written[] {
    const holders: Written[] = [];
    if (this.isOwnPrefix(prefix, from)) for (let at = from.parent; at?.parent; at = at.parent) holders.push(at);
    return [...holders, ...this.textsFor(prefix, from)].flatMap((holder) => holder.all(kind));
  }

  lookup(kind: string, reference: string, from: Written): Written | undefined {
    const [prefix, name] = splitName(reference);
    return this.visible(kind, prefix, from).find(({ argument }) => argument === name);
  }

  /** The `uses` of a grouping, or the `type` statements that name a typedef, in the whole project. */
  usersOf(definition: Written): readonly Written[] {
    const { keyword, name } = definition;
    return once(this.users, definition, () =>
      this.texts
        .mentioning(name)
        .flatMap((text) => text.endingIn(USED_BY[keyword] ?? '', name))
        .filter((user) => this.lookup(keyword, user.name, user) === definition),
    );
  }

  /** The `type` of a leaf or a typedef, and all those that it is built on. */
  typesOf(holder: Written): Written[] {
    const types = new Set(holder.all('type'));
    for (const type of types) {
      for (const next of (this.lookup('typedef', type.name, type) ?? type).all('type')) types.add(next);
    }
    return [...types];
  }
}
