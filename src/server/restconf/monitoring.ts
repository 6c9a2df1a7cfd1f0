import type { Data } from 'yang-ts';
import { ENCODINGS } from './media';

export const MONITORING = 'ietf-restconf-monitoring';

/** The nodes of RFC 8040 9.3 that we fill. It serves where the user has not loaded the published module. */
export const MONITORING_OUTLINE = `module ${MONITORING} {
  namespace "urn:ietf:params:xml:ns:yang:${MONITORING}";
  prefix rcmon;
  revision 2017-01-26;
  container restconf-state {
    config false;
    container capabilities { leaf-list capability { type string; } }
    container streams {
      list stream {
        key name;
        leaf name { type string; }
        leaf description { type string; }
        leaf replay-support { type boolean; default false; }
        list access { key encoding; leaf encoding { type string; } leaf location { type string; } }
      }
    }
  }
}`;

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
