import type { Position } from '../../base/error';

/** The changes that RFC 7950 11 forbids. Its list of what is allowed is closed, so it forbids all that it omits. */
const BREAKING = [
  'module-removed',
  'module-renamed',
  'module-unreadable',
  'namespace-changed',
  'revision-missing',
  'revision-misplaced',
  'definition-removed',
  'argument-changed',
  'identity-base-removed',
  'node-removed',
  'node-moved',
  'nodes-reordered',
  'kind-changed',
  'mandatory-node-added',
  'made-mandatory',
  'made-state',
  'mandatory-made-config',
  'min-elements-raised',
  'max-elements-lowered',
  'key-changed',
  'unique-added',
  'unique-removed',
  'ordered-by-changed',
  'presence-changed',
  'mount-point-removed',
  'mount-point-relabelled',
  'default-changed',
  'default-removed',
  'units-changed',
  'status-reverted',
  'if-feature-tightened',
  'mandatory-if-feature-relaxed',
  'must-added',
  'must-changed',
  'when-added',
  'when-changed',
  'error-app-tag-changed',
  'type-changed',
  'union-member-added',
  'range-narrowed',
  'length-narrowed',
  'pattern-narrowed',
  'pattern-changed',
  'enum-removed',
  'enum-value-changed',
  'bit-removed',
  'bit-position-changed',
  'identityref-narrowed',
  'path-changed',
  'require-instance-changed',
] as const;

const ALLOWED = [
  'module-added',
  'revision-removed',
  'yang-version-changed',
  'definition-added',
  'identity-base-added',
  'node-added',
  'mount-point-added',
  'made-optional',
  'made-config',
  'min-elements-lowered',
  'max-elements-raised',
  'default-added',
  'units-added',
  'status-advanced',
  'if-feature-relaxed',
  'must-relaxed',
  'when-relaxed',
  'range-widened',
  'length-widened',
  'pattern-widened',
  'enum-added',
  'bit-added',
  'identityref-widened',
  'description-changed',
  'text-changed',
  'extension-use-changed',
] as const;

export type ChangeName = (typeof BREAKING)[number] | (typeof ALLOWED)[number];

export const CHANGE_NAMES: readonly ChangeName[] = [...BREAKING, ...ALLOWED];

/** One difference in meaning between two revisions of a module. */
export interface RevisionChange {
  readonly name: ChangeName;
  readonly breaking: boolean;
  /** False where a program cannot tell what the change means, so that `breaking` is only the safe guess. */
  readonly certain: boolean;
  readonly module: string;
  /** A schema path with its choices and cases, or a definition, as in `typedef m:percent` and `grouping m:peer/port`. */
  readonly path: string;
  readonly message: string;
  /** The revision that `file` and `line` are in. It is the old one for what was removed. */
  readonly side: 'old' | 'new';
  readonly file: string | undefined;
  readonly line: number;
}

/** A change as the comparison of one node or definition finds it. */
export interface Finding {
  readonly name: ChangeName;
  readonly message: string;
  /** If omitted, the node or the definition itself. */
  readonly at?: Position | undefined;
  readonly side?: RevisionChange['side'];
  readonly certain?: boolean;
}

export type Note = (finding: Finding) => void;

export const isBreaking = (name: ChangeName): boolean => (BREAKING as readonly string[]).includes(name);

/** The changes of one module. */
export class ChangeList {
  readonly changes: RevisionChange[] = [];
  private readonly seen = new Set<string>();

  constructor(private readonly module: string) {}

  /**
   * @param path Is called only for a change, since most nodes have none.
   * @param onlyNews Whether to pass over what was listed under another path, as a grouping's change is where it is used.
   */
  noteAt(path: () => string, place: Position, onlyNews = false): Note {
    return ({ name, message, at = place, side = 'new', certain = true }: Finding) => {
      const { file, line, column } = at;
      const key = [name, message, side, file, line, column, place.file, place.line, place.column].join('\n');
      const isEditorial = name === 'description-changed' || name === 'text-changed';
      if ((onlyNews || isEditorial) && this.seen.has(key)) return;
      this.seen.add(key);
      const { module } = this;
      this.changes.push({ name, breaking: isBreaking(name), certain, module, path: path(), message, side, file, line });
    };
  }
}
