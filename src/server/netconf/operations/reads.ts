import type { Store } from 'yang-ts';
import { cursorOf, type FilterOptions, retrieveFiltered } from '#engine';
import { Catalogue } from '../monitoring/catalogue';
import { readFilter } from './filters';
import { Parameters } from './parameters';
import type { Request } from './request';

export const DEFAULTS_MODES = ['explicit', 'report-all', 'report-all-tagged', 'trim'] as const;

type Retrieval = (store: Store, skips?: FilterOptions['skips']) => Promise<string>;

/** Every read of data goes through the function that this gives. */
function retrievalOf(
  request: Request,
  parameters: Parameters<'filter' | 'with-defaults'>,
  content: FilterOptions['content'],
): Retrieval {
  const filter = readFilter(request, parameters.optional('filter'));
  const mode = parameters.word('with-defaults', DEFAULTS_MODES) ?? 'explicit';
  const defaults = mode === 'report-all' ? 'all' : mode;
  return (store, skips) => {
    const root = cursorOf(store);
    const readable = request.served.rightsOf(request.session.user)?.readable;
    return retrieveFiltered(root, { content, defaults, filter: filter?.(root.shape), skips, readable });
  };
}

/** RFC 6241 7.7. */
export async function get(request: Request): Promise<string> {
  const { served, catalogue, element } = request;
  const retrieve = retrievalOf(request, new Parameters(element, ['filter', 'with-defaults']), 'all');
  const parts = await Promise.all([
    served.read((store) => retrieve(store, Catalogue.covers)),
    retrieve(catalogue.store),
  ]);
  return `<data>${parts.join('')}</data>`;
}

/** RFC 6241 7.1. */
export async function getConfig(request: Request): Promise<string> {
  const parameters = new Parameters(request.element, ['source', 'filter', 'with-defaults']);
  const source = parameters.datastore('source');
  const retrieve = retrievalOf(request, parameters, 'config');
  const { served, candidate, session } = request;
  const read = (store: Store): Promise<string> => retrieve(store);
  return `<data>${await (source === 'running' ? served.read(read) : candidate.read(session, read))}</data>`;
}
