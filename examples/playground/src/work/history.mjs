import { changesBetween, withChanges } from './work.mjs';

/**
 * The current work, and the steps that led to it. A step restores only the records that it changed, so undoing it
 * keeps later typing in other files. What it overwrites goes into the opposite step, so Redo gives that back.
 */
export class History {
  undos = [];
  redos = [];

  /** `onChange` gets the keys of the records that have changed. */
  constructor(work, onChange) {
    this.work = work;
    this.onChange = onChange;
  }

  /** A change that is no step: typing, which the editors undo, or a setting. */
  edit(changes) {
    const before = this.work;
    this.work = withChanges(before, changes);
    const keys = changesBetween(before, this.work).map(([key]) => key);
    if (keys.length > 0) this.onChange(keys);
  }

  /** Tells whether it changed anything. If not it is no step, so a second click does not hide the first. */
  step(label, changes, stack = this.undos) {
    const inverse = changesBetween(withChanges(this.work, changes), this.work);
    if (inverse.length === 0) return false;
    stack.push({ label, changes: inverse });
    this.edit(changes);
    return true;
  }

  undo() {
    return this.#take(this.undos, this.redos);
  }

  redo() {
    return this.#take(this.redos, this.undos);
  }

  #take(from, to) {
    const step = from.pop();
    if (step) this.step(step.label, step.changes, to);
    return step?.label;
  }
}
