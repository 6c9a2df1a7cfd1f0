import { type Data, type DataOptions, type Model, Registry, type Store, type Yang, type YangError } from 'yang-ts';
import { reasonOf } from '../base/wording';
import type { Contents, Handler } from './format/contents';
import { writeCore } from './format/core-file';
import { type Position, refusal, relocated, relocating, show } from './format/faults';
import { Runtime } from './handlers/runtime';

interface Compiled {
  readonly registry: Registry;
  readonly warnings: readonly YangError[];
}

/** A registry of the modules, with no handler bound. */
export function compileContents({ options, implemented, schemas }: Contents): Compiled {
  const byId = new Map(schemas.map((schema) => [schema.id, schema]));
  const registry = new Registry({ ...options, sources: Object.fromEntries(schemas.map(({ id, text }) => [id, text])) });
  const place = (at: Position): Position | undefined => {
    const origin = byId.get(at.file ?? '')?.origin;
    return origin ? origin(at) : at;
  };
  const warnings = relocating(place, () => {
    for (const id of implemented) registry.parse(byId.get(id)!.text, { file: id });
    return registry.faults.map((warning) => relocated(warning, place));
  });
  return { registry, warnings: [...schemas.flatMap(({ warning }) => warning ?? []), ...warnings] };
}

function bindingOf({ module, kind, name, script }: Handler, runtime: Runtime): unknown {
  const subject = `The handler of ${kind} "${module}:${name}" (${script.name})`;
  let value: unknown;
  try {
    value = runtime.valueOf(script);
  } catch (cause) {
    throw refusal('bad-handler', `${subject} failed to load: ${reasonOf(cause)}`, undefined, cause);
  }
  if (kind === 'feature' || typeof value === 'function') return value;
  throw refusal('bad-handler', `${subject} exports ${show(value)}. Expected a function.`);
}

/** Modules with all that they import, and their handlers. */
export class Core {
  /** What was let pass in its modules, such as an encoding that had to be guessed. */
  readonly warnings: readonly YangError[];
  readonly #contents: Contents;
  readonly #registry: Registry;
  #isBound = false;

  /** @internal */
  constructor(contents: Contents) {
    this.#contents = contents;
    const { registry, warnings } = compileContents(contents);
    this.#registry = registry;
    this.warnings = warnings;
  }

  /** Its modules, with their handlers bound. The first use runs the handlers' files. */
  get registry(): Registry {
    if (!this.#isBound) {
      const runtime = new Runtime();
      const modules = this.#registry.held.filter(({ kind }) => kind === 'module');
      for (const handler of this.#contents.handlers) {
        const binding = bindingOf(handler, runtime) as Parameters<Yang['bind']>[0];
        for (const module of modules.filter(({ tag }) => tag === handler.module)) {
          // A deviation, or a feature that is off, may have taken an rpc away.
          const target =
            handler.kind === 'rpc' ? module.match('rpc', handler.name) : module.lookup('feature', handler.name);
          target?.bind(binding);
        }
      }
      this.#isBound = true;
    }
    return this.#registry;
  }

  /** The modules that were loaded, in order, without those that they only import. */
  get modules(): Yang<Model & Data>[] {
    return this.#contents.implemented.map((id) => this.registry.import(id));
  }

  eval(data?: unknown, options?: DataOptions): Store {
    return this.registry.eval(data, options);
  }

  /** The text that `load` turns into the same core. It runs no handler. */
  dump(): string {
    return writeCore(this.#contents);
  }
}
