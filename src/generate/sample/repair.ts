import type { YangError } from 'yang-ts';
import { quote } from '../../base/wording';
import { areSameKeys, type DataPath } from '../../path/data-path';
import { dataPathOfError } from '../../path/errors';
import type { Shape } from '../../tree/shape/shape';
import type { SampleBuilder } from './builder';
import { Instance } from './instance';
import { linkReferences } from './references';
import { isOptional, Solver } from './solver';

/** Each round checks the whole sample. A repair can cause further faults, but seldom for more than a few rounds. */
const MOST_ROUNDS = 30;

/** The instances along a path, from the root for as far as they exist. */
function instancesOn(root: Instance, path: DataPath<Shape>): Instance[] {
  const found = [root];
  for (const { shape, values, position = 1 } of path) {
    const all = found.at(-1)!.all(shape);
    const next = values.length > 0 ? all.find(({ keys }) => areSameKeys(keys, values)) : all[position - 1];
    if (!next) break;
    found.push(next);
  }
  return found;
}

/** A fault, with the instance that has it or, if that is absent, the nearest one above and the way down from there. */
interface Finding {
  readonly fault: YangError;
  readonly at: Instance;
  readonly absent: readonly Shape[];
}

/** Makes a sample valid as a whole, by mending each fault that a check finds or else leaving out what has it. */
export class Repair {
  /** How many rounds have found each fault. */
  private readonly rounds = new Map<string, number>();

  constructor(
    private readonly builder: SampleBuilder,
    private readonly check: (data: unknown) => YangError[],
  ) {}

  /** Gives the faults that remain. */
  run(): YangError[] {
    this.meetWhens();
    for (let round = 1; ; round++) {
      linkReferences(this.builder);
      this.builder.root.dropRepeats();
      const findings = this.findings();
      const isMended = (finding: Finding): boolean => !finding.at.isAttached || this.mend(finding);
      if (round > MOST_ROUNDS || !findings.map(isMended).includes(true)) return findings.map(({ fault }) => fault);
    }
  }

  /** Where conditions conflict, those on the user's path go first, and then the earlier ones. */
  private meetWhens(): void {
    const { builder } = this;
    linkReferences(builder);
    const all = builder.root.flatten().filter(({ shape }) => shape.whens.length > 0);
    for (const instance of [...all.filter(({ isPinned }) => isPinned), ...all.filter(({ isPinned }) => !isPinned)]) {
      const { shape, parent, isPinned } = instance;
      // What a module adds to another is all there is to show of it, and so is worth more than the other's defaults.
      const isAugment =
        parent!.parent && !builder.scope.modules.has(parent!.shape.module) && builder.isAskedFor(instance);
      for (const when of shape.whens) Solver.of(builder, when, instance, isPinned || Boolean(isAugment)).meet();
    }
  }

  private findings(): Finding[] {
    const { root, scope } = this.builder;
    return this.check(root.toJSON()).flatMap((fault) => {
      const path = (dataPathOfError(fault) ?? []) as DataPath<Shape>;
      const instances = instancesOn(root, path);
      const at = instances.at(-1)!;
      // What other top nodes demand has no place in the sample of a path.
      if (scope.path.length > 0 && at === root && /^(mandatory|missing-choice|too-few-elements|must)$/.test(fault.code))
        return [];
      return { fault, at, absent: path.slice(instances.length - 1).map(({ shape }) => shape) };
    });
  }

  /** Gives whether it is worth another round. A fault that comes back after an attempt costs the node that has it. */
  private mend(finding: Finding): boolean {
    const { fault, at, absent } = finding;
    const round = (this.rounds.get(fault.message) ?? 0) + 1;
    this.rounds.set(fault.message, round);
    if (fault.code === 'when' && absent.length === 0) {
      if (at.isPinned || at.shape.isKey) return !at.isPinned && this.giveUp(at, true);
      this.builder.refuse(at);
      return true;
    }
    // Even partial data must be unique, so this entry goes whatever `min-elements` says.
    if (fault.code === 'not-unique') {
      this.builder.refuse(at.entry ?? at);
      return true;
    }
    if (round === 1 && this.attempt(finding)) return true;
    if (round <= 2 && fault.code === 'must' && this.strip(finding)) return true;
    return this.giveUp(at, fault.code === 'must' && absent.length === 0);
  }

  private attempt({ fault, at, absent }: Finding): boolean {
    const { builder } = this;
    const node = absent.reduce<Instance | undefined>((above, shape) => above && builder.ensure(above, shape), at);
    if (!node) return false;
    if (fault.code === 'missing-choice') {
      const choices = node.shape.layout.choices.filter((choice) =>
        fault.reason.includes(`choice ${quote(choice.node.name)}`),
      );
      return choices.some((choice) => builder.choose(node, choice));
    }
    if (fault.code === 'must') {
      for (const solver of this.solversFor(fault, node)) solver.meet();
      return true;
    }
    if (fault.code === 'instance-required') {
      node.target = undefined;
      builder.unlinked.push(node);
      return true;
    }
    return absent.length > 0;
  }

  private solversFor({ reason }: YangError, node: Instance): Solver[] {
    return node.shape.musts
      .filter(({ source }) => reason.includes(`"${source.xpath.text.trim().replace(/\s+/g, ' ')}"`))
      .map((must) => Solver.of(this.builder, must, node, true));
  }

  /** Takes away the optional nodes nearby that a failed `must` reads, unless it is enough to take away its own leaf. */
  private strip({ fault, at, absent }: Finding): boolean {
    const node = absent.reduce((above, shape) => new Instance(shape, above), at);
    const { isTerminal, implied } = node.shape;
    if (isTerminal && !implied && isOptional(node)) return false;
    const nearby = new Set((at.shape.isTerminal ? at.parent! : at).flatten().slice(1));
    const read = this.solversFor(fault, node).flatMap((solver) => solver.mentioned());
    const spare = read.filter((one) => one !== node && nearby.has(one) && isOptional(one));
    for (const one of spare) this.builder.refuse(one);
    return spare.length > 0;
  }

  /**
   * Takes away the nearest optional node. An outermost entry that the user asked for stays, since a flawed sample shows
   * more than an empty one.
   */
  private giveUp(from: Instance, isOwnFault: boolean): boolean {
    for (let at = from; at.parent; at = at.parent) {
      const { shape } = at;
      // To empty a non-presence container does not lift the constraints inside it, unless it is in a case.
      const isFutile = shape.nonPresence && !shape.inCase && (at !== from || !isOwnFault || at.isVoid);
      if (isFutile || !isOptional(at)) continue;
      const isOutermost = !shape.isTerminal && shape.parent!.lineage().every(({ nonPresence }) => nonPresence);
      if (isOutermost && !shape.nonPresence && this.builder.isAskedFor(at)) return false;
      this.builder.refuse(at);
      return true;
    }
    return false;
  }
}
