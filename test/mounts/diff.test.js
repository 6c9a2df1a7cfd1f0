const assert = require('node:assert/strict');
const { test } = require('node:test');
const { rackData, rackRegistry } = require('./served');

const { registry } = rackRegistry();
const storeOf = (data) => registry.decode(JSON.stringify(data));
const editsOf = (patch) => patch['ietf-yang-patch:yang-patch'].edit.map((each) => `${each.operation} ${each.target}`);

function changed() {
  const data = rackData();
  const [one, two] = data['rack:device'].map(({ root }) => root);
  data['rack:vrf'][0].root['routes:route'].unshift({ to: 'c', kind: 'routes:static', via: 'eth0' });
  one['os:sys'] = { dns: 'uno', user: [{ name: 'ann', uid: 5 }] };
  two['os:sys'] = { dns: [8, 9], user: [{ uid: 2, name: 'bo' }] };
  two['os:guest'][0]['app:app'].level = 2;
  return data;
}

test('a diff leads to the wanted data, as a YANG Patch and as an edit-config', async () => {
  const [patched, edited] = [storeOf(rackData()), storeOf(rackData())];
  await patched.patch(patched.diff(changed()));
  await edited.edit(edited.diff(changed(), { format: 'edit-config' }));
  for (const store of [patched, edited]) assert.deepEqual(JSON.parse(store.encode()), changed());
});

test('gNMI names a mounted node without its module, though other instances have a namesake', () => {
  const { update } = storeOf(rackData()).diff(changed(), { format: 'gnmi' });
  const paths = update.map(({ path }) => path.elem.map(({ name }) => name).join('/'));
  for (const path of ['device/root/sys/dns', 'device/root/guest/app/level']) assert.ok(paths.includes(path), path);
});

test('what a diff ignores may be in any of the schemas', () => {
  const ignore = ['/vrf/root/route', '/device/root/sys/user', '/.../level', '/device[id=1]/root/os:sys/dns'];
  assert.deepEqual(editsOf(storeOf(rackData()).diff(changed(), { ignore })), [
    'create /rack:device=2/root/os:sys/dns=9',
  ]);
});

test('the value of a YANG Patch in XML is read by the schema of its instance', async () => {
  const store = storeOf(rackData());
  await store.patch(`<yang-patch xmlns="urn:ietf:params:xml:ns:yang:ietf-yang-patch"><patch-id>p</patch-id>
    <edit><edit-id>1</edit-id><operation>merge</operation><target>/rack:device=2/root</target>
      <value><root xmlns="urn:rack"><sys xmlns="urn:os"><dns>3</dns><dns>4</dns></sys></root></value></edit>
    <edit><edit-id>2</edit-id><operation>merge</operation><target>/rack:device=2/root/os:sys</target>
      <value><sys xmlns="urn:os"><dns>5</dns></sys></value></edit></yang-patch>`);
  assert.deepEqual(JSON.parse(store.encode())['rack:device'][1].root['os:sys'].dns, [8, 3, 4, 5]);
});
