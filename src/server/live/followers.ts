import type { Data, PatchEdit } from 'yang-ts';
import {
  areSameKeys,
  type Cursor,
  type DataPath,
  hasInstances,
  isCollection,
  type PathStep,
  parseResourcePath,
  printIdentifier,
  printResourcePath,
  printResourceStep,
  type Readable,
  readPlainXPath,
  resourceAt,
  SelectedDocument,
  type Shape,
} from '#engine';

type Path = DataPath<Shape>;

export type Change = Omit<PatchEdit, 'edit-id'>;

export interface Filter {
  readonly xpath: string;
  readonly state: boolean;
  /** What the subscriber may read, if not all. */
  readonly readable?: Readable | undefined;
}

/** Turns the edits of each commit into the edits of a receiver's copy of a selection. */
export interface Follower {
  changes(edits: readonly PatchEdit[], root: Cursor): Change[];
}

export function storedSelection(from: Cursor, filter: Filter): SelectedDocument {
  return new SelectedDocument(from, { ...filter, bound: false });
}

export function changesBetween(before: SelectedDocument, after: SelectedDocument): Change[] {
  return [...(before.diff(after)['ietf-yang-patch:yang-patch'].edit ?? [])];
}

/** For any XPath: it selects again, and compares. */
class DiffFollower implements Follower {
  constructor(
    private readonly filter: Filter,
    private held: SelectedDocument,
  ) {}

  changes(_edits: readonly PatchEdit[], root: Cursor): Change[] {
    const before = this.held;
    this.held = storedSelection(root, this.filter);
    return changesBetween(before, this.held);
  }
}

/** The paths that a receiver has, step by step, down to the selected nodes. */
type Held = Map<string, Held>;

const labelOf = ({ shape, values }: PathStep): string => printResourceStep(shape, values);

/** The value for an edit at `path`, out of a document that holds nothing beside the way there. */
function editValue(selection: SelectedDocument, path: Path): Data {
  const { member, qualifiedName } = path.at(-1)!.shape;
  const document: Data = JSON.parse(selection.encode('json'));
  const holder = path.slice(0, -1).reduce((data, { shape }): Data => [data[shape.member]].flat()[0], document);
  const metadata = holder[`@${member}`];
  return { [qualifiedName]: holder[member], ...(metadata && { [`@${qualifiedName}`]: metadata }) };
}

/** A relative path as XPath. A query takes a bare name for that of any module, so every name is qualified. */
function printXPath(path: Path): string {
  return `.${printIdentifier(path, { name: (shape) => shape.qualifiedName })}`;
}

/** For a filter that only names nodes and keys: it reads only what the edits name. */
class PathFollower implements Follower {
  private readonly held: Held = new Map();

  constructor(
    private readonly filter: Path,
    private readonly state: boolean,
    private readonly readable: Readable | undefined,
    start: SelectedDocument,
  ) {
    this.hold(start);
  }

  changes(edits: readonly PatchEdit[], root: Cursor): Change[] {
    const { filter, state, readable } = this;
    const sentWhole = new Set<string>();
    return edits.flatMap((edit): Change | Change[] => {
      const path = parseResourcePath(root.shape, edit.target);
      if (!this.concerns(path)) return [];
      const selected = path.slice(0, filter.length);
      if (sentWhole.has(printResourcePath(selected))) return [];
      const isHeld = this.heldDepth(selected) === selected.length;
      const isInside = path.length > filter.length;
      const { operation } = edit;
      if (operation === 'delete') return !isHeld ? [] : isInside ? edit : { operation, target: this.release(selected) };
      const hasOrder = isInside || (path.length === filter.length && !filter.at(-1)?.values.length);
      if (operation === 'move') return isHeld && hasOrder ? edit : [];
      if (operation === 'merge') return isHeld && path.length >= filter.length ? edit : [];
      if (isHeld) {
        const selection = new SelectedDocument(resourceAt(root, path)!, { state, readable, bound: false });
        return selection.nodes.length > 0 ? { ...edit, value: editValue(selection, path) } : [];
      }
      sentWhole.add(printResourcePath(selected));
      const xpath = printXPath(filter.slice(selected.length));
      const selection = storedSelection(resourceAt(root, selected)!, { xpath, state, readable });
      if (selection.nodes.length === 0) return [];
      const made = selected.slice(0, this.heldDepth(selected) + 1);
      this.hold(selection);
      const value = editValue(selection, made);
      if (hasOrder && made.length === path.length) return { ...edit, value };
      return { operation: 'create', target: printResourcePath(made), value };
    });
  }

  /** Whether a path leads to, or into, what the filter selects. */
  private concerns(path: Path): boolean {
    return path.every(({ shape, values }, index) => {
      const wanted = this.filter[index];
      if (shape.state && !this.state) return false;
      if (!wanted) return true;
      return wanted.shape === shape && (wanted.values.length === 0 || areSameKeys(wanted.values, values));
    });
  }

  private hold({ nodes }: SelectedDocument): void {
    for (const { path } of nodes) {
      let level = this.held;
      for (const label of path.map(labelOf)) {
        const below: Held = level.get(label) ?? new Map();
        level.set(label, below);
        level = below;
      }
    }
  }

  private heldDepth(path: Path): number {
    let level: Held | undefined = this.held;
    const missing = path.findIndex((step) => !(level = level?.get(labelOf(step))));
    return missing < 0 ? path.length : missing;
  }

  /** Forgets a node, with the ancestors that were there only for it, and gives the path of the highest. */
  private release(path: Path): string {
    const labels = path.map(labelOf);
    const levels = [this.held];
    for (const label of labels) levels.push(levels.at(-1)!.get(label)!);
    let depth = labels.length - 1;
    while (depth > 0 && levels[depth]!.size === 1) depth--;
    levels[depth]!.delete(labels[depth]!);
    return printResourcePath(path.slice(0, depth + 1));
  }
}

/** The path of a filter, if the edits of a commit alone can tell how its selection changes. */
export function followablePath(root: Shape, xpath: string): Path | undefined {
  const path = readPlainXPath(root, xpath);
  const isFollowable = path?.every((step, index) => {
    const { kind, state, layout, node } = step.shape;
    // No edit can name an entry without keys, or a value in state, where values may repeat.
    if (hasInstances(step.shape) && (kind === 'list' ? layout.keys.length === 0 : state)) return false;
    // The place of an entry would have to be given among only those that hold something selected.
    return index === path.length - 1 || !(node.orderedByUser && isCollection(step));
  });
  return isFollowable ? path : undefined;
}

/** @param start The selection as the receiver has it. */
export function follow(root: Shape, filter: Filter, start: SelectedDocument): Follower {
  const path = followablePath(root, filter.xpath);
  return path ? new PathFollower(path, filter.state, filter.readable, start) : new DiffFollower(filter, start);
}
