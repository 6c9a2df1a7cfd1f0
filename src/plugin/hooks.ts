import { readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { UnpluginMessage, UnpluginOptions } from 'unplugin';
import { Registry, YangError } from 'yang-ts';
import { libraryNameIn } from '../front/library-name';
import { schemaModule, TEXT_QUERY, textModule } from './emit';

const HANDLED = /^[^\0].*\.(yang|yin)(\?yang-text)?$/i;
const PACKAGE = dirname(require.resolve('yang-ts/package.json'));
const BUNDLED = join(PACKAGE, 'schemas');
/** The emitted code imports the library, and a module outside the project has no node_modules above it. */
const INSTALLED_IN = dirname(PACKAGE);

function messageOf({ errors, file, line, column = 1 }: YangError, id: string): UnpluginMessage {
  const message = errors.map((error) => error.message).join('\n');
  // Bundlers count columns from 0.
  return { message, id: file ?? id, ...(line && { loc: { file: file ?? id, line, column: column - 1 } }) };
}

/** The plugin, in the form that unplugin adapts to each bundler. */
export function hooksFor(search: readonly string[]): UnpluginOptions {
  let root = process.cwd();
  let isForBrowser = (): boolean => false;
  return {
    name: 'yang-ts',
    enforce: 'pre',
    loadInclude: (id) => HANDLED.test(id),
    load(id) {
      if (!HANDLED.test(id)) return undefined;
      const isText = id.endsWith(TEXT_QUERY);
      const file = resolve(isText ? id.slice(0, -TEXT_QUERY.length) : id);
      this.addWatchFile(file);
      if (isText) {
        // The bundle holds the text in the encoding that was guessed, so this is the last chance to warn of the guess.
        const { text, guess } = Registry.moduleTextOf(readFileSync(file), file);
        if (guess) this.warn(messageOf(new YangError(guess.fault), file));
        return textModule(text);
      }
      const folders = search.map((folder) => resolve(root, folder));
      const { needed, considered, error } = Registry.gather(file, folders);
      for (const other of considered.slice(1)) this.addWatchFile(other);
      if (error) {
        this.error(messageOf(error, file));
        // In webpack and esbuild the build goes on, and only a file that gave code has its dependencies watched.
        return 'export default undefined;\n';
      }
      // The browser entry has the bundled modules inside. The Node entry reads them from a folder that a bundle lacks.
      const carried = needed.filter((each) => each === file || !isForBrowser() || dirname(each) !== BUNDLED);
      return schemaModule(carried, root, libraryNameIn(root));
    },
    vite: {
      config(config: { root?: string }) {
        const library = libraryNameIn(config.root ?? root);
        return { resolve: { dedupe: [library] }, optimizeDeps: { include: [library] } };
      },
      configResolved(config: { root: string; build: { ssr: unknown } }) {
        root = config.root;
        isForBrowser = () => !config.build.ssr;
      },
    },
    rollup: {
      resolveId(this: { resolve(source: string, importer: string): unknown }, source: string, importer?: string) {
        if (!importer || !HANDLED.test(importer)) return null;
        if (source === libraryNameIn(root)) return this.resolve(source, join(root, 'package.json'));
        return source.endsWith(TEXT_QUERY) ? resolve(dirname(importer), source) : null;
      },
    },
    webpack(compiler) {
      root = compiler.context;
      isForBrowser = () => compiler.platform?.browser === true;
      const options = compiler.options.resolve;
      options.modules = [...(options.modules ?? ['node_modules']), INSTALLED_IN];
    },
    esbuild: {
      // Without a filter, esbuild would call into JavaScript for every file. It takes no flags.
      onLoadFilter: /\.[Yy]([Aa][Nn][Gg]|[Ii][Nn])$/,
      loader: 'js',
      config(options) {
        root = options.absWorkingDir ?? root;
        isForBrowser = () => (options.platform ?? 'browser') === 'browser';
        options.nodePaths = [...(options.nodePaths ?? []), INSTALLED_IN];
      },
    },
  };
}
