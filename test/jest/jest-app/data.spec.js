// Run by scripts/install/check-jest.mjs, in the environments node and jsdom.
const Yang = require('yang-ts');
const dock = require('./models/dock.yang');

const crate = [{ id: 'a', kg: 2, tag: ['x'] }];
const open = (more) => dock({ dock: { crate, ...more } });

test('a file gives the expression that the default registry holds', () => {
  expect(dock).toBeInstanceOf(Yang);
  expect(Yang.import('dock')).toBe(dock);
  expect(require('./shared/kinds.yang')).toBe(dock.import[1].module);
  expect(dock.description.tag).toBe(`Text stays text: \`\${1}\` \\ </script>`);
});

test('imports, includes and YIN are followed', () => {
  expect(() => open({ address: '192.0.2.256' })).toThrow(Yang.YangError);
  expect(dock({ clerk: 'kim' }).get('/clerk')).toBe('kim');
  expect(() => require('./models/tug.yin')({ load: 101 })).toThrow(/1\.\.100/);
});

test('live data is compared by its members', () => {
  const data = open({ notes: { a: [1] } }).get('/dock');
  expect(data).toEqual({ crate, notes: { a: [1] } });
  expect(data).not.toEqual({ crate: [], notes: { a: [1] } });
  expect(data).toMatchObject({ crate: [{ kg: 2 }] });
  expect(data.crate).toContainEqual(crate[0]);
  expect(data.crate).toHaveLength(1);
  expect(data).toHaveProperty('crate.0.kg', 2);
  expect(data).toStrictEqual({ crate, notes: { a: [1] } });
  expect(data.toJSON()).toStrictEqual({ crate, notes: { a: [1] } });
});

test('a failed comparison shows the data, and leaves it alone', () => {
  const data = open().get('/dock');
  expect(() => expect(data).toEqual({ crate: [{ ...crate[0], kg: 3 }] })).toThrow(/"kg": 2/);
  expect(data.toJSON()).toStrictEqual({ crate });
});

test("values and errors belong to the test's realm", () => {
  const model = open({ logo: new Uint8Array([1]) });
  const data = model.get('/dock');
  expect(model).toBeInstanceOf(Yang.Model);
  expect(data).toBeInstanceOf(Object);
  expect(data.crate).toBeInstanceOf(Array);
  expect([...data.logo]).toStrictEqual([1]);
  expect(dock.check({ dock: 1 })[0]).toBeInstanceOf(Error);
});

test('commits are kept or refused, and an rpc runs', async () => {
  dock.bind({ '/weigh': (ctx) => ({ kg: ctx.evaluate('sum(/dock/crate/kg)') }) });
  const model = open({ chief: 'a' });
  await model.commit();
  model.get('/dock').crate.pop();
  await expect(model.commit()).rejects.toBeInstanceOf(Yang.YangError);
  await model.transaction(() => model.get('/dock').crate.push({ id: 'b' }));
  await expect(model.do('/weigh')).resolves.toStrictEqual({ kg: 3 });
});

test('documents are read and written', () => {
  const registry = new Yang.Registry({
    sources: { m: 'module m { namespace urn:m; prefix m; leaf a { type string; } }' },
  });
  registry.import('m');
  expect(registry.decode('<a xmlns="urn:m">é</a>').encode()).toBe('{"m:a":"é"}');
  expect(registry.decode('{"m:a":"é"}').encode({ format: 'xml' })).toContain('>é<');
});
