import { readModuleText, readText } from '../../../../src/base/text';
import { formatOf, headerOf } from './header.mjs';
import { filesOf, newFile, showing, withChanges } from './work.mjs';

const MAX_BYTES = 8_000_000;

/** The content decides. The name counts only for a text that is too broken to tell. */
function kindOf(name, text) {
  if (text.includes('\0')) return undefined;
  if (headerOf({ text })) return 'module';
  if (/^\s*\{/.test(text) || formatOf(text) === 'xml') return 'data';
  if (/\.(yang|yin)$/i.test(name)) return 'module';
  return /\.(json|xml)$/i.test(name) ? 'data' : undefined;
}

/** Gives `{ file }` or `{ refusal }`. As in the library, only the encoding of a module is ever guessed. */
export async function readFile(source) {
  const { name, size } = source;
  const refuse = (why) => ({ refusal: `${name} was not opened. ${why}` });
  if (size > MAX_BYTES) return refuse(`It is larger than ${MAX_BYTES / 1e6} MB.`);
  try {
    const bytes = await source.arrayBuffer();
    const { text, guess } = readModuleText(bytes);
    const kind = kindOf(name, text);
    if (!kind) return refuse('It is neither a module, nor data in JSON or XML.');
    if (kind === 'data') return { file: newFile(kind, name, readText(bytes)) };
    const note = guess && `Line ${guess.fault.at.line}: ${guess.fault.message}`;
    return { file: { ...newFile(kind, name, text), note } };
  } catch (error) {
    return refuse(error.line ? `Line ${error.line}: ${error.reason} ${error.hint ?? ''}`.trim() : error.message);
  }
}

/** `name`, or else the first of `name (2)`, `name (3)` and so on that no document has. */
export function freeName(work, name) {
  const taken = new Set(filesOf(work, 'data').map((file) => file.name));
  let free = name;
  for (let number = 2; taken.has(free); number++) free = name.replace(/(\.\w+)?$/, ` (${number})$1`);
  return free;
}

/**
 * The work with these files in it, and a remark on each that was not simply added.
 * A module replaces one of the same name and revision that was open before. Nothing else is replaced.
 */
export function withOpened(before, results) {
  let work = before;
  const remarks = results.flatMap(({ refusal }) => refusal ?? []);
  const modules = filesOf(before, 'module');
  const files = results.flatMap(({ file }) => file ?? []);
  const seen = new Map();
  for (const file of files) {
    if (file.note) remarks.push(`${file.name} is not UTF-8. ${file.note}`);
    if (file.kind === 'data') {
      const name = freeName(work, file.name);
      if (name !== file.name) remarks.push(`${file.name} was opened as ${name}, since its name is taken.`);
      work = withChanges(work, showing({ ...file, name }));
      continue;
    }
    const key = headerOf(file)?.key;
    const twin = seen.get(file.text);
    if (twin) {
      remarks.push(`${file.name} has the same text as ${twin.name}, so it is listed once.`);
      continue;
    }
    seen.set(file.text, file);
    const old = key && modules.find((other) => work.has(other.id) && headerOf(other)?.key === key);
    if (old && old.text !== file.text) remarks.push(`${file.name} replaced the module ${key}.`);
    work = withChanges(work, [...(old ? [[old.id]] : []), ...showing(file)]);
  }
  return { work, remarks, opened: files };
}
