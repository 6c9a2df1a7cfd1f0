import { Composer, type ComposerOptions, type Input } from './composer';
import { Core } from './core';

type Method = 'set' | 'include' | 'link' | 'use' | 'load' | 'resolve' | 'parse' | 'preprocess' | 'compile';

/** Each call starts a composer of its own, so that no caller's settings reach another's. */
function starting<Name extends Method>(name: Name): Composer[Name] {
  return ((...args: unknown[]): unknown =>
    Reflect.apply(Composer.prototype[name], new Composer(), args)) as Composer[Name];
}

const set: Composer['set'] = starting('set');
const include: Composer['include'] = starting('include');
const link: Composer['link'] = starting('link');
const use: Composer['use'] = starting('use');
const load: Composer['load'] = starting('load');
const resolve: Composer['resolve'] = starting('resolve');
const parse: Composer['parse'] = starting('parse');
const preprocess: Composer['preprocess'] = starting('preprocess');
const compile: Composer['compile'] = starting('compile');

const ycc = { Composer, Core, set, include, link, use, load, resolve, parse, preprocess, compile };

export type { ComposerOptions, Input };
export { Composer, Core, compile, include, link, load, parse, preprocess, resolve, set, use };
export default ycc;
