import { type Fault, type Position, YangError } from './error';
import { Lines } from './lines';
import { quote } from './wording';

/** Text, or the bytes of a file that holds it. */
export type TextSource = string | Uint8Array | ArrayBuffer;

/** The text of a module, and what had to be guessed to read it. */
export interface ModuleText {
  readonly text: string;
  readonly guess?: { readonly characters: ReadonlySet<string>; readonly fault: Fault };
}

const DECLARATION = /^<\?xml\s[^>]*?encoding\s*=\s*["']([^"']*)["']/;
const CHUNK = 4096;

export function isTextSource(value: unknown): value is TextSource {
  // `instanceof` would miss a buffer from another frame.
  return typeof value === 'string' || /^\[object (Uint8Array|ArrayBuffer)]$/.test({}.toString.call(value));
}

function bytesOf(source: Uint8Array | ArrayBuffer): Uint8Array {
  return ArrayBuffer.isView(source) ? source : new Uint8Array(source);
}

/** What a byte-order mark, the zero bytes of ASCII in UTF-16, or an XML declaration says. */
function encodingOf(bytes: Uint8Array): string {
  const start = String.fromCharCode(...bytes.subarray(0, 200));
  const pattern = start.slice(0, 4).replace(/[^\0\xfe\xff]/g, 'a');
  if (/^(\xff\xfe\0\0|\0\0\xfe\xff|a\0\0\0|\0\0\0a)/.test(pattern)) return 'UTF-32';
  if (/^(\xff\xfe|a\0a\0)/.test(pattern)) return 'UTF-16LE';
  if (/^(\xfe\xff|\0a\0a)/.test(pattern)) return 'UTF-16BE';
  const declared = DECLARATION.exec(start)?.[1];
  // A declaration that reads as single bytes is not in UTF-16, whatever it says. Decoders take ASCII for Windows-1252.
  return declared && !/^(utf-?(8|16)|(us-)?ascii)/i.test(declared) ? declared : 'UTF-8';
}

/** The text, or nothing if the bytes are invalid. */
function decode(bytes: Uint8Array, encoding: string): string | undefined {
  const decoder = new TextDecoder(encoding, { fatal: true });
  try {
    if (encoding === 'UTF-8') return decoder.decode(bytes);
    // Some versions of Node read Windows-1252 as Latin-1, unless they are streaming.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

/** The text before the first invalid byte. */
function validStart(bytes: Uint8Array, encoding: string): string {
  const decoder = new TextDecoder(encoding, { fatal: true });
  let good = 0;
  try {
    for (; good < bytes.length; good += CHUNK) decoder.decode(bytes.subarray(good, good + CHUNK), { stream: true });
  } catch {
    // The fault is in the chunk at `good`, which is read again byte by byte.
  }
  const again = new TextDecoder(encoding, { fatal: true });
  let text = again.decode(bytes.subarray(0, good), { stream: true });
  try {
    for (; good < bytes.length; good++) text += again.decode(bytes.subarray(good, good + 1), { stream: true });
  } catch {
    // The text ends here.
  }
  return text;
}

function endOf(text: string, file: string | undefined): Position {
  return new Lines(text, file).position(text.length);
}

function encodingFault(message: string, at: Position): Fault {
  return { code: 'invalid-encoding', tag: 'malformed-message', message, hint: 'Save the file as UTF-8.', at };
}

function invalidBytes(bytes: Uint8Array, encoding: string, file: string | undefined, more = ''): Fault {
  return encodingFault(`Found bytes that are not ${encoding}.${more}`, endOf(validStart(bytes, encoding), file));
}

/** The text without its byte-order mark. An encoding that the bytes do not mark is never guessed. */
export function readText(source: unknown, file?: string): string {
  if (typeof source === 'string') return source.startsWith('\uFEFF') ? source.slice(1) : source;
  if (!isTextSource(source)) {
    const message = `Found ${quote(source)}. Expected text or bytes.`;
    throw new YangError({ code: 'not-text', tag: 'malformed-message', message });
  }
  const bytes = bytesOf(source as Uint8Array);
  const encoding = encodingOf(bytes);
  let text: string | undefined;
  try {
    text = decode(bytes, encoding);
  } catch {
    throw new YangError(encodingFault(`Found the encoding ${quote(encoding)}, which cannot be read.`, endOf('', file)));
  }
  if (text === undefined) throw new YangError(invalidBytes(bytes, encoding, file));
  return text;
}

/** RFC 7950 6 asks for UTF-8, but published modules have Windows-1252 in their prose, at times next to UTF-8. */
export function readModuleText(source: TextSource, file?: string): ModuleText {
  if (typeof source === 'string' || encodingOf(bytesOf(source)) !== 'UTF-8') return { text: readText(source, file) };
  const bytes = bytesOf(source);
  const whole = decode(bytes, 'UTF-8');
  if (whole !== undefined) return { text: whole };
  const characters = new Set<string>();
  const runs = new Map<string, string>();
  // Windows-1252 has one character for each byte, so offsets in this text are offsets in the bytes.
  const text = decode(bytes, 'windows-1252')!.replace(/[^\0-\x7f]+/g, (run, offset: number) => {
    if (!runs.has(run)) {
      const unicode = decode(bytes.subarray(offset, offset + run.length), 'UTF-8');
      if (unicode === undefined) for (const character of run) characters.add(character);
      runs.set(run, unicode ?? run);
    }
    return runs.get(run)!;
  });
  return { text, guess: { characters, fault: invalidBytes(bytes, 'UTF-8', file, ' They were read as Windows-1252.') } };
}

/** Names a character that word processors and web pages put in place of the one that was typed. */
export function lookalikeHint(text: string): string | undefined {
  if (/[\u2018-\u201f]/.test(text)) return 'Replace the curly quotes with straight ones.';
  if (/[\u00a0\u2007\u202f]/.test(text)) return 'Replace the no-break spaces with plain ones.';
  return /[\u200b\u2060\ufeff]/.test(text) ? 'Remove the invisible zero-width character.' : undefined;
}
