import { AsyncLocalStorage } from 'node:async_hooks';
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import { schemaError } from '../base/error';
import { deferTracing } from '../base/trace';
import { importModule } from '../compat/default-registry/functions';
import { installAsyncScope } from '../model/index';
import { installFiles } from '../registry/sources/files';
import { statOf } from './disk';
import { searchFolders } from './folders';
import { placesFrom, resolveModule } from './packages';
import { readFile } from './text';

const SCRIPT = /\.([cm]?[jt]s|(lit)?coffee)$/;

function run(file: string): unknown {
  if (!statOf(file))
    throw schemaError({ code: 'unreadable-file', message: `Cannot read ${file}: there is no such file.` });
  return createRequire(file)(file);
}

/** Lets registries read files, and `require` load modules. */
export function installNode(): void {
  // `debug.enable` sets this variable too.
  deferTracing(() => Boolean(process.env.DEBUG));
  installAsyncScope(new AsyncLocalStorage());
  installFiles({
    searchFolders,
    searchPackages: (name, importer, basedir) =>
      placesFrom(importer === undefined ? [basedir ?? '.', '.'] : [dirname(importer)], name),
    fileNamed: (spec, basedir) =>
      /[\\/]|\.(yang|yin)$/i.test(spec) || SCRIPT.test(spec) ? resolve(basedir ?? '', spec) : undefined,
    resolve: resolveModule,
    read: readFile,
    isScript: (file) => SCRIPT.test(file),
    run,
  });
  // Bundlers and test runners may replace the module system with one that has no such table. Every file has the
  // same table, and a bundle may have no `__filename`.
  const { extensions } = createRequire(process.execPath);
  for (const suffix of extensions ? ['.yang', '.yin', '.YANG', '.YIN'] : []) {
    extensions[suffix] ??= (module, file) => {
      module.exports = importModule(file);
    };
  }
}
