import { textOf, type Value } from '../../types/codec';
import { targetsHint } from '../explain/leafrefs';
import type { Choice } from '../shape/choice';
import type { Shape } from '../shape/shape';
import { PARENT, SHAPE } from '../shape/slots';
import {
  anyHasData,
  type Branch,
  hasData,
  holdsBranch,
  holdsEntries,
  holdsValues,
  isPresent,
  Leaf,
  newBranch,
  type Slot,
  slotOf,
  valuesOf,
} from '../storage/branch';
import { caseInUse } from '../storage/cases';
import { placeOf } from '../storage/values';
import type { TreeHost } from '../xpath/host';
import { Leafref, type Reference, referencesOf } from '../xpath/references';
import type { DataTree } from './data-tree';
import type { Diagnostics } from './diagnostics';
import * as faults from './faults';
import { checkUnique } from './unique';
import { ValueIndex } from './value-index';

/** The constraints of RFC 7950 8.1 that go beyond a single value. It reports every fault, and changes no data. */
export class Validator {
  private readonly host: TreeHost;

  constructor(
    private readonly tree: DataTree,
    private readonly diagnostics: Diagnostics,
  ) {
    this.host = tree.host;
  }

  /** Checks a branch and all below it. */
  branch(branch: Branch): void {
    const shape = branch[SHAPE];
    const { checked, choices } = shape.layout;
    if (shape.musts.length > 0) this.musts(branch);
    for (let index = 0; index < checked.length; index++) {
      const child = checked[index]!;
      if (branch[child.slot] !== undefined || this.absenceMatters(branch, child)) this.child(branch, child);
    }
    if (choices.length > 0) this.choices(branch);
  }

  /** Checks one child of a branch, present or not, and all below it. */
  child(parent: Branch, shape: Shape): void {
    if (this.diagnostics.full || this.diagnostics.wasRefused(parent, shape)) return;
    const held = slotOf(parent, shape);
    if (!isPresent(shape, held)) this.absent(parent, shape);
    else if (!shape.presenceMatters || !this.whens(parent, shape)) return;
    else if (holdsEntries(shape, held)) {
      this.count(parent, shape, held.size);
      for (const entry of held.unchecked) this.entry(entry);
    } else if (!holdsBranch(shape, held)) this.values(parent, shape, held);
    // An empty container does not put its case in use.
    else if (!shape.nonPresence || caseInUse(parent, shape.inCase)) this.branch(held);
  }

  entry(entry: Branch): void {
    this.branch(entry);
    this.unique(entry);
  }

  unique(entry: Branch): void {
    if (entry[SHAPE].node.uniques.length > 0) checkUnique(this.tree, entry, this.diagnostics);
  }

  /** Checks that a child may be there, or may be missing, without looking into its data. */
  existence(parent: Branch, shape: Shape): void {
    const held = slotOf(parent, shape);
    if (!hasData(shape, held)) this.child(parent, shape);
    else if (this.whens(parent, shape) && holdsEntries(shape, held)) this.count(parent, shape, held.size);
  }

  /** Checks those of `some` that a leaf or a leaf-list has, and none of its other values. */
  someValues(parent: Branch, shape: Shape, some: Iterable<Value>): void {
    if (this.diagnostics.wasRefused(parent, shape) || !this.whens(parent, shape)) return;
    const held = valuesOf(shape, slotOf(parent, shape));
    if (shape.kind === 'leaf-list') this.count(parent, shape, held.length);
    if (shape.musts.length === 0 && !shape.refers) return;
    for (const value of some) {
      const index = placeOf(held, value);
      if (index >= 0 && !this.diagnostics.full) this.value(parent, shape, held[index]!, index);
    }
  }

  /** Checks that a branch lacks nothing, without looking into the data that it has. */
  completeness(branch: Branch): void {
    for (const shape of branch[SHAPE].layout.checked) if (shape.absenceMatters) this.existence(branch, shape);
    this.choices(branch);
  }

  whens(parent: Branch, shape: Shape): boolean {
    const when = shape.whens.length > 0 && !this.tree.partial && this.host.falseWhen(parent, shape.whens, true, true);
    if (when) this.diagnostics.add({ branch: parent, shape, ...faults.whenFails(when) });
    return !when;
  }

  /** Checks the `must` statements of a branch, or of one value of its child `shape`. */
  musts(branch: Branch, shape?: Shape, value?: Value, index = 0): void {
    if (this.tree.partial) return;
    const node = shape ? new Leaf(branch, shape, value, index) : branch;
    for (const must of (shape ?? branch[SHAPE]).musts) {
      if (this.host.cannotJudge(must) || this.host.holds(must, node, undefined, branch)) continue;
      this.diagnostics.add({ branch, shape, value, index: shape && index, ...faults.mustFails(must.source) });
    }
  }

  choices(branch: Branch): void {
    for (const choice of branch[SHAPE].layout.choices) this.choice(branch, choice);
  }

  /** Checks an outermost choice and those nested in it, which follow it in the layout. */
  choicesWithin(branch: Branch, outermost: Choice): void {
    const { choices } = branch[SHAPE].layout;
    let index = choices.indexOf(outermost);
    do this.choice(branch, choices[index]!);
    while (choices[++index]?.within);
  }

