import Yang from 'yang-ts';
import kinds from '../models/common/kinds.yang';
import admin from './admin.yin';
import host from './host.yang';

const faults = (data) => host.check(data).length;
console.log(
  JSON.stringify({
    held: [admin, host, kinds].map((module) => module === Yang.lookup('module', module.tag)),
    valid: faults({ 'host:name': 'a', 'host:host': { port: 22, 'admin:console': 23 } }),
    invalid: faults({ 'host:host': { port: 2000, 'admin:console': 2001 } }),
    description: kinds.description.tag.split('marks')[1],
  }),
);
