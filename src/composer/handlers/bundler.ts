import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, extname, isAbsolute, join, posix, relative, resolve, sep } from 'node:path';
import { type Limits, Registry } from 'yang-ts';
import { reasonOf } from '../../base/wording';
import { readBytes } from '../../front/files';
import { IDENTIFIER, isFile } from '../../node/disk';
import type { Handler, Script } from '../format/contents';
import { refusal, show } from '../format/faults';
import { plainText } from '../format/plain-text';
import { type Load, survey } from './javascript';

const HANDLER_EXTENSIONS = ['.js', '.cjs', '.mjs', '.coffee'];
const EXTENSIONS = ['.js', '.json', '.cjs', '.mjs', '.coffee'];

export const isLocal = (specifier: string): boolean => /^\.\.?([\\/]|$)/.test(specifier);

function resolveFrom(file: string, specifier: string): string | undefined {
  try {
    return createRequire(file).resolve(specifier);
  } catch {
    return undefined;
  }
}

/** The core holds the JavaScript, so that CoffeeScript is not needed where it is loaded. */
function compileCoffee(text: string, file: string): string {
  const places = [file, __filename].flatMap((from) =>
    ['coffeescript', 'coffee-script'].map((name) => resolveFrom(from, name)),
  );
  const compiler = places.find(Boolean);
  if (!compiler)
    throw refusal('bad-handler', 'Install the package "coffeescript" to link this file.', { file, line: 1, column: 1 });
  try {
    return plainText(createRequire(file)(compiler).compile(text, { bare: true }));
  } catch (cause) {
    const { first_line = 0, first_column = 0 } = (cause as { location?: Record<string, number> }).location ?? {};
    throw refusal(
      'bad-handler',
      `${reasonOf(cause)}.`,
      { file, line: first_line + 1, column: first_column + 1 },
      cause,
    );
  }
}

function readScript(file: string, name: string, limits: Limits): [Script, Load[]] {
  const at = { file, line: 1, column: 1 };
  if (/\.(node|wasm)$/.test(file))
    throw refusal('bad-handler', 'A core cannot hold a binary. Put it in a package.', at);
  const written = plainText(Registry.textOf(readBytes(file, limits.inputSize), file));
  const text = file.endsWith('.coffee') ? compileCoffee(written, file) : written;
  if (!file.endsWith('.json')) {
    const { format, loads } = survey(text, file);
    return [{ name, format, text, file, needs: new Map() }, loads];
  }
  try {
    JSON.parse(text);
  } catch (cause) {
    throw refusal('bad-handler', `${reasonOf(cause)}.`, at, cause);
  }
  return [{ name, format: 'json', text, file, needs: new Map() }, []];
}

/** The local file that a script loads, or nothing for a package or a built-in. */
function fileOf({ specifier, computed, guarded, at }: Load, from: string): string | undefined {
  if (isAbsolute(specifier) || specifier.startsWith('file:'))
    throw refusal(
      'bad-handler',
      `Found the absolute path ${show(specifier)}. Expected a relative one, which a core can carry.`,
      at,
    );
  if (!isLocal(specifier) && !specifier.startsWith('#')) return undefined;
  if (computed)
    throw refusal(
      'bad-handler',
      'Found a computed path. Expected a fixed one, so that the core can hold the file.',
      at,
    );
  const path = resolve(dirname(from), specifier);
  const asFile = /(^|\/)\.{0,2}$/.test(specifier) ? [] : [path, ...EXTENSIONS.map((extension) => path + extension)];
  const asFolder = EXTENSIONS.map((extension) => join(path, `index${extension}`));
  const file = [...asFile, resolveFrom(from, specifier) ?? '', ...asFolder].find(isFile);
  if (!file && !guarded) throw refusal('bad-handler', `Cannot find the file ${show(specifier)}.`, at);
  return file;
}

/** Finds handlers, and reads the local files that they load. It runs none of them. */
export class HandlerBundler {
  readonly #scripts = new Map<string, Script>();

  constructor(
    private readonly folders: readonly string[],
    private readonly limits: Limits,
  ) {}

  handler(module: string, kind: Handler['kind'], name: string): Handler | undefined {
    if (!IDENTIFIER.test(module) || !IDENTIFIER.test(name)) return undefined;
    const file = this.folders
      .flatMap((folder) => HANDLER_EXTENSIONS.map((extension) => join(folder, module, kind, name + extension)))
      .find(isFile);
    return file
      ? { module, kind, name, script: this.#gather(file, `${module}/${kind}/${name}${extname(file)}`) }
      : undefined;
  }

  #gather(entry: string, entryName: string): Script {
    const queue: [Script, Load[]][] = [];
    const scriptAt = (path: string, name: string): Script => {
      const file = realpathSync(path);
      if (!this.#scripts.has(file)) {
        queue.push(readScript(file, name, this.limits));
        this.#scripts.set(file, queue.at(-1)![0]);
      }
      return this.#scripts.get(file)!;
    };
    const first = scriptAt(entry, entryName);
    for (const [script, loads] of queue) {
      for (const load of loads) {
        const file = fileOf(load, script.file);
        if (!file) continue;
        const way = relative(dirname(script.file), file).replaceAll(sep, '/');
        script.needs.set(load.specifier, scriptAt(file, posix.join('/', posix.dirname(script.name), way).slice(1)));
      }
    }
    return first;
  }
}
