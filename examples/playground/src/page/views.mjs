import { SchemaView } from '../../../../src/generate/view/schema-view';
import { Editor } from '../editor/editor.mjs';
import { rememberInTab, tabState } from '../work/tab-state.mjs';
import { byId, download, drawTabs, element } from './dom.mjs';
import { notify } from './notice.mjs';

/** A view up to this size is remembered across a reload, in case the text then has faults. */
const MAX_REMEMBERED = 100_000;
const NO_NODES = 'The modules have no nodes.';
const VIEWS = [
  { name: 'tree', label: 'Tree', ofSchema: true, file: 'tree.txt' },
  { name: 'diagram', label: 'Diagram', ofSchema: true, file: 'tree.txt', empty: NO_NODES },
  { name: 'types', label: 'Types', ofSchema: true, file: 'types.ts', empty: NO_NODES },
  { name: 'json', label: 'JSON', file: 'data.json', empty: 'There is no data.' },
  { name: 'xml', label: 'XML', file: 'data.xml', empty: 'There is no data.' },
  { name: 'diff', label: 'Diff', empty: 'The documents do not differ.' },
];
const DIFF_FORMS = {
  lines: { language: 'diff', file: 'changes.txt' },
  'edit-config': { language: 'xml', file: 'edit-config.xml' },
  patch: { language: 'json', file: 'patch.json' },
};

/** The views. Only the one that is shown is made, and each has its own element, so that it keeps its place. */
export class Views {
  #views = VIEWS.map((view) => ({ ...view, host: element('div', { id: `view-${view.name}`, className: 'editor' }) }));
  #shown = this.#views[0];

  /** `onNeed` is called when another view is to be made. `ask` puts a question about the current work. */
  constructor(onNeed, ask) {
    Object.assign(this, { onNeed, ask });
    byId('view').append(...this.#views.map(({ host }) => host));
    for (const view of this.#views) {
      const content = tabState.views?.[view.name];
      if (content) this.#fill(view, content);
    }
    byId('diff-form').oninput = () => this.#select(this.#shown);
    byId('copy').onclick = () =>
      this.#export((text) => navigator.clipboard.writeText(text).then(() => notify('Copied.')));
    byId('download').onclick = () => this.#export((text, name) => download(name, text));
    addEventListener('beforeunload', () => this.#remember());
    this.#draw();
  }

  /** The work has changed, so no view is known to be current. */
  expire() {
    for (const view of this.#views) view.isFresh = false;
    this.#enableExport();
  }

  /** `modules` is the same object for as long as the modules are the same. */
  async update(ask, modules, isOutdated) {
    const view = this.#shown;
    if (view.ofSchema && view.modules === modules) view.isFresh = true;
    else {
      this.#draw();
      const made = await ask('view', view.name, byId('diff-form').value).catch(({ message }) => ({ note: message }));
      if (isOutdated()) return;
      view.note = made?.note;
      view.isFresh = made?.content !== undefined;
      view.modules = view.isFresh ? modules : undefined;
      if (view.isFresh) this.#fill(view, made.content);
      else if (view.note && view.content && !view.ofSchema) this.#fill(view, '');
      else view.note ??= view.content ? undefined : 'This appears once the faults are mended.';
    }
    this.#draw();
  }

  #form(view) {
    return view.name === 'diff' ? DIFF_FORMS[byId('diff-form').value] : { language: view.name, file: view.file };
  }

  #fill(view, content) {
    view.content = content;
    if (view.name === 'tree') {
      if (view.tree) view.tree.update(content);
      else view.tree = new SchemaView(view.host, content);
      return;
    }
    view.editor ??= new Editor(view.host, { label: `${view.label}, read-only` });
    view.editor.replace(content);
    view.editor.setLanguage(this.#form(view).language);
  }

  #select(view) {
    this.#shown = view;
    if (view.name === 'diff') view.isFresh = false;
    this.#draw();
    this.onNeed();
  }

  #draw() {
    const view = this.#shown;
    drawTabs(byId('view-tabs'), VIEWS, this.#views.indexOf(view), (index) => this.#select(this.#views[index]));
    for (const each of this.#views) each.host.classList.toggle('behind', each !== view);
    byId('diff-controls').hidden = view.name !== 'diff';
    byId('view-stale').hidden = Boolean(view.isFresh || !view.content);
    const isEmpty = view.isFresh && view.empty && !view.content.trim();
    byId('view-note').textContent = view.note ?? (isEmpty ? view.empty : view.content === undefined ? 'Working…' : '');
    this.#enableExport();
  }

  #enableExport() {
    for (const id of ['copy', 'download']) byId(id).disabled = !this.#shown.isFresh;
  }

  /** The tree has no text of its own, so it gives its diagram. */
  async #export(use) {
    const view = this.#shown;
    try {
      await use(view.tree ? (await this.ask('view', 'diagram')).content : view.content, this.#form(view).file);
    } catch {
      notify('The browser did not allow that. Select the text and copy it.');
    }
  }

  #remember() {
    const small = this.#views.filter(({ content }) => content && JSON.stringify(content).length < MAX_REMEMBERED);
    rememberInTab({ views: Object.fromEntries(small.map(({ name, content }) => [name, content])) });
  }
}
