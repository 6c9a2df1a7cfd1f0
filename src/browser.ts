import { deferTracing } from './base/trace';
import { installPlatform } from './expression/platform';
import Yang from './library';
import { bundledFiles, searchBundled } from './registry/sources/bundled';

deferTracing(() => false);
installPlatform({
  ...bundledFiles,
  searchPackages: searchBundled,
  resolve: (...foldersAndName) => searchBundled(String(foldersAndName.at(-1)))[0].files[0] ?? null,
  isScript: () => false,
  run: bundledFiles.read,
});

export default Yang;
