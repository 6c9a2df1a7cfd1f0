import { Editor } from '../editor/editor.mjs';
import { formatOf, headerOf, nameOf } from '../work/header.mjs';
import { filesOf, newFile, showing, shownFile } from '../work/work.mjs';
import { byId, download, element, passes } from './dom.mjs';
import { notify } from './notice.mjs';

const revisionOf = (file) => (file.kind === 'module' && headerOf(file)?.revision) || '';

function fileNameOf(file) {
  const isXml = formatOf(file.text) === 'xml';
  if (file.kind === 'module') return `${headerOf(file)?.key ?? 'module'}.${isXml ? 'yin' : 'yang'}`;
  return `${file.name.replace(/\.\w+$/, '')}.${formatOf(file.text)}`;
}

/** The editor of one kind of file, with the list that chooses among those. Its elements' ids start with the kind. */
export class FilePane {
  #faults = [];
  /** The file as the editor has it. While there is none of this kind, it is a blank that typing adds to the work. */
  #file;
  /** By id, each file that was shown, with its cursor, scroll position and undo history. */
  #places = new Map();

  constructor(kind, history, options) {
    Object.assign(this, { kind, history });
    const onChange = (text) => {
      this.#file = { ...this.#file, text };
      history.edit(showing(this.#file));
    };
    this.editor = new Editor(byId(kind), { ...options, onChange });
    this.#part('remove').onclick = () => this.#remove();
    this.#part('download').onclick = () => download(fileNameOf(this.#file), this.#file.text);
    this.#part('filter').oninput = () => this.#drawList();
    const menu = this.#part('menu');
    menu.onbeforetoggle = ({ newState }) => {
      if (newState !== 'open') return;
      const { left, bottom } = this.#part('chooser').getBoundingClientRect();
      menu.style.left = `${Math.max(12, Math.min(left, innerWidth - 412)) + scrollX}px`;
      menu.style.top = `${bottom + 4 + scrollY}px`;
      this.#part('filter').value = '';
      this.#drawList();
    };
    menu.ontoggle = () => menu.querySelector('[aria-current="true"]')?.scrollIntoView({ block: 'nearest' });
    menu.onkeydown = (event) => this.#onKey(event);
  }

  /** Follows the work. */
  draw() {
    const { editor, kind } = this;
    const isBlank = this.#file?.text === '' && !this.history.work.has(this.#file.id);
    const file = shownFile(this.history.work, kind) ?? (isBlank ? this.#file : newFile(kind, 'untitled', ''));
    if (file !== this.#file) {
      if (this.#file) this.#places.set(this.#file.id, { text: this.#file.text, place: editor.place });
      const earlier = this.#places.get(file.id);
      this.#file = file;
      if (earlier?.text === file.text) editor.place = earlier.place;
      else editor.open(file.text);
      this.#markEditor();
    }
    editor.setLanguage(formatOf(file.text) === 'xml' ? 'xml' : kind === 'module' ? 'yang' : 'json');
    const count = filesOf(this.history.work, kind).length;
    this.#part('name').textContent = nameOf(file);
    this.#part('count').textContent = count > 1 ? count : '';
    this.#part('remove').disabled = count === 0;
  }

  mark(faults) {
    this.#faults = faults;
    this.#markEditor();
    const isOwnError = ({ source, severity }) =>
      severity === 'error' && this.history.work.get(source)?.kind === this.kind;
    this.#part('chooser').classList.toggle('faulty', faults.some(isOwnError));
  }

  #part(name) {
    return byId(`${this.kind}-${name}`);
  }

  #markEditor() {
    this.editor.mark(this.#faults.filter(({ source }) => source === this.#file.id));
  }

  #remove() {
    const { id } = this.#file;
    const name = nameOf(this.#file);
    if (this.history.step(`Remove ${name}`, [[id], [this.kind]])) notify(`Removed ${name}. Undo brings it back.`);
  }

  #drawList() {
    const filter = this.#part('filter').value;
    const faulty = new Set(this.#faults.filter(({ severity }) => severity === 'error').map(({ source }) => source));
    const row = (file) => {
      const onclick = () => {
        this.#part('menu').hidePopover();
        this.history.edit([[this.kind, file.id]]);
      };
      const name = element('span', { className: faulty.has(file.id) ? 'faulty' : '' }, nameOf(file));
      const properties = { type: 'button', onclick, ariaCurrent: file.id === this.#file.id };
      return element('li', {}, element('button', properties, name, element('small', {}, revisionOf(file))));
    };
    const files = filesOf(this.history.work, this.kind).filter((file) =>
      passes(`${nameOf(file)}@${revisionOf(file)}`, filter),
    );
    files.sort((a, b) => nameOf(a).localeCompare(nameOf(b)) || revisionOf(b).localeCompare(revisionOf(a)));
    this.#part('list').replaceChildren(...files.map(row));
  }

  #onKey(event) {
    const stops = [...this.#part('menu').querySelectorAll('input, button')];
    const index = stops.indexOf(event.target);
    if (event.key === 'Enter' && index === 0) stops[1]?.click();
    else if (event.key === 'ArrowDown') stops[index + 1]?.focus();
    else if (event.key === 'ArrowUp') stops[index - 1]?.focus();
    else return;
    event.preventDefault();
  }
}
