// Compiled and run by scripts/check-install.mjs, in a folder where the package is installed as yang-js.
import Model from 'yang-js/lib/model';
import probe from './probe.yang';

declare const console: { log(text: string): void };

const model = probe({ 'probe:target': { address: '192.0.2.1' } });
// @ts-expect-error: the generated types have found the library.
(() => probe({ 'probe:target': { port: 'seven' } })) satisfies () => Model;
console.log(`${model instanceof Model && model['probe:target']?.port}`);
