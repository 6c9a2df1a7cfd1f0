const PIECES = [...'ab1 \t\n\r"\'\\;{}+<>&/,=%é😀', '  ', '\r\n', '\n    ', '//', '/*', '*/', '\\n', ']]>', '&amp;'];

/** A short string of the characters that some encoding must quote, escape or keep from being trimmed. */
const awkwardText = (random) => Array.from({ length: random.below(9) }, () => random.pick(PIECES)).join('');

module.exports = { awkwardText };
