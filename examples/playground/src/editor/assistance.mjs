import { autocompletion, pickedCompletion } from '@codemirror/autocomplete';
import { hoverTooltip } from '@codemirror/view';
import { element } from '../page/dom.mjs';

function optionOf({ label, detail, description, start, end, text, closing = '', declaration }) {
  const apply = (view, completion) => {
    const declared = declaration ? [{ from: declaration.offset, insert: declaration.text }] : [];
    view.dispatch({
      changes: [...declared, { from: start, to: end, insert: text + closing }],
      selection: { anchor: start + text.length + (declaration?.text.length ?? 0) },
      annotations: pickedCompletion.of(completion),
      userEvent: 'input.complete',
      scrollIntoView: true,
    });
  };
  return { label, detail, info: description, apply };
}

function aboutOf({ kind, name, description, valueDescription, facts }) {
  const lines = [
    [element('span', {}, `${kind} `), element('b', {}, name)],
    ...[valueDescription, description].filter(Boolean).map((text) => [text]),
    ...facts.map(([label, text]) => [element('span', {}, `${label} `), text]),
  ];
  return element('div', { className: 'cm-about' }, ...lines.map((parts) => element('p', {}, ...parts)));
}

/** Completion and hovers for data. `ask` puts a question to the worker, which has the editor's text by then. */
export function dataAssistance(ask) {
  async function complete(context) {
    const word = context.matchBefore(/[\w.:-]*/);
    if (!context.explicit && !context.matchBefore(/[A-Za-z][\w.:-]*|<\/?|(?:^|[\s{[,:])"/)) return null;
    // The offsets of an answer hold only for the text that was asked about.
    context.addEventListener('abort', () => {}, { onDocChange: true });
    const found = await ask('complete', context.pos).catch(() => []);
    return { from: word.from, options: found.map(optionOf) };
  }

  async function hover(_view, offset) {
    const found = await ask('hover', offset).catch(() => undefined);
    return found ? { pos: found.start, end: found.end, above: true, create: () => ({ dom: aboutOf(found) }) } : null;
  }

  return [autocompletion({ override: [complete], icons: false }), hoverTooltip(hover, { hideOnChange: true })];
}
