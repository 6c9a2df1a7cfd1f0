import { schemaError, type YangError } from '../base/error';
import { guardingStack, type Limits } from '../base/limits';
import { Trace } from '../base/trace';
import { listNames, quote, spellingHint } from '../base/wording';
import { type CompileOptions, compileGrouping, compileSchema } from '../schema/compile/compile';
import type { Module } from '../schema/link/module';
import type { Schema } from '../schema/nodes';
import type { Statement } from '../syntax/statement';

const trace = new Trace('yang:schema');
const KEPT = 8;

interface Compiled {
  readonly modules: readonly Module[];
  readonly enabled: string;
  readonly schema: Schema;
}

/**
 * Remembers one compiled schema, so that its owner gets the same object for as long as it asks for the same modules and
 * features.
 */
export interface Memo {
  last?: Compiled;
}

/** The features that are on, for the modules that do not have all of them on. `'none'` turns all off. */
export type FeatureChoice = ReadonlyMap<string, readonly string[]> | 'none';

/** A fault for each of `names` that the module does not define. */
export function unknownFeatures(module: Module, names: Iterable<string>, whoNames: string): YangError[] {
  const defined = module.definitionsOf('feature').map(({ statement }) => statement.argument!);
  return [...names]
    .filter((name) => !defined.includes(name))
    .map((name) => {
      const message = `${whoNames} ${quote(name)}, but ${quote(module.name)} has ${listNames(defined) || 'no features'}.`;
      return schemaError({ code: 'unknown-feature', message, hint: spellingHint(name, defined), at: module.statement });
    });
}

/** Compiles sets of modules into schemas, and keeps the latest few so that they are not compiled again. */
export class Compiler {
  private recent: readonly Compiled[] = [];

  /** @param rules The options that all its schemas have in common. */
  constructor(
    readonly rules: Pick<CompileOptions, 'strict' | 'lenient' | 'isTrusted' | 'missing'>,
    private readonly choice: FeatureChoice,
  ) {}

  /** @param features The features to turn on beyond the registry's own choice, each as `module:name`. */
  schema(modules: readonly Module[], features: Iterable<string>, limits: Limits, memo: Memo = {}): Schema {
    const extra = new Set([...features].filter((feature) => !this.isChosen(feature)));
    const enabled = [...extra].sort().join();
    const fits = (known: Compiled | undefined): boolean =>
      known?.enabled === enabled &&
      known.schema.limits === limits &&
      known.modules.length === modules.length &&
      known.modules.every((module, index) => module === modules[index]);
    let found = [memo.last, ...this.recent].find(fits);
    if (!found) {
      if (trace.enabled) trace.log('compiling %s', listNames(modules.map(({ name }) => name)));
      const isOn = (feature: string): boolean => extra.has(feature) || this.isChosen(feature);
      // A module was checked with the registry's own features, so other features may show other faults.
      const isTrusted = extra.size === 0 || this.rules.lenient ? this.rules.isTrusted : undefined;
      const options = { ...this.rules, limits, isOn, isTrusted };
      found = { modules, enabled, schema: guardingStack(limits, () => compileSchema(modules, options)) };
      this.recent = [found, ...this.recent.slice(0, KEPT - 1)];
    }
    memo.last = found;
    return found.schema;
  }

  /** Refuses a choice that names a feature which the module lacks. */
  checkChoice(module: Module): void {
    const chosen = this.choice === 'none' ? undefined : this.choice.get(module.name)?.filter((name) => name !== '*');
    const [fault] = chosen ? unknownFeatures(module, chosen, 'The option features names') : [];
    if (fault) throw fault;
  }

  private isChosen(feature: string): boolean {
    const [module, name] = feature.split(':');
    return this.choice !== 'none' && (this.choice.get(module!)?.some((one) => one === name || one === '*') ?? true);
  }
}

const groupings = new WeakMap<Schema, Map<Statement, Schema>>();

/** The schema whose top nodes are those of a grouping that is written in one of the modules of `schema`. */
export function groupingSchema({ rules }: Compiler, schema: Schema, statement: Statement): Schema {
  const known = groupings.get(schema) ?? new Map<Statement, Schema>();
  groupings.set(schema, known);
  if (!known.has(statement)) {
    const modules = [...schema.modules.values()] as Module[];
    const definition = [...modules, ...modules.flatMap((module) => module.imports)]
      .flatMap((module) => module.allDefinitions)
      .find((candidate) => candidate.statement === statement);
    const options = { ...rules, limits: schema.limits, isOn: schema.isOn };
    known.set(
      statement,
      definition
        ? guardingStack(schema.limits, () => compileGrouping(definition, options))
        : { ...schema, children: [] },
    );
  }
  return known.get(statement)!;
}
