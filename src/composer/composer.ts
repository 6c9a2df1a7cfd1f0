import { dirname, resolve } from 'node:path';
import { type Data, type Model, Registry, type Yang, type YangError } from 'yang-ts';
import { readBytes } from '../front/files';
import { statOf } from '../node/disk';
import { Core, compileContents } from './core';
import type { CompileOptions, Contents } from './format/contents';
import { isCore, readCore } from './format/core-file';
import { isRecord, refusal, show } from './format/faults';
import { plainText } from './format/plain-text';
import { gather, isModule, requireModule } from './gather';
import { HandlerBundler } from './handlers/bundler';
import { isSchemaFile, SearchPath } from './sources/search-path';
import { idOf, type Source, sourceOfObject, sourceOfText } from './sources/sources';

export interface ComposerOptions extends CompileOptions {
  /** The folder that is searched first, and that relative paths start from. If omitted, the current one. */
  readonly basedir?: string | undefined;
}

/** A file, a module's name, YANG or YIN text, an expression, the `toJSON` form, or for `load` a core or its text. */
export type Input = string | object;

type Many<T> = (T | readonly T[])[];

const isText = (input: string): boolean => /[\n{;]|^\s*</.test(input);

function foldersOf(given: Many<string>): string[] {
  const folders = given.flat();
  const wrong = folders.findIndex((folder) => typeof folder !== 'string');
  if (wrong >= 0) throw refusal('bad-option', `Found ${show(folders[wrong])}. Expected the path of a folder.`);
  return folders;
}

/** The composer's own limits, and for each of the others the highest that a core brings. */
function limitsOf(stored: readonly CompileOptions[], own: CompileOptions): CompileOptions['limits'] {
  const entriesOf = ({ limits }: CompileOptions): [string, number][] =>
    Object.entries(limits ?? {}).filter(([, value]) => value !== undefined);
  const rising = stored.flatMap(entriesOf).sort(([, a], [, b]) => a - b);
  return Object.fromEntries([...rising, ...entriesOf(own)]);
}

/** Settings and search paths, from which cores are made. */
export class Composer {
  #basedir = '.';
  #options: CompileOptions = {};
  readonly #includes: string[] = [];
  readonly #links: string[] = [];
  readonly #offered: Source[] = [];
  #warnings: readonly YangError[] = [];

  constructor(options: ComposerOptions = {}) {
    this.set(options);
  }

  /** The warnings of the latest schema or core that it made. */
  get warnings(): readonly YangError[] {
    return this.#warnings;
  }

  set(options: ComposerOptions): this {
    if (!isRecord(options as unknown))
      throw refusal('bad-option', `Found ${show(options)}. Expected an object of options.`);
    const { basedir = this.#basedir, ...others } = options;
    const unknown = Object.keys(others).find((name) => !['strict', 'features', 'limits'].includes(name));
    if (unknown !== undefined)
      throw refusal(
        'bad-option',
        `Found the option ${show(unknown)}. Expected "basedir", "strict", "features" or "limits".`,
      );
    if (typeof basedir !== 'string')
      throw refusal('bad-option', `Found ${show(basedir)} for "basedir". Expected a folder.`);
    // A registry refuses wrong values of its own options.
    new Registry(others);
    this.#basedir = basedir;
    this.#options = { ...this.#options, ...structuredClone(others) };
    return this;
  }

  /** Adds folders to find schemas in. */
  include(...folders: Many<string>): this {
    this.#includes.push(...foldersOf(folders));
    return this;
  }

  /** Adds folders to find `<module>/feature/<name>` and `<module>/rpc/<name>` in. */
  link(...folders: Many<string>): this {
    this.#links.push(...foldersOf(folders));
    return this;
  }

  /** Offers modules and submodules, which names and imports then find before any file. */
  use(...inputs: Many<Input>): this {
    const path = this.#searchPath();
    this.#offered.unshift(...inputs.flat().map((input) => requireModule(this.#sourceOf(input, path))));
    return this;
  }

  /** Makes a core of schemas and dumped cores. A core holds code: load only those that you trust. */
  load(...given: Many<Input>): Core {
    const path = this.#searchPath();
    const inputs = given.flat().map((input) => this.#coreOf(input, path) ?? this.#sourceOf(input, path));
    if (inputs.length === 0) throw refusal('not-a-schema', 'Found nothing to load. Expected a schema or a core.');
    const core = new Core(this.#gather(inputs, path, true));
    this.#warnings = core.warnings;
    return core;
  }

  /** The file of a module, or `null`. */
  resolve(name: string): string | null;
  /** A module or submodule, or a definition such as a typedef, as `module:name` or by its name in a used module. */
  resolve(kind: string, name: string): Yang | undefined;
  resolve(kind: string, name?: string): Yang | string | null | undefined {
    const wanted = name ?? kind;
    if (typeof wanted !== 'string') throw refusal('bad-name', `Found ${show(wanted)}. Expected a name.`);
    const path = this.#searchPath();
    if (name === undefined) return this.#named(kind, path)?.file ?? null;
    if (kind === 'module' || kind === 'submodule') {
      const source = this.#named(name, path);
      return source?.top.keyword === kind ? this.#expressionOf(source, path, false) : undefined;
    }
    const [tag = '', module] = name.split(':').reverse();
    for (const source of module === undefined ? this.#offered : [this.#named(module, path)]) {
      const found = source && this.#expressionOf(source, path, false).lookup(kind, tag);
      if (found) return found;
    }
    return undefined;
  }

  /** The expression of one schema, with its imports found on the search path, and no handler. */
  parse<T = Model & Data>(input: Input): Yang<T>;
  parse(input: Input): Yang {
    const path = this.#searchPath();
    return this.#expressionOf(this.#sourceOf(input, path), path, false);
  }

  /** As `parse`, which expands groupings and augments already. */
  preprocess<T = Model & Data>(input: Input): Yang<T> {
    return this.parse<T>(input);
  }

  /** As `parse`, with the handlers bound. */
  compile<T = Model & Data>(input: Input): Yang<T>;
  compile(input: Input): Yang {
    const path = this.#searchPath();
    return this.#expressionOf(this.#sourceOf(input, path), path, true);
  }

  #expressionOf(source: Source, path: SearchPath, withHandlers: boolean): Yang {
    const { top, file } = source;
    if (!isModule(top)) {
      const { text, warning } = source.written(() => undefined);
      const expression = new Registry(this.#options).parse(text, { file });
      this.#warnings = warning ? [warning] : [];
      return expression;
    }
    const contents = this.#gather([source], path, withHandlers);
    const { registry, warnings } = withHandlers ? new Core(contents) : compileContents(contents);
    this.#warnings = warnings;
    if (top.keyword === 'module') return registry.import<Data>(idOf(top));
    const submodule = registry.held.find(({ tag }) => tag === top.argument);
    if (submodule) return submodule;
    throw refusal(
      'wrong-module',
      `The submodule ${show(top.argument)} is not included by its module.`,
      source.place(top),
    );
  }

  #gather(inputs: readonly (Source | Contents)[], path: SearchPath, withHandlers: boolean): Contents {
    const stored = inputs.flatMap((input) => ('options' in input ? [input.options] : []));
    const options = {
      strict: this.#options.strict ?? stored.some(({ strict }) => strict),
      features: Object.fromEntries(
        [...stored, this.#options].flatMap(({ features }) => Object.entries(features ?? {})),
      ),
      limits: limitsOf(stored, this.#options),
    };
    const bundler = withHandlers ? new HandlerBundler(this.#folders(this.#links), path.reading.limits) : undefined;
    return gather({ options, path, offered: this.#offered, inputs, bundler });
  }

  #folders(added: readonly string[]): string[] {
    const folders = ['.', ...added].map((folder) => resolve(this.#basedir, folder));
    const missing = folders.find((folder) => !statOf(folder)?.isDirectory());
    if (missing) throw refusal('folder-not-found', `Cannot search ${missing}: there is no such folder.`);
    return folders;
  }

  #searchPath(): SearchPath {
    const { strict, limits } = new Registry(this.#options);
    return new SearchPath(this.#folders(this.#includes), { strict, limits });
  }

  #named(name: string, path: SearchPath): Source | undefined {
    return this.#offered.find(({ top }) => top.argument === name || idOf(top) === name) ?? path.named(name);
  }

  #coreOf(input: Input, path: SearchPath): Contents | undefined {
    const given = input instanceof Core ? input.dump() : input;
    if (typeof given !== 'string') return undefined;
    const file = path.fileNamed(given);
    // Whoever loads a file that is named as a schema has not agreed to run code.
    if (file && isSchemaFile(file)) return undefined;
    const text = plainText(file ? Registry.textOf(readBytes(file, path.reading.limits.inputSize), file, true) : given);
    if (!isCore(text) && !/\.core$/i.test(file ?? '')) return undefined;
    return readCore(text, file, file ? dirname(file) : resolve(this.#basedir));
  }

  #sourceOf(input: Input, path: SearchPath): Source {
    const { reading } = path;
    if (typeof input !== 'string') {
      if (Object(input) === input) return sourceOfObject(input, reading);
      throw refusal('not-a-schema', `Found ${show(input)}. Expected a file, a name or a schema.`);
    }
    const source = isText(input) && !path.fileNamed(input) ? sourceOfText(input, reading) : this.#named(input, path);
    if (source) return source;
    throw path.notFound(input);
  }
}
