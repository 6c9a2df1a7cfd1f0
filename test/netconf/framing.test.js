const assert = require('node:assert/strict');
const { test } = require('node:test');
const { FrameReader, frame } = require('../support/source')('netconf/framing');

/** The messages in a text that arrives in pieces of one size. */
function read(framing, text, pieceSize, limit = 100) {
  const reader = Object.assign(new FrameReader(limit), { framing });
  const bytes = Buffer.from(text);
  const messages = [];
  for (let at = 0; at < bytes.length; at += pieceSize) {
    reader.push(bytes.subarray(at, at + pieceSize));
    for (let message = reader.next(); message; message = reader.next()) messages.push(message.toString());
  }
  return reader.isMidMessage ? [...messages, '...'] : messages;
}

const PIECE_SIZES = [1, 2, 3, 5, 7, 1000];

for (const [behaviour, framing, text, messages] of [
  ['cuts at each mark', 'end-of-message', '<a/>]]>]]><é/>]]>]]>\n', ['<a/>', '<é/>']],
  ['passes half a mark', 'end-of-message', 'x]]>]]]>]]>y]]>]', ['x]]>]', '...']],
  ['takes a message as large as the limit', 'end-of-message', `${'x'.repeat(100)}]]>]]>`, ['x'.repeat(100)]],
  ['joins chunks', 'chunked', '\n#2\n<a\n#2\n/>\n##\n\n#1\nb\n##\n', ['<a/>', 'b']],
  ['counts bytes', 'chunked', '\n#6\né😀\n##\n', ['é😀']],
  ['leaves marks in a chunk alone', 'chunked', '\n#10\n\n##\n]]>]]>\n##\n', ['\n##\n]]>]]>']],
  ['skips blank lines between messages', 'chunked', '\r\n\n \n#1\na\n##\n\n', ['a']],
  ['knows that a message is unfinished', 'chunked', '\n#1\na', ['...']],
]) {
  test(`${framing} framing ${behaviour}`, () => {
    for (const size of PIECE_SIZES) assert.deepEqual(read(framing, text, size), messages);
  });
}

for (const [fault, framing, text, code] of [
  ['a chunk of no bytes', 'chunked', '\n#0\n', 'bad-framing'],
  ['a leading zero', 'chunked', '\n#01\na', 'bad-framing'],
  ['a size past 32 bits', 'chunked', '\n#4294967296\n', 'bad-framing'],
  ['digits without end', 'chunked', '\n#11111111111', 'bad-framing'],
  ['a header without its line end', 'chunked', '#1\na', 'bad-framing'],
  ['a chunk that is longer than it says', 'chunked', '\n#1\na \n##\n', 'bad-framing'],
  ['a message without chunks', 'chunked', '\n##\n', 'bad-framing'],
  ['the other framing', 'chunked', '<rpc/>]]>]]>', 'bad-framing'],
  ['a large chunk before its bytes come', 'chunked', '\n#101\n', 'too-big'],
  ['many small chunks', 'chunked', '\n#1\na'.repeat(101), 'too-big'],
  ['a message one byte too large', 'end-of-message', `${'x'.repeat(101)}]]>]]>`, 'too-big'],
  ['a message without end', 'end-of-message', 'x'.repeat(106), 'too-big'],
]) {
  test(`${framing} framing refuses ${fault}`, () => {
    for (const size of PIECE_SIZES) assert.throws(() => read(framing, text, size), { name: 'YangError', code });
  });
}

test('the framing can change while later messages have already come', () => {
  const reader = new FrameReader(100);
  reader.push(Buffer.concat([frame('<hello/>', 'end-of-message'), frame('<ré/>', 'chunked')]));
  assert.equal(reader.next().toString(), '<hello/>');
  reader.framing = 'chunked';
  assert.equal(reader.next().toString(), '<ré/>');
});

test('a text that would end its own message early is not sent', () => {
  for (const text of ['<!-- ]]>]]> -->', '<a/>]]>'])
    assert.throws(() => frame(text, 'end-of-message'), { code: 'bad-framing' });
});
