import { readdirSync, readFileSync, type Stats, statSync } from 'node:fs';
import type { Limits } from 'yang-ts';
import { toRaise } from '../base/limits';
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

export function readBytes(file: string, { inputSize }: Limits): Uint8Array {
  if ((statOf(file)?.size ?? 0) > inputSize)
    throw refusal('too-big', `${file} has more than ${inputSize} bytes. ${toRaise('inputSize')}`);
  try {
    return readFileSync(file);
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    throw refusal('unreadable-file', `Cannot read ${file}: ${code}.`, undefined, cause);
  }
}
