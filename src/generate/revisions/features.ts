import type { CompiledNode } from '../../schema/draft/compiled-node';
import { childrenOf, type Statement } from '../../syntax/statement';
import type { Note } from './changes';
import { all, covers, type Formula } from './logic';
import { both, type Pair, type Side } from './side';
import { quoteWhole } from './texts';

/** The statements whose `if-feature` statements decide about something, and about what is around it. */
export interface Gated {
  readonly own: readonly Statement[];
  readonly around?: readonly Statement[];
}

export function holdersOf({ statement, broughtBy, amendments }: CompiledNode): Statement[] {
  return [statement, ...broughtBy, ...amendments];
}

export function gateIn(side: Side, holders: readonly Statement[]): Formula {
  return all(holders.flatMap((holder) => side.gateOf(holder) ?? []));
}

/** RFC 7950 7.20.1: a feature is on only if those that it depends on are. */
function withDependencies(formula: Formula, side: Side): Formula {
  return (isChosen) => {
    const isOn = (id: string): boolean => {
      const feature = side.feature(id);
      return isChosen(id) && (!feature || feature.circular || gateIn(side, [feature.statement])(isOn));
    };
    return formula(isOn);
  };
}

const ifFeaturesIn = ({ own }: Gated): Statement[] => own.flatMap((holder) => childrenOf(holder, 'if-feature'));

export function compareFeatures(sides: Pair<Side>, gated: Pair<Gated>, note: Note, isMandatory = false): void {
  const stated = both(gated, ifFeaturesIn);
  if (stated[0].length + stated[1].length === 0) return;
  // A feature whose dependencies changed is reported by itself, so the new ones serve for both revisions.
  const [before, after] = both(gated, ({ own, around = [] }, side) => ({
    own: withDependencies(gateIn(sides[side], own), sides[1]),
    around: withDependencies(gateIn(sides[side], around), sides[1]),
  }));
  const [was, is] = both(stated, (some) => some.map(({ argument }) => quoteWhole(argument)).join(' and ') || 'none');
  const [message, at] = [`The if-feature changed from ${was} to ${is}`, stated[1][0]];
  if (!covers(before, after)) note({ name: 'if-feature-tightened', message: `${message}.`, at });
  else if (covers(after, before)) return;
  else if (isMandatory) note({ name: 'mandatory-if-feature-relaxed', message: `${message}, on a mandatory node.`, at });
  else note({ name: 'if-feature-relaxed', message: `${message}.`, at });
}
