import type { QualifiedName } from '#engine';
import type { Exchange } from '../http/exchange';
import type { ServedStore } from '../storage/served-store';
import type { Catalogue } from './catalogue';

export const ROOT = '/restconf';

/** What every handler works with. */
export interface Service {
  readonly served: ServedStore;
  readonly catalogue: Catalogue;
}

export function rootUrl({ origin, base }: Exchange): string {
  return origin + base + ROOT;
}

export function ietfName(module: string, name: string): QualifiedName {
  return { module, name, namespace: `urn:ietf:params:xml:ns:yang:${module}` };
}

export const restconfName = (name: string): QualifiedName => ietfName('ietf-restconf', name);
