import { NODE_KEYWORDS, splitName } from '#engine';
import { Written } from '../text/written';
import { moduleNameOf, once, type Scopes } from './scopes';

/**
 * A schema node, or the root if its statement is a module. One that was reached from above knows its parent. Any other
 * stands for all the nodes that its statement defines, wherever its grouping is used.
 */
export interface Place {
  readonly statement: Written;
  readonly parent?: Place;
  /** The name of the module whose namespace it is in, unless that depends on the use of a grouping. */
  readonly namespace: string | undefined;
  /** Whether it is the case that a node directly in a choice stands for (RFC 7950 7.9.2). */
  readonly isShorthand?: boolean;
}

const isRoot = ({ statement }: Place): boolean => !statement.parent;
const isNode = ({ keyword }: Written): boolean => NODE_KEYWORDS.has(keyword) || keyword.endsWith(':structure');
export const isAugment = ({ keyword }: Written): boolean => /^augment$|:augment-structure$/.test(keyword);
export const kindOf = ({ statement, isShorthand }: Place): string => (isShorthand ? 'case' : statement.keyword);
const isChoiceOrCase = (place: Place): boolean => /^(choice|case)$/.test(kindOf(place));
const isParameters = (place: Place): boolean => /^(input|output)$/.test(kindOf(place));
const stepsOf = ({ name }: Written): string[] => name.match(/[^\s/]+/g) ?? [];

function groupingAround({ parent }: Written): Written | undefined {
  return !parent || parent.keyword === 'grouping' ? parent : groupingAround(parent);
}

const placeOf = (statement: Written): Place => ({
  statement,
  namespace: statement.keyword === 'grouping' || groupingAround(statement) ? undefined : moduleNameOf(statement),
});

/** RFC 7950 7.14: an operation has an `input` and an `output` to augment even if it does not write them. */
function unwrittenParameters(holder: Written): Written[] {
  const keywords = /^(rpc|action)$/.test(holder.keyword) ? ['input', 'output'] : [];
  return keywords
    .filter((keyword) => !holder.child(keyword))
    .map((keyword) => new Written(holder.document, keyword, holder.start, holder));
}

/** One place for each statement, so that a step up from a much used grouping does not multiply the work. */
export function distinct(places: readonly Place[]): Place[] {
  const seen = [new Set<Written>(), new Set<Written>()] as const;
  return places.filter(({ statement, isShorthand }) => {
    const set = seen[isShorthand ? 1 : 0];
    return !set.has(statement) && set.add(statement);
  });
}

/** Walks the schema tree of the whole project in both directions, straight from the statements and only as far as asked. */
export class Nodes {
  private readonly places = new Map<Written, readonly Place[]>();
  private readonly expansions = new Map<Written, readonly Written[]>();
  private readonly homes = new Map<Written, readonly Written[]>();
  private readonly augments = new Map<string, readonly Written[]>();

  constructor(readonly scopes: Scopes) {}

  /** The nodes that the substatements of a statement apply to, or are put under. */
  placesIn(holder: Written): readonly Place[] {
    return once(this.places, holder, () => {
      const { keyword, parent } = holder;
      if (!parent) return [placeOf(holder)];
      if (/^(uses|type|deviate)$/.test(keyword)) return this.placesIn(parent);
      if (isAugment(holder) || /^(deviation|refine)$/.test(keyword)) {
        return stepsOf(holder).reduce((from, step) => this.step(from, step, holder, false), this.startOf(holder));
      }
      const users = /^(grouping|typedef)$/.test(keyword) ? this.scopes.usersOf(holder) : [];
      const places = distinct(users.flatMap((user) => this.placesIn(user)));
      return places.length > 0 ? places : [placeOf(holder)];
    });
  }

  /** Where the schema node identifier in the argument of a statement starts. */
  startOf(statement: Written): readonly Place[] {
    const { parent, top } = statement;
    // The steps of a `refine` or an `augment` in a `uses` stay within the grouping, wherever that is used.
    return parent?.keyword === 'uses' ? [placeOf(parent)] : this.placesIn(parent ?? top);
  }

  parentsOf(place: Place): readonly Place[] {
    const { statement, parent, namespace } = place;
    if (parent?.statement.keyword === 'uses') return this.placesIn(parent.statement);
    if (parent) return [parent];
    if (!statement.parent || statement.keyword === 'grouping') return [];
    return this.placesIn(statement.parent).map((above) =>
      kindOf(above) === 'choice' && statement.keyword !== 'case'
        ? { statement, parent: above, namespace, isShorthand: true }
        : above,
    );
  }

  /** The places themselves, but for a choice or a case the nearest data node above. */
  dataNodesAt(places: readonly Place[]): Place[] {
    const all = new Set(places);
    const seen = new Set<Written>();
    for (const place of all) {
      if (!isChoiceOrCase(place) || seen.has(place.statement)) continue;
      seen.add(place.statement);
      for (const parent of this.parentsOf(place)) all.add(parent);
    }
    return distinct([...all].filter((place) => !isChoiceOrCase(place)));
  }

  /** The step `..` of XPath. An `input` or `output` stands for its operation (RFC 7950 6.4.1). */
  up(places: readonly Place[]): Place[] {
    const nodes = places.flatMap((place) => (isParameters(place) ? this.parentsOf(place) : [place]));
    return this.dataNodesAt(nodes.flatMap((place) => this.parentsOf(place)));
  }

