import type { Datastore } from '../datastore';
import type { Exchange } from '../exchange';
import type { Catalogue } from './catalogue';

export const ROOT = '/restconf';

/** What every handler works with. */
export interface Service {
  readonly datastore: Datastore;
  readonly catalogue: Catalogue;
}

export function rootUrl({ origin, base }: Exchange): string {
  return origin + base + ROOT;
}
