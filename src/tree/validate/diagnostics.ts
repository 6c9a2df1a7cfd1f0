import { combine, type Fault, type Position, YangError } from '../../base/error';
import type { Limits } from '../../base/limits';
import { toRaise } from '../../base/limits';
import { splitName } from '../../base/names';
import { faultAt } from '../../path/errors';
import { printIdentifier } from '../../path/instance-identifier';
import type { Value } from '../../types/codec';
import type { Shape } from '../shape/shape';
import { SHAPE } from '../shape/slots';
import type { Branch } from '../storage/branch';
import { pathOf } from '../storage/branch-path';

/** Where a fault is: at a branch, or at a child or a member of it. */
export interface FaultSite {
  readonly branch: Branch;
  readonly shape?: Shape | undefined;
  /** As it was spelt, where it is not the shape's. */
  readonly member?: string | undefined;
  /** Which item of the array that was given. */
  readonly index?: number | undefined;
  /** Which value of a leaf-list. */
  readonly value?: Value | undefined;
}

export type Diagnostic = FaultSite & Omit<Fault, 'path' | 'dataPath'>;

function placeOf({ branch, shape, member, value }: FaultSite): Pick<Fault, 'path' | 'dataPath'> {
  const above = pathOf(branch);
  if (shape)
    return faultAt([...above, { shape, values: shape.kind === 'leaf-list' && value !== undefined ? [value] : [] }]);
  if (member === undefined || member === '@') return faultAt(above);
  // The text quotes the member as it was given. The parsed path can have it only if the schema has such a node.
  const [module, name] = splitName(member);
  const meant = branch[SHAPE].layout.named(name, module || branch[SHAPE].module);
  return {
    path: `${printIdentifier(above)}/${member}`,
    dataPath: meant ? [...above, { shape: meant, values: [] }] : above,
  };
}

/** Lets the layers above add what they know of a site. */
export interface Annotator {
  position?(site: FaultSite): Position | undefined;
  finish?(error: YangError, site: FaultSite): void;
}

/** The faults of one piece of work. Paths are built last, when every entry has its keys. */
export class Diagnostics {
  readonly all: Diagnostic[] = [];
  private refused: Map<Branch, Set<Shape>> | undefined = undefined;

  /** @param limits Those that the work runs under. */
  constructor(readonly limits: Limits) {}

  get count(): number {
    return this.all.length;
  }

  get full(): boolean {
    return this.all.length >= this.limits.errors;
  }

  add(diagnostic: Diagnostic): void {
    if (!this.full) this.all.push(diagnostic);
  }

  /** Adds a fault in the very data given for a node, which makes it pointless to check that node further. */
  refuse(diagnostic: Diagnostic): void {
    this.add(diagnostic);
    if (!diagnostic.shape || this.full) return;
    this.refused ??= new Map();
    this.refused.set(
      diagnostic.branch,
      (this.refused.get(diagnostic.branch) ?? new Set<Shape>()).add(diagnostic.shape),
    );
  }

  wasRefused(parent: Branch, shape: Shape): boolean {
    return this.refused !== undefined && (this.refused.get(parent)?.has(shape) ?? false);
  }

  errors(annotator: Annotator = {}): YangError[] {
    const errors = new Map<string, YangError>();
    for (const diagnostic of this.all) {
      const error = new YangError({ ...diagnostic, ...placeOf(diagnostic), at: annotator.position?.(diagnostic) });
      annotator.finish?.(error, diagnostic);
      // Two writes can lead a commit to the same fault.
      if (!errors.has(error.message)) errors.set(error.message, error);
    }
    if (this.full) {
      const message = `Checking stopped at the limit of ${this.limits.errors} errors. ${toRaise('errors')}`;
      errors.set(message, new YangError({ code: 'too-many-errors', tag: 'too-big', path: '/', message }));
    }
    return [...errors.values()];
  }

  throwIfAny(annotator?: Annotator): void {
    if (this.all.length > 0) throw combine(this.errors(annotator));
  }
}
