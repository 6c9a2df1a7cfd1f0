// Usage: node build.mjs BUNDLER ENTRY. Writes out/BUNDLER.js, a script for browsers.
import path from 'node:path';
import yang, { rollup as yangForRollup } from 'yang-ts/plugin';

const [bundler, entry] = process.argv.slice(2);
const options = { search: 'models' };
const name = `${bundler}.js`;

const builds = {
  async vite() {
    const { build } = await import('vite');
    const lib = { entry, formats: ['iife'], name: 'app', fileName: () => name };
    await build({ logLevel: 'warn', plugins: [yang.vite(options)], build: { lib, outDir: 'out', minify: false } });
  },
  async rollup() {
    const { rollup } = await import('rollup');
    const { nodeResolve } = await import('@rollup/plugin-node-resolve');
    const bundle = await rollup({ input: entry, plugins: [nodeResolve({ browser: true }), yangForRollup(options)] });
    await bundle.write({ file: `out/${name}`, format: 'iife' });
  },
  async webpack() {
    const { default: webpack } = await import('webpack');
    const output = { path: path.resolve('out'), filename: name };
    const config = { mode: 'production', optimization: { minimize: false }, performance: false, entry, output };
    const stats = await new Promise((resolve, reject) => {
      webpack({ ...config, plugins: [yang.webpack(options)] }, (error, done) =>
        error ? reject(error) : resolve(done),
      );
    });
    if (stats.hasErrors() || stats.hasWarnings()) throw new Error(stats.toString('errors-warnings'));
  },
  async esbuild() {
    const { build } = await import('esbuild');
    await build({ entryPoints: [entry], bundle: true, outfile: `out/${name}`, plugins: [yang.esbuild(options)] });
  },
};

await builds[bundler]();
