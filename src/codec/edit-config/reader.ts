import type { Fault } from '../../base/error';
import { quote } from '../../base/wording';
import { readAnnotations } from '../../tree/edit/annotations';
import { Builder } from '../../tree/edit/builder';
import { hasMembers, Lexical, type Members } from '../../tree/input';
import { rivalsOf } from '../../tree/shape/choice';
import type { Shape } from '../../tree/shape/shape';
import { SHAPE } from '../../tree/shape/slots';
import { type Branch, newBranch, putSlot } from '../../tree/storage/branch';
import { joinValues, keyValues } from '../../tree/storage/keys';
import type { Diagnostics, FaultSite } from '../../tree/validate/diagnostics';
import * as faults from '../../tree/validate/faults';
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
 * that the schema lacks is a fault in either dialect, since nothing says what an operation on it would mean.
 */
export class EditReader {
  /** Where in the input each fault is. */
  readonly origins = new Map<FaultSite, Origin>();
  private readonly builder: Builder;
  private readonly strictBuilder: Builder;

  constructor(
    private readonly diagnostics: Diagnostics,
    isStrict: boolean,
    force: boolean | undefined,
  ) {
    this.builder = new Builder(diagnostics, isStrict, { content: 'config', force });
    this.strictBuilder = new Builder(diagnostics, true, { content: 'config' });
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
    for (const member of Object.keys(input)) {
      if (member === '@' && branch[SHAPE].parent) continue;
      for (const item of this.at([input, member], () => this.items(branch, input, member))) {
        const node = this.at(item.origin, () => this.node(branch, item, inherited));
        if (node) nodes.push(node);
      }
    }
    this.checkSiblings(branch, nodes);
    return nodes;
  }

  private items(branch: Branch, members: Members, member: string): Item[] {
    const { builder, diagnostics } = this;
    const [input, beside] = [members[member], members[`@${member}`]];
    if (input === undefined) return [];
    if (member.startsWith('@')) {
      const name = member.slice(1);
      const known = builder.childNamed(branch[SHAPE], name);
      const message = `There is no leaf, leaf-list or anyxml for ${quote(member)} to annotate.`;
      if (!Object.hasOwn(members, name) || known?.isTerminal === false)
        diagnostics.add({ branch, member, code: 'bad-metadata', tag: 'bad-attribute', message });
      return [];
    }
    const shape = builder.childNamed(branch[SHAPE], member);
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
    const { operation: own, where, point, others: annotations } = readEditAttributes(shape, item.annotations, report);
    const operation = own ?? inherited;
    if (annotations !== undefined) readAnnotations(shape.shapes, annotations, report);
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
    if (!branch) return { ...node, ...this.terminal(parent, item, operation) };
    if (!hasMembers(input)) {
      diagnostics.add({ branch: parent, shape, ...faults.wrongForm(input, 'an object') });
      return undefined;
    }
    const children = this.children(branch, input, operation);
    if (shape.kind === 'list' && !builder.keyed(branch, index)) return undefined;
    const values = keyValues(branch);
    return { ...node, values, children, hasAttributes: hasAttributes || children.some((child) => child.hasAttributes) };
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
