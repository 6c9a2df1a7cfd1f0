import { AsyncLocalStorage } from 'node:async_hooks';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { schemaError } from '../base/error';
import { importModule } from '../compat/default-registry/functions';
import { installPlatform } from '../expression/platform';
import { installAsyncScope } from '../model/index';
import { statOf } from './disk';
import { diskFiles, isScript } from './files';
import { placesFrom, resolveModule } from './packages';
import { traceOnlyIfAsked } from './tracing';

function run(file: string): unknown {
  if (!statOf(file))
    throw schemaError({ code: 'unreadable-file', message: `Cannot read ${file}: there is no such file.` });
  return createRequire(file)(file);
}

/** Lets registries read files, and `require` load modules. */
export function installNode(): void {
  traceOnlyIfAsked();
  installAsyncScope(new AsyncLocalStorage());
  installPlatform({
    ...diskFiles,
    searchPackages: (name, importer, basedir) =>
      placesFrom(importer === undefined ? [basedir ?? '.', '.'] : [dirname(importer)], name),
    resolve: resolveModule,
    isScript,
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
