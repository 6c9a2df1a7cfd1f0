const { attempt, json, moduleOf, SHOP, shopData } = require('../support');

const RPC = moduleOf(`leaf base { type uint8; }
  rpc add { input { leaf n { type uint8; mandatory true; } leaf by { type uint8; default 1; } } output { leaf sum { type uint8; } } }`);
const add = (_ctx, { n, by }) => ({ sum: n + by });

module.exports = (Yang) => {
  /** A script that gets the shop after its first commit, and a log that the bindings share. */
  const committed =
    (script, bindings = () => ({})) =>
    async () => {
      const log = [];
      const model = Yang.parse(SHOP).bind(bindings(log))(shopData());
      await model.commit();
      log.length = 0;
      return script(model.get('m:shop'), model, log);
    };
  const rpc = (handler) => Yang.parse(RPC).bind({ '/add': handler })({ 'm:base': 7 });
  const heard = (event, ...filters) =>
    committed(async (shop, model, log) => {
      model.on(event, ...filters, (node) => log.push(node.name));
      shop.owner.age = 1;
      log.push('written');
      await model.commit();
      return log;
    });
  const refuse = () => {
    throw new Error('no');
  };

  return {
    'changed before the first commit': () => Yang.parse(SHOP)(shopData()).changed,
    changed: committed((shop, model) => [
      model.changed,
      (shop.name = 'x'),
      model.changed,
      shop._changed,
      shop.owner._changed,
    ]),
    'same value is no change': committed((shop, model) => {
      shop.name = 'corner';
      return model.changed;
    }),
    change: committed((shop, model) => {
      shop.owner.age = 1;
      return json(model.change);
    }),
    'change of an entry': committed((shop) => {
      shop.item[1].price = 9;
      return json(shop._change);
    }),
    'change after a delete': committed((shop) => {
      delete shop.name;
      return json(shop._change);
    }),
    changes: committed((shop) => {
      shop.name = 'x';
      return [...shop._changes].map(({ name }) => name);
    }),
    pending: committed((shop) => {
      shop.name = 'x';
      return [...shop._pending.keys()];
    }),
    prior: committed((shop) => {
      shop.owner.age = 1;
      return [shop.owner.in('age').prior, shop.owner._prior];
    }),
    commit: committed(async (shop, model) => {
      shop.name = 'x';
      return [(await model.commit()) === model, model.changed, shop.in('name').prior];
    }),
    'commit from a child': committed(async (shop, model) => {
      shop.owner.age = 1;
      await shop.owner.commit();
      return model.changed;
    }),
    revert: committed(async (shop, model) => {
      shop.name = 'x';
      await model.revert();
      return [shop.name, model.changed];
    }),
    'revert a new entry': committed(async (shop, model) => {
      shop.item.merge({ id: 'c' });
      await model.revert();
      return shop.item.length;
    }),
    'revert a deleted entry': committed(async (shop, model) => {
      shop.item[0].delete();
      await model.revert();
      return json(shop.item);
    }),
    'revert a replaced list': committed(async (shop, model) => {
      shop.item = [{ id: 'c' }];
      await model.revert();
      return json(shop.item);
    }),
    // With `transactable` on, yang-js never returns from `rollback`.
    rollback: committed((shop, model) => {
      shop.name = 'x';
      model.save();
      shop.name = 'y';
      model.rollback();
      return model.get('/shop/name');
    }),
    'update event': heard('update'),
    'change event': heard('change'),
    'commit event': heard('commit'),
    'filter that matches': heard('update', '/m:shop/owner'),
    'filter that does not match': heard('update', '/m:shop/name'),
    'event on a container': committed(async (shop, model, log) => {
      shop.on('update', (p) => log.push(p.name));
      shop.name = 'x';
      await model.commit();
      return log;
    }),
    'own event': committed((_, model, log) => {
      model.on('ping', (...args) => log.push(args));
      model.emit('ping', 1, 2);
      return log;
    }),
    'listener must be a function': committed((_, model) => attempt(() => void model.on('update'))),
    getter: committed(
      (shop) => [shop.visits, json(shop).visits],
      () => ({ '/shop/visits': { get: (ctx) => ctx.get('../owner/age') + 1 } }),
    ),
    'function as a getter': committed(
      (shop) => shop.visits,
      () => ({ '/shop/visits': () => 3 }),
    ),
    setter: committed(
      (shop) => {
        shop.name = 'x';
        return shop.name;
      },
      () => ({ '/shop/name': { set: (_ctx, value) => value?.toUpperCase() } }),
    ),
    'delete binding': committed(
      (shop, _, log) => {
        delete shop.name;
        return log;
      },
      (log) => ({ '/shop/name': { delete: (ctx) => log.push(ctx.data) } }),
    ),
    'error binding': committed(
      (shop) => {
        try {
          shop.owner.age = 300;
        } catch (error) {
          return error.message;
        }
      },
      () => ({ '/shop/owner/age': { error: () => new Error('mine') } }),
    ),
    'commit binding': committed(
      async (shop, model, log) => {
        shop.name = 'x';
        await model.commit();
        return log;
      },
      (log) => ({
        '/shop/name': {
          commit: (ctx) => log.push([ctx.prior, ctx.data, ctx.name, ctx.uri, `${ctx.path}`, ctx.changed]),
        },
      }),
    ),
    'commit binding that fails': committed(
      async (shop, model) => {
        shop.name = 'x';
        return [await attempt(() => model.commit()), shop.name];
      },
      () => ({ '/shop/name': { commit: (ctx) => ctx.data === 'x' && refuse() } }),
    ),
    'ctx.push': committed(async (shop, model) => {
      await shop._context.push({ name: 'x' });
      return [shop.name, model.changed];
    }),
    'ctx.replace': committed(async (shop) => {
      await shop._context.at('item').replace([{ id: 'z' }]);
      return json(shop.item);
    }),
    'ctx.with': committed(async (shop) => {
      await shop._context.with({ force: true }).push({ visits: 2 });
      return shop.visits;
    }),
    'ctx.at nowhere': committed((shop) => attempt(() => shop._context.at('nope'))),
    'ctx.after': committed((shop) => shop._context.after(2, 100)),
    'ctx.log': committed((shop, model, log) => {
      model.on('log', (topic, args) => log.push(topic, args));
      shop._context.logInfo('a');
      return log;
    }),
    'ctx.use': () =>
      Yang.parse(moduleOf('feature f; leaf a;'))
        .bind({ 'feature(f)': () => 5 })({})
        .context.use('f')(),
    'feature off': () =>
      json(Yang.parse(moduleOf('feature f; container c { leaf a { if-feature f; default 1; } }'))({ 'm:c': {} })),
    'feature bound': () =>
      json(
        Yang.parse(moduleOf('feature f; container c { leaf a { if-feature f; default x; } }')).bind({
          'feature(f)': () => 1,
        })({ 'm:c': {} }),
      ),
    rpc: async () => json(await rpc(add).in('/add').do({ n: '2' })),
    'rpc as a function': async () => json(await rpc(add).get('m:add')({ n: 2, by: 2 })),
    'async rpc': async () =>
      json(
        await rpc(async (ctx) => ({ sum: ctx.get('/base') }))
          .in('add')
          .do({ n: 1 }),
      ),
    'rpc with bad input': () => attempt(() => rpc(add).in('/add').do({})),
    'rpc with bad output': () => attempt(() => rpc(add).in('/add').do({ n: 255 })),
    'rpc that throws': () =>
      rpc(refuse)
        .in('/add')
        .do({ n: 1 })
        .catch(({ message }) => message),
    'rpc without a handler': () => attempt(() => Yang.parse(RPC)({}).in('/add').do({ n: 1 })),
    'rpc through push': async () => json(await rpc(add).context.at('/add').push({ n: 1 })),
    'rpc on its own': () =>
      Yang.parse('rpc r;')
        .bind(() => 'ok')()
        .r(),
    'rpc given as data': () => Yang.parse('rpc r;')({ r: () => 'ok' }).r(),
    'rpc given a scalar': () => attempt(() => json(Yang.parse('rpc r;')({ r: 'text' }))),
    action: async () => {
      const schema = Yang.parse('list l { key k; leaf k; action a { output { leaf k; } } }').bind({
        a: (ctx) => ({ k: ctx.get('k') }),
      });
      return json(await schema({ l: [{ k: 'x' }] }).l[0].a());
    },
    'new Property': () => new Yang.Property('leaf a { type uint8; }').set('5').data,
    'new Property with a name': () =>
      json(new Yang.Property({ name: 'b', schema: 'leaf a { type uint8; }' }).attach({ b: '5' })),
    'new Property without a schema': () => new Yang.Property({ name: 'b' }).set({ x: 1 }).get(),
    'new Container': () =>
      new Yang.Container('container c { leaf a { type uint8; } }').set({ a: '1' }).merge({ a: 2 }).toJSON(true),
    'new List': () => new Yang.List('list l { key k; leaf k; }').set([{ k: 1 }]).toJSON(),
    'new Model': () => new Yang.Model(moduleOf('leaf a { type uint8; }')).set({ 'm:a': '1' }).toJSON(),
    'fields of a statement on its own': () => {
      const { c } = Yang.parse('container c { leaf a; }')({ c: { a: 1 } });
      return [`${c._path}`, c._uri, `${c.in('a').path}`, c.in('a').uri, c._root.name, c.get('/a')];
    },
    Store: () => {
      const store = new Yang.Store()
        .use(Yang.parse(moduleOf('leaf a;')), Yang.parse(moduleOf('leaf b;', 'n')))
        .set({ 'm:a': 1, 'n:b': 2 });
      return [
        store.toJSON(),
        store.access('n').name,
        store.has('m'),
        store.find('/n:b')[0].data,
        attempt(() => store.access('z')),
      ];
    },
    'Store.add': () => new Yang.Store().add(Yang.parse(moduleOf('leaf a;'))({ 'm:a': 1 })).toJSON(),
    'eval into a Store': () => {
      const store = new Yang.Store();
      Yang.parse(moduleOf('leaf a;')).eval({ 'm:a': 1 }, store);
      return store.toJSON();
    },
    'options of eval': () => json(Yang.parse('leaf a { config false; }').eval({ a: 1 }, null, { force: true })),
  };
};
