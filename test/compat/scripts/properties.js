const assert = require('node:assert/strict');
const { attempt, json, moduleOf, SHOP, shopData } = require('../support');

const CHOICE = 'choice pay { case cash { leaf coins { type uint8; } } case card { leaf pin { type uint8; } } }';

module.exports = (Yang) => {
  const committed = (script) => async () => {
    const model = Yang.parse(SHOP)(shopData());
    await model.commit();
    return script(model, model.in('/m:shop'));
  };
  const size = () => new Yang.Property('leaf size { type uint8; }');
  const pause = () => new Promise((resolve) => setTimeout(resolve, 5));

  return {
    'attach with preserve': () => {
      const property = size();
      const object = property.attach({ size: '4' }, null, { preserve: true });
      return [Object.getOwnPropertyDescriptor(object, 'size').value, property.value];
    },
    'eval with preserve': () => {
      const object = Yang.parse('leaf size { type uint8; }').eval({ size: 4 }, null, { preserve: true });
      object.size = 'large';
      return object;
    },
    'set with bypass': () => [300, 'large', true].map((value) => size().set(value, { bypass: true }).value),
    'bypass on other types': () =>
      ['int64', 'decimal64 { fraction-digits 1; range 0..1; }', 'boolean', 'enumeration { enum a; }'].map((type) => {
        const property = new Yang.Property(`leaf a { type ${type}${type.endsWith('}') ? '' : ';'} }`);
        return attempt(() => property.set(type === 'int64' ? 'many' : 7, { bypass: true }).value);
      }),
    'bypass on a leaf-list': () =>
      json(new Yang.Property('leaf-list n { type uint8; }').set([1, 300], { bypass: true }).value),
    'bypass in a merge': committed((model, shop) => {
      shop.merge({ owner: { age: 900 } }, { bypass: true });
      return [model.get('/m:shop/owner/age'), attempt(() => shop.merge({ owner: { age: 901 } }).name)];
    }),
    'bypass with an object': () => attempt(() => size().set({ a: 1 }, { bypass: true }).value),
    'bypass with a value that converts': () => size().set('5', { bypass: true }).value,
    update: committed((model) => {
      const visits = model.in('/m:shop/visits').update(-1);
      return [visits.value, visits.changed, model.changed];
    }),

    'delta after a push': committed(async (model) => {
      const list = await model.in('/m:shop/item').context.push({ id: 'c', price: 3 });
      return [json(list.delta), json(model.delta), list.changed];
    }),
    'delta after pushes at once': committed((model) => {
      const push = async (path, data) => json((await model.in(path).context.push(data)).delta);
      return Promise.all([push('/m:shop/item', { id: 'c' }), push('/m:shop/owner', { age: 1 })]);
    }),
    'delta after pushes to one list': committed((model) =>
      Promise.all(['c', 'd', 'e'].map(async (id) => json((await model.in('/m:shop/item').context.push({ id })).delta))),
    ),
    'delta in a change listener': committed(async (_, shop) => {
      const heard = [];
      shop.on('change', () => heard.push(json(shop.delta)));
      await shop.merge({ name: 'other' }).commit();
      return heard;
    }),
    'delta of a removal': committed(async (model, shop) => {
      await model.in("/m:shop/item['a']").delete().commit();
      const first = json(shop.delta);
      await shop.merge({ owner: null }).commit();
      return [first, json(shop.delta)];
    }),
    'delta beside a pending write': committed(async (model) => {
      const owner = await model.in('/m:shop/owner').merge({ age: 2 }).commit();
      model.in('/m:shop/name').set('other');
      return json(owner.delta);
    }),
    'delta after a later commit elsewhere': committed(async (model) => {
      const owner = await model.in('/m:shop/owner').merge({ age: 2 }).commit();
      await model.in('/m:shop/item').merge({ id: 'c' }).commit();
      return json(owner.delta);
    }),

    replaced: async () => {
      const property = size();
      const seen = [property.replaced, property.set(1).replaced, property.set(2).replaced];
      return [...seen, (await property.commit()).replaced];
    },
    'replaced on nodes with children': committed((model) =>
      [
        model.in('/m:shop/item').merge({ id: 'c' }),
        model.in('/m:shop/shelf').set([{ row: 'z', col: 1 }]),
        model.in('/m:shop/owner').set({ age: 3 }),
      ].map(({ replaced }) => replaced),
    ),
    strict: () => {
      const property = size();
      return [property.strict, (property.strict = true), property.strict, property.state.strict];
    },
    state: committed((model, shop) => {
      const name = model.in('/m:shop/name').set('other');
      name.state.mine = 1;
      const { value, prior, changed, mutable, locked, parent, mine } = name.state;
      return [value, prior, changed, mutable, locked, parent === shop, mine];
    }),
    'assigning to state': () => {
      const property = size().set(1);
      return attempt(() => Object.assign(property.state, { value: 2 }) && property.value);
    },
    'inspect an entry': committed((model) => json(model.in("/m:shop/item['a']").inspect())),
    debug: () => size().debug(() => assert.fail()),
    'clone a leaf': () => {
      const original = new Yang.Property({ name: 'mine', schema: 'leaf size { type uint8; }' }).set(1);
      const clone = original.clone({ note: 'x' });
      const before = [clone.name, clone.value, clone.changed, clone.state.note, clone.state.origin === original];
      return [
        before,
        clone.set(2).value,
        original.value,
        attempt(() => clone.set(300)),
        attempt(() => size().clone(1)),
      ];
    },
    'clone a container': committed((model) => {
      const clone = model.in('/m:shop/owner').clone();
      const before = [json(clone), clone.changed, `${clone.path}`];
      clone.in('age').set(1);
      return [before, json(clone), clone.in('age').prior];
    }),
    'clone an entry': committed((model) => json(model.in("/m:shop/item['b']").clone())),
    'clone a model': committed((model) => [model.clone().name, json(model.clone())]),
    clean: () => {
      const property = size().set(1);
      property.clean();
      return [property.changed, property.prior];
    },
    'lock a leaf': () => {
      const property = size();
      const options = {};
      return [property.lock(options).locked, options.lock === property, property.unlock(options).locked, options];
    },
    'lock, merge and commit': committed(async (model) => {
      const owner = model.in('/m:shop/owner');
      const log = [];
      const write = async (age) => {
        const options = {};
        await owner.lock(options);
        log.push(`${age} in`, owner.locked);
        await pause();
        await owner.merge({ age }, options).commit(options);
        log.push(`${age} out`);
      };
      await Promise.all([write(1), write(2)]);
      return [log.filter((entry) => entry !== '1 out'), owner.locked, owner.get('age')];
    }),
    'a commit waits for unlock': committed(async (_, shop) => {
      const log = [];
      await shop.lock();
      const waiting = shop.commit().then(() => log.push('committed'));
      await pause();
      log.push('unlocking');
      shop.unlock();
      await waiting;
      return log;
    }),
    removeListener: committed(async (_, shop) => {
      const log = [];
      const [first, second, third] = [1, 2, 3].map((n) => () => log.push(n));
      shop.on('change', first).removeListener('change', first);
      shop.state.addListener('change', second);
      shop.state.on('change', third);
      await shop.merge({ name: 'a' }).commit();
      shop.state.removeListener('change', second);
      await shop.merge({ name: 'b' }).commit();
      shop.state.removeAllListeners();
      await shop.merge({ name: 'c' }).commit();
      return log;
    }),

    'a plain object as the schema': () => {
      const property = new Yang.Property({ name: 'note', schema: { kind: 'leaf' } });
      const object = property.attach({ note: 'a' });
      object.note = 5;
      return [property.name, property.kind, property.value, property.toJSON(true)];
    },
    'a plain schema with logic': () => {
      const schema = { kind: 'leaf', config: false, apply: (value) => `${value}!` };
      const property = new Yang.Property({ name: 'note', schema });
      return [attempt(() => property.set('a')), property.set('b', { force: true }).value];
    },
    'a container without a schema': () => json(new Yang.Container({ name: 'c' }).set({ a: 1 }).data),
    'a subclass with an accessor': () => {
      class Doubled extends Yang.Property {}
      Doubled.property('twice', {
        get: function () {
          return this.value * 2;
        },
      });
      return new Doubled(Yang.parse('leaf size { type uint8; }')).set(4).twice;
    },

    'the other case': () => {
      const given = { coins: 1 };
      const object = Yang.parse(CHOICE)(given);
      return [object === given, 'coins' in object, 'pin' in object, object['@choice']];
    },
    'assigning the other case': () => {
      const object = Yang.parse(CHOICE)({ coins: 1 });
      object.pin = '2';
      return [json(object), 'coins' in object, attempt(() => (object.coins = 300))];
    },
    'the case of a container': () => Yang.parse(`container c { ${CHOICE} }`)({ c: { pin: 1 } }).c['@choice'],
    'the case of an input': () =>
      Yang.parse(moduleOf(`rpc r { input { ${CHOICE} } output { leaf by { type string; } } }`))
        .bind({ '/r': (_, input) => ({ by: input['@choice'] }) })({})
        .in('/m:r')
        .do({ pin: 1 })
        .then(json),
    'tagged JSON of a store': () => json(new Yang.Store().use(Yang.parse(SHOP)).set(shopData()).toJSON(true)),
  };
};
