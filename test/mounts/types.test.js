const assert = require('node:assert/strict');
const { test } = require('node:test');
const { types } = require('yang-ts/generate');
const { compile } = require('../generate/compiler');
const { mountedRouter } = require('../support/mounted-router');

const PROGRAM = `
import type { Datastore } from './types';
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function typeOf<A>(value: A): { is<B>(...proof: Same<A, B> extends true ? [] : [never]): void };
declare function data(value: Datastore['data']): void;
declare const store: Datastore['model'];

data({ 'router:vrf': [{ name: 'a', root: { 'routes:routing': { id: 1, origin: 'routes:static' } } }] });
data({ 'ports:ports': { port: [{ name: 'a', medium: 'fibre' }] }, 'router:guest': [{ name: 'a', 'any:thing': 1 }] });
data({ 'router:vrf': [{ name: 'a', root: { 'routes:routing': { id: 1, plugin: { 'ports:ports': { port: [{ name: 'a', medium: 'copper' }] } } } } }] });
// @ts-expect-error: the feature is off in the mount.
data({ 'router:vrf': [{ name: 'a', root: { 'routes:routing': { id: 1, plugin: { 'ports:ports': { port: [{ name: 'a', medium: 'fibre' }] } } } } }] });
// @ts-expect-error: the id is mandatory.
data({ 'router:vrf': [{ name: 'a', root: { 'routes:routing': {} } }] });
// @ts-expect-error: a mounted top node has its module.
data({ 'router:guest': [{ name: 'a', thing: 1 }] });
// @ts-expect-error: it is only mounted.
data({ 'routes:routing': { id: 1 } });

const root = store['router:vrf'][0]!.root!;
const routing = root['routes:routing'];
typeOf(routing.id).is<number>();
// @ts-expect-error
routing.id = 'one';
// @ts-expect-error: the mount is state.
store['router:mirror']!['clock:hour'] = 1;
typeOf(root['routes:flush']!({ to: 'a' })).is<Promise<{ gone: number }>>();
// @ts-expect-error
root['routes:flush']!({});
store['router:guest'][0]!['os:disk'] = true;
store.merge({ 'router:guest': [{ name: 'a', 'os:disk': true }] });

const id = store.get("/router:vrf[name='a']/root/routesp:routing/id");
typeOf(id).is<number>();
// @ts-expect-error
store.get("/router:vrf[name='a']/root/routes:routng");
store.get("/router:guest[name='a']/ports:anything/below");
store.get("/router:guest[name='a']/disk");
const mounted = store.in("/router:vrf[name='a']/root/routing");
mounted!.get('/routes:routing/route');
mounted!.get('/router:vrf/name');
// @ts-expect-error
mounted!.get('/routes:routing/rout');
// @ts-expect-error
store.get('/routes:routing');
`;

test('generated types take right code through mounts, and refuse wrong code', () => {
  assert.equal(compile({ 'types.ts': types(mountedRouter()), 'program.ts': PROGRAM }), '');
});