  /**
   * Whether the constraints of an absent node apply. They do not to partial data, to state in configuration, or to a
   * module that is not used.
   */
  expects(parent: Branch, state: boolean, module: string): boolean {
    if (this.tree.partial || (state && !this.host.expectsState(parent))) return false;
    const { demanded } = this.tree;
    if (parent[PARENT] !== undefined || demanded === undefined || demanded.has(module)) return true;
    return parent[SHAPE].layout.stored.some((top) => top.module === module && hasData(top, slotOf(parent, top)));
  }

  choice(branch: Branch, choice: Choice): void {
    let taken: Shape | undefined;
    for (const { members } of choice.cases) {
      for (const member of members) {
        if (!isPresent(member, slotOf(branch, member))) continue;
        if (taken) this.diagnostics.add({ branch, shape: member, ...faults.rivalCases(taken, member) });
        taken ??= member;
        break;
      }
    }
    const { node, members, within, whens } = choice;
    if (!node.mandatory || anyHasData(branch, members)) return;
    if (!this.expects(branch, !node.config && members.every(({ state }) => state), node.module.name)) return;
    if (members.some((member) => this.diagnostics.wasRefused(branch, member) || this.isProvided(member))) return;
    if (caseInUse(branch, within) && !this.host.falseWhen(branch, whens, false, true)) {
      this.diagnostics.add({ branch, ...faults.missingChoice(choice) });
    }
  }

  /** The shape is asked last, since that compiles the nodes below it, and configuration has no need of those of state. */
  private absenceMatters(parent: Branch, shape: Shape): boolean {
    return !this.tree.partial && (!shape.state || this.host.expectsState(parent)) && shape.absenceMatters;
  }

  private isProvided(shape: Shape): boolean {
    return this.tree.providers?.provides(shape) ?? false;
  }

  private absent(parent: Branch, shape: Shape): void {
    if (!this.absenceMatters(parent, shape) || !this.expects(parent, shape.state, shape.module)) return;
    if (this.isProvided(shape)) return;
    // `admits` also serves those who only read the data, so it leaves no trail.
    if (shape.whens.length > 0 && shape.whens.some((when) => when.isTrailed))
      this.host.falseWhen(parent, shape.whens, false, true);
    if (!this.host.admits(parent, shape)) return;
    if (shape.nonPresence) this.branch(newBranch(shape, parent));
    else if (shape.node.mandatory) this.diagnostics.add({ branch: parent, shape, ...faults.missingNode(shape) });
    else if (shape.node.minElements > 0) this.count(parent, shape, 0);
    else if (shape.defaultValue !== undefined) this.values(parent, shape, shape.defaultValue);
  }

  private count(parent: Branch, shape: Shape, count: number): void {
    if ((count >= shape.node.minElements || this.tree.partial) && count <= shape.node.maxElements) return;
    this.diagnostics.add({ branch: parent, shape, ...faults.wrongCount(shape, count) });
  }

  private values(parent: Branch, shape: Shape, held: Slot): void {
    if (!holdsValues(shape, held)) {
      this.value(parent, shape, held!, 0);
      return;
    }
    this.count(parent, shape, held.length);
    for (let index = 0; index < held.length; index++) this.value(parent, shape, held[index]!, index);
  }

  private value(parent: Branch, shape: Shape, value: Value, index: number): void {
    if (shape.musts.length > 0) this.musts(parent, shape, value, index);
    if (shape.refers && !this.tree.partial) this.checkReferences(parent, shape, value, index);
  }

  /** RFC 7950 9.12: in a union, a reference without its instance gives way to the next member that takes the value. */
  private checkReferences(parent: Branch, shape: Shape, value: Value, index: number): void {
    const references = referencesOf(shape);
    let broken: Reference | undefined;
    for (const reference of references)
      if (reference instanceof Leafref && reference.indexed) this.noteReferrer(reference, parent, value);
    for (const reference of references) {
      if (references.length > 1 && !reference.takes(value)) continue;
      if (
        reference.isTrailed
          ? this.satisfiedWithTrail(reference, parent, value)
          : reference.isSatisfied(this.host, parent, value)
      )
        return;
      broken ??= reference;
    }
    if (!broken || this.diagnostics.full) return;
    const hint =
      broken instanceof Leafref ? targetsHint(this.host, broken, new Leaf(parent, shape, value, index)) : undefined;
    this.diagnostics.add({
      branch: parent,
      shape,
      value,
      index,
      ...faults.missingInstance(broken.describe(value), hint),
    });
  }

  private satisfiedWithTrail(reference: Reference, parent: Branch, value: Value): boolean {
    return this.host.trailing(reference, parent, () => reference.isSatisfied(this.host, parent, value));
  }

  private noteReferrer(reference: Leafref, parent: Branch, value: Value): void {
    const { tree } = this;
    let index = tree.referrers.get(reference);
    if (!index) tree.referrers.set(reference, (index = referrerIndex(tree, reference.context)));
    index.add(textOf(value), parent);
  }
}

function referrerIndex(tree: DataTree, shape: Shape): ValueIndex {
  return new ValueIndex((branch, text) => {
    return tree.contains(branch) && placeOf(valuesOf(shape, slotOf(branch, shape)), text) >= 0;
  }, tree.overgrown);
}
