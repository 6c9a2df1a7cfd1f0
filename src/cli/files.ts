import fs from 'node:fs';
import path from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { Registry, YangError } from 'yang-ts';
import { toRaise } from '../base/limits';

export const STANDARD_INPUT = '<stdin>';
export const MODULE_FILE = /\.(yang|yin)$/i;
const CHUNK = 65_536;

function onDisk<T>(verb: 'read' | 'write', file: string, action: () => T): T {
  try {
    return action();
  } catch (cause) {
    const { errno = 0, message } = cause as NodeJS.ErrnoException;
    const reason = getSystemErrorMap().get(errno)?.[1] ?? message;
    const code = verb === 'read' ? 'unreadable-file' : 'unwritable-file';
    throw new YangError({ code, message: `Cannot ${verb} ${file}: ${reason}.`, cause });
  }
}

export function statOf(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file);
  } catch {
    return undefined;
  }
}

export function checkSize(file: string, size: number, inputSize: number): void {
  if (size <= inputSize) return;
  const message = `Found more than ${inputSize} bytes. ${toRaise('inputSize')}`;
  throw Object.assign(new YangError({ code: 'too-big', tag: 'too-big', message }), { file });
}

/** Stops at the limit, since a pipe tells its size only at its end, and may have none. */
function readUpTo(file: string, most: number): Uint8Array {
  const descriptor = fs.openSync(file, 'r');
  try {
    const chunks: Uint8Array[] = [];
    const buffer = Buffer.allocUnsafe(CHUNK);
    for (let size = 0, count = 1; count > 0 && size <= most; size += count) {
      count = fs.readSync(descriptor, buffer);
      chunks.push(Buffer.from(buffer.subarray(0, count)));
    }
    return Buffer.concat(chunks);
  } finally {
    fs.closeSync(descriptor);
  }
}

export function readBytes(file: string, inputSize: number): Uint8Array {
  const stats = statOf(file);
  checkSize(file, stats?.isFile() ? stats.size : 0, inputSize);
  const bytes = onDisk('read', file, () => (stats?.isFile() ? fs.readFileSync(file) : readUpTo(file, inputSize)));
  checkSize(file, bytes.length, inputSize);
  return bytes;
}

export function readFile(file: string, inputSize = Infinity): string {
  return Registry.textOf(readBytes(file, inputSize), file, MODULE_FILE.test(file));
}

export async function readStandardInput(inputSize: number): Promise<string> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin) {
    size += chunk.length;
    checkSize(STANDARD_INPUT, size, inputSize);
    chunks.push(chunk);
  }
  return Registry.textOf(Buffer.concat(chunks), STANDARD_INPUT);
}

/** The module files in a folder and its subfolders. Hidden entries, packages and links to folders are left out. */
export function moduleFilesUnder(folder: string): string[] {
  return onDisk('read', folder, () => fs.readdirSync(folder, { withFileTypes: true }))
    .filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const file = path.join(folder, entry.name);
      if (entry.isDirectory()) return moduleFilesUnder(file);
      return MODULE_FILE.test(file) ? file : [];
    });
}

/** A reader sees the old file or the new one, never a part. Links and permissions stay. */
export function replaceFile(file: string, text: string): void {
  onDisk('write', file, () => {
    const old = statOf(file);
    if (old && !old.isFile()) return fs.writeFileSync(file, text);
    const target = old ? fs.realpathSync(file) : file;
    const draft = `${target}.${process.pid}.tmp`;
    try {
      fs.writeFileSync(draft, text, { mode: old?.mode, flush: true });
      if (old) fs.chmodSync(draft, old.mode);
      fs.renameSync(draft, target);
    } finally {
      fs.rmSync(draft, { force: true });
    }
  });
}
