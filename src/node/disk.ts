import { type Dirent, readdirSync, type Stats, statSync } from 'node:fs';

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export const isFile = (path: string): boolean => statOf(path)?.isFile() ?? false;

/** In the order of their names. A folder that cannot be read has none. */
export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch {
    return [];
  }
}

/** RFC 7950 6.2. Such a name holds no separator and is never `..`, so it is safe as a step of a path. */
export const IDENTIFIER = /^[A-Za-z_][\w.-]*$/;
