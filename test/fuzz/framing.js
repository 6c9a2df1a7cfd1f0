// NETCONF's framing and hello. A difference between two ways to cut the same bytes is a finding too.
const assert = require('node:assert/strict');
const { YangError } = require('yang-ts');
const { DEFAULT_LIMITS } = require('#engine');
const source = require('../support/source');

const { YangError: SourceError } = source('base/error');
const { CAPABILITIES } = source('netconf/capabilities');
const { FrameReader, frame } = source('netconf/framing');
const { agreeOnFraming, printHello, readHello } = source('netconf/hello');
const { parseMessage } = source('netconf/messages');

const LIMIT = 600;
const OWN = { capabilities: [CAPABILITIES.base10, CAPABILITIES.base11] };
const TEXTS = ['<rpc message-id="1"><get/></rpc>', '<a>é😀\n##\n</a>', '<a>]]></a>', `<a>${'x'.repeat(500)}</a>`];

/** The messages in some bytes, and then how the reading ended. */
function cut(bytes, framing, pieceSize) {
  const reader = Object.assign(new FrameReader(LIMIT), { framing });
  const messages = [];
  try {
    for (let at = 0; at < bytes.length; at += pieceSize) {
      reader.push(bytes.subarray(at, at + pieceSize));
      for (let message = reader.next(); message; message = reader.next()) messages.push(message);
    }
    return { messages, end: reader.isMidMessage };
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    return { messages, end: error.code };
  }
}

function compareCuts(bytes, framing) {
  const whole = cut(bytes, framing, Infinity);
  for (const size of [1, 2 + (bytes.length % 11)]) assert.deepEqual(cut(bytes, framing, size), whole);
  assert.ok(whole.messages.every(({ length }) => length <= LIMIT));
  return whole.messages.length > 0;
}

function roundTrip(text, framing) {
  const bytes = Buffer.from(text);
  const expected = bytes.length > LIMIT ? { messages: [], end: 'too-big' } : { messages: [bytes], end: false };
  assert.deepEqual(cut(frame(text, framing), framing, 1 + (bytes.length % 13)), expected);
}

/** Code that is loaded from the source has a class of errors of its own. */
const withBuiltErrors = (call) => () => {
  try {
    return call();
  } catch (error) {
    throw error instanceof SourceError ? new YangError({ code: error.code, message: error.reason }) : error;
  }
};

exports.framing = () => ({
  seeds: [
    printHello({ ...OWN, sessionId: 4 }),
    '\n#4\n<rpc\n#15\n message-id="1"\n#2\n/>\n##\n',
    ...['chunked', 'end-of-message'].flatMap((framing) => [
      ...TEXTS.map((text) => `${frame(text, framing)}`),
      TEXTS.map((text) => frame(text, framing)).join('\n'),
    ]),
  ],
  calls: (text) =>
    [
      ...['chunked', 'end-of-message'].flatMap((framing) => [
        () => compareCuts(Buffer.from(text), framing),
        () => roundTrip(text, framing),
      ]),
      () => agreeOnFraming(OWN, readHello(parseMessage(Buffer.from(text), DEFAULT_LIMITS))),
    ].map(withBuiltErrors),
});
