import { createRequire } from 'node:module';
import { resolve } from 'node:path';

/** The name that code in `folder` imports the library by. A project that came from yang-js may have it as an alias. */
export function libraryNameIn(folder: string): string {
  const load = createRequire(resolve(folder, 'package.json'));
  const isLibrary = (name: string): boolean => {
    try {
      return load(`${name}/package.json`).name === 'yang-ts';
    } catch {
      return false;
    }
  };
  return ['yang-ts', 'yang-js'].find(isLibrary) ?? 'yang-ts';
}
