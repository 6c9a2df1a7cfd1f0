import campus from '../../sample/campus.yang';
import types from '../../sample/campus-types.yang';
import data from '../../sample/data.txt';
import { showing } from './work.mjs';

const earlier = data.replace('"eth2", "vlan": 20', '"eth3", "vlan": 20').replace('"guests"', '"visitors"');

export const EXAMPLE = new Map([
  ...showing({ id: 'example-types', kind: 'module', name: 'campus-types', text: types }),
  ...showing({ id: 'example-campus', kind: 'module', name: 'campus', text: campus }),
  ...showing({ id: 'example-running', kind: 'data', name: 'running.json', text: earlier }),
  ...showing({ id: 'example-wanted', kind: 'data', name: 'wanted.json', text: data }),
  ['query', '/campus:switch/port[mtu < 9000]/name'],
]);
