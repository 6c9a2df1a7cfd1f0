// The model that the tests of NETCONF share, and its data.
const { startNetconf } = require('../../support/netconf');

const office = `
  import ietf-yang-metadata { prefix md; }
  md:annotation tag { type string; }
  identity grade;
  identity senior { base grade; }
  identity junior { base grade; }
  container office {
    leaf motto { type string; }
    leaf floors { type uint8; default 2; must ". < 50" { error-message "Too tall."; error-app-tag too-tall; } }
    container staff {
      list person {
        key name;
        unique "desk/room desk/seat";
        leaf name { type string; }
        leaf grade { type identityref { base grade; } }
        leaf title { type string; }
        leaf-list skill { type string; }
        container desk { leaf room { type uint16; } leaf seat { type uint16; } }
        leaf is-in { config false; type boolean; }
        action page {
          input { leaf text { type string; mandatory true; } }
          output { leaf heard { type string; } }
        }
        notification left { leaf door { type string; } }
      }
    }
    container lift {
      presence "There is a lift.";
      leaf maker { type string; mandatory true; }
      choice drive { mandatory true; leaf rope { type empty; } leaf piston { type empty; } }
      action call;
    }
  }
  container meters { config false; leaf power { type uint32; } }
  rpc add { input { leaf-list term { type int32; } } output { leaf sum { type int32; } } }
  rpc rename { input { leaf motto { type string; } } }
  rpc unbound;
  notification alarm { leaf level { type uint8; } container place { leaf room { type uint16; } } }
  notification drill;`;

const metadata = 'extension annotation { argument name; }';
const annex = 'container office { leaf motto { type string; } }';

const data = {
  'office:office': {
    motto: 'Onward',
    staff: {
      person: [
        { name: 'ada', grade: 'senior', title: 'Chief', skill: ['maths', 'looms'], desk: { room: 1, seat: 1 } },
        { name: 'bob', grade: 'junior', title: 'Clerk', desk: { room: 2, seat: 2 }, '@': { 'office:tag': 'new' } },
        { name: 'cy', grade: 'junior', title: 'Porter', desk: { room: 2, seat: 3 } },
      ],
    },
  },
};

const bind = {
  '/add': (_, { term }) => ({ sum: [...term].reduce((sum, each) => sum + each, 0) }),
  '/rename': (context, { motto }) => void context.in('/office:office').merge({ motto }),
  '/office/staff/person/page': (context, { text }) => ({ heard: `${context.get('name')}: ${text}` }),
  '/office/lift/call': () => {},
  '/meters': { get: async () => ({ power: 900 }) },
};

/** A server with the model, and a session on it. */
async function startOffice(t, options = {}) {
  const modules = { office, annex, 'ietf-yang-metadata': metadata };
  const started = await startNetconf(t, { modules, data, ...options, bind: { ...bind, ...options.bind } });
  return { ...started, session: await started.open() };
}

const inOffice = (xml) => `<office xmlns="urn:office">${xml}</office>`;
const inStaff = (xml) => inOffice(`<staff>${xml}</staff>`);

module.exports = { inOffice, inStaff, office, startOffice };
