import { theOption } from '../../base/advice';
import { YangError } from '../../base/error';
import type { Limits } from '../../base/limits';
import { localNameOf, prefixOf } from '../../base/names';
import type { DataPath } from '../../path/data-path';
import { Builder } from '../../tree/edit/builder';
import { hasMembers } from '../../tree/input';
import type { Shape } from '../../tree/shape/shape';
import { newBranch } from '../../tree/storage/branch';
import type { DataTree } from '../../tree/validate/data-tree';
import { Diagnostics } from '../../tree/validate/diagnostics';
import type { DocumentReader } from '../format/data-format';
import { cheapest, holdsOperation, messagesOf, namesIn, namesKnownBelow, parentsOf } from './candidates';
import { refuseErrorReport } from './device-errors';
import { type PlaceOptions, pathInOption } from './place-options';
import { onlyMemberOf, unwrap } from './wrappers';

/** A document, and where it belongs. */
export interface Placement {
  /** The way to the parent of its top nodes. */
  readonly path: DataPath<Shape>;
  /** The builder's input for the children of that parent. */
  readonly input: unknown;
  /** For a fragment whose place cannot be told: what to say of its top nodes, which are unknown at the root. */
  readonly hint?: string;
  /** The input or output that the document must hold. */
  readonly expected?: Shape;
  /** Whether it is an `<ok/>` that does not tell which operation it answers. */
  readonly isBareOk?: boolean;
}

/** If the names of a document fit more places than this, it is not read at each to see where its values fit. */
const MOST_TRIED = 32;
const MOST_LISTED = 5;

/** A place as the options take it, with the names of the keys in place of their values. */
function spell(shape: Shape): string {
  const keysOf = ({ kind, layout }: Shape): string =>
    kind === 'list' && layout.keys.length > 0 ? `=${layout.keys.map(({ name }) => name.toUpperCase())}` : '';
  return shape
    .lineage()
    .map((step) => `/${step.member}${keysOf(step)}`)
    .join('');
}

/** The shallowest places are the likeliest. They are not cut short, since one of them is to be copied. */
function listPlaces(places: readonly Shape[]): string {
  const paths = [...new Set(places.toSorted((a, b) => a.depth - b.depth).map(spell))];
  const shown = paths.slice(0, MOST_LISTED);
  const more = paths.length > shown.length ? ` and ${paths.length - shown.length} more` : '';
  return shown.map((path) => `"${path}"`).join(', ') + more;
}

/** The schemas of an inline mount point may each have a node at the same path. */
const areSeveral = (places: readonly Shape[]): boolean => places.some((place) => spell(place) !== spell(places[0]!));

function startsWithChild(document: unknown, { layout }: Shape): boolean {
  if (hasMembers(document)) for (const member in document) return layout.byMember.has(member);
  return false;
}

/** Finds the place of a document: the one that the options give, or else the only one that fits. */
export class Placer {
  private readonly root: Shape;

  constructor(
    private readonly tree: DataTree,
    private readonly reader: DocumentReader,
    private readonly limits: Limits,
    private readonly takesState: boolean,
  ) {
    this.root = tree.shapes.root;
  }

  place({ at, operation }: PlaceOptions): Placement {
    const { root, tree } = this;
    const side = tree.content === 'reply' ? 1 : 0;
    const holdsCall = tree.content === 'rpc' || tree.content === 'reply';
    if (operation !== undefined) {
      if (holdsCall && at === undefined) return this.inOperation(pathInOption('operation', operation, root, side));
      const message = holdsCall
        ? `The option operation does not go with ${theOption('at')}.`
        : 'The option operation is only for a request or a reply.';
      throw new YangError({ code: 'bad-option', message });
    }
    if (at !== undefined) return this.below(pathInOption('at', at, root, side));
    const whole = this.at([]);
    if (!holdsCall && startsWithChild(whole.input, root)) return whole;
    if (tree.shapes.standalone || tree.shapes.schema.datastore || tree.content === 'notification') return whole;
    return holdsCall ? this.inferOperation(whole) : this.inferParent(whole);
  }

  private read(parent: Shape, path?: DataPath<Shape>): unknown {
    const document = this.reader.read(parent, path);
    // Nearly every document starts with a node that belongs there, and so is no wrapper and no report.
    if (startsWithChild(document, parent)) return document;
    refuseErrorReport(document, parent);
    return unwrap(document, parent, this.tree.content);
  }

  private at(path: DataPath<Shape>): Placement {
    return { path, input: this.read(path.at(-1)?.shape ?? this.root, path) };
  }

