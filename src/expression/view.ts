import { grammar, isSingleInYangJs, mayRepeat } from '../syntax/grammar';
import { isBuiltInType } from '../types/derive';
import { behaviourOf } from './sites/behaviour';
import { datakeyOf } from './sites/describe';
import { lookup } from './sites/locate';
import type { Site } from './sites/site';
import type { Yang } from './yang';

const sites = new WeakMap<object, Site>();

export function siteOf(value: unknown): Site | undefined {
  return sites.get(value as object);
}

/** As `viewOf`, for the files that the class `Yang` is built on. */
export function expressionOf(site: Site): Yang {
  return site.expression as Yang;
}

function isRepeatable(site: Site, keyword: string): boolean {
  const own = behaviourOf(site)?.scope?.[keyword];
  if (own !== undefined) return /[n*]/.test(own);
  if (grammar.has(keyword)) return mayRepeat(grammar.has(site.kind) ? site.kind : 'container', keyword);
  const target = behaviourOf(site.childrenOfKind(keyword)[0]!)?.target as Record<string, string> | undefined;
  return /[n*]/.test(target?.[site.kind] ?? '*');
}

/**
 * As in yang-js, a `type` that names a typedef shows the restrictions of that typedef which it does not state itself.
 */
function inherited(site: Site, keyword: string): Yang | Yang[] | undefined {
  const name = site.statement.argument ?? '';
  // A chain of typedefs is known to end only once it has been compiled.
  if (site.kind !== 'type' || isBuiltInType(name) || !site.unit.compiled) return undefined;
  const [type] = lookup(site, 'typedef', name)?.childrenOfKind('type') ?? [];
  return type && substatement(type, keyword);
}

/** The substatements with one keyword, as the property of that name shows them. */
export function substatement(site: Site, keyword: string): Yang | Yang[] | undefined {
  // Promises and test tools probe for names, which must not set off a compilation.
  const isKeyword =
    grammar.has(keyword) || site.statement.children.some((child) => child.keyword === keyword) || keyword.includes(':');
  const found = isKeyword ? site.childrenOfKind(keyword) : [];
  if (found.length === 0) return isKeyword ? inherited(site, keyword) : undefined;
  if (found.length === 1 && !isRepeatable(site, keyword)) return expressionOf(found[0]!);
  const views = Object.defineProperty(found.map(expressionOf), 'keys', { get: () => found.map(datakeyOf) });
  for (const name of isSingleInYangJs(site.kind, keyword) ? (['kind', 'tag', 'state'] as const) : []) {
    Object.defineProperty(views, name, { get: () => views[0]![name] });
  }
  return views;
}

/** A function that evaluates, has the methods of `prototype`, and makes each substatement when it is asked for. */
export function makeView(site: Site, prototype: object): Yang {
  const target = (...args: Parameters<Yang['eval']>): unknown => view.eval(...args);
  Reflect.deleteProperty(target, 'length');
  Reflect.deleteProperty(target, 'name');
  Object.setPrototypeOf(target, prototype);
  const below = (key: string | symbol): unknown =>
    typeof key === 'string' && !(key in target) ? substatement(site, key) : undefined;
  const shown = (key: string | symbol): unknown => (key === 'kind' || key === 'tag' ? view[key] : below(key));
  const view: Yang = new Proxy(target, {
    get: (_, key, receiver) => below(key) ?? Reflect.get(target, key, receiver),
    has: (_, key) => key in target || below(key) !== undefined,
    ownKeys: () => [...new Set(['kind', 'tag', ...site.children.map(({ kind }) => kind), ...Reflect.ownKeys(target)])],
    getOwnPropertyDescriptor: (_, key) => {
      const value = shown(key);
      const own = Reflect.getOwnPropertyDescriptor(target, key);
      return own ?? (value === undefined ? undefined : { value, enumerable: true, configurable: true, writable: true });
    },
  }) as unknown as Yang;
  sites.set(view, site);
  site.view = view;
  return view;
}
