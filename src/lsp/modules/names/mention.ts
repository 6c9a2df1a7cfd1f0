import { splitName } from '#engine';
import type { Span, Written } from '../text/written';
import type { Nodes, Place } from './nodes';
import { moduleNameOf } from './scopes';

/** A name that could stand in a place, as it would be written there. */
export interface Offer {
  readonly label: string;
  readonly statement?: Written;
}

/** One name in a statement: of what that defines, or of something that it refers to. A prefix is a mention of its own. */
export interface Mention {
  readonly statement: Written;
  readonly name: string;
  /** Where it starts in the argument, or else in the keyword. */
  readonly index: number;
  readonly isInKeyword?: boolean;
  /** The statements that define it. A path in a grouping may lead to another node for each use. */
  targets(): readonly Written[];
  offers?(): Offer[];
}

/** Where a mention is in the text. A name may be split over strings that `+` joins. */
export function spansOf({ statement, name, index, isInKeyword }: Mention): Span[] {
  const start = statement.start + index;
  return isInKeyword ? [{ start, end: start + name.length }] : statement.spansOf(index, index + name.length);
}

/** Gathers the mentions of one statement. Nothing is resolved until it is asked for. */
export class Mentions {
  readonly found: Mention[] = [];

  constructor(
    readonly statement: Written,
    readonly nodes: Nodes,
  ) {}

  add(mention: Omit<Mention, 'statement'>): void {
    this.found.push({ ...mention, statement: this.statement });
  }

  /** Adds the prefix of `prefix:name`, if it has one, and gives the name with its place. */
  prefixed(reference: string, index: number, isInKeyword = false): Pick<Mention, 'name' | 'index' | 'isInKeyword'> {
    const [prefix, name] = splitName(reference);
    const targets = (): Written[] =>
      this.nodes.scopes
        .prefixesAt(this.statement)
        .filter(({ argument }) => argument === prefix)
        .slice(0, 1);
    if (prefix) this.add({ name: prefix, index, isInKeyword, targets });
    return { name, index: index + reference.length - name.length, isInKeyword };
  }

  /** @param applies Whether the text is such a name at all, where that depends on a type. */
  definition(kind: string, reference: string, index: number, applies = (): boolean => true): void {
    const { statement } = this;
    const { scopes } = this.nodes;
    const [typed] = splitName(reference);
    const offered = (prefix: string): Offer[] =>
      scopes
        .visible(kind, prefix, statement)
        .map((found) => ({ label: prefix ? `${prefix}:${found.name}` : found.name, statement: found }));
    const imported = (): string[] =>
      scopes
        .prefixesAt(statement)
        .map(({ name }) => name)
        .filter((prefix) => !scopes.isOwnPrefix(prefix, statement));
    this.add({
      ...this.prefixed(reference, index, kind === 'extension'),
      targets: () => {
        const found = scopes.lookup(kind, reference, statement);
        return found && applies() ? [found] : [];
      },
      offers: () => (applies() ? (typed ? [typed] : ['', ...imported()]).flatMap(offered) : []),
    });
  }

  /** Adds a step of a path, and gives the nodes that it leads to. */
  node(reference: string, index: number, from: Lazy, isData: boolean): Lazy {
    const { statement, nodes } = this;
    const to = lazy(() => nodes.step(from(), reference, statement, isData));
    this.add({
      ...this.prefixed(reference, index),
      targets: () => [...new Set(to().map((place) => place.statement))],
      offers: () =>
        nodes.choicesAt(from(), statement, isData).flatMap((place) => this.offerOf(place, splitName(reference)[0])),
    });
    return to;
  }

  /** A node of a module that the text does not import cannot be named. */
  private offerOf({ statement, namespace }: Place, typed: string): Offer[] {
    const from = this.statement;
    const { scopes } = this.nodes;
    const imported = from.top
      .all('import')
      .find(({ name }) => name === namespace)
      ?.child('prefix')?.name;
    const isOwn = (): boolean =>
      !namespace || [from, ...this.nodes.homesOf(from)].some((home) => moduleNameOf(home) === namespace);
    const prefix = imported ?? (isOwn() && scopes.isOwnPrefix(typed, from) ? typed : undefined);
    if (prefix === undefined || (typed && prefix !== typed)) return [];
    return [{ label: prefix ? `${prefix}:${statement.name}` : statement.name, statement }];
  }
}

export type Lazy = () => readonly Place[];

export function lazy(find: Lazy): Lazy {
  let places: readonly Place[] | undefined;
  return () => (places ??= find());
}
