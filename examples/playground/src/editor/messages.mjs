import { setDiagnosticsEffect } from '@codemirror/lint';
import { StateField } from '@codemirror/state';
import { Decoration, EditorView, WidgetType } from '@codemirror/view';
import { element } from '../page/dom.mjs';

class Message extends WidgetType {
  constructor({ message, severity }) {
    super();
    Object.assign(this, { message, severity });
  }

  eq({ message, severity }) {
    return message === this.message && severity === this.severity;
  }

  toDOM() {
    return element('div', { className: `cm-message cm-message-${this.severity}` }, this.message);
  }
}

/** Puts the message of each fault below its line. The theme shows these only where the window is narrow. */
export const messagesAtLines = StateField.define({
  create: () => Decoration.none,
  update(messages, { effects, changes, newDoc }) {
    const faults = effects.find((effect) => effect.is(setDiagnosticsEffect))?.value;
    if (!faults) return messages.map(changes);
    const below = (fault) =>
      Decoration.widget({ widget: new Message(fault), block: true, side: 1 }).range(newDoc.lineAt(fault.from).to);
    return Decoration.set(faults.map(below), true);
  },
  provide: (field) => EditorView.decorations.from(field),
});
