const assert = require('node:assert/strict');
const { Duplex } = require('node:stream');
const { test } = require('node:test');
const { DEFAULT_LIMITS } = require('#engine');
const { CAPABILITIES } = require('../support/source')('netconf/capabilities');
const { MessageStream } = require('../support/source')('netconf/message-stream');

const { base10, base11 } = CAPABILITIES;

/** Two streams, each of which gives what the other is written. */
function connected() {
  const end = (other) =>
    new Duplex({
      read() {},
      write(bytes, _, done) {
        channels[other].push(bytes);
        done();
      },
    });
  const channels = [end(1), end(0)];
  const [client, server] = channels.map((channel) => new MessageStream(channel, 1000));
  return { client, server, channels };
}

for (const [ofClient, ofServer, framing] of [
  [[base10, base11], [base10, `${base11}?x=1&y=2`], 'chunked'],
  [[base10, base11], [base10], 'end-of-message'],
  [[base10], [base10, base11], 'end-of-message'],
]) {
  test(`${ofClient} and ${ofServer} agree on ${framing} framing`, async () => {
    const { client, server } = connected();
    const [heard] = await Promise.all([
      client.exchangeHellos({ capabilities: ofClient }, DEFAULT_LIMITS),
      server.exchangeHellos({ capabilities: ofServer, sessionId: 7 }, DEFAULT_LIMITS),
    ]);
    assert.deepEqual([heard.capabilities, heard.sessionId], [ofServer, 7]);
    assert.deepEqual([client.framing, server.framing], [framing, framing]);
    await client.send('<rpc/>');
    assert.equal(`${await server.receive()}`, '<rpc/>');
  });
}

const hello = (content) => `<hello xmlns="urn:ietf:params:xml:ns:netconf:base:1.0">${content}</hello>`;
const announcing = (uri) => `<capabilities><capability> ${uri} </capability></capabilities>`;

for (const [fault, text, expected] of [
  ['no session id', hello(announcing(base10)), /has no session id/],
  ['a session id that is no number', hello(`${announcing(base10)}<session-id>x</session-id>`), /whole number/],
  ['no version that we have', hello(`${announcing('urn:x')}<session-id>1</session-id>`), /no version/],
  ['another message', '<rpc-reply/>', /Found <rpc-reply>/],
  ['two elements', '<a/><b/>', /several elements/],
]) {
  test(`a client refuses a hello with ${fault}`, async () => {
    const { client, server } = connected();
    await server.send(text);
    await assert.rejects(client.exchangeHellos({ capabilities: [base10] }, DEFAULT_LIMITS), expected);
  });
}

test('an end between messages is no fault, and one inside a message is', async () => {
  for (const [text, outcome] of [
    ['<a/>]]>]]>\n', undefined],
    ['<a/>]]>]]><b', 'connection-lost'],
  ]) {
    const { client, channels } = connected();
    channels[0].push(text);
    channels[0].push(null);
    assert.equal(`${await client.receive()}`, '<a/>');
    assert.equal(await client.receive().catch(({ code }) => code), outcome);
  }
});

test('a failure of the channel ends a read and a write that wait', async () => {
  const channel = new Duplex({ read() {}, write() {} });
  const stream = new MessageStream(channel, 1000);
  const waits = [stream.receive(), stream.send('<rpc/>')];
  channel.destroy(new Error('reset'));
  await Promise.all(waits.map((wait) => assert.rejects(wait, { code: 'connection-lost' })));
});
