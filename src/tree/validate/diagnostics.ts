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

/** The characters that a report may have for each error that the limit allows. Every path may repeat one huge key. */
const TEXT_PER_ERROR = 4000;

export function mostTextUnder({ errors }: Limits): number {
  return Math.max(errors, 1000) * TEXT_PER_ERROR;
}

/** The faults of one piece of work. Paths are built last, when every entry has its keys. */
export class Diagnostics {
  readonly all: Diagnostic[] = [];
  /** For each count of faults, the length of their messages without paths. So it holds if faults are taken back. */
  private readonly lengths = [0];
  private refused: Map<Branch, Set<Shape>> | undefined = undefined;

  /**
   * @param limits Those that the work runs under.
   * @param mostText How long all the messages together may be.
   */
  constructor(
    readonly limits: Limits,
    private readonly mostText = mostTextUnder(limits),
  ) {}

  get count(): number {
    return this.all.length;
  }

  get full(): boolean {
    return this.all.length >= this.limits.errors || (this.all.length > 0 && this.length > this.mostText);
  }

  private get length(): number {
    return this.lengths[this.all.length] ?? 0;
  }

  add(diagnostic: Diagnostic): void {
    if (this.full) return;
    this.lengths[this.all.length + 1] = this.length + diagnostic.message.length;
    this.all.push(diagnostic);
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
    let length = 0;
    let unlisted = this.all.length;
    for (const diagnostic of this.all) {
      if (length > this.mostText) break;
      unlisted--;
      const error = new YangError({ ...diagnostic, ...placeOf(diagnostic), at: annotator.position?.(diagnostic) });
      annotator.finish?.(error, diagnostic);
      length += error.message.length;
      // Two writes can lead a commit to the same fault.
      if (!errors.has(error.message)) errors.set(error.message, error);
    }
    const isTooLong = Math.max(length, this.length) > this.mostText;
    if (this.full || (isTooLong && errors.size < this.all.length)) {
      const limit = isTooLong ? `${this.mostText} characters of` : this.limits.errors;
      const message = `Checking stopped at the limit of ${limit} errors. ${toRaise('errors')}`;
      const stop = new YangError({ code: 'too-many-errors', tag: 'too-big', path: '/', message });
      errors.set(message, Object.defineProperty(stop, 'unlisted', { value: unlisted }));
    }
    return [...errors.values()];
  }

  throwIfAny(annotator?: Annotator): void {
    if (this.all.length > 0) throw combine(this.errors(annotator));
  }
}
