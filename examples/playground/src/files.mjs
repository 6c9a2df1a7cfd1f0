import { byId } from './dom.mjs';

const MAX_BYTES = 8_000_000;

async function read(file) {
  const { name, size } = file;
  if (size > MAX_BYTES) return { name, refusal: `${name} is larger than ${MAX_BYTES / 1e6} MB.` };
  const text = await file.text().catch(() => undefined);
  return text === undefined || text.includes('\0') ? { name, refusal: `${name} is not a text file.` } : { name, text };
}

/** Calls `onFiles` with the files that are picked, or dropped anywhere on the page. */
export function acceptFiles(onFiles) {
  const take = async (files) => onFiles(await Promise.all([...files].map(read)));
  byId('open').onclick = () => byId('picker').click();
  byId('picker').onchange = ({ target }) => {
    take(target.files);
    target.value = '';
  };
  const onDrag = (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    // Captured and stopped, since an editor would paste the file into its own text.
    event.preventDefault();
    event.stopPropagation();
    document.body.classList.toggle('dropping', event.type === 'dragover');
    if (event.type === 'drop') take(event.dataTransfer.files);
  };
  for (const type of ['dragover', 'dragleave', 'drop']) addEventListener(type, onDrag, true);
}
