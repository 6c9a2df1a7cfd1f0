import { splitName } from '../base/names';
import { quote } from '../base/wording';
import { moduleFor } from '../expression/sites/locate';
import { siteOf } from '../expression/view';
import { Yang } from '../expression/yang';
import { splitSteps } from '../path/short-form';
import { grammar } from '../syntax/grammar';
import { addMembers } from './members';

type Found = Yang | Found[] | undefined;

/** A path with a step such as `leaf()`: what comes before it, its keyword, and what comes after. */
const ALL_OF_A_KIND = /^(.*?\/|)([\w.:-]+)\(\)(?:\/(.*))?$/;

const { locate: locateOne } = Yang.prototype;

function locate(from: Yang, path: string): Found {
  const [, before, kind, after] = ALL_OF_A_KIND.exec(path.trim()) ?? [];
  const all = kind === undefined ? undefined : locateOne.call(from, before!)?.match(keywordOf(from, kind));
  if (!Array.isArray(all)) return locateOne.call(from, path);
  return all.map((one) => locate(one, after ?? '.')).filter(Boolean);
}

/** In `m:leaf()` the prefix is that of the module, while in `ext:note()` it is part of the keyword. */
function keywordOf(from: Yang, kind: string): string {
  const { unit } = siteOf(from)!;
  const [prefix, name] = splitName(kind);
  return grammar.has(name) && moduleFor(unit, prefix) === unit ? name : kind;
}

export function installExpressionPaths(): void {
  addMembers(Yang.prototype, {
    /** A step such as `leaf()` gives all the statements with that keyword, as an array. */
    locate(path: string | readonly string[]): Found {
      return typeof path === 'string' || Array.isArray(path) ? locate(this, [path].flat().join('/')) : undefined;
    },

    /** A path without blanks and predicates, in which a module's name stands wherever the prefix changes. */
    normalizePath(path: string): string {
      if (typeof path !== 'string') throw this.error(`Found ${quote(path)}. Expected a path.`);
      const { unit } = siteOf(this)!;
      const text = path.replace(/\s/g, '');
      let lastPrefix = '';
      const steps = splitSteps(text).map((step) => {
        if (step.name === '') return step.predicates;
        const [prefix, name] = /^[\w.-]+:/.test(step.name) ? splitName(step.name) : ['', step.name];
        if (prefix === '' || prefix === lastPrefix) return name;
        lastPrefix = prefix;
        return `${moduleFor(unit, prefix)?.moduleName ?? prefix}:${name}`;
      });
      return (text.startsWith('/') ? '/' : '') + steps.join('/');
    },
  });
}
