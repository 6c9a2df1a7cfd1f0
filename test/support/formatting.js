const assert = require('node:assert/strict');
const { format } = require('yang-ts/generate');
const source = require('./source');
const { shapeOf } = require('../syntax/support');

const { scan } = source('syntax/scanner');

/** Strings, comments and words. This is apart from the formatter's own tokens, so that it does not share their faults. */
const PIECE = /"(?:[^"\\]|\\[\s\S])*"|'[^']*'|(\/\/[^\n]*|\/\*[\s\S]*?\*\/)|\+(?=["'])|(?:(?!\/[/*])[^ \t\r\n;{}])+/g;

function commentsOf(text) {
  const comments = [...text.replace(/^\uFEFF/, '').matchAll(PIECE)].map((match) => match[1]).filter(Boolean);
  return comments.map((comment) => comment.split('\n').map((line) => line.trim()));
}

/** Formats a text, and asserts that its statements and comments stay, and that formatting again changes nothing. */
function formatFaithfully(text) {
  const formatted = format(text);
  assert.deepEqual(shapeOf(scan(formatted)), shapeOf(scan(text)));
  assert.deepEqual(commentsOf(formatted), commentsOf(text));
  assert.equal(format(formatted), formatted);
  return formatted;
}

module.exports = { formatFaithfully };
