import { inspect } from 'node:util';
import { YangError } from 'yang-ts';

export interface SearchOptions {
  /** Folders to look for imports and includes in first, with their subfolders. They start from the project's root. */
  readonly search?: string | readonly string[] | undefined;
}

export function foldersOf(options: SearchOptions): string[] {
  const refuse = (found: string, expected: string): YangError =>
    new YangError({ code: 'bad-option', message: `Found ${found}. Expected ${expected}.` });
  if (typeof options !== 'object' || Array.isArray(options)) throw refuse(inspect(options), 'an object of options');
  const unknown = Object.keys(options).find((name) => name !== 'search');
  if (unknown !== undefined) throw refuse(`the option ${JSON.stringify(unknown)}`, '"search"');
  const folders = [options.search ?? []].flat();
  if (folders.every((folder) => typeof folder === 'string')) return folders;
  throw refuse(`${inspect(options.search)} for "search"`, 'a folder or an array of folders');
}
