import { inspect } from 'node:util';
import type { UnpluginInstance } from 'unplugin';
import { YangError } from 'yang-ts';
import { hooksFor } from './hooks';

interface PluginOptions {
  /** Folders to look for imports and includes in first, with their subfolders. They start from the project's root. */
  readonly search?: string | readonly string[] | undefined;
}

function foldersOf(options: PluginOptions): string[] {
  const refuse = (found: string, expected: string): YangError =>
    new YangError({ code: 'bad-option', message: `Found ${found}. Expected ${expected}.` });
  if (typeof options !== 'object' || Array.isArray(options)) throw refuse(inspect(options), 'an object of options');
  const unknown = Object.keys(options).find((name) => name !== 'search');
  if (unknown !== undefined) throw refuse(`the option ${JSON.stringify(unknown)}`, '"search"');
  const folders = [options.search ?? []].flat();
  if (folders.every((folder) => typeof folder === 'string')) return folders;
  throw refuse(`${inspect(options.search)} for "search"`, 'a folder or an array of folders');
}

function adapters(options: PluginOptions | undefined): UnpluginInstance<undefined, false> {
  const folders = foldersOf(options ?? {});
  try {
    require.resolve('unplugin');
  } catch (cause) {
    const message = 'yang-ts/plugin needs the package unplugin.';
    throw new YangError({ code: 'missing-package', message, hint: 'Run: npm install --save-dev unplugin@2', cause });
  }
  const { createUnplugin }: typeof import('unplugin') = require('unplugin');
  return createUnplugin<undefined, false>(() => hooksFor(folders));
}

// The results are typed by shape, so that a project needs the declarations of no bundler but its own.
const vite = (options?: PluginOptions): { name: string } => adapters(options).vite();
const rollup = (options?: PluginOptions): { name: string } => adapters(options).rollup();
const webpack = (options?: PluginOptions): { apply(compiler: unknown): void } => adapters(options).webpack();
const esbuild = (options?: PluginOptions): { name: string; setup(build: unknown): void } => adapters(options).esbuild();

export type { PluginOptions };
export { esbuild, rollup, vite, webpack };
export default { esbuild, rollup, vite, webpack };
