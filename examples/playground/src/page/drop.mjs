import { byId } from './dom.mjs';

/** The files at and below an entry. One that cannot be had stands in as a file that fails when it is read. */
async function filesAt(entry) {
  try {
    if (entry.isFile) return [await new Promise((resolve, reject) => entry.file(resolve, reject))];
    const reader = entry.createReader();
    const files = [];
    // A reader gives a folder's entries in batches.
    for (;;) {
      const batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
      if (batch.length === 0) return files;
      files.push(...(await Promise.all(batch.filter(({ name }) => name !== '.git').map(filesAt))).flat());
    }
  } catch (error) {
    return [{ name: entry.name, size: 0, arrayBuffer: () => Promise.reject(error) }];
  }
}

async function droppedFiles({ items }) {
  const found = [...items]
    .filter(({ kind }) => kind === 'file')
    .map((item) => {
      const entry = item.webkitGetAsEntry();
      return entry?.isDirectory ? filesAt(entry) : item.getAsFile();
    });
  return (await Promise.all(found)).flat();
}

/** Calls `onFiles` with the files, or a promise of them, that are picked, or dropped anywhere on the page. */
export function acceptFiles(onFiles) {
  for (const [button, picker] of [
    ['open', 'picker'],
    ['open-folder', 'folder-picker'],
  ]) {
    byId(button).onclick = () => byId(picker).click();
    byId(picker).onchange = ({ target }) => {
      onFiles([...target.files].filter((file) => !file.webkitRelativePath.includes('/.git/')));
      target.value = '';
    };
  }
  const onDrag = (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    // Captured and stopped, since an editor would paste the file into its own text.
    event.preventDefault();
    event.stopPropagation();
    document.body.classList.toggle('dropping', event.type === 'dragover');
    if (event.type === 'drop') onFiles(droppedFiles(event.dataTransfer));
  };
  for (const type of ['dragover', 'dragleave', 'drop']) addEventListener(type, onDrag, true);
}
