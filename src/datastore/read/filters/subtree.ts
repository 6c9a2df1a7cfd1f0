// Subtree filtering (RFC 6241 6).

import type { Prefixes } from '../../../base/names';
import { NETCONF_NAMESPACE } from '../../../codec/edit-config/names';
import { modulesByNamespace } from '../../../codec/xml/namespaces';
import { isBlank, type XmlElement } from '../../../syntax/xml';
import { withNamesakes } from '../../../tree/shape/namesakes';
import type { Shape } from '../../../tree/shape/shape';
import { SHAPE } from '../../../tree/shape/slots';
import { type Branch, branchesIn, type DataNode, isBranch, Leaf, slotOf, valuesOf } from '../../../tree/storage/branch';
import { annotationsIn, ownAnnotations } from '../../../tree/storage/metadata';
import type { DataTree } from '../../../tree/validate/data-tree';
import { type Meter, spend } from '../../../tree/xpath/metered-host';
import { type Codec, Refusal, textOf } from '../../../types/codec';
import { type Filter, keyLabel, keyLabelsOf, type Outline } from './filter';

const ANY_MODULE = ['', NETCONF_NAMESPACE, 'urn:ietf:params:xml:ns:netconf:notification:1.0'];

/** One element of a filter, as it applies to one node of the schema. */
interface Pattern {
  readonly shape: Shape;
  /** The texts that each annotation may have (6.2.2). */
  readonly attributes: readonly (readonly [id: string, texts: readonly string[]])[];
  /** The texts that the value may have, for a content match node (6.2.5). */
  readonly texts: readonly string[] | undefined;
  /** Each content match node below it, with a pattern for each node that its name may mean. */
  readonly matches: readonly (readonly Pattern[])[];
  /** The selection and containment nodes below it. Without any, all that is below it is selected. */
  readonly children: ReadonlyMap<Shape, Namesakes> | undefined;
  /** Given if only the entries with one of these key labels can match. */
  readonly labels: readonly string[] | undefined;
}

/** The patterns of a sibling set that have one shape. A filter may ask for thousands of entries by key. */
class Namesakes {
  readonly all: Pattern[] = [];
  private readonly unkeyed: Pattern[] = [];
  private readonly byLabel = new Map<string, Pattern[]>();

  add(pattern: Pattern): void {
    this.all.push(pattern);
    if (!pattern.labels) this.unkeyed.push(pattern);
    for (const label of pattern.labels ?? []) {
      if (!this.byLabel.get(label)?.push(pattern)) this.byLabel.set(label, [pattern]);
    }
  }

  candidatesFor(node: DataNode): readonly Pattern[] {
    if (this.byLabel.size === 0 || !isBranch(node)) return this.unkeyed;
    return this.unkeyed.concat(...keyLabelsOf(node).map((label) => this.byLabel.get(label) ?? []));
  }
}

const isContentMatch = ({ children, text }: XmlElement): boolean => children.length === 0 && !isBlank(text);

/** A value is matched as it was written, and in its canonical form, which has no prefixes of the client's. */
function textsOf(codec: Codec | undefined, text: string, prefixes: Prefixes): string[] {
  const value = codec?.readText(text, prefixes);
  return value === undefined || value instanceof Refusal ? [text] : [...new Set([text, textOf(value)])];
}

/**
 * An element without a namespace stands for the nodes of that name in every module (6.2.1). So does one that has only
 * inherited a namespace of the protocol, in which there is no data.
 */
function shapesNamed({ layout, shapes }: Shape, { name, namespace }: XmlElement): Shape[] {
  if (ANY_MODULE.includes(namespace))
    return [...layout.children, ...layout.operations].filter((shape) => shape.name === name);
  const module = modulesByNamespace(shapes.outermost.schema).get(namespace);
  const shape = module === undefined ? undefined : layout.named(name, module);
  return shape ? withNamesakes(shape) : [];
}

function compile(element: XmlElement, shape: Shape): Pattern {
  const modules = modulesByNamespace(shape.outermost.schema);
  const prefixes: Prefixes = (prefix) =>
    modules.get(element.scope.namespaceOf(prefix) ?? '') ?? (prefix === '' ? shape.module : undefined);
  const attributes = element.attributes.map(({ namespace, name, value }) => {
    const id = `${modules.get(namespace)}:${name}`;
    return [id, textsOf(shape.shapes.annotationCodec(id), value, prefixes)] as const;
  });
  const hasValue = shape.kind === 'leaf' || shape.kind === 'leaf-list';
  const written = (): string[] => (hasValue ? textsOf(shape.codec, element.text.trim(), prefixes) : []);
  const matches: Pattern[][] = [];
  let children: Map<Shape, Namesakes> | undefined;
  // The content of anydata has no schema to go by, so it is selected whole.
  for (const child of shape.kind === 'any' ? [] : element.children) {
    const patterns = shape.isTerminal ? [] : shapesNamed(shape, child).map((each) => compile(child, each));
    if (isContentMatch(child)) {
      matches.push(patterns);
      continue;
    }
    children ??= new Map();
    for (const pattern of patterns) {
      const namesakes = children.get(pattern.shape) ?? new Namesakes();
      children.set(pattern.shape, namesakes);
      namesakes.add(pattern);
    }
  }
  const key = matches.find((patterns) => patterns.length === 1 && patterns[0]?.shape.isKey)?.[0];
  const labels = key?.texts?.map((text) => keyLabel(key.shape, text));
  return { shape, attributes, texts: isContentMatch(element) ? written() : undefined, matches, children, labels };
}

