import { readdirSync, readFileSync, type Stats, statSync } from 'node:fs';
import { Registry } from 'yang-ts';
import { refusal } from './faults';

/** RFC 7950 6.2. Such a name holds no separator and is never `..`, so it is safe as a step of a path. */
export const IDENTIFIER = /^[A-Za-z_][\w.-]*$/;

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

export const isFile = (path: string): boolean => statOf(path)?.isFile() ?? false;

export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** Line ends and the byte order mark vary with the machine, and a core must not. */
export const plainText = (text: string): string => text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');

export function readText(file: string): string {
  return plainText(Registry.textOf(readBytes(file), file, /\.(yang|yin)$/i.test(file)));
}

function readBytes(file: string): Uint8Array {
  try {
    return readFileSync(file);
  } catch (cause) {
    throw refusal(
      'unreadable-file',
      `Cannot read ${file}: ${(cause as NodeJS.ErrnoException).code}.`,
      undefined,
      cause,
    );
  }
}
