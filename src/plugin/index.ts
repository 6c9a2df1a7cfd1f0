import type { UnpluginInstance } from 'unplugin';
import { YangError } from 'yang-ts';
import { foldersOf, type SearchOptions as PluginOptions } from '../front/search-option';
import { hooksFor } from './hooks';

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
