const { on, once } = require('node:events');
const http = require('node:http');
const WebSocket = require('ws');
const { start } = require('./support');

const NET = `
  list host { key name; leaf name { type string; } leaf load { type uint8; }
    leaf uptime { config false; type uint8; }
    notification down { leaf why { type string; } leaf lost { type uint64; } }
    action fail { input { leaf why { type string; } } }
  }
  leaf motd { type string; }
  notification rebooted;
  rpc reboot;`;

const bind = {
  '/host/uptime': async () => 5,
  '/host/fail': async (ctx, { why }) => void (await ctx.at('down').push({ why, lost: '3' })),
  '/reboot': async (ctx) => void (await ctx.at('/rebooted').push({})),
};

/** A server of a small model, with the hosts `a` and `b`. */
function startNet(t, options) {
  const data = {
    'net:host': [
      { name: 'a', load: 1 },
      { name: 'b', load: 95 },
    ],
  };
  return start(t, { modules: { net: NET }, data, bind, ...options });
}

/** A client of `/push`. Its `update` gives the next notification, without its wrapper. */
async function connect(t, { url }, options) {
  const socket = new WebSocket(`${url.replace('http', 'ws')}/push`, options);
  t.after(() => socket.terminate());
  const messages = on(socket, 'message');
  await once(socket, 'open');
  const next = async () => JSON.parse((await messages.next()).value[0]);
  return {
    socket,
    next,
    call(rpc, input) {
      socket.send(JSON.stringify({ 'message-id': 'm', rpc, input }));
      return next();
    },
    async update() {
      const { eventTime: _, ...notification } = (await next())['ietf-restconf:notification'];
      return notification;
    },
  };
}

/** The input of a subscription, from members of ietf-yang-push without their module's name. */
function terms(members) {
  const all = { datastore: 'ietf-datastores:running', ...members };
  return Object.fromEntries(Object.entries(all).map(([name, value]) => [`ietf-yang-push:${name}`, value]));
}

/** A client of an event stream. Its `next` gives the text up to the next blank line. */
async function listen(t, { url }, path, more) {
  const request = http.get(`${url}/restconf/streams/NETCONF/${path}`, {
    headers: { accept: 'text/event-stream', ...more },
  });
  t.after(() => request.destroy());
  const [response] = await once(request, 'response');
  response.on('error', () => {});
  const chunks = response.setEncoding('utf8')[Symbol.asyncIterator]();
  let text = '';
  return {
    response,
    async next() {
      while (!text.includes('\n\n')) {
        const { value, done } = await chunks.next();
        if (done) throw new Error('The stream has ended.');
        text += value;
      }
      const event = text.slice(0, text.indexOf('\n\n'));
      text = text.slice(event.length + 2);
      return event;
    },
  };
}

module.exports = { connect, listen, startNet, terms };
