import { schemaError, type YangError } from '../base/error';
import type { Limits } from '../base/limits';
import { listNames, quote, spellingHint } from '../base/wording';
import type { FetchModule } from './sources/fetch-reply';

export interface RegistryOptions {
  /** Folders to find modules in, with their subfolders. */
  readonly search?: string | readonly string[] | undefined;
  /** Module text by `name` or `name@revision`, which comes before any file. */
  readonly sources?: Readonly<Record<string, string>> | undefined;
  /** Gets the modules that `load` needs and `sources` lacks. What it gives comes before any file. */
  readonly fetch?: FetchModule | undefined;
  /** Gives the RFCs' verdict, in place of yang-js's dialect. */
  readonly strict?: boolean | undefined;
  /** Makes a fault in a module a warning, which costs the statement or the module that has it. Data stays as strict. */
  readonly lenientModules?: boolean | undefined;
  /** The features that are on, per module. `'*'` stands for all, and a module that is not named has all. */
  readonly features?: Readonly<Record<string, readonly string[]>> | undefined;
  /** The names of the lint rules that `warnings` leaves out. */
  readonly disableRules?: readonly string[] | undefined;
  /** Raises or lowers the limits on input and work, for its modules and for all data made from them. */
  readonly limits?: Partial<Limits> | undefined;
}

export interface FromLibraryOptions extends RegistryOptions {
  /** In the 2019 form, the datastore whose schema to build, such as `'running'`. If omitted, `'operational'`. */
  readonly datastore?: string | undefined;
  /** The name that errors give for the text of the library. */
  readonly file?: string | undefined;
}

export interface MountFromOptions {
  /** In the 2019 form of the libraries, the datastore whose schemas to mount. If omitted, `'operational'`. */
  readonly datastore?: string | undefined;
  /** The name that errors give for the text. */
  readonly file?: string | undefined;
}

export interface MountOptions {
  /** XPath expressions, evaluated at the mount point, for the data outside that the mounted schema can refer to. */
  readonly parentReference?: string | readonly string[] | undefined;
  /** The namespaces of the prefixes in those expressions. Any other prefix is the name or the prefix of a module. */
  readonly namespaces?: Readonly<Record<string, string>> | undefined;
  /** With false, all the mounted nodes are state. */
  readonly config?: boolean | undefined;
  /** Makes the mount inline, so that single instances can be given other schemas. */
  readonly inline?: boolean | undefined;
  /** The instance identifier of the one instance of the mount point that gets the schema. It implies `inline`. */
  readonly instance?: string | undefined;
}

const isText = (value: unknown): boolean => typeof value === 'string';
const isTexts = (value: unknown): boolean => Array.isArray(value) && value.every(isText);
const isTable = (value: unknown, test: (entry: unknown) => boolean): boolean =>
  Object.prototype.toString.call(value) === '[object Object]' && Object.values(value as object).every(test);

type OptionRule = [expected: string, test: (value: unknown) => boolean];

const OPTIONS = new Map<string, OptionRule>([
  ['search', ['a folder or an array of folders', (value) => isText(value) || isTexts(value)]],
  ['sources', ['an object of module texts', (value) => isTable(value, isText)]],
  ['fetch', ['a function', (value) => typeof value === 'function']],
  ['strict', ['true or false', (value) => typeof value === 'boolean']],
  ['lenientModules', ['true or false', (value) => typeof value === 'boolean']],
  ['features', ['an object of arrays of feature names', (value) => isTable(value, isTexts)]],
  ['disableRules', ['an array of names', isTexts]],
  ['limits', ['an object of numbers', (value) => isTable(value, () => true)]],
]);

const LIBRARY_OPTIONS = new Map<string, OptionRule>([
  ...OPTIONS,
  ['datastore', ["a datastore's name", isText]],
  ['file', ["a file's name", isText]],
]);

/** Throws for an option that is unknown or has a value of the wrong type. */
export function checkOptions(options: RegistryOptions | MountOptions, rules = OPTIONS): void {
  const refuse = (message: string, hint?: string): YangError => schemaError({ code: 'bad-option', message, hint });
  if (!isTable(options, () => true)) throw refuse(`Found ${quote(options)}. Expected an object of options.`);
  for (const [name, value] of Object.entries(options)) {
    const rule = rules.get(name);
    if (!rule) {
      throw refuse(
        `Found the option ${quote(name)}. Expected ${listNames(rules.keys())}.`,
        spellingHint(name, rules.keys()),
      );
    }
    if (value !== undefined && value !== null && !rule[1](value))
      throw refuse(`Found ${quote(value)} for "${name}". Expected ${rule[0]}.`);
  }
}

export function checkMountOptions(options: MountOptions): void {
  checkOptions(
    options,
    new Map<string, OptionRule>([
      ['parentReference', ['an XPath expression or an array of them', (value) => isText(value) || isTexts(value)]],
      ['namespaces', ['an object of namespaces by prefix', (value) => isTable(value, isText)]],
      ['config', ['true or false', (value) => typeof value === 'boolean']],
      ['inline', ['true or false', (value) => typeof value === 'boolean']],
      ['instance', ['an instance identifier', isText]],
    ]),
  );
}

export function checkMountFromOptions(options: MountFromOptions): void {
  checkOptions(options as MountOptions, new Map([...LIBRARY_OPTIONS].filter(([name]) => !OPTIONS.has(name))));
}

export function checkLibraryOptions(options: FromLibraryOptions): void {
  checkOptions(options, LIBRARY_OPTIONS);
}
