import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';

const highlighting = HighlightStyle.define([
  { tag: tags.inserted, color: 'var(--good)' },
  { tag: tags.deleted, color: 'var(--bad)' },
  { tag: tags.changed, color: 'var(--warn)' },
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
  '.cm-lint-marker-error, .cm-lintRange-error, .cm-message-error': { '--mark': 'var(--bad)' },
  '.cm-lint-marker-warning, .cm-lintRange-warning, .cm-message-warning': { '--mark': 'var(--warn)' },
  '.cm-tooltip': {
    background: 'var(--panel)',
    border: '1px solid var(--line)',
    maxWidth: 'min(32rem, 90vw)',
    borderRadius: '6px',
  },
  '.cm-tooltip.cm-tooltip-autocomplete > ul': { font: 'var(--code)', maxWidth: 'none' },
  '.cm-tooltip-autocomplete ul li[aria-selected]': { background: 'var(--accent)', color: 'var(--panel)' },
  '.cm-completionDetail': { opacity: 0.7, fontStyle: 'normal', marginLeft: '1.5em' },
  '.cm-about': { padding: '6px 10px', maxHeight: '16rem', overflow: 'auto' },
  '.cm-about p': { margin: '2px 0', overflowWrap: 'anywhere' },
  '.cm-about span': { color: 'var(--muted)' },
  '.cm-placeholder': { color: 'var(--muted)' },
  '.cm-panels': { background: 'var(--page)', color: 'var(--text)', borderColor: 'var(--line)', zIndex: 5 },
  '.cm-panel.cm-search': { padding: '4px 26px 4px 10px' },
  '.cm-panel.cm-search label': { fontSize: '12px', color: 'var(--muted)' },
  '.cm-panel.cm-search [name=close]': { color: 'var(--muted)', fontSize: '18px', top: '6px', right: '8px' },
  '.cm-textfield, .cm-button, .cm-button:active': {
    background: 'var(--panel)',
    color: 'var(--text)',
    border: '1px solid var(--line)',
    borderRadius: '5px',
    padding: '3px 7px',
    fontSize: '12px',
  },
  '.cm-searchMatch': { background: 'color-mix(in srgb, var(--warn) 25%, transparent)' },
  '.cm-searchMatch-selected': { background: 'color-mix(in srgb, var(--accent) 40%, transparent)' },
  '.cm-message': { display: 'none' },
  // A finger cannot hover, and the list of faults is a screen away.
  '@media (max-width: 720px)': {
    '.cm-message': {
      display: 'block',
      position: 'sticky',
      left: '48px',
      width: 'calc(100vw - 100px)',
      padding: '4px 10px',
      borderLeft: '3px solid var(--mark)',
      background: 'color-mix(in srgb, var(--mark) 10%, transparent)',
      font: '12px / 17px system-ui, sans-serif',
      whiteSpace: 'normal',
      overflowWrap: 'anywhere',
      opacity: 'var(--staleness, 1)',
    },
  },
});

export const looks = [theme, syntaxHighlighting(highlighting)];
