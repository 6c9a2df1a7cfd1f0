import { fitsOneLiteral } from '../../path/keys';
import { rivalsOf } from '../../tree/shape/choice';
import type { Shape } from '../../tree/shape/shape';
import { PARENT, SHAPE } from '../../tree/shape/slots';
import { anyHasData, type Branch, branchesIn, slotOf } from '../../tree/storage/branch';
import { joinValues, keyValues } from '../../tree/storage/keys';
import { annotationsIn, ownAnnotations } from '../../tree/storage/metadata';
import type { DataTree } from '../../tree/validate/data-tree';
import type { Diagnostics } from '../../tree/validate/diagnostics';
import { refuseUnknown } from '../output/refusals';
import { type Change, type Instance, valuesAsInstances } from './differ';

import { type Element, Printer } from './edit-config-printer';

function keyElements(branch: Branch): Element[] {
  return branch[SHAPE].layout.keys.map((shape) => ({
    parent: branch,
    shape,
    value: slotOf(branch, shape),
    children: [],
  }));
}

/** The instances of a node. A container and a leaf have one, with no keys and with its value for a key. */
function instancesIn(parent: Branch, shape: Shape): Instance[] {
  const held = slotOf(parent, shape);
  if (!shape.isTerminal) return branchesIn(shape, held).map((entry) => ({ keys: keyValues(entry), entry }));
  if (shape.kind === 'leaf-list' || held === undefined) return valuesAsInstances(parent, shape, held);
  return [{ keys: [held], annotations: annotationsIn(parent, shape, held)?.[0] }];
}

/**
 * Whether a node goes because another case of its choice is written (RFC 7950 8.2). Then the edit must not name it,
 * since a server refuses one that has two cases (8.3.1).
 */
function isDisplaced(parent: Branch, shape: Shape): boolean {
  const above = parent[PARENT];
  return anyHasData(parent, rivalsOf(shape.inCase)) || (above !== undefined && isDisplaced(above, parent[SHAPE]));
}

/** Arranges changes as the tree of elements that an edit-config is. */
class Outline {
  readonly top: Element[] = [];
  private readonly byBranch = new Map<Branch, Element>();

  constructor(private readonly diagnostics: Diagnostics) {}

  add({ kind, parent, shape, instance, old, spot }: Change): void {
    if (kind === 'annotate') this.annotate(parent);
    else if (shape.kind === 'list' && !instance) {
      const message = 'An edit-config cannot name the entries of a list that has no keys.';
      this.diagnostics.add({ branch: parent, shape, code: 'unencodable', tag: 'operation-not-supported', message });
    } else if (kind === 'delete') {
      if (isDisplaced(parent, shape)) return;
      // A leaf keeps its value, which RFC 7950 8.3.1 has a server check even here.
      const value = shape.kind === 'leaf' ? old : shape.kind === 'leaf-list' ? instance?.keys[0] : undefined;
      const children = instance?.entry ? keyElements(instance.entry) : [];
      this.childrenOf(parent).push({ parent, shape, value, children, operation: 'delete' });
    } else {
      const place: Pick<Element, 'where' | 'point'> =
        !spot || spot.isAtEnd ? {} : { where: spot.after ? 'after' : 'first', point: spot.after };
      const written = instance ?? instancesIn(parent, shape)[0]!;
      // A leaf is merged, since a server that reports its defaults would refuse to create one (RFC 6243 2.1.3).
      const operation = kind === 'move' || (kind === 'create' && shape.kind === 'leaf') ? 'merge' : kind;
      if (kind === 'move' && written.entry) Object.assign(this.opened(written.entry, parent), { operation, ...place });
      else this.childrenOf(parent).push({ ...this.whole(parent, shape, written), operation, ...place });
    }
  }

  /** Puts every instance of a list last in its turn, which orders them all without naming one as a point. */
  placeInTurn(parent: Branch, shape: Shape): void {
    const siblings = this.childrenOf(parent);
    const others = siblings.filter((each) => each.shape !== shape || each.operation === 'delete');
    const written = new Map(siblings.filter((each) => each.shape === shape).map((each) => [keysText(each), each]));
    const inTurn = instancesIn(parent, shape).flatMap(({ entry }): Element[] => {
      const bare: Element = { parent, shape, children: keyElements(entry!) };
      const element = written.get(keysText(bare)) ?? bare;
      return [
        Object.assign(element, { operation: element.operation ?? 'merge', where: 'last' as const, point: undefined }),
      ];
    });
    siblings.length = 0;
    for (const element of [...others, ...inTurn]) siblings.push(element);
  }

  private annotate(branch: Branch): void {
    const annotations = ownAnnotations(branch);
    if (annotations) Object.assign(this.opened(branch, branch[PARENT]!), { annotations, operation: 'merge' });
    else {
      const message = 'An edit-config cannot take the annotations off a node that stays.';
      this.diagnostics.add({ branch, code: 'unencodable', tag: 'operation-not-supported', message });
    }
  }

  private whole(parent: Branch, shape: Shape, { keys, entry, annotations }: Instance): Element {
    if (!entry) return { parent, shape, value: keys[0], annotations, children: [] };
    refuseUnknown(entry, this.diagnostics);
    const children = shape.layout.stored
      .filter((child) => anyHasData(entry, [child]))
      .flatMap((child) => instancesIn(entry, child).map((each) => this.whole(entry, child, each)));
    return { parent, shape, annotations: ownAnnotations(entry), children };
  }

  private childrenOf(branch: Branch): Element[] {
    const parent = branch[PARENT];
    return parent ? this.opened(branch, parent).children : this.top;
  }

  /** The element of a branch on the way to a change. */
  private opened(branch: Branch, parent: Branch): Element {
    let element = this.byBranch.get(branch);
    if (!element) {
      element = { parent, shape: branch[SHAPE], children: keyElements(branch) };
      this.byBranch.set(branch, element);
      this.childrenOf(parent).push(element);
    }
    return element;
  }
}

function keysText({ shape, children }: Element): string {
  return joinValues(children.slice(0, shape.layout.keys.length).map(({ value }) => value!));
}

/** The changes as the content of the `<config>` of an `<edit-config>` (RFC 6241 7.2). Without any, it is empty. */
export function editConfigOf(
  changes: readonly Change[],
  wanted: DataTree,
  diagnostics: Diagnostics,
  space: number,
): string {
  const outline = new Outline(diagnostics);
  /** The lists in which a point has a key with both kinds of quote, which no predicate can hold. */
  const unnameable = new Map<Branch, Set<Shape>>();
  for (const change of changes) {
    const { parent, shape, spot } = change;
    outline.add(change);
    if (shape.kind === 'list' && spot?.after && !spot.isAtEnd && !spot.after.every(fitsOneLiteral))
      unnameable.set(parent, (unnameable.get(parent) ?? new Set<Shape>()).add(shape));
  }
  for (const [parent, lists] of unnameable) for (const list of lists) outline.placeInTurn(parent, list);
  return new Printer(wanted, diagnostics, space).elements(outline.top, 0).trimStart();
}
