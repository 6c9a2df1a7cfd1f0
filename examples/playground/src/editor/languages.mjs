import { json } from '@codemirror/lang-json';
import { xml } from '@codemirror/lang-xml';
import { StreamLanguage } from '@codemirror/language';

/** Reads on to the end of the open string or comment, which may be on a later line. */
function continueSpan(stream, state) {
  const { closer } = state;
  while (!stream.eol()) {
    if (stream.match(closer)) {
      state.closer = '';
      break;
    }
    if (stream.next() === '\\' && closer === '"') stream.next();
  }
  return closer === '*/' ? 'comment' : 'string';
}

/** RFC 7950 6.3: the first word of a statement is its keyword, so no list of keywords is needed. */
const yang = StreamLanguage.define({
  name: 'yang',
  startState: () => ({ closer: '', keyword: '', depth: 0 }),
  token(stream, state) {
    if (state.closer) return continueSpan(stream, state);
    if (stream.eatSpace()) return null;
    if (stream.match(/^\/\/.*/)) return 'comment';
    const opener = stream.match(/^(?:\/\*|["'])/)?.[0];
    if (opener) {
      state.closer = opener === '/*' ? '*/' : opener;
      return continueSpan(stream, state);
    }
    const mark = stream.eat(/[{};]/);
    if (mark) {
      state.keyword = '';
      state.depth = Math.max(0, state.depth + (mark === '{') - (mark === '}'));
      return 'punctuation';
    }
    const word = stream.match(/^[^\s{};"']+/)?.[0] ?? stream.next();
    if (!state.keyword) {
      state.keyword = word;
      return 'keyword';
    }
    if (state.keyword === 'type' || state.keyword === 'base') return 'typeName';
    return /^(?:[-\d.]+|true|false)$/.test(word) ? 'number' : null;
  },
  indent: (state, after, { unit }) => (state.closer ? null : Math.max(0, state.depth - after.startsWith('}')) * unit),
  languageData: { commentTokens: { line: '//' }, indentOnInput: /^\s*\}$/ },
});

const typescript = StreamLanguage.define({
  name: 'typescript',
  token(stream) {
    if (stream.eatSpace()) return null;
    if (stream.match(/^(?:\/[/*]|\*).*/)) return 'comment';
    if (stream.match(/^(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')/)) return 'string';
    if (stream.match(/^(?:import|export|from|as|type|interface|extends|readonly)(?= )/)) return 'keyword';
    if (stream.match(/^(?:\$?[A-Z]\w*|string|number|boolean|bigint|null|undefined)\b/)) return 'typeName';
    if (!stream.match(/^\w+/)) stream.next();
    return null;
  },
});

const tree = StreamLanguage.define({
  name: 'tree',
  token(stream) {
    if (stream.sol() && stream.match(/^[ |]*[+xo]--(?:rw|ro|-[wxnu]|mp)?/)) return 'comment';
    if (stream.sol() && stream.match(/^ *(?:module|rpcs|notifications|augment|structure|yang-data)/)) return 'keyword';
    if (stream.match(/^ {2,}[^\s[].*/)) return 'typeName';
    stream.next();
    return null;
  },
});

const CHANGES = { '+': 'inserted', '-': 'deleted', '~': 'changed', '>': 'changed' };

const diff = StreamLanguage.define({
  name: 'diff',
  token(stream) {
    const sign = stream.peek();
    stream.skipToEnd();
    return CHANGES[sign] ?? null;
  },
});

// Completion writes the end tags, and would double those that were closed automatically.
export const languages = {
  yang,
  types: typescript,
  diagram: tree,
  diff,
  json: json(),
  xml: xml({ autoCloseTags: false }),
};
