import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching, HighlightStyle, indentOnInput, syntaxHighlighting } from '@codemirror/language';
import { lintGutter, setDiagnostics } from '@codemirror/lint';
import { Compartment, EditorState } from '@codemirror/state';
import { EditorView, highlightActiveLine, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { languages } from './languages.mjs';

const highlighting = HighlightStyle.define([
  { tag: [tags.keyword, tags.propertyName, tags.tagName], color: 'var(--keyword)' },
  { tag: [tags.string, tags.attributeValue], color: 'var(--string)' },
  { tag: [tags.number, tags.bool, tags.null], color: 'var(--number)' },
  { tag: [tags.typeName, tags.attributeName], color: 'var(--type)' },
  { tag: [tags.comment, tags.punctuation], color: 'var(--muted)' },
]);

// The marks are drawn without CodeMirror's data: images, which a strict policy forbids.
const theme = EditorView.theme({
  '&': { height: '100%' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { font: 'var(--code)' },
  '.cm-content': { padding: '10px 0', caretColor: 'var(--text)' },
  '.cm-line': { padding: '0 14px' },
  '.cm-gutters': { background: 'var(--panel)', color: 'var(--muted)', border: 'none' },
  '.cm-activeLine': { background: 'none' },
  '&.cm-focused .cm-activeLine': { background: 'var(--hover)' },
  '.cm-gutter-lint': { width: '14px' },
  '.cm-gutter-lint .cm-gutterElement': { padding: '6px 0 0 6px' },
  '.cm-lint-marker': { content: 'normal', width: '8px', height: '8px', borderRadius: '50%', background: 'var(--mark)' },
  '.cm-lintRange': {
    backgroundImage: 'none',
    textDecoration: 'underline wavy var(--mark)',
    textUnderlineOffset: '3px',
  },
  '.cm-lint-marker-error, .cm-lintRange-error': { '--mark': 'var(--bad)' },
  '.cm-lint-marker-warning, .cm-lintRange-warning': { '--mark': 'var(--warn)' },
  '.cm-tooltip': { background: 'var(--panel)', border: '1px solid var(--line)', maxWidth: 'min(32rem, 90vw)' },
});

const language = new Compartment();

/** From the fault's column to the end of its line. */
function rangeOf(doc, { line = 1, column = 1 }) {
  const { from, to } = doc.line(Math.min(Math.max(line, 1), doc.lines));
  return { from: Math.max(from, Math.min(from + column - 1, to - 1)), to };
}

/** Tab is left unbound, so that it always moves the focus on. Without `onChange` the text is read-only. */
export class Editor {
  constructor(host, label, onChange) {
    // In a shadow root CodeMirror adopts its style sheets, so the page needs no 'unsafe-inline'.
    const root = host.attachShadow({ mode: 'open' });
    this.view = new EditorView({ root, parent: root });
    this.extensions = [
      theme,
      syntaxHighlighting(highlighting),
      EditorView.contentAttributes.of({ 'aria-label': label }),
      onChange
        ? [
            lintGutter(),
            lineNumbers(),
            history(),
            highlightActiveLine(),
            indentOnInput(),
            bracketMatching(),
            keymap.of([...defaultKeymap, ...historyKeymap]),
            EditorView.updateListener.of((update) => update.docChanged && onChange(update.state.doc.toString())),
          ]
        : EditorState.readOnly.of(true),
    ];
  }

  /** Starts on another text, with an undo history of its own. */
  open(doc, name) {
    this.view.setState(EditorState.create({ doc, extensions: [this.extensions, language.of(languages[name])] }));
  }

  replace(text) {
    const { doc } = this.view.state;
    if (doc.toString() !== text) this.view.dispatch({ changes: { from: 0, to: doc.length, insert: text } });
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
    const anchor = rangeOf(this.view.state.doc, fault).from;
    this.view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: 'center' }) });
    this.view.focus();
  }
}
