// Compiled and run by scripts/check-install.mjs, as an ES module and as CommonJS.
import Yang, { type Context, type Model, Registry, type Store, YangError } from 'yang-ts';

interface Target {
  address?: string;
  port: number;
}

function expect<T>(actual: T, expected: T): void {
  if (actual !== expected) throw new Error(`Found ${actual}. Expected ${expected}.`);
}

function cast(): void {
  const data = Yang<{ foo: { a: number } }>('container foo { leaf a { type uint8; } }')({ foo: { a: 7 } });
  expect(data.foo.a + 1, 8);
  // @ts-expect-error: the type argument describes the data.
  data.foo.a = '9';
}

async function bind(): Promise<void> {
  const probe = Yang.import('./probe.yang').bind({
    'feature(echo)': { send: (count: number) => `${count} sent` },
    '/ping': (ctx: Context, input: { count: number }) => ({
      reply: ctx.use<{ send(count: number): string }>('echo')?.send(input.count),
    }),
  });
  probe.bind({ '/target': { commit: (ctx) => ctx.logInfo(ctx.prior) } });
  probe.bind({ '/ping': (ctx, input) => ({ reply: ctx.use('echo').send(input.count) }) });
  probe.locate('/target/port')?.bind({ set: (_ctx, port) => port });
  const model: Model = probe({ 'probe:target': { address: '192.0.2.1' } });
  model.get('/target').port = 7;
  await model.in('/target/port').set(8).commit();
  expect(model['probe:target'].port, 8);
  expect((await model.do<{ reply: string }>('/ping', { count: 2 })).reply, '2 sent');
}

async function edit(): Promise<void> {
  const registry = new Registry({ search: ['.'], strict: true, features: { probe: [] } });
  registry.import('probe');
  const store: Store = registry.decode('{"probe:target":{"port":9}}', { content: 'config' });
  const changed: string[] = [];
  store.on('change', '/target/port', (node) => changed.push(node.identifier));
  await store.transaction(() => {
    store.get<Target>('/target').port = 10;
  });
  expect(changed.join(), '/probe:target/port');
  expect(store.encode({ defaults: 'trim' }), '{"probe:target":{"port":10}}');

  const [fault] = registry.check({ 'probe:target': { port: -1 } });
  expect(fault instanceof YangError && fault.tag, 'invalid-value');
  // @ts-expect-error: a mode is one of a few words.
  (() => store.encode({ defaults: 'some' })) satisfies () => string;
}

cast();
bind().then(edit);
