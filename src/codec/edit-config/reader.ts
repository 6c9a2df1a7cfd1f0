import type { Fault } from '../../base/error';
import { quote } from '../../base/wording';
import { readAnnotations } from '../../tree/edit/annotations';
import { Builder, type BuildOptions } from '../../tree/edit/builder';
import { isDefault } from '../../tree/edit/default-tags';
import { dropped } from '../../tree/edit/unknown';
import { hasMembers, Lexical, type Members } from '../../tree/input';
import { rivalsOf } from '../../tree/shape/choice';
import type { Shape } from '../../tree/shape/shape';
import { SHAPE } from '../../tree/shape/slots';
import { type Branch, newBranch, putSlot } from '../../tree/storage/branch';
import { joinValues, keyValues } from '../../tree/storage/keys';
import { DEFAULT_TAG } from '../../tree/storage/metadata';
import type { Diagnostics, FaultSite } from '../../tree/validate/diagnostics';
import * as faults from '../../tree/validate/faults';
import type { Warnings } from '../../tree/validate/warnings';
import { badAttribute, readEditAttributes } from './attributes';
import { type EditNode, isRemoval, type Origin, writesData } from './nodes';

/** One instance as the input has it. */
interface Item {
  readonly shape: Shape;
  readonly input: unknown;
  readonly annotations: unknown;
  readonly origin: Origin;
  readonly index?: number;
}

function isBlank(input: unknown): boolean {
  const [value] = [input instanceof Lexical ? input.text.trim() : input].flat();
  return value === '' || value === null;
}

function withoutAnnotations({ '@': _annotations, ...members }: Members): Members {
  return members;
}

/**
 * Turns the builder's input into the nodes of an edit, with the checks of RFC 7950 8.3.1 that need no datastore. A name
 * that the schema lacks is never kept, in either dialect, since nothing says what an operation on it would mean.
 */
export class EditReader {
  /** Where in the input each fault is. */
  readonly origins = new Map<FaultSite, Origin>();
  private readonly builder: Builder;
  private readonly strictBuilder: Builder;

  constructor(
    private readonly diagnostics: Diagnostics,
    private readonly warnings: Warnings,
    isStrict: boolean,
    private readonly options: Pick<BuildOptions, 'force' | 'unknown'>,
  ) {
    this.builder = new Builder(diagnostics, isStrict, { content: 'config', force: options.force });
    this.strictBuilder = new Builder(diagnostics, true, { content: 'config', unknown: options.unknown, warnings });
  }

  top(root: Shape, input: unknown, operation: EditNode['operation']): EditNode[] {
    const branch = newBranch(root, undefined);
    if (hasMembers(input)) return this.children(branch, input, operation);
    this.diagnostics.add({ branch, ...faults.wrongForm(input, 'an object') });
    return [];
  }

  /** Runs `action`, and notes that the faults which it adds without an origin of their own are at `origin`. */
  private at<Result>(origin: Origin, action: () => Result): Result {
    const { all } = this.diagnostics;
    const start = all.length;
    const result = action();
    for (const fault of all.slice(start)) if (!this.origins.has(fault)) this.origins.set(fault, origin);
    return result;
  }

  /** @param branch It stands for the parent in the paths of faults, and gets the keys that are found. */
  private children(branch: Branch, input: Members, inherited: EditNode['operation']): EditNode[] {
    const nodes: EditNode[] = [];
    for (const member of this.membersOf(branch, input)) {
      if (member === '@' && branch[SHAPE].parent) continue;
      for (const item of this.at([input, member], () => this.items(branch, input, member))) {
        const node = this.at(item.origin, () => this.node(branch, item, inherited));
        if (node) nodes.push(node);
      }
    }
    this.checkSiblings(branch, nodes);
    return nodes;
  }

  /** Keys come first where they may decide the schema of a mount point below. */
  private membersOf([shape]: Branch, input: Members): string[] {
    const members = Object.keys(input);
    const rank = (member: string): number => Number(!this.builder.childNamed(shape, member)?.isKey);
    return shape.shapes.varies ? members.sort((a, b) => rank(a) - rank(b)) : members;
  }

  private items(branch: Branch, members: Members, member: string): Item[] {
    const { builder, diagnostics } = this;
    const [input, beside] = [members[member], members[`@${member}`]];
    if (input === undefined) return [];
    if (member.startsWith('@')) {
      const name = member.slice(1);
      const known = builder.childIn(branch, name);
      const message = `There is no leaf, leaf-list or anyxml for ${quote(member)} to annotate.`;
      if (!Object.hasOwn(members, name) || known?.isTerminal === false)
        diagnostics.add({ branch, member, code: 'bad-metadata', tag: 'bad-attribute', message });
      return [];
    }
    const shape = builder.childIn(branch, member);
    if (!shape) this.strictBuilder.unknownValue(branch, member, input);
    else if (shape.inMessage) diagnostics.add({ branch, shape, ...faults.misplacedMessage(shape, 'edit') });
    if (!shape || shape.inMessage || !builder.mayWrite(branch, shape)) return [];
    const own = (each: unknown): unknown => (hasMembers(each) ? each['@'] : undefined);
    if (shape.kind !== 'list' && shape.kind !== 'leaf-list') {
      const isInside = shape.kind === 'container' || shape.node.kind === 'anydata';
      return [{ shape, input, annotations: (isInside && own(input)) || beside, origin: [members, member] }];
    }
    if (!Array.isArray(input) || !Array.isArray(beside ?? [])) {
      diagnostics.add({ branch, shape, ...faults.wrongForm(Array.isArray(input) ? beside : input, 'an array') });
      return [];
    }
    return input.map((each, index) => {
      const annotations = shape.kind === 'list' ? own(each) : (beside as unknown[] | undefined)?.[index];
      return { shape, input: each, annotations, origin: [input, index], index };
    });
  }

