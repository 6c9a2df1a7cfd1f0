// Saved work in IndexedDB: a head for each work, and its records under the keys `[id of the work, key]`.

const resultOf = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

const recordsOf = (id) => IDBKeyRange.bound([id], [id, []]);

let connection;

function connect() {
  const request = indexedDB.open('yang-ts-playground', 1);
  request.onupgradeneeded = () => {
    request.result.createObjectStore('heads', { keyPath: 'id' });
    request.result.createObjectStore('records');
  };
  return resultOf(request);
}

/** Gives the result of `act` once its transaction has committed. */
async function transact(mode, act) {
  connection ??= await connect();
  connection.onclose = () => (connection = undefined);
  const transaction = connection.transaction(['heads', 'records'], mode);
  const done = new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error);
  });
  const acted = act(transaction.objectStore('heads'), transaction.objectStore('records')).catch((error) => {
    transaction.abort();
    throw error;
  });
  return (await Promise.all([acted, done]))[0];
}

/** The newest first. */
export async function listHeads() {
  const heads = await transact('readonly', (store) => resultOf(store.getAll()));
  return heads.sort((a, b) => b.time - a.time);
}

export const readWork = (id) =>
  transact('readonly', async (heads, records) => {
    const requests = [heads.get(id), records.getAllKeys(recordsOf(id)), records.getAll(recordsOf(id))];
    const [head, keys, values] = await Promise.all(requests.map(resultOf));
    return head && { head, work: new Map(keys.map(([, key], index) => [key, values[index]])) };
  });

/** Tells whether it wrote, which it does only if the stored head is the one before `head`. */
export const writeWork = (head, changes) =>
  transact('readwrite', async (heads, records) => {
    const stored = await resultOf(heads.get(head.id));
    if ((stored?.revision ?? 0) !== head.revision - 1) return false;
    for (const [key, record] of changes) {
      if (record === undefined) records.delete([head.id, key]);
      else records.put(record, [head.id, key]);
    }
    heads.put(head);
    return true;
  });

export const deleteWork = (id) =>
  transact('readwrite', async (heads, records) => {
    heads.delete(id);
    records.delete(recordsOf(id));
  });
