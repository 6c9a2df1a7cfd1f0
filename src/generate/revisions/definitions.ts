// Compares what other modules may import. Definitions inside nodes are private, and count only where they are used.

import { listNames, quote } from '../../base/wording';
import { statementsMeaning } from '../../schema/link/meanings';
import type { Definition, Module, Written } from '../../schema/link/module';
import { statusOf } from '../../schema/link/status';
import { argumentOf, childOf, childrenOf } from '../../syntax/statement';
import { anyType } from '../../types/scalars';
import type { ChangeList, Note } from './changes';
import { compareFeatures } from './features';
import { TreeComparison } from './nodes';
import { both, type Pair, substatementsOf } from './side';
import { compareExtensionUses, compareStatus, compareTexts } from './texts';
import { type Comparison, compareTyped, noteOn, type Typed } from './types';

const NAMED = ['feature', 'identity', 'extension', 'typedef', 'grouping', 'complex-type'] as const;
const STATED = ['annotation', 'yang-data', 'structure'] as const;

type Kind = (typeof NAMED)[number] | (typeof STATED)[number];

function definitionsIn(module: Module, kind: Kind): Map<string, Written> {
  if (kind === 'annotation' || kind === 'yang-data' || kind === 'structure')
    return new Map(statementsMeaning(kind, module.sources).map((one) => [one.statement.argument!, one]));
  return new Map(module.definitions.namesOf(kind).map((name) => [name, module.definitions.get(kind, name)!]));
}

/** A typedef or an annotation. */
function typedOf(written: Written & Partial<Definition>): Typed {
  const { statement, source } = written;
  const type = childOf(statement, 'type')!;
  const given = written.default;
  return {
    type: written.type ?? source.types.get(type) ?? anyType,
    units: argumentOf(statement, 'units') ?? source.targets.get(type)?.units,
    defaults: given ? [{ text: given.statement.argument!, prefixes: given.source.prefixes }] : [],
    origin: () => ({ line: [], home: source.module.name, isLoose: true }),
  };
}

/** A base that gives way to one derived from it is not lost. */
function compareIdentities(identities: Pair<Definition>, note: Note): void {
  const basesNotIn = ({ statement, source }: Definition, { identity }: Definition): string[] =>
    childrenOf(statement, 'base').flatMap((base) => {
      const id = source.targets.get(base)?.id;
      return id && !identity?.ancestors.has(id) ? id : [];
    });
  const [before, after] = identities;
  const [lost, gained] = [basesNotIn(before, after), basesNotIn(after, before)];
  if (lost.length > 0)
    note({ name: 'identity-base-removed', message: `It no longer derives from ${listNames(lost)}.` });
  if (gained.length > 0) note({ name: 'identity-base-added', message: `It now derives from ${listNames(gained)}.` });
}

/** The name of the argument, and whether it is an element, decide how a use is written in YIN. */
function compareArguments(extensions: Pair<Written>, note: Note): void {
  const [was, is] = both(extensions, ({ statement }) => {
    const argument = childOf(statement, 'argument');
    if (!argument) return 'none';
    return `${quote(argument.argument)}${argumentOf(argument, 'yin-element') === 'true' ? ' as a YIN element' : ''}`;
  });
  if (was !== is) note({ name: 'argument-changed', message: `The argument changed from ${was} to ${is}.` });
}

function compareDefinition(kind: Kind, pair: Pair<Written>, comparison: Comparison, note: Note): void {
  const statements = both(pair, ({ statement }) => statement);
  const on = noteOn(statements[1].children, note);
  if (kind === 'typedef' || kind === 'annotation') compareTyped(both(pair, typedOf), comparison, on);
  else if (kind === 'identity') compareIdentities(pair as Pair<Definition>, on('base'));
  else if (kind === 'extension') compareArguments(pair, on('argument'));
  // A structure is a node of its own tree, and is compared there.
  else if (kind === 'structure') return;
  compareFeatures(comparison.sides, [{ own: [statements[0]] }, { own: [statements[1]] }], note);
  compareStatus([statusOf(statements[0]), statusOf(statements[1])], on('status'));
  compareTexts([statements[0].children, statements[1].children], note);
  compareExtensionUses(both(pair, substatementsOf), note);
}

/** The module's own structures, and those of other modules that it augments. */
function compareStructures(comparison: Comparison, list: ChangeList): void {
  const [olds, news] = both(comparison.sides, ({ schema }) => schema.structures);
  for (const [id, { module, container }] of new Map([...olds, ...news])) {
    if (module === comparison.sides[1].module.name && !(olds.has(id) && news.has(id))) continue;
    const label = `${container ? 'structure' : 'yang-data'} ${id}`;
    new TreeComparison(comparison, list, label).compare([olds.get(id)?.schema, news.get(id)?.schema]);
  }
}

export function compareDefinitions(comparison: Comparison, list: ChangeList): void {
  const { sides } = comparison;
  compareStructures(comparison, list);
  for (const kind of [...NAMED, ...STATED]) {
    const [olds, news] = both(sides, ({ module }) => definitionsIn(module, kind));
    for (const [name, { statement }] of new Map([...olds, ...news])) {
      const path = `${kind} ${sides[1].module.name}:${name}`;
      const note = list.noteAt(() => path, statement);
      const [before, after] = [olds.get(name), news.get(name)];
      if (!before) note({ name: 'definition-added', message: `The ${kind} ${quote(name)} was added.` });
      else if (!after)
        note({ name: 'definition-removed', message: `The ${kind} ${quote(name)} was removed.`, side: 'old' });
      else {
        compareDefinition(kind, [before, after], comparison, note);
        if (kind !== 'grouping') continue;
        const schemas = both([before, after], (grouping, side) => sides[side].schemaOf(grouping as Definition));
        new TreeComparison(comparison, list, path, true).compare(schemas);
      }
    }
  }
}
