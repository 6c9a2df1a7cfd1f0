import { quote, spellingHint } from '../../base/wording';
import { errorAt } from './behaviour';
import { uriOf } from './describe';
import { locate } from './locate';
import type { Site } from './site';

const HANDLERS = new Set(['get', 'set', 'delete', 'commit', 'error']);

/** Whether an object maps paths to bindings. On a data node it is the node's own binding, unless it names children. */
function isPathMap(site: Site, binding: unknown): binding is Record<string, unknown> {
  if (typeof binding !== 'object' || binding === null) return false;
  if (/^(module|submodule|grouping|augment|case)$/.test(site.kind)) return true;
  if (site.kind === 'extension' || site.kind === 'feature') return false;
  if (/^(rpc|action|notification)$/.test(site.kind) && 'handler' in binding && typeof binding.handler === 'function')
    return false;
  const keys = Object.keys(binding);
  return (
    keys.length > 0 &&
    !keys.some((key) => HANDLERS.has(key)) &&
    keys.some((key) => key.includes('/') || locate(site, key))
  );
}

function* targetsOf(site: Site, binding: unknown, depth: number): Iterable<[Site, unknown]> {
  if (!isPathMap(site, binding)) return yield [site, binding ?? undefined];
  if (depth > 100) throw errorAt(site, 'The bindings contain themselves.', undefined, 'too-deep');
  for (const [path, inner] of Object.entries(binding)) {
    const target = locate(site, path);
    if (target) yield* targetsOf(target, inner, depth + 1);
    else {
      const [, above = '', name = ''] = /^(.*\/)?(?:[^/:]*:)?([^/]*)$/.exec(path) ?? [];
      const names = locate(site, above)?.nodes.map(({ statement }) => statement.argument ?? '') ?? [];
      const message = `Cannot bind to ${quote(path)}: ${uriOf(site)} has nothing at that path.`;
      throw errorAt(site, [message, spellingHint(name, names)].join(' ').trim(), 'bind', 'unknown-path');
    }
  }
}

/** Sets all the bindings, or none if a path leads nowhere. `null` and `undefined` remove one. */
export function bind(site: Site, binding: unknown): void {
  for (const [target, value] of [...targetsOf(site, binding, 0)]) {
    if (target.binding === value) continue;
    target.binding = value;
    target.unit.noteBinding(target);
    if (value !== undefined) target.listeners?.emit('bind', target.view, [value]);
  }
}

/** Gives `to`, and the sites below it, the bindings and behaviours of their counterparts under `from`. */
export function copyBindings(from: Site, to: Site): void {
  const counterpart = (site: Site | undefined): Site | undefined => {
    if (!site || site === from) return site && to;
    return counterpart(site.parent)
      ?.childrenOfKind(site.kind)
      .find(({ statement }) => statement.argument === site.statement.argument);
  };
  for (const site of [...from.unit.boundSites]) {
    const target = counterpart(site);
    if (!target) continue;
    target.binding = site.binding;
    target.behaviour = site.behaviour;
    target.unit.noteBinding(target);
  }
}