  /**
   * The children that a name, with or without a prefix, selects.
   * @param from The statement that has the name.
   * @param isData Whether choices and cases are looked through, as in XPath.
   */
  step(places: readonly Place[], reference: string, from: Written, isData: boolean): readonly Place[] {
    const [prefix, name] = splitName(reference);
    const isOwn = this.scopes.isOwnPrefix(prefix, from);
    const modules = (): readonly Written[] =>
      isOwn ? [from.top, ...this.homesOf(from)] : this.scopes.textsFor(prefix, from);
    const fits = ({ namespace }: Place): boolean =>
      !namespace || modules().some((top) => moduleNameOf(top) === namespace);
    const named = (place: Place, withAugments: boolean): Place[] =>
      this.childrenOf(place, isData, withAugments).filter(({ statement }) => statement.name === name);
    const found = places.flatMap((place) => {
      if (isRoot(place)) return modules().flatMap((top) => named(placeOf(top), false));
      const near = named(place, false).filter(fits);
      if (near.length > 0) return near;
      const all = named(place, true);
      return isOwn && !all.some(fits) ? all : all.filter(fits);
    });
    return distinct(found);
  }

  /** All that a step could name. At the root, those are the top nodes of the modules that `from` has prefixes for. */
  choicesAt(places: readonly Place[], from: Written, isData: boolean): Place[] {
    const roots = (): Place[] =>
      this.scopes.prefixesAt(from).flatMap(({ name }) => this.scopes.textsFor(name, from).slice(0, 1).map(placeOf));
    return places
      .flatMap((place) => (isRoot(place) ? roots() : [place]))
      .flatMap((place) => this.childrenOf(place, isData, true));
  }

  childrenOf(place: Place, isData: boolean, withAugments: boolean, outer: readonly Written[] = []): Place[] {
    const { statement, namespace, isShorthand } = place;
    if (isShorthand)
      return isData && statement.keyword === 'choice'
        ? this.childrenOf({ statement, parent: place, namespace }, true, withAugments, outer)
        : [{ statement, parent: place, namespace }];
    if (outer.includes(statement)) return [];
    const isChoice = statement.keyword === 'choice';
    const under = (holder: Written, module: string | undefined): Place[] =>
      this.expand(holder).map((child) => ({
        statement: child,
        parent: place,
        namespace: module,
        isShorthand: isChoice && child.keyword !== 'case',
      }));
    const own = (isRoot(place) ? this.scopes.familyOf(statement) : [statement]).flatMap((holder) =>
      under(holder, namespace),
    );
    const added = (withAugments && !isRoot(place) ? this.augmentsOf(place) : []).flatMap((augment) =>
      under(augment, augment.parent?.keyword === 'uses' ? namespace : moduleNameOf(augment)),
    );
    return [...own, ...added].flatMap((child) =>
      isData && (isChoiceOrCase(child) || isParameters(child))
        ? this.childrenOf(child, true, withAugments, [...outer, statement])
        : [child],
    );
  }

  /** The nodes that a statement holds or brings through `uses`. */
  expand(holder: Written): readonly Written[] {
    return once(this.expansions, holder, () => {
      const grouping = holder.keyword === 'uses' ? this.scopes.lookup('grouping', holder.name, holder) : undefined;
      if (grouping) return this.expand(grouping);
      const nodes = holder.children.flatMap((child) =>
        isNode(child) ? [child] : child.keyword === 'uses' ? this.expand(child) : [],
      );
      return [...new Set(nodes), ...unwrittenParameters(holder)];
    });
  }

  /** The texts in whose modules' namespaces the nodes at a statement end up (RFC 7950 7.13). */
  homesOf(statement: Written): readonly Written[] {
    const grouping = groupingAround(statement);
    if (!grouping) return [statement.top];
    return once(this.homes, grouping, () => [
      ...new Set(this.scopes.usersOf(grouping).flatMap((user) => this.homesOf(user))),
    ]);
  }

  private augmentsOf(place: Place): Written[] {
    const { name } = place.statement;
    const candidates = once(this.augments, name, () =>
      this.scopes.texts.mentioning(name, 'augment').flatMap((text) => text.endingIn('augment', name)),
    );
    return candidates.filter((augment) => this.isTarget(place, stepsOf(augment), augment));
  }

  /** Matches the steps of an `augment` from the last one up, so that no other target needs to be resolved. */
  private isTarget(place: Place, steps: readonly string[], augment: Written): boolean {
    const [prefix, name] = splitName(steps.at(-1) ?? '');
    if (isRoot(place) || place.statement.name !== name) return false;
    const uses = augment.parent?.keyword === 'uses' ? augment.parent : undefined;
    const isInModule = (top: Written): boolean => moduleNameOf(top) === place.namespace;
    if (!uses && place.namespace && !this.scopes.textsFor(prefix, augment).some(isInModule)) return false;
    if (steps.length > 1)
      return this.parentsOf(place).some((parent) => this.isTarget(parent, steps.slice(0, -1), augment));
    if (!uses) return this.parentsOf(place).some(isRoot);
    if (!this.expand(uses).includes(place.statement)) return false;
    const holders = this.placesIn(uses).map(({ statement }) => statement);
    return this.parentsOf(place).some(({ statement }) => holders.includes(statement));
  }
}
