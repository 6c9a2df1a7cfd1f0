import { YangError } from 'yang-ts';
import {
  compileSchema,
  DEFAULT_LIMITS,
  guardingStack,
  Loader,
  type Module,
  type Statement,
  textWarnings,
  withImports,
} from '#engine';
import type { Texts } from './text/texts';

/**
 * Lenient modules go on past every fault, a missing import included, and give each as a warning. The limit is high so
 * that the faults of imports do not crowd out those of the text itself.
 */
const RULES = { strict: true, lenient: true, limits: { ...DEFAULT_LIMITS, errors: 5000 } };

export interface Verdict {
  /** Absent if it could not be linked, as when a submodule's module is missing. */
  readonly module?: Module;
  /** What the strict dialect refuses, in the text and in all that it needs. */
  readonly errors: readonly YangError[];
  /** What it lets pass. */
  readonly warnings: readonly YangError[];
}

/** Tells the faults that even the strict dialect only warns of, such as curly quotes, from the others. */
function harmlessIn(module: Module): (fault: YangError) => boolean {
  const sources = withImports([module]).flatMap((each) => each.sources);
  const messages = new Set(sources.flatMap(({ statement }) => textWarnings(statement)).map(({ message }) => message));
  return ({ code, reason }) => code === 'unsupported' || messages.has(reason);
}

/** Checks the versions of one text, and keeps its imports linked from one to the next. */
export class Checker {
  /** Each comes after those that it imports. */
  private imports: readonly Module[] = [];

  constructor(private readonly texts: Texts) {}

  check(statement: Statement): Verdict {
    try {
      return guardingStack(RULES.limits, () => {
        const module = this.link(statement);
        const isTrusted = (other: Module): boolean => other !== module;
        const schema = compileSchema([module], { ...RULES, isOn: () => true, isTrusted });
        const faults = schema.warningsSoFar();
        const harmless = harmlessIn(module);
        const warnings = faults.filter(harmless);
        return { module, errors: faults.filter((fault) => !harmless(fault)), warnings };
      });
    } catch (error) {
      if (!(error instanceof YangError)) throw error;
      return { errors: error.errors, warnings: [] };
    }
  }

  private link(statement: Statement): Module {
    const kept = this.currentImports();
    const loader = new Loader({
      ...RULES,
      customs: {},
      linked: (test) => kept.filter(test),
      find: (request) => this.texts.find(request),
    });
    const module = loader.link(statement);
    const needed = new Set(withImports(module.imports));
    this.imports = [...kept, ...loader.loaded].filter((other) => needed.has(other));
    return module;
  }

  /** The imports whose texts are unchanged. One that lacked something is linked again, since that may be there now. */
  private currentImports(): Module[] {
    const current = new Set<Module>();
    for (const module of this.imports) {
      const isUnchanged = module.sources.every(
        ({ statement, lostImports }) =>
          lostImports.size === 0 && this.texts.of(statement.file ?? '')?.statement === statement,
      );
      if (isUnchanged && !module.lostSubmodule && module.imports.every((other) => current.has(other)))
        current.add(module);
    }
    return [...current];
  }
}
