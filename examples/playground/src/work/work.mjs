// The work is a Map of records, each a setting or a file. Neither the map nor a record is ever changed, so what differs
// between two states is found by identity. Only that is stored, sent to the worker, or kept for Undo.

export const SETTINGS = {
  strict: true,
  lenientModules: false,
  /** As `module:feature`. */
  featuresOff: [],
  content: 'detect',
  unknown: '',
  at: '',
  operation: '',
  query: '',
  /** The ids of the files that the two editors show, and of the document that the difference starts from. */
  module: '',
  data: '',
  base: '',
};

export const newId = () => crypto.getRandomValues(new Uint32Array(2)).join('-');

/** `kind` is `'module'` or `'data'`. A module is named by its header, so its `name` is only that of its file. */
export const newFile = (kind, name, text) => ({ id: `file-${newId()}`, kind, name, text });

export const setting = (work, name) => work.get(name) ?? SETTINGS[name];

export function filesOf(work, kind) {
  const files = [...work.values()].filter((record) => record.kind === kind);
  return files.sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }) || a.id.localeCompare(b.id));
}

/** The file that an editor shows, if there is any of its kind. */
export const shownFile = (work, kind) => work.get(work.get(kind)) ?? filesOf(work, kind)[0];

/** The document that the one in the editor is compared with. */
export function baseFile(work) {
  const others = filesOf(work, 'data').filter((file) => file !== shownFile(work, 'data'));
  return others.find(({ id }) => id === work.get('base')) ?? others[0];
}

/** Pairs of a key and its new record, which is `undefined` or `null` for one that is gone. */
export function changesBetween(before, after) {
  const keys = [...new Set([...before.keys(), ...after.keys()])];
  return keys.filter((key) => before.get(key) !== after.get(key)).map((key) => [key, after.get(key)]);
}

export function withChanges(work, changes) {
  const next = new Map(work);
  for (const [key, record] of changes) {
    if (record === undefined || record === null) next.delete(key);
    else next.set(key, record);
  }
  return next;
}

/** The changes that add a file and show it. */
export const showing = (file) => [
  [file.id, file],
  [file.kind, file.id],
];
