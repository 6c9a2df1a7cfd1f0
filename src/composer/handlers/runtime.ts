import { createRequire, isBuiltin } from 'node:module';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import type { Script } from '../format/contents';
import { isRecord, show } from '../format/faults';
import { isLocal } from './bundler';
import { functionBodyOf, HOST } from './javascript';

/** Runs the scripts of one core, each once. No two cores share their scripts' state. */
export class Runtime {
  readonly #modules = new Map<Script, { exports: unknown }>();

  /** What a handler's file stands for: its default export, if it has one, and else all its exports. */
  valueOf(script: Script): unknown {
    const exported = this.#exportsOf(script);
    return isRecord(exported) && exported.__esModule && 'default' in exported ? exported.default : exported;
  }

  #exportsOf(script: Script): unknown {
    const known = this.#modules.get(script);
    if (known) return known.exports;
    const module = { exports: {} as unknown, id: script.file, filename: script.file };
    // It is cached before it runs, so that a circular `require` gets its exports so far, as in Node.
    this.#modules.set(script, module);
    try {
      if (script.format === 'json') module.exports = JSON.parse(script.text);
      else this.#run(script, module);
    } catch (error) {
      this.#modules.delete(script);
      throw error;
    }
    return module.exports;
  }

  #run(script: Script, module: { exports: unknown }): void {
    const { file, text, format } = script;
    const url = pathToFileURL(file).href;
    const load = this.#requireFor(script, url);
    const host = {
      meta: { url, filename: file, dirname: dirname(file) },
      load: async (specifier: string): Promise<unknown> => {
        if (isBuiltin(specifier)) return import(specifier);
        if (!script.needs.has(specifier) && !isLocal(specifier))
          return import(pathToFileURL(load.resolve(specifier)).href);
        await undefined;
        const exported = load(specifier);
        return script.needs.get(specifier)?.format === 'module' ? exported : { ...exported, default: exported };
      },
    };
    const isModule = format === 'module';
    const scope = {
      exports: module.exports,
      require: load,
      [HOST]: host,
      ...(isModule
        ? {}
        : { module: Object.assign(module, { require: load }), __filename: file, __dirname: dirname(file) }),
    };
    const run = compileFunction(functionBodyOf(text, file, isModule), Object.keys(scope), { filename: file });
    run.apply(isModule ? undefined : module.exports, Object.values(scope));
  }

  #requireFor(script: Script, url: string): NodeJS.Require {
    const outside = createRequire(script.file);
    const load = (specifier: string): unknown => {
      const local = script.needs.get(specifier);
      if (local) return this.#exportsOf(local);
      if (isLocal(specifier))
        throw Object.assign(new Error(`The core does not hold ${show(specifier)}.`), { code: 'MODULE_NOT_FOUND' });
      if (script.format !== 'module' || !/^(node:)?module$/.test(specifier)) return outside(specifier);
      // The `require` that an ES module makes for itself must find the core's files too.
      const own = (from: string | URL): unknown =>
        [url, script.file].includes(String(from)) ? load : createRequire(from);
      return { ...outside(specifier), createRequire: own };
    };
    return Object.assign(load, outside);
  }
}
