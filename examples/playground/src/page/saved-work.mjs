import { listHeads } from '../work/database.mjs';
import { deleteUnlessOpen } from '../work/storage.mjs';
import { byId, counted, element } from './dom.mjs';

const STATUS = { saving: 'Saving…', saved: 'Saved in this browser', failed: 'Not saved: kept until this tab closes' };

export function drawSaved(status) {
  Object.assign(byId('saved'), { textContent: STATUS[status], className: status });
}

/** The list of all the work that this browser has saved. */
export function offerSavedWork(storage) {
  const say = (text) => (byId('saved-note').textContent = text);

  async function open({ id }) {
    if (await storage.switchTo(id)) location.reload();
    else say('The work of this tab could not be saved, so it stays open.');
  }

  async function remove({ id, title }) {
    if (!confirm(`Delete "${title}" from this browser? This cannot be undone.`)) return;
    if (await deleteUnlessOpen(id)) await draw();
    else say('That work is open in another tab.');
  }

  function row(head) {
    const time = new Date(head.time).toLocaleString([], { dateStyle: 'medium', timeStyle: 'short' });
    const facts = `${counted(head.modules, 'module')}, ${counted(head.documents, 'document')} · ${time}`;
    const button = (label, act) => element('button', { type: 'button', onclick: () => act(head) }, label);
    const actions =
      head.id === storage.id ? [element('small', {}, 'This tab')] : [button('Open', open), button('Delete', remove)];
    return element('li', {}, element('span', {}, head.title, element('small', {}, facts)), ...actions);
  }

  async function draw() {
    await storage.flush();
    byId('saved-list').replaceChildren(...(await listHeads().catch(() => [])).map(row));
    say('');
  }

  byId('saved-work').onclick = async () => {
    await draw();
    byId('saved-dialog').showModal();
  };
}
