import { type DataPath, parseResourcePath, printResourcePath, printRestPath, type Shape } from '#engine';
import { findTarget } from './rest/target';
import type { Access } from './setup/options';

const RESTCONF_NODE = /^(\/restconf\/(data|operations))(\/.*)?$/;

/** Decodes all but what would change how a path splits. */
function decoded(path: string): string {
  return path.replace(/(?:%(?!2[5CF])[\dA-F]{2})+|%2[CF]/gi, (escapes) => {
    if (/^%2[CF]$/i.test(escapes)) return escapes.toUpperCase();
    return Buffer.from(escapes.replaceAll('%', ''), 'hex').toString();
  });
}

function attempt(read: () => DataPath): DataPath | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** The one spelling of a path that the `authorize` hook sees. A path that names no node is only decoded. */
export function normalise(path: string, root: Shape): Pick<Access, 'path' | 'resource'> {
  const tidy = decoded(path.replace(/\/+/g, '/').replace(/(?<=.)\/$/, ''));
  const [, base, kind] = RESTCONF_NODE.exec(tidy) ?? [];
  if (base && path.startsWith('/restconf/')) {
    const below = path.split('/').filter(Boolean).slice(2).join('/');
    const found = below || kind === 'data' ? attempt(() => parseResourcePath(root, `/${below}`, true)) : undefined;
    const resource = found && decoded(printResourcePath(found));
    return { path: resource && below ? base + resource : tidy, resource };
  }
  const found = attempt(() => findTarget(root, path).path);
  if (!found) return { path: tidy, resource: undefined };
  return { path: decoded(printRestPath(found)), resource: decoded(printResourcePath(found)) };
}
