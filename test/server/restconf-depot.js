// The model, data and client that the RESTCONF tests share.
const { start } = require('./support');

const modules = {
  depot: `
    revision 2024-03-01;
    identity cargo;
    identity grain { base cargo; }
    container depot {
      presence "It is open.";
      leaf motto { type string; }
      leaf gates { type uint8 { range 1..9 { error-message "One to <nine> gates."; error-app-tag gate-count; } } default 2; }
      leaf staff { type uint8; must ". >= ../gates"; }
      container yard {
        leaf load { config false; type uint32; }
        list shed {
          key name;
          leaf name { type string; }
          leaf holds { type identityref { base cargo; } }
          list bay { key "row slot"; leaf row { type string; } leaf slot { type uint8; } leaf tons { type uint64; } }
          action sweep {
            input { leaf passes { type uint8; default 1; } }
            output { leaf swept { type string; } }
          }
        }
      }
      list stop { key id; ordered-by user; leaf id { type uint8; } leaf shed { type leafref { path "../../yard/shed/name"; } } }
      leaf-list tag { type string; ordered-by user; }
    }
    list truck { config false; key plate; leaf plate { type string; } leaf fuel { type uint8; } }
    leaf owner { type string; }
    rpc weigh {
      input { leaf what { type identityref { base cargo; } mandatory true; } leaf sacks { type uint8; } }
      output { leaf kilos { type uint64; } leaf what { type identityref { base cargo; } } }
    }
    rpc ring;
    rpc jam;
    rpc lie { output { leaf count { type uint8; } } }
    rpc idle;
    notification arrival { leaf shed { type string; } }`,
};

const bind = {
  '/depot/yard/load': async () => 42,
  '/depot/yard/shed/sweep': (ctx, { passes }) => ({ swept: `${ctx.get('name')} x${passes}` }),
  '/weigh': (_, { what, sacks = 0 }) => ({ kilos: String(sacks * 50), what }),
  '/truck': async () => [{ plate: 'K/1', fuel: 9 }],
  '/ring': (ctx) => {
    ctx.in('/depot:owner').set('bell');
  },
  '/jam': () => {
    throw new Error('secret detail');
  },
  '/lie': () => ({ count: 999 }),
};

const data = {
  'depot:depot': {
    motto: 'Dry & safe',
    yard: {
      shed: [{ name: 'north', holds: 'depot:grain', bay: [{ row: 'a', slot: 1, tons: '7' }] }, { name: 'south' }],
    },
    stop: [{ id: 1, shed: 'north' }, { id: 2 }],
    tag: ['x', 'y'],
  },
};

const JSON_TYPE = 'application/yang-data+json';
const XML_TYPE = 'application/yang-data+xml';
const DEPOT = '/restconf/data/depot:depot';

/** Starts a server. `send` takes an object as JSON, and text that starts with "<" as XML. */
async function startDepot(t, options = {}) {
  const server = await start(t, { modules, data, bind, ...options });
  const send = async (method, path, given, headers = {}) => {
    const body = typeof given === 'object' ? JSON.stringify(given) : given;
    const type = body === undefined ? {} : { 'content-type': body.startsWith('<') ? XML_TYPE : JSON_TYPE };
    const reply = await fetch(new URL(path, server.url), { method, body, headers: { ...type, ...headers } });
    const text = await reply.text();
    const json = text.startsWith('{') ? JSON.parse(text) : undefined;
    const errors = json?.['ietf-restconf:errors']?.error;
    return { status: reply.status, headers: Object.fromEntries(reply.headers), text, json, errors };
  };
  const get = async (path) => (await send('GET', path)).json;
  const getXml = async (path) => (await send('GET', path, undefined, { accept: XML_TYPE })).text;
  return { url: server.url, send, get, getXml };
}

module.exports = { startDepot, modules, data, DEPOT, JSON_TYPE, XML_TYPE };
