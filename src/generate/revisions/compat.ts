import type { Registry } from 'yang-ts';
import { quote, spellingHint } from '../../base/wording';
import { modulesTargetedBy } from '../../schema/draft/targets';
import type { Module } from '../../schema/link/module';
import type { Schema } from '../../schema/nodes';
import { sameText } from '../../syntax/rewrite';
import { badOption, checkOptionNames, schemaOf } from '../shared/input';
import { withinStack } from '../shared/stack';
import { CHANGE_NAMES, ChangeList, type ChangeName, type RevisionChange } from './changes';
import { compareDefinitions } from './definitions';
import { compareHeaders } from './header';
import { TreeComparison } from './nodes';
import { Examples } from './patterns';
import { both, type Pair, Side } from './side';

export interface CompatOptions {
  /** The modules to compare. If omitted, all that either registry implements. */
  readonly module?: string | readonly string[] | undefined;
  /** The changes that are not to count as breaking. */
  readonly allow?: readonly ChangeName[] | undefined;
}

export interface Compatibility {
  /** Whether no change is breaking. */
  readonly compatible: boolean;
  /** The breaking ones come first. */
  readonly changes: readonly RevisionChange[];
}

/** Compares two sets of modules, one module at a time. */
class SetComparison {
  private readonly examples = new Examples();
  /** For each old module that was looked at, the new one that is the same. */
  private readonly unchanged = new Map<Module, Module | undefined>();
  private readonly sets: Pair<ReadonlyMap<string, Module>>;
  private readonly added: Module[];
  private readonly removed: Module[];

  constructor(
    private readonly schemas: Pair<Schema>,
    names: readonly string[],
  ) {
    this.sets = both(schemas, ({ modules }) => modules as ReadonlyMap<string, Module>);
    const [olds, news] = this.sets;
    this.added = names.flatMap((name) => (olds.has(name) ? [] : news.get(name)!));
    this.removed = names.flatMap((name) => (news.has(name) ? [] : olds.get(name)!));
  }

  changesOf(name: string): RevisionChange[] {
    const [before, after] = both(this.sets, (modules) => modules.get(name));
    const list = new ChangeList(name);
    const note = list.noteAt(() => `module ${name}`, (after ?? before)!.statement);
    const twin = (after ? this.removed : this.added).find(
      ({ namespace }) => namespace === (after ?? before)!.namespace,
    );
    const omission = this.schemas[before ? 1 : 0].omissions.ofModule(name);
    if (before && after) {
      if (!this.isUnchanged(before, after)) this.compare([before, after], list);
    } else if (omission?.kind === 'module' && omission.fault.code !== 'module-not-found') {
      const message = `The ${before ? 'new' : 'old'} revision cannot be loaded. ${omission.fault.message}`;
      note({ name: 'module-unreadable', message, side: before ? 'old' : 'new', certain: false });
    } else if (before && twin) {
      note({ name: 'module-renamed', message: `The module is now named ${quote(twin.name)}.`, at: twin.statement });
    } else if (before) note({ name: 'module-removed', message: `The module ${quote(name)} was removed.`, side: 'old' });
    else if (!twin) note({ name: 'module-added', message: `The module ${quote(name)} was added.` });
    return list.changes;
  }

  /** Whether the texts are the same, with all that they import. Most modules of two releases are. */
  private isUnchanged(before: Module, after: Module): boolean {
    if (!this.unchanged.has(before)) {
      const areAlike = <T>(olds: readonly T[], news: readonly T[], test: (one: T, other: T) => boolean): boolean =>
        olds.length === news.length && olds.every((one, index) => test(one, news[index]!));
      const isSame =
        areAlike(before.sources, after.sources, (one, other) => sameText(one.statement, other.statement)) &&
        areAlike(before.imports, after.imports, (one, other) => this.isUnchanged(one, other));
      this.unchanged.set(before, isSame ? after : undefined);
    }
    return this.unchanged.get(before) === after;
  }

  private isAdded(module: string): boolean {
    return this.added.some(({ name }) => name === module);
  }

  /** What only the other revision augments or deviates. A registry that has not loaded it borrows the other's. */
  private othersFor(side: 0 | 1, modules: Pair<Module>): Module[] {
    const own = new Set([modules[side], ...modulesTargetedBy(modules[side])].map(({ name }) => name));
    return [...new Set(modulesTargetedBy(modules[1 - side]!))]
      .filter(({ name }) => !own.has(name) && (side === 1 || !this.isAdded(name)))
      .map((module) => this.sets[side].get(module.name) ?? module);
  }

  private compare(modules: Pair<Module>, list: ChangeList): void {
    const sides = both(modules, (module, side) => new Side(module, this.othersFor(side, modules)));
    const isNewFeature = (id: string): boolean => {
      const [module = '', name = ''] = id.split(':');
      const old = this.sets[0].get(module);
      return old ? !old.definitions.get('feature', name) : this.isAdded(module);
    };
    const comparison = { sides, examples: this.examples, isNewFeature };
    new TreeComparison(comparison, list).compare([sides[0].schema, sides[1].schema]);
    compareDefinitions(comparison, list);
    compareHeaders(modules, list);
  }
}

function checkNames(given: unknown, known: readonly string[], expected: string): void {
  for (const name of given === undefined ? [] : [given].flat()) {
    if (!known.includes(name as string))
      throw badOption(name, expected, typeof name === 'string' ? spellingHint(name, known) : undefined);
  }
}

/** Whether the modules of `after` may replace those of `before` (RFC 7950 11), with each change in their meaning. */
export function compat(before: Registry, after: Registry, options: CompatOptions = {}): Compatibility {
  const schemas = both([before, after], schemaOf);
  checkOptionNames(options, ['module', 'allow']);
  checkNames(
    options.module,
    schemas.flatMap(({ modules }) => [...modules.keys()]),
    'a module of either registry',
  );
  checkNames(options.allow, CHANGE_NAMES, 'the name of a change');
  const { module = schemas.flatMap(({ implemented }) => [...implemented]), allow = [] } = options;
  const names = [...new Set([module].flat())].sort();
  const comparison = new SetComparison(schemas, names);
  const changes = withinStack(() => names.flatMap((name) => comparison.changesOf(name)))
    .map((change) => (allow.includes(change.name) ? { ...change, breaking: false } : change))
    .sort((a, b) => Number(b.breaking) - Number(a.breaking));
  return { compatible: !changes[0]?.breaking, changes };
}
