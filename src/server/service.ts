import { openApi, swagger } from 'yang-ts/generate';
import { type Api, acceptedRanges, type Exchange } from './http/exchange';
import { failAsJson, requireMethod, sendJson } from './http/replies';
import { HEALTH } from './http/router';
import type { ServedStore } from './storage/served-store';

const DESCRIPTIONS = new Map<string, typeof swagger | typeof openApi>([
  ['/swagger.spec', swagger],
  ['/openapi.json', openApi],
]);

/** The best YAML type that the client accepts, unless it likes JSON as much. */
function yamlTypeFor(exchange: Exchange): string | undefined {
  const ranked = acceptedRanges(exchange)
    .filter(({ type, weight }) => weight > 0 && /^(application\/json|(text|application)\/(x-)?yaml)$/.test(type))
    .sort((a, b) => b.weight - a.weight);
  return ranked[0]?.type.endsWith('yaml') ? ranked[0].type : undefined;
}

/** The routes about the server itself: its health, and the descriptions of its API. */
export function serviceApi(served: ServedStore): Api {
  /** Only the last text of each kind is kept, since a mount point with parameters can have any number of bases. */
  const texts = new Map<string, { base: string; text: string }>();

  async function describe(exchange: Exchange): Promise<void> {
    const { path, base } = exchange;
    const yaml = path === '/swagger.spec' ? yamlTypeFor(exchange) : undefined;
    const kind = yaml ? 'yaml' : path;
    let made = texts.get(kind);
    if (made?.base !== base) {
      const json = JSON.stringify(DESCRIPTIONS.get(path)!(served.registry, base ? { base } : {}));
      // Readers of YAML 1.1 take `on` and `no` for booleans unless they are quoted.
      made = { base, text: yaml ? (await import('yaml')).stringify(JSON.parse(json), { compat: 'yaml-1.1' }) : json };
      texts.set(kind, made);
    }
    exchange.response.appendHeader('vary', 'accept');
    exchange.send(200, { 'content-type': `${yaml ?? 'application/json'}; charset=utf-8` }, made.text);
  }

  return {
    owns: (path) => path === HEALTH || DESCRIPTIONS.has(path),
    async handle(exchange) {
      requireMethod(exchange, ['GET', 'HEAD']);
      if (exchange.path !== HEALTH) return describe(exchange);
      const isHealthy = await served.isHealthy();
      sendJson(exchange, isHealthy ? 200 : 503, JSON.stringify({ status: isHealthy ? 'ok' : 'unavailable' }));
    },
    fail: failAsJson,
  };
}
