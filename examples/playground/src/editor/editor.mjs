import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching, indentOnInput } from '@codemirror/language';
import { lintGutter, setDiagnostics } from '@codemirror/lint';
import { search, searchKeymap } from '@codemirror/search';
import { Compartment, EditorState } from '@codemirror/state';
import { EditorView, highlightActiveLine, keymap, lineNumbers, placeholder } from '@codemirror/view';
import { languages } from './languages.mjs';
import { messagesAtLines } from './messages.mjs';
import { looks } from './theme.mjs';

const language = new Compartment();

/** From the fault's column to the end of its line. */
function rangeOf(doc, { line = 1, column = 1 }) {
  const { from, to } = doc.line(Math.min(Math.max(line, 1), doc.lines));
  return { from: Math.max(from, Math.min(from + column - 1, to - 1)), to };
}

/** Tab is left unbound, so that it always moves the focus on. Without `onChange` the text is read-only. */
export class Editor {
  constructor(host, { label, hint, onChange, extensions = [] }) {
    // In a shadow root CodeMirror adopts its style sheets, so the page needs no 'unsafe-inline'.
    const root = host.attachShadow({ mode: 'open' });
    this.view = new EditorView({ root, parent: root });
    const editing = () => [
      lintGutter(),
      lineNumbers(),
      history(),
      highlightActiveLine(),
      indentOnInput(),
      bracketMatching(),
      messagesAtLines,
      placeholder(hint),
      EditorView.updateListener.of((update) => update.docChanged && onChange(update.state.doc.toString())),
    ];
    this.extensions = [
      looks,
      extensions,
      language.of([]),
      search({ top: true }),
      keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap]),
      EditorView.contentAttributes.of({ 'aria-label': label }),
      onChange ? editing() : EditorState.readOnly.of(true),
    ];
    this.open('');
  }

  /** The text with its cursor, scroll position and undo history. */
  get place() {
    return { state: this.view.state, scroll: this.view.scrollSnapshot() };
  }

  set place({ state, scroll }) {
    this.view.setState(state);
    this.view.dispatch({ effects: scroll });
  }

  /** Starts on another text, with an undo history of its own. */
  open(doc) {
    this.view.setState(EditorState.create({ doc, extensions: this.extensions }));
    this.view.scrollDOM.scrollTo(0, 0);
  }

  /** Changes only the part that differs, so that the view keeps its place. */
  replace(text) {
    const old = this.view.state.doc.toString();
    if (old === text) return;
    const shorter = Math.min(old.length, text.length);
    let from = 0;
    while (from < shorter && old[from] === text[from]) from++;
    let tail = 0;
    while (tail < shorter - from && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
    const { scrollTop } = this.view.scrollDOM;
    this.view.dispatch({ changes: { from, to: old.length - tail, insert: text.slice(from, text.length - tail) } });
    this.view.scrollDOM.scrollTop = scrollTop;
  }

  setLanguage(name) {
    if (language.get(this.view.state) === languages[name]) return;
    this.view.dispatch({ effects: language.reconfigure(languages[name]) });
  }

  mark(faults) {
    const { state } = this.view;
    const marks = faults.map((fault) => ({
      ...rangeOf(state.doc, fault),
      severity: fault.severity,
      message: fault.message,
    }));
    this.view.dispatch(setDiagnostics(state, marks));
  }

  goTo(fault) {
    this.focusAt(rangeOf(this.view.state.doc, fault).from);
  }

  focusAt(anchor) {
    this.view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: 'center' }) });
    this.view.focus();
  }
}
