const { attempt, json, moduleOf, SHOP, shopData } = require('../support');

module.exports = (Yang) => {
  const size = () => new Yang.Property('leaf size { type uint8; }');
  const shop = () => Yang.parse(SHOP)(shopData());

  return {
    'a node with no arguments': () => [new Yang.Property().kind, new Yang.Property().set({ a: 1 }).get()].map(json),
    'the JSON of anydata': () => json(new Yang.Property('anydata free;').set({ a: 1 }).toJSON()),
    'attach to what is no object': () => [undefined, 5].map((target) => attempt(() => json(size().attach(target)))),
    'attached before attach': () => {
      const property = size();
      return [property.attached, property.attach({}) && property.attached];
    },
    'attach under a parent': () => {
      const [property, parent] = [size(), new Yang.Container('container box;')];
      property.attach({}, parent);
      return property.parent === parent;
    },
    'a lone node': () => {
      const { uri, path, key, root, tag, type } = size();
      return [uri, `${path}`, key, root.name, tag, type.tag];
    },
    equals: () => {
      const tags = shop().in('/m:shop/tags');
      return [tags.equals([1, 2, 2], [2, 1]), tags.equals([1], undefined), tags.equals([1], [2]), size().equals(1, 1)];
    },
    defer: () => {
      const model = shop();
      const given = model.in('/m:shop/name').defer('later');
      model.in('/m:shop').merge({ floors: 2 });
      return [given, model.get('/m:shop/name')];
    },
    'what revert gives': async () => (await size().set(1).revert())?.name,
    'the origin in options': () => {
      const seen = [];
      const set = (ctx, value) => seen.push(ctx.opts.origin?.name) && value;
      const box = new Yang.Container(Yang.parse('container box { leaf a; }'));
      box.schema.locate('a').bind({ set });
      box.set({ a: 0 }).merge({ a: 1 });
      return seen.at(-1);
    },
    'what override gives': () => Yang.parse('leaf a;').override(() => ({})).kind,
    'valueOf a statement': () => {
      const { description, mandatory, type } = Yang.parse('leaf a { description d; mandatory true; type string; }');
      return [description.valueOf(), mandatory.valueOf(), type.valueOf() === type];
    },
    'merge a type': () => {
      const union = Yang.parse('type union { type uint8; }');
      union.merge('type boolean;');
      return union.type.map(({ tag }) => tag);
    },
    'locate with angle brackets': () => Yang.parse(moduleOf('grouping g { leaf a; }')).locate('<grouping:g>/a').tag,
    'locate with an array': () => Yang.parse(SHOP).locate(['m:shop', 'owner', '..', 'name']).tag,
    'the change event of an expression': () => {
      const module = Yang.parse(SHOP);
      const heard = [];
      module.on('change', ({ tag }) => heard.push(tag));
      module.locate('shop/owner').extends('leaf name;');
      return heard;
    },
    'a clone of an expression': () => {
      const owner = Yang.parse(SHOP).locate('shop/owner');
      return [owner.clone().tag, owner.clone().origin === owner];
    },
    'the name of a schema error': () => {
      try {
        return Yang.parse('leaf a { type nothing; }');
      } catch (error) {
        return [error.name, error.src?.kind];
      }
    },
  };
};
