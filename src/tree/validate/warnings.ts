import { type Fault, YangError } from '../../base/error';
import { type Limits, toRaise } from '../../base/limits';
import type { Shape } from '../shape/shape';
import { type Annotator, Diagnostics, type FaultSite, mostTextUnder } from './diagnostics';

/** A device may put one attribute on every node, so only this many warnings of one kind are kept. */
const MOST_ALIKE = 10;

/** Gives the warnings about a document. Most callers never ask, and so do not pay for them. */
export type WarningList = () => readonly YangError[];

interface Kind {
  readonly fault: () => Fault;
  readonly sites: FaultSite[];
  count: number;
}

/** What is worth telling about a document, though it is no reason to refuse it. Messages are made when asked for. */
export class Warnings {
  private readonly kinds: Kind[] = [];
  private readonly bySubject = new Map<Shape | undefined, Map<string, Kind>>();
  private unlisted = 0;

  constructor(private readonly limits: Limits) {}

  get isEmpty(): boolean {
    return this.kinds.length === 0;
  }

  get sites(): FaultSite[] {
    return this.kinds.flatMap(({ sites }) => sites);
  }

  /** Warnings are of one kind, and share a message, if they are about the same `name` in the same `shape`. */
  add(site: FaultSite, shape: Shape | undefined, name: string, fault: () => Fault): void {
    const byName = this.bySubject.get(shape) ?? new Map<string, Kind>();
    let kind = byName.get(name);
    if (!kind) {
      if (this.kinds.length >= this.limits.errors) {
        this.unlisted++;
        return;
      }
      kind = { fault, sites: [], count: 0 };
      this.kinds.push(kind);
      this.bySubject.set(shape, byName.set(name, kind));
    }
    if (kind.count++ < MOST_ALIKE) kind.sites.push(site);
  }

  list(annotator?: Annotator): YangError[] {
    const diagnostics = new Diagnostics({ ...this.limits, errors: Infinity }, mostTextUnder(this.limits));
    for (const { fault, sites, count } of this.kinds) {
      const shared = fault();
      const more = count > sites.length ? ` The same goes for ${count - sites.length} more.` : '';
      for (const site of sites)
        diagnostics.add({ ...site, ...shared, message: shared.message + (site === sites.at(-1) ? more : '') });
    }
    const listed = diagnostics.errors(annotator);
    if (this.unlisted === 0) return listed;
    const message = `There are ${this.unlisted} more warnings. ${toRaise('errors')}`;
    return [...listed, new YangError({ code: 'too-many-errors', tag: 'too-big', path: '/', message })];
  }
}
