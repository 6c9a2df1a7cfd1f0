// The same few requests in each protocol. A write or a call gives 'ok', or the error tag of its refusal.
const { operations } = require('../../support/netconf');
const { connect, listen, terms } = require('../live-support');
const { headersOf, yangPatch } = require('./support');

function outcomeOf({ status, text }) {
  if (status < 300) return 'ok';
  return status === 403 ? 'access-denied' : (/"error-tag":"(.*?)"/.exec(text)?.[1] ?? `${status}`);
}

/** From a path such as `port=eth0/mtu`, below the site. */
const restPath = (path) => `/site:site/${path.replace('=', '/')}`;

const rest = (_, site, user) => {
  const send = site.as(user);
  return {
    read: async () => (await send('GET', '/site:site')).json['site:site'] ?? {},
    merge: async (content) => outcomeOf(await send('PUT', '/site:site', content)),
    remove: async (path) => outcomeOf(await send('DELETE', restPath(path))),
    rpc: async (name) => outcomeOf(await send('POST', `/site:${name}`)),
    action: async (port, name) => outcomeOf(await send('POST', restPath(`port=${port}/${name}`))),
  };
};

const restconf = (_, site, user) => {
  const send = site.as(user);
  return {
    read: async () => (await send('GET', '/restconf/data')).json['ietf-restconf:data']['site:site'] ?? {},
    merge: async (content) => outcomeOf(await send('PATCH', '/restconf/data/site:site', { 'site:site': content })),
    remove: async (path) => outcomeOf(await send('DELETE', `/restconf/data/site:site/${path}`)),
    rpc: async (name) => outcomeOf(await send('POST', `/restconf/operations/site:${name}`)),
    action: async (port, name) => outcomeOf(await send('POST', `/restconf/data/site:site/port=${port}/${name}`)),
  };
};

const patches = (_, site, user) => {
  const send = async (edit) => outcomeOf(await site.as(user)(...yangPatch(edit)));
  return {
    merge: (content) => send({ operation: 'merge', target: '/site:site', value: { 'site:site': content } }),
    remove: (path) => send({ operation: 'delete', target: `/site:site/${path}` }),
  };
};

const subscription = (trigger) => (t, site, user) => ({
  async read() {
    const client = await connect(t, site, { headers: headersOf(user) });
    await client.call('establish-subscription', terms(trigger));
    return (await client.update())['ietf-yang-push:push-update']['datastore-contents']['site:site'] ?? {};
  },
});

const stream = (t, site, user) => ({
  async listen() {
    const events = await listen(t, site, 'json', headersOf(user));
    return () => events.next();
  },
});

/** The members of the site as XML. */
function xmlOf(members) {
  const element = (member, item) => {
    const [name, module] = member.split(':').reverse();
    return `<${name}${module ? ` xmlns="urn:${module}"` : ''}>${typeof item === 'object' ? xmlOf(item) : item}</${name}>`;
  };
  return Object.entries(members)
    .flatMap(([member, held]) => [held].flat().map((item) => element(member, item)))
    .join('');
}

const inSite = (xml) => `<site xmlns="urn:site">${xml}</site>`;

const netconf = (_, site, user) => {
  const open = () => site.open({ username: user, password: 'any' });
  const outcome = async (operation) => (await open()).outcome(operation);
  return {
    async read() {
      const xml = await (await open()).data(operations.get(inSite('')));
      return xml ? JSON.parse(site.registry.decode(xml, { partial: true }).encode())['site:site'] : {};
    },
    merge: (content) => outcome(operations.edit(inSite(xmlOf(content)))),
    remove(path) {
      const [name, key] = path.split('=');
      return outcome(
        operations.edit(inSite(`<${name} nc:operation="delete">${key ? `<name>${key}</name>` : ''}</${name}>`)),
      );
    },
    rpc: (name) => outcome(`<${name} xmlns="urn:site"/>`),
    action: (port, name) =>
      outcome(
        `<action xmlns="urn:ietf:params:xml:ns:yang:1">${inSite(`<port><name>${port}</name><${name}/></port>`)}</action>`,
      ),
    async listen() {
      const session = await open();
      await session.rpc(operations.subscribe());
      return () => session.notification();
    },
  };
};

const PROTOCOLS = {
  NETCONF: netconf,
  REST: rest,
  RESTCONF: restconf,
  'YANG Patch': patches,
  'an on-change subscription': subscription({ 'on-change': {} }),
  'a periodic subscription': subscription({ periodic: { period: 1000 } }),
  'an event stream': stream,
};

module.exports = { inSite, PROTOCOLS };
