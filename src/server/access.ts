import type { Store } from 'yang-ts';
import type { Names } from './rest/names';
import { locate } from './rest/target';
import type { Access } from './setup/options';

const RESTCONF_NODE = /^(\/restconf\/(data|operations))(\/.*)?$/;

/** Decodes all but what would change how a path splits. */
function decoded(path: string): string {
  return path.replace(/(?:%(?!2[5CF])[\dA-F]{2})+|%2[CF]/gi, (escapes) => {
    if (/^%2[CF]$/i.test(escapes)) return escapes.toUpperCase();
    return Buffer.from(escapes.replaceAll('%', ''), 'hex').toString();
  });
}

function attempt(canonical: () => string): string | undefined {
  try {
    return canonical();
  } catch {
    return undefined;
  }
}

/** The one spelling of a path that the `authorize` hook sees. A path that names no node is only decoded. */
export function normalise(path: string, names: Names, store: Store): Pick<Access, 'path' | 'resource'> {
  const tidy = decoded(path.replace(/\/+/g, '/').replace(/(?<=.)\/$/, ''));
  const [, root, kind] = RESTCONF_NODE.exec(tidy) ?? [];
  if (root && path.startsWith('/restconf/')) {
    const below = path.split('/').filter(Boolean).slice(2).join('/');
    const resource = below || kind === 'data' ? attempt(() => store.canonicalPath(`/${below}`)) : undefined;
    return resource && below
      ? { path: root + decoded(resource), resource: decoded(resource) }
      : { path: tidy, resource };
  }
  const resource = attempt(() => store.canonicalPath(locate(names, path).resource));
  if (!resource) return { path: tidy, resource };
  return { path: decoded(resource.replaceAll('=', '/')), resource: decoded(resource) };
}
