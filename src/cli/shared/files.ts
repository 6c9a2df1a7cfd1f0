import fs from 'node:fs';
import path from 'node:path';
import { readModuleText, readText } from '#engine';
import { checkSize, MODULE_FILE, onDisk, readBytes } from '../../front/files';

export const STANDARD_INPUT = '<stdin>';

/** Only a module may have bytes whose encoding is guessed. */
export function readFile(file: string, inputSize: number): string {
  const bytes = readBytes(file, inputSize);
  return MODULE_FILE.test(file) ? readModuleText(bytes, file).text : readText(bytes, file);
}

export async function readStandardInput(inputSize: number): Promise<string> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin) {
    size += chunk.length;
    checkSize(STANDARD_INPUT, size, inputSize);
    chunks.push(chunk);
  }
  return readText(Buffer.concat(chunks), STANDARD_INPUT);
}

/**
 * The module files in a folder and its subfolders, but for hidden entries, packages and links to folders. A command has
 * to check each, so unlike a registry's search this keeps a YIN file beside its YANG, and fails on an unreadable folder.
 */
export function everyModuleFileUnder(folder: string): string[] {
  return onDisk('read', folder, () => fs.readdirSync(folder, { withFileTypes: true }))
    .filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const file = path.join(folder, entry.name);
      if (entry.isDirectory()) return everyModuleFileUnder(file);
      return MODULE_FILE.test(file) ? file : [];
    });
}
