// The script of the page that `doc` writes. The fragment of its URL is the address of the selected node.

import { unpack } from '../catalog/packing';
import { onKey } from './rows';
import { SchemaView } from './schema-view';

/** Browsers refuse changes of the URL that come as fast as a held key repeats. */
const URL_DELAY_MS = 150;

let pendingUrl: number | undefined;

const urlOf = (address = ''): string => `#${encodeURI(address)}`;

function addressInUrl(): string {
  try {
    return decodeURIComponent(location.hash.slice(1));
  } catch {
    return location.hash.slice(1);
  }
}

function onSelect(address: string | undefined): void {
  clearTimeout(pendingUrl);
  pendingUrl = setTimeout(() => history.replaceState(null, '', urlOf(address)), URL_DELAY_MS);
}

const catalog = unpack(JSON.parse(document.getElementById('catalog')!.textContent!));
const view = new SchemaView(document.querySelector('main')!, catalog, { urlOf, onSelect });

function followUrl(): void {
  clearTimeout(pendingUrl);
  view.show(addressInUrl());
}

addEventListener('hashchange', followUrl);
if (location.hash) followUrl();

onKey(document.body, (key) => {
  if (key !== '/' || document.activeElement !== document.body) return false;
  view.focusSearch();
  return true;
});
