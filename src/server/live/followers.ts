import type { Data, PatchEdit, Property, Store } from 'yang-ts';
import { qualified, type SchemaNode } from '../resources/schema';
import { nodesNamed, plainSteps, type Step } from './plain-path';

export type Extract = ReturnType<Property['extractNodes']>;
export type Change = Omit<PatchEdit, 'edit-id'>;

export interface Filter {
  readonly xpath: string;
  readonly state: boolean;
}

/** Turns the edits of each commit into the edits of a receiver's copy of a selection. */
export interface Follower {
  changes(edits: readonly PatchEdit[], store: Store): Change[];
}

export function storedSelection(from: Property, filter: Filter): Extract {
  return from.extractNodes({ ...filter, bound: false });
}

/** For any XPath: it selects again, and compares. */
class DiffFollower implements Follower {
  constructor(
    private readonly filter: Filter,
    private held: Extract,
  ) {}

  changes(_edits: readonly PatchEdit[], store: Store): Change[] {
    const before = this.held;
    this.held = storedSelection(store, this.filter);
    return [...(before.diff(this.held)['ietf-yang-patch:yang-patch'].edit ?? [])];
  }
}

/** The paths that a receiver has, by segment, down to the selected nodes. */
type Held = Map<string, Held>;

const segmentsOf = (path: string): string[] => path.split('/').filter(Boolean);
const pathOf = (segments: readonly string[]): string => `/${segments.join('/')}`;
const memberOf = (segment: string): string => segment.split('=')[0]!;

/** The value for an edit at `segments`, out of a document that holds nothing beside the way there. */
function editValue(extract: Extract, segments: readonly string[], node: SchemaNode): Data {
  const members = segments.map(memberOf);
  const last = members.pop()!;
  const holder: Data = members.reduce((data, member) => [data[member]].flat()[0], JSON.parse(extract.encode('json')));
  const name = qualified(node);
  const metadata = holder[`@${last}`];
  return { [name]: holder[last], ...(metadata && { [`@${name}`]: metadata }) };
}

/** For a plain path: it reads only what the edits name. */
class PathFollower implements Follower {
  private readonly held: Held = new Map();

  constructor(
    private readonly top: readonly SchemaNode[],
    private readonly steps: readonly Step[],
    private readonly state: boolean,
    start: Extract,
  ) {
    this.hold(start);
  }

  changes(edits: readonly PatchEdit[], store: Store): Change[] {
    const { steps } = this;
    const sentWhole = new Set<string>();
    return edits.flatMap((edit): Change | Change[] => {
      const segments = segmentsOf(edit.target);
      const nodes = this.nodesOn(segments);
      if (!nodes || (!this.state && nodes.some(({ config }) => !config))) return [];
      const selected = segments.slice(0, steps.length);
      if (sentWhole.has(pathOf(selected))) return [];
      const isHeld = this.heldDepth(selected) === selected.length;
      const isInside = segments.length > steps.length;
      const { operation } = edit;
      if (operation === 'delete') return !isHeld ? [] : isInside ? edit : { operation, target: this.release(selected) };
      const hasOrder = isInside || (segments.length === steps.length && !steps.at(-1)?.keys);
      if (operation === 'move') return isHeld && hasOrder ? edit : [];
      if (operation === 'merge') return isHeld && segments.length >= steps.length ? edit : [];
      if (isHeld) {
        const extract = store.resource(edit.target)!.extractNodes({ state: this.state, bound: false });
        return extract.nodes.length > 0 ? { ...edit, value: editValue(extract, segments, nodes.at(-1)!) } : [];
      }
      sentWhole.add(pathOf(selected));
      const xpath = ['.', ...steps.slice(selected.length).map((step) => step.xpath)].join('/');
      const extract = storedSelection(store.resource(pathOf(selected))!, { xpath, state: this.state });
      if (extract.nodes.length === 0) return [];
      const made = selected.slice(0, this.heldDepth(selected) + 1);
      this.hold(extract);
      const value = editValue(extract, made, nodes[made.length - 1]!);
      if (hasOrder && made.length === segments.length) return { ...edit, value };
      return { operation: 'create', target: pathOf(made), value };
    });
  }

  /** The schema node of each segment, unless the path parts from the filter's. */
  private nodesOn(segments: readonly string[]): SchemaNode[] | undefined {
    const nodes: SchemaNode[] = [];
    for (const [index, segment] of segments.entries()) {
      const [member, keys] = segment.split('=') as [string, string?];
      const above = nodes.at(-1);
      const name = member.includes(':') ? member : `${above?.module.name}:${member}`;
      const [node] = nodesNamed(above?.children ?? this.top, name);
      const step = this.steps[index];
      if (!node || (step && step.node !== node)) return undefined;
      if (step?.keys?.some((key, at) => key !== decodeURIComponent(keys?.split(',')[at] ?? ''))) return undefined;
      nodes.push(node);
    }
    return nodes;
  }

  private hold({ resourcePaths }: Extract): void {
    for (const path of resourcePaths) {
      let level = this.held;
      for (const segment of segmentsOf(path)) {
        if (!level.has(segment)) level.set(segment, new Map());
        level = level.get(segment)!;
      }
    }
  }

  private heldDepth(segments: readonly string[]): number {
    let level: Held | undefined = this.held;
    const missing = segments.findIndex((segment) => !(level = level!.get(segment)));
    return missing < 0 ? segments.length : missing;
  }

  /** Forgets a node, with the ancestors that were there only for it, and gives the path of the highest. */
  private release(segments: readonly string[]): string {
    const levels = [this.held];
    for (const segment of segments) levels.push(levels.at(-1)!.get(segment)!);
    let depth = segments.length - 1;
    while (depth > 0 && levels[depth]!.size === 1) depth--;
    levels[depth]!.delete(segments[depth]!);
    return pathOf(segments.slice(0, depth + 1));
  }
}

/** @param start The selection as the receiver has it. */
export function follow(top: readonly SchemaNode[], filter: Filter, start: Extract): Follower {
  const steps = plainSteps(top, filter.xpath);
  return steps ? new PathFollower(top, steps, filter.state, start) : new DiffFollower(filter, start);
}