  private node(parent: Branch, item: Item, inherited: EditNode['operation']): EditNode | undefined {
    const { builder, diagnostics } = this;
    const { shape, input, origin, index = 0 } = item;
    const branch = shape.isTerminal ? undefined : newBranch(shape, parent);
    const site = branch ? { branch } : { branch: parent, shape };
    const report = (fault: Fault): void => diagnostics.add({ ...site, ...fault });
    const { operation: own, where, point, others } = readEditAttributes(shape, item.annotations, report);
    const operation = own ?? inherited;
    const { annotations, isTaggedDefault } = this.annotations(site, shape, others);
    if (isRemoval(inherited) && !isRemoval(operation))
      report(badAttribute(`Nothing can be written inside a node whose operation is ${quote(inherited)}.`));
    else if (shape.isKey && isRemoval(operation) && !isRemoval(inherited))
      report(badAttribute('A key cannot be deleted apart from its entry.'));
    else if (where && (isRemoval(operation) || operation === 'none'))
      report(badAttribute(`The attribute "insert" does not go with the operation ${quote(operation)}.`));
    const hasAttributes = !shape.isKey && (operation !== inherited || where !== undefined);
    const node = {
      parent,
      shape,
      values: [],
      operation,
      where,
      point,
      annotations,
      children: [],
      hasAttributes,
      origin,
    };
    if (!branch) {
      const terminal = { ...node, ...this.terminal(parent, item, operation) };
      if (!isTaggedDefault) return terminal;
      // RFC 6243 4.5.2: the tag returns a leaf to its default, whose value it must have.
      const message = 'Only a leaf that is written with its default value can be tagged as a default.';
      if (!isDefault(shape, terminal.value) || !writesData(terminal)) report(badAttribute(message, 'invalid-value'));
      return { ...terminal, operation: 'remove', hasAttributes: true };
    }
    if (!hasMembers(input)) {
      diagnostics.add({ branch: parent, shape, ...faults.wrongForm(input, 'an object') });
      return undefined;
    }
    const children = this.children(branch, input, operation);
    if (shape.kind === 'list' && !builder.keyed(branch, index)) return undefined;
    const values = keyValues(branch);
    return { ...node, values, children, hasAttributes: hasAttributes || children.some((child) => child.hasAttributes) };
  }

  /** The annotations to store, without those that are dropped. */
  private annotations(
    site: FaultSite,
    shape: Shape,
    input: unknown,
  ): { annotations?: Members | undefined; isTaggedDefault?: boolean } {
    if (input === undefined) return {};
    const report = (fault: Fault): void => this.diagnostics.add({ ...site, ...fault });
    const left = new Map(hasMembers(input) ? Object.entries(input) : []);
    const unknown = (name: string, fault: () => Fault): void => {
      left.delete(name);
      if (this.options.unknown === 'drop') this.warnings.add(site, undefined, name, () => dropped(fault()));
      else report(fault());
    };
    const read = readAnnotations(shape.shapes, input, report, undefined, {
      shape,
      takesDefaultTag: shape.kind === 'leaf',
      unknown,
    });
    left.delete(DEFAULT_TAG);
    return {
      annotations: left.size > 0 ? Object.fromEntries(left) : undefined,
      isTaggedDefault: read.get(DEFAULT_TAG) === true,
    };
  }

  private terminal(
    parent: Branch,
    { shape, input, index }: Item,
    operation: EditNode['operation'],
  ): Pick<EditNode, 'input' | 'value' | 'values'> {
    const { builder } = this;
    // A leaf that is deleted is named by its element alone.
    if (isRemoval(operation) && shape.kind !== 'leaf-list' && !shape.isKey && isBlank(input))
      return { input, values: [] };
    if (shape.kind === 'any') {
      const content = shape.node.kind === 'anydata' && hasMembers(input) ? withoutAnnotations(input) : input;
      return { input: content, value: builder.slot(parent, shape, content), values: [] };
    }
    const value = builder.value(parent, shape, input, index);
    if (shape.isKey) putSlot(parent, shape, value);
    return { input, value, values: shape.kind === 'leaf-list' && value !== undefined ? [value] : [] };
  }

  /** No instance is given twice with nothing to tell the two apart, and only one case of a choice is written. */
  private checkSiblings(branch: Branch, nodes: readonly EditNode[]): void {
    const plain = new Set<string>();
    const written = new Set<Shape>();
    for (const node of nodes) {
      const { shape, values, origin } = node;
      const report = (fault: Fault): void =>
        this.at(origin, () => this.diagnostics.add({ branch, shape, value: values[0], ...fault }));
      const isNamed = shape.kind !== 'list' || values.length > 0;
      if (isNamed && !node.hasAttributes && plain.size === plain.add(joinValues([shape.rank, ...values])).size)
        report(
          shape.kind === 'list'
            ? faults.duplicateKey()
            : values.length > 0
              ? faults.duplicateValue(values[0]!)
              : faults.repeatedMember(shape),
        );
      if (!shape.inCase || written.has(shape) || !writesData(node)) continue;
      const rival = rivalsOf(shape.inCase).find((other) => written.has(other));
      if (rival) report(faults.rivalCases(rival, shape));
      written.add(shape);
    }
  }
}