  /** RESTCONF answers a request for a node with that node, so the path may also be that of the fragment itself. */
  private below(path: DataPath<Shape>): Placement {
    const last = path.at(-1)?.shape;
    if (last?.isTerminal) return this.at(path.slice(0, -1));
    const placement = this.at(path);
    const [only, other] = namesIn(placement.input);
    const isItself =
      last &&
      only &&
      !other &&
      !last.layout.along(path).find(only) &&
      last.parent?.layout.along(path).find(only) === last;
    return isItself ? this.at(path.slice(0, -1)) : placement;
  }

  private inOperation(path: DataPath<Shape>): Placement {
    const expected = path.at(-1)!.shape;
    const parameters = this.at(path);
    if (namesIn(parameters.input).every((name) => expected.layout.find(name))) return parameters;
    const whole = this.at([]);
    return holdsOperation(this.root, whole.input) ? { ...whole, expected } : parameters;
  }

  private inferParent(whole: Placement): Placement {
    const { layout } = this.root;
    const names = namesIn(whole.input);
    if (names.some((name) => layout.find(name) || layout.disabled.has(localNameOf(name)))) return whole;
    const parents = parentsOf(this.tree.shapes, names).filter(({ inMessage }) => !inMessage);
    const isBarred = ({ layout }: Shape): boolean => !this.takesState && names.some((name) => layout.find(name)?.state);
    const fitting = this.bestOf(
      cheapest(parents, (parent) => Number(isBarred(parent))),
      whole.input,
    );
    if (fitting.length === 0) return whole;
    const places = `${areSeveral(fitting) ? 'each of ' : ''}${listPlaces(fitting)}`;
    const hint = `It fits below ${places}. To read it as a fragment, give its parent with ${theOption('at')}.`;
    return this.onlyOf(fitting) ?? { ...whole, hint };
  }

  private inferOperation(whole: Placement): Placement {
    const { shapes, content } = this.tree;
    const kind = content === 'reply' ? 'output' : 'input';
    if (this.reader.isOk) {
      const all = messagesOf(shapes, kind);
      return this.onlyOf(all) ?? { ...whole, isBareOk: all.length > 0 };
    }
    if (holdsOperation(this.root, whole.input)) return whole;
    const [wrapper = '', inner] = onlyMemberOf(whole.input) ?? [];
    const names = namesIn(whole.input);
    const isWrapped = localNameOf(wrapper) === kind && !this.root.layout.find(wrapper);
    // RFC 7950 7.14.4: in NETCONF, the parameters of an output stand directly in the reply.
    const direct = kind === 'output' ? parentsOf(shapes, names).filter(({ node }) => node?.kind === kind) : [];
    const fitting =
      isWrapped && direct.length === 0
        ? this.bestOf(messagesOf(shapes, kind, prefixOf(wrapper)), inner)
        : this.bestOf(direct, whole.input);
    const placement = fitting.length === 0 ? whole : this.onlyOf(fitting);
    if (placement) return placement;
    const found = areSeveral(fitting)
      ? `several operations: ${listPlaces(fitting)}`
      : `the action ${listPlaces(fitting)}, but lacks the keys on the way to it`;
    const [message, hint] = [`The ${kind} fits ${found}.`, `Give the operation's path with ${theOption('operation')}.`];
    throw new YangError({ code: 'one-operation', tag: 'missing-element', path: '/', message, hint });
  }

  /** The parents that know the most names in `input` and, among those, where the document has the fewest faults. */
  private bestOf(parents: readonly Shape[], input: unknown): Shape[] {
    const named = cheapest(parents, (parent) => -namesKnownBelow(parent, input));
    return named.length > MOST_TRIED ? named : cheapest(named, (parent) => this.faultsBelow(parent));
  }

  private faultsBelow(parent: Shape): number {
    const { shapes, content } = this.tree;
    const diagnostics = new Diagnostics(this.limits);
    const input = this.read(parent);
    const builder = new Builder(diagnostics, shapes.schema.strict, { content, force: true, unknown: 'error' });
    if (hasMembers(input)) builder.fillWithFragment(newBranch(parent, undefined), input);
    return diagnostics.count;
  }

  /** The document below the only parent, unless there are several or the way there needs keys. */
  private onlyOf([parent, other]: readonly Shape[]): Placement | undefined {
    const way = parent && !other ? parent.lineage() : undefined;
    if (!way || way.some(({ kind }) => kind === 'list')) return undefined;
    return this.at(way.map((shape) => ({ shape, values: [] })));
  }
}
