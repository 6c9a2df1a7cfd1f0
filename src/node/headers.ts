import { closeSync, openSync, readFileSync, readSync, type Stats } from 'node:fs';
import { readModuleText } from '../base/text';

/** How much of a file is searched for the module's name. Only comments, such as a licence, can come before it. */
const HEAD_LENGTH = 65_536;
const YANG_COMMENT = /\/\/.*|\/\*[\s\S]*?(\*\/|$)/g;
const XML_COMMENT = /<!--.*?(-->|$)/gs;
const YANG_HEADER = /^\s*(?:sub)?module\s+["']?([\w.-]+)/;
const PLAIN_HEADER = /^\s*(?:sub)?module\s+["']?([\w.-]+)[\s{"']/;
const start = Buffer.alloc(200);
const YIN_HEADER = /^\s*(?:<\?[^>]*>\s*)?<(?:[\w.-]+:)?(?:sub)?module(?=\s)[^>]*?\sname\s*=\s*["']([\w.-]+)/;

/**
 * The names read so far, by file. Linting a folder makes a registry for each module, and without this each would read
 * every file again in search of the same missing import.
 */
const known = new Map<string, { readonly stamp: string; readonly name: string | undefined }>();

/** The name in the usual start of a file, where it can be told without decoding the whole. */
function readPlainName(file: string): string | undefined {
  const descriptor = openSync(file, 'r');
  try {
    return PLAIN_HEADER.exec(start.toString('latin1', 0, readSync(descriptor, start)))?.[1];
  } finally {
    closeSync(descriptor);
  }
}

function readName(file: string): string | undefined {
  try {
    const plain = readPlainName(file);
    if (plain) return plain;
    const head = readModuleText(readFileSync(file)).text.slice(0, HEAD_LENGTH);
    return (YANG_HEADER.exec(head.replace(YANG_COMMENT, ' ')) ?? YIN_HEADER.exec(head.replace(XML_COMMENT, ' ')))?.[1];
  } catch {
    return undefined;
  }
}

/** The name of the module or submodule that a file says it holds. */
export function nameInHeader(file: string, stats: Stats | undefined): string | undefined {
  if (!stats?.isFile()) return undefined;
  const stamp = `${stats.ino} ${stats.size} ${stats.ctimeMs}`;
  if (known.get(file)?.stamp !== stamp) known.set(file, { stamp, name: readName(file) });
  return known.get(file)!.name;
}
