import fs from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { YangError } from 'yang-ts';
import { toRaise } from '#engine';
import { statOf } from '../node/disk';

const CHUNK = 65_536;

/** Runs `action`, and turns a failure of the file system into a `YangError` that names the file. */
export function onDisk<T>(verb: 'read' | 'write', file: string, action: () => T): T {
  try {
    return action();
  } catch (cause) {
    const { errno = 0, message } = cause as NodeJS.ErrnoException;
    const reason = getSystemErrorMap().get(errno)?.[1] ?? message;
    const code = verb === 'read' ? 'unreadable-file' : 'unwritable-file';
    throw new YangError({ code, message: `Cannot ${verb} ${file}: ${reason}.`, cause });
  }
}

export function checkSize(file: string, size: number, inputSize: number): void {
  if (size <= inputSize) return;
  const message = `Found more than ${inputSize} bytes. ${toRaise('inputSize')}`;
  // The constructor takes a file only together with a line, and this fault has none.
  const place = { file, message: `${file}: ${message}` };
  throw Object.assign(new YangError({ code: 'too-big', tag: 'too-big', message }), place);
}

/** Reads until more than `most` bytes have come. The size of a pipe is not known beforehand, and it may never end. */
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

/** Writes a file so that a reader sees the old text or the new, never a part. Links to it and its permissions stay. */
export function replaceFile(file: string, text: string): void {
  onDisk('write', file, () => {
    const old = statOf(file);
    // A device or a pipe cannot be replaced.
    if (old && !old.isFile()) return fs.writeFileSync(file, text);
    const target = old ? fs.realpathSync(file) : file;
    const draft = `${target}.${process.pid}.tmp`;
    try {
      fs.writeFileSync(draft, text, { flag: 'wx', mode: old?.mode, flush: true });
      // Only root may give a file away, and it would otherwise take over the file of another user.
      if (old && process.getuid?.() === 0) fs.chownSync(draft, old.uid, old.gid);
      if (old) fs.chmodSync(draft, old.mode);
      fs.renameSync(draft, target);
    } finally {
      fs.rmSync(draft, { force: true });
    }
  });
}

export const MODULE_FILE = /\.(yang|yin)$/i;
