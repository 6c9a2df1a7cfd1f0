import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { Registry } from 'yang-ts';
import type { CompileOptions, Contents, Handler, SchemaText, Script } from './contents';
import { isRecord, refusal, show } from './faults';

const VERSION = 1;

const checksumOf = (body: string): string => `sha256 ${createHash('sha256').update(body).digest('hex')}`;
const isText = (value: unknown): value is string => typeof value === 'string';

/** Either line of the head is enough, so that a core with a damaged head is still refused as a core. */
export const isCore = (text: string): boolean => /^\s*yang-ts core\b|^.*\nsha256 [0-9a-f]{64}\n/.test(text);

function sortedObject<T>(entries: Iterable<[string, T]>): Record<string, T> {
  return Object.fromEntries([...entries].sort(([a], [b]) => (a < b ? -1 : 1)));
}

function record(kind: string, fields: object, text?: string): string {
  const lines = text?.split('\n').map((line) => (line ? `| ${line}\n` : '|\n')) ?? [];
  return `${kind} ${JSON.stringify(fields)}\n${lines.join('')}`;
}

/** Every script that the handlers reach, each with a name of its own. */
function nameScripts(handlers: readonly Handler[]): Map<Script, string> {
  const scripts = new Set(handlers.map(({ script }) => script));
  const names = new Map<Script, string>();
  const taken = new Set<string>();
  for (const script of scripts) {
    let { name } = script;
    for (let count = 2; taken.has(name); count++) name = `${count}/${script.name}`;
    taken.add(name);
    names.set(script, name);
    for (const specifier of [...script.needs.keys()].sort()) scripts.add(script.needs.get(specifier)!);
  }
  return names;
}

export function writeCore({ options, implemented, schemas, handlers }: Contents): string {
  const names = nameScripts(handlers);
  const features = sortedObject(Object.entries(options.features ?? {}));
  const limits = Object.entries(options.limits ?? {});
  const body = [
    record('core', {
      implemented,
      strict: options.strict ?? false,
      features,
      ...(limits.length > 0 && { limits: sortedObject(limits) }),
    }),
    ...handlers.map(({ module, kind, name, script }) =>
      record('handler', { module, kind, name, file: names.get(script) }),
    ),
    ...schemas.toSorted((a, b) => (a.id < b.id ? -1 : 1)).map(({ id, text }) => record('schema', { id }, text)),
    ...[...names].map(([{ format, needs, text }, name]) => {
      const named = sortedObject([...needs].map(([specifier, script]) => [specifier, names.get(script)]));
      return record('file', { name, format, needs: named }, text);
    }),
  ].join('');
  return `yang-ts core ${VERSION}\n${checksumOf(body)}\n${body}`;
}

interface CoreRecord {
  readonly kind: string;
  readonly fields: Record<string, unknown>;
  readonly line: number;
  readonly lines: string[];
}

function fieldsOf(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

/** The options in a core's record, if a registry takes them. */
function optionsOf(strict: unknown, features: unknown, stored: unknown): CompileOptions | undefined {
  if (typeof strict !== 'boolean' || !isRecord(features) || !isRecord(stored)) return undefined;
  // JSON writes Infinity as null.
  const limits = Object.fromEntries(Object.entries(stored).map(([name, value]) => [name, value ?? Infinity]));
  const options = { strict, features, limits } as CompileOptions;
  try {
    new Registry(options);
    return options;
  } catch {
    return undefined;
  }
}

/** Checks a core and takes it apart. Its scripts will find their packages from `folder`. */
export function readCore(text: string, file: string | undefined, folder: string): Contents {
  const damaged = (why: string, line: number): Error =>
    refusal('damaged-core', `The core is damaged: ${why}. Compose it again.`, { file, line, column: 1 });
  const [head = '', checksum, ...lines] = text.trimStart().split('\n');
  // Blank lines may follow, but blanks at the end of the last line are part of its text.
  while (lines.at(-1)?.trim() === '') lines.pop();
  const version = Number(/^yang-ts core ([1-9]\d*)$/.exec(head)?.[1]);
  if (!version) throw damaged('its first line gives no format version', 1);
  if (version > VERSION) {
    const message = `Found a core of format version ${version}. This release reads up to version ${VERSION}, so upgrade yang-ts.`;
    throw refusal('unsupported-core-version', message, { file, line: 1, column: 1 });
  }
  if (checksum !== checksumOf(`${lines.join('\n')}\n`)) throw damaged('its content does not match its checksum', 2);

  const records: CoreRecord[] = [];
  for (const [index, content] of lines.entries()) {
    if (content.startsWith('|') && records.length > 0) {
      records.at(-1)!.lines.push(content.slice(2));
      continue;
    }
    const [, kind, json = ''] = /^(core|handler|schema|file) (.*)$/s.exec(content) ?? [];
    const fields = fieldsOf(json);
    if (!kind || !isRecord(fields)) throw damaged(`${show(content)} is no record`, index + 3);
    records.push({ kind, fields, line: index + 3, lines: [] });
  }
  const all = (kind: string): CoreRecord[] => records.filter((each) => each.kind === kind);

  const scripts = new Map<unknown, Script>();
  for (const { fields, line, lines } of all('file')) {
    const { name, format, needs } = fields;
    const isKnown = format === 'commonjs' || format === 'module' || format === 'json';
    if (!isText(name) || /(^|[\\/])\.\.([\\/]|$)|\0/.test(name) || scripts.has(name) || !isKnown || !isRecord(needs))
      throw damaged('a file record is malformed', line);
    scripts.set(name, { name, format, text: lines.join('\n'), needs: new Map(), file: join(folder, name) });
  }
  const scriptNamed = (name: unknown, line: number): Script => {
    if (!scripts.has(name)) throw damaged(`it lacks the file ${show(name)}`, line);
    return scripts.get(name)!;
  };
  for (const { fields, line } of all('file')) {
    for (const [specifier, name] of Object.entries(fields.needs as object))
      scripts.get(fields.name)!.needs.set(specifier, scriptNamed(name, line));
  }
  const handlers = all('handler').map(({ fields: { module, kind, name, file }, line }): Handler => {
    if (!isText(module) || !isText(name) || (kind !== 'feature' && kind !== 'rpc'))
      throw damaged('a handler record is malformed', line);
    return { module, kind, name, script: scriptNamed(file, line) };
  });
  const schemas = all('schema').map(({ fields: { id }, line, lines }): SchemaText => {
    if (!isText(id)) throw damaged('a schema record is malformed', line);
    return { id, text: lines.join('\n'), origin: (at) => ({ file, line: line + at.line, column: at.column + 2 }) };
  });
  const { implemented, strict, features, limits } = all('core')[0]?.fields ?? {};
  const isHeld = (wanted: unknown): boolean => schemas.some(({ id }) => id === wanted);
  const options = optionsOf(strict, features, limits ?? {});
  if (!Array.isArray(implemented) || !implemented.every(isHeld) || !options)
    throw damaged('the core record is malformed', 3);
  return { options, implemented, schemas, handlers };
}