function instancesIn(parent: Branch, shape: Shape): readonly DataNode[] {
  const held = slotOf(parent, shape);
  if (!shape.isTerminal) return branchesIn(shape, held);
  return valuesOf(shape, held).map((value, index) => new Leaf(parent, shape, value, index));
}

function hasAttributes(node: DataNode, { attributes }: Pattern): boolean {
  if (attributes.length === 0) return true;
  const annotations = isBranch(node)
    ? ownAnnotations(node)
    : annotationsIn(node.parent, node.shape, slotOf(node.parent, node.shape))?.[node.index];
  return attributes.every(([id, texts]) => {
    const value = annotations?.get(id);
    return value !== undefined && texts.includes(textOf(value));
  });
}

/** One run of a filter over a tree, which may take no more work than a query. */
class Run {
  readonly selected: DataNode[] = [];
  private readonly meter: Meter = { spent: 0 };

  constructor(private readonly tree: DataTree) {}

  select(node: DataNode, pattern: Pattern): void {
    const matched = this.match(node, pattern);
    if (!matched) return;
    for (const each of pattern.children ? matched : [node]) this.selected.push(each);
    if (!isBranch(node)) return;
    for (const [shape, namesakes] of pattern.children ?? []) {
      for (const child of this.instancesIn(node, shape)) {
        for (const candidate of namesakes.candidatesFor(child)) this.select(child, candidate);
      }
    }
  }

  /** RFC 5277 3.6 and 5.1: a value that is asked for must be there at any depth, though its siblings would match. */
  holds(node: DataNode, pattern: Pattern): boolean {
    if (!this.match(node, pattern)) return false;
    if (!pattern.children) return true;
    if (!isBranch(node)) return false;
    const groups = [...pattern.children];
    const isMet = ([shape, namesakes]: [Shape, Namesakes]): boolean =>
      this.instancesIn(node, shape).some((child) => namesakes.all.some((each) => this.holds(child, each)));
    const demands = groups.filter(([, { all }]) => all.every(asksForValue));
    if (node[SHAPE].inMessage && demands.length + pattern.matches.length > 0) return demands.every(isMet);
    return groups.some(isMet);
  }

  /** The leaves that the content match nodes of a pattern find, if the node passes all its tests. */
  private match(node: DataNode, pattern: Pattern): DataNode[] | undefined {
    this.step(1 + pattern.attributes.length);
    if (!hasAttributes(node, pattern)) return undefined;
    const { texts, matches } = pattern;
    if (texts && (isBranch(node) || !texts.includes(textOf(node.value ?? '')))) return undefined;
    const found: DataNode[][] = [];
    for (const patterns of matches) {
      const leaves = patterns.flatMap((each) =>
        isBranch(node) ? this.instancesIn(node, each.shape).filter((leaf) => this.match(leaf, each)) : [],
      );
      if (leaves.length === 0) return undefined;
      found.push(leaves);
    }
    return found.flat();
  }

  private instancesIn(parent: Branch, shape: Shape): readonly DataNode[] {
    const instances = instancesIn(parent, shape);
    this.step(1 + instances.length);
    return instances;
  }

  private step(count: number): void {
    spend(this.meter, count, this.tree.shapes.schema.limits.queryWork);
  }
}

const childrenOf = ({ children }: Pattern): Pattern[] => [...(children?.values() ?? [])].flatMap(({ all }) => all);

function asksForValue(pattern: Pattern): boolean {
  return pattern.matches.length > 0 || childrenOf(pattern).some(asksForValue);
}

function addToOutline(pattern: Pattern, outline: Outline): void {
  const { shape, labels, matches, children } = pattern;
  // A content match node that names nothing in this schema is false for all data.
  if (matches.some((patterns) => patterns.length === 0)) return;
  outline.add(shape, labels);
  if (!children) outline.addBelow(shape);
  else for (const child of [...matches.flat(), ...childrenOf(pattern)]) addToOutline(child, outline);
}

/** @param filter The element whose children are the filter. */
export function subtreeFilter(root: Shape, filter: XmlElement): Filter {
  const compiled = compile({ ...filter, attributes: [], text: '' }, root);
  // RFC 6241 6.4.2: an empty filter selects nothing.
  const pattern: Pattern = filter.children.length > 0 ? compiled : { ...compiled, children: new Map() };
  return {
    outline: (outline) => addToOutline(pattern, outline),
    select(tree) {
      const run = new Run(tree);
      run.select(tree.root, pattern);
      return run.selected;
    },
    passes: (tree) => new Run(tree).holds(tree.root, pattern),
  };
}
