import { deleteWork, listHeads, readWork, writeWork } from './database.mjs';
import { EXAMPLE } from './example.mjs';
import { nameOf } from './header.mjs';
import { releasedWork, releasedWorkOfTab } from './released.mjs';
import { rememberInTab, tabState } from './tab-state.mjs';
import { changesBetween, filesOf, newId, shownFile, withChanges } from './work.mjs';

const PAUSE_MS = 300;
/** After a reload, the page before may take a moment to let go. */
const CLAIM_MS = 500;

/** Gives a function that lets go of a work, or nothing if another tab holds it. */
function claim(id) {
  // Over plain HTTP there are no locks. The revision of the head still keeps a tab from overwriting newer work.
  if (!navigator.locks) return Promise.resolve(() => {});
  return new Promise((resolve) => {
    const options = { signal: AbortSignal.timeout(CLAIM_MS) };
    navigator.locks.request(`yang-ts-playground ${id}`, options, () => new Promise(resolve)).catch(() => resolve());
  });
}

/** Tells whether it was deleted, which it is not while a tab holds it. */
export async function deleteUnlessOpen(id) {
  const release = await claim(id);
  if (release) await deleteWork(id).finally(release);
  return Boolean(release);
}

/** Saves the work of this tab. A saved work has one writer, and any other tab saves its changes as a copy. */
export class Storage {
  /** The head and the records as they are stored. */
  #head;
  #stored = new Map();
  #claim;
  /** The newest work that is to be saved. */
  #work;
  #pause;
  #queue = Promise.resolve();

  /** `onStatus` gets `'saving'`, `'saved'` or `'failed'`. */
  constructor(onStatus) {
    this.onStatus = onStatus;
    addEventListener('visibilitychange', () => this.flush());
    for (const type of ['beforeunload', 'pagehide']) addEventListener(type, () => this.#leave());
  }

  get id() {
    return this.#head?.id;
  }

  /** This tab's own work, or else the newest of any tab. */
  async load() {
    const { id, unsaved } = tabState;
    const released = !id && !unsaved && releasedWorkOfTab();
    const read = async () => (id && (await readWork(id))) || (!unsaved && readWork((await listHeads())[0]?.id ?? ''));
    const saved = !released && (await read().catch(() => undefined));
    if (saved) this.#adopt(saved);
    const work = unsaved ? withChanges(this.#stored, unsaved) : saved ? saved.work : released || releasedWork();
    if (work && work !== saved?.work) this.save(work);
    else if (saved) this.#claim.then((release) => release && !this.#work && this.onStatus('saved'));
    return work ?? EXAMPLE;
  }

  save(work) {
    this.#work = work;
    this.onStatus('saving');
    clearTimeout(this.#pause);
    this.#pause = setTimeout(() => this.flush(), PAUSE_MS);
  }

  flush() {
    return this.#enqueue(this.#work, false);
  }

  /** Leaves the work as it is now among the saved ones. Whatever comes next is saved beside it. */
  setAside() {
    this.#enqueue(this.#work, true);
  }

  /** Makes another saved work the one of this tab, from the next load on. Tells whether the present one is safe. */
  async switchTo(id) {
    await this.flush();
    if (this.#isDirty) return false;
    rememberInTab({ id, unsaved: undefined });
    return true;
  }

  get #isDirty() {
    return this.#work !== undefined && this.#work !== this.#stored;
  }

  #adopt({ head, work }, claimed = claim(head.id)) {
    [this.#head, this.#stored, this.#claim] = [head, work, claimed];
    claimed.then((release) => release && rememberInTab({ id: head.id }));
  }

  #letGo() {
    this.#claim?.then((release) => release?.());
    [this.#head, this.#stored, this.#claim] = [undefined, new Map(), undefined];
  }

  #enqueue(work, isLast) {
    this.#queue = this.#queue
      .then(async () => {
        if (work && work !== this.#stored) await this.#write(work);
        if (isLast) this.#letGo();
        if (!work || this.#isDirty) return;
        if (tabState.unsaved) rememberInTab({ unsaved: undefined });
        this.onStatus('saved');
      })
      .catch(() => this.onStatus('failed'));
    return this.#queue;
  }

  async #write(work) {
    const shown = shownFile(work, 'module');
    const [modules, documents] = ['module', 'data'].map((kind) => filesOf(work, kind).length);
    const about = { time: Date.now(), title: shown ? nameOf(shown) : 'No modules', modules, documents };
    if (await this.#claim) {
      const head = { ...about, id: this.id, revision: this.#head.revision + 1 };
      if (await writeWork(head, changesBetween(this.#stored, work))) {
        [this.#head, this.#stored] = [head, work];
        return;
      }
    }
    const head = { ...about, id: newId(), revision: 1 };
    await writeWork(head, work);
    this.#letGo();
    this.#adopt({ head, work });
    await this.#claim;
  }

  /** A write may not finish before the page is gone, so the tab itself remembers what is not stored yet. */
  #leave() {
    if (!this.#isDirty) return;
    rememberInTab({ id: this.id, unsaved: changesBetween(this.#stored, this.#work) });
    this.flush();
  }
}
