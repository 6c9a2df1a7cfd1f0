import type { Data } from 'yang-ts';
import { MONITORING } from '../../front/restconf-monitoring';
import { ENCODINGS } from './media';

const CAPABILITIES = [
  'defaults:1.0?basic-mode=explicit',
  'depth:1.0',
  'fields:1.0',
  'filter:1.0',
  'with-defaults:1.0',
  'yang-patch:1.0',
];

/** @param root The absolute URL of the API root. */
export function monitoringData(root: string, streams: readonly string[]): Data {
  const stream = streams.map((name) => ({
    name,
    access: ENCODINGS.map(({ name: encoding }) => ({
      encoding,
      location: `${root}/streams/${encodeURIComponent(name)}/${encoding}`,
    })),
  }));
  const capability = CAPABILITIES.map((name) => `urn:ietf:params:restconf:capability:${name}`);
  return { [`${MONITORING}:restconf-state`]: { capabilities: { capability }, streams: { stream } } };
}
