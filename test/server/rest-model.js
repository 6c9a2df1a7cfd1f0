const club = `module club-core {
  yang-version 1.1; namespace "urn:club"; prefix club;
  typedef fee { type uint32 { range 10..max; } default 50; units EUR; }
  list member {
    key id;
    unique card;
    description "Everyone who has joined";
    leaf id { type uint32 { range 1..max; } }
    leaf card { type uint32; mandatory true; }
    leaf badge { config false; type string { pattern 'member-\\d+'; } }
    leaf status { type enumeration { enum active { description "Paid up"; } enum paused; } default active; }
    leaf trial { type boolean; default false; }
    leaf fee { type fee; }
    container perks { description "Extras"; container sauna { leaf enabled { type boolean; } } }
    list locker { key code; leaf code { type string; } container lock { leaf pin { type uint16; } } }
    action greet { input { leaf word { type string; default hello; } } output { leaf text { type string; } } }
  }
  list court { key "site name"; leaf site { type string; } leaf name { type string; } }
  container office {
    leaf chair { type leafref { path "/member/id"; } }
    leaf funds { type int64; }
    leaf rate { type decimal64 { fraction-digits 2; } }
    leaf-list tag { type string; }
    container safe { presence "installed"; container door { leaf open { type boolean; } } }
    list visit { config false; key id; leaf id { type uint8; } leaf who { type string; } }
  }
  rpc add { input { leaf a { type uint8; mandatory true; } leaf b { type uint8; default 1; } } output { leaf sum { type uint8; } } }
  rpc tidy;
  rpc unbound;
}`;

const bind = {
  '/member/badge': (ctx) => `member-${ctx.get('../id')}`,
  '/member/greet': (ctx, { word }) => ({ text: `${word} ${ctx.get('id')}` }),
  '/office/visit': async () => [
    { id: 1, who: 'ann' },
    { id: 2, who: 'bo' },
  ],
  '/add': (_, { a, b }) => ({ sum: a + b }),
  '/tidy': () => {},
};

const data = {
  'club-core:member': [
    { id: 1, card: 100 },
    { id: 2, card: 200 },
  ],
};

/** A member as a reply shows it. */
const member = (id, card, more) => ({
  id,
  card,
  badge: `member-${id}`,
  status: 'active',
  trial: false,
  fee: 50,
  ...more,
});

module.exports = { club: { modules: { 'club-core': club }, bind, data }, member };
