import { YangError } from 'yang-ts';
import { chooseRules, type LintOptions, quote } from '#engine';

/** What the `yang` key of a package.json, or the editor, says of a project. Paths are absolute. */
export interface Settings extends LintOptions {
  /** The folders in which, with their subfolders, modules are found. */
  readonly search?: readonly string[];
  /** The file of a device's YANG library or `<hello>`. */
  readonly device?: string;
  /** The file of `schema-mounts` and library data that says what is mounted (RFC 8528). */
  readonly mounts?: string;
  /** The modules that data files follow, by name or as paths. */
  readonly modules?: readonly string[];
  readonly features?: Readonly<Record<string, readonly string[]>>;
  readonly lenientModules?: boolean;
}

type Locate = (target: string) => string;
/** It gives nothing for a value that does not fit. */
type Reader<Value> = (value: unknown, locate: Locate) => Value | undefined;

const isText = (value: unknown): value is string => typeof value === 'string';
const isTable = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

/** Lua has one empty table for arrays and for objects, so Neovim may send either for the other. */
function textsIn(value: unknown): string[] | undefined {
  const items = isTable(value) && Object.keys(value).length === 0 ? [] : [value].flat(2);
  return items.every(isText) ? items : undefined;
}

const fileIn: Reader<string> = (value, locate) => (isText(value) ? locate(value) : undefined);

function featuresIn(value: unknown): Settings['features'] {
  if (!isTable(value)) return undefined;
  const chosen = Object.entries(value).map(([module, names]) => [module, textsIn(names)] as const);
  return chosen.every(([, names]) => names)
    ? Object.fromEntries(chosen.map(([module, names = []]) => [module, names]))
    : undefined;
}

/** The names, if all are those of styles or of rules. */
function lintNamesIn(value: unknown, option: keyof LintOptions): string[] | undefined {
  const names = textsIn(value);
  try {
    chooseRules({ [option]: names });
    return names;
  } catch (error) {
    if (error instanceof YangError) return undefined;
    throw error;
  }
}

const READERS: { readonly [Name in keyof Settings]-?: [expected: string, read: Reader<Settings[Name]>] } = {
  search: ['a list of folders', (value, locate) => textsIn(value)?.map(locate)],
  device: ['the path of a file', fileIn],
  mounts: ['the path of a file', fileIn],
  modules: [
    'a list of modules',
    (value, locate) => textsIn(value)?.map((spec) => (/[/\\]|\.(yang|yin)$|^\.$/i.test(spec) ? locate(spec) : spec)),
  ],
  features: ['lists of features by module', featuresIn],
  style: ['"rfc8407", "openconfig" or a list of them', (value) => lintNamesIn(value, 'style')],
  disable: ['a list of names of lint rules', (value) => lintNamesIn(value, 'disable')],
  lenientModules: ['true or false', (value) => (typeof value === 'boolean' ? value : undefined)],
};

/**
 * The key has other members too, for finding modules at run time, so those that are unknown are no fault.
 * @param warn Is told of each setting that is ignored because it does not fit.
 */
export function readSettings(
  given: unknown,
  origin: string,
  locate: Locate,
  warn: (fault: YangError) => void,
): Settings {
  const settings = Object.entries(READERS).flatMap(([name, [expected, read]]) => {
    const value = isTable(given) ? given[name] : undefined;
    if (value === undefined || value === null || value === '') return [];
    const setting = read(value, locate);
    if (setting !== undefined) return [[name, setting]];
    const message = `Found ${quote(value)} for "${name}" in ${origin}. Expected ${expected}.`;
    warn(new YangError({ code: 'bad-option', message }));
    return [];
  });
  return Object.fromEntries(settings);
}
