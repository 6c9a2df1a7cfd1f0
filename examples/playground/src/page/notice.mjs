import { byId, element } from './dom.mjs';

const SHOWN_MS = 6000;
let timer;

/** A notice with remarks stays until it is dismissed or the next one comes. */
export function notify(text, remarks = []) {
  clearTimeout(timer);
  byId('notice-text').textContent = text;
  byId('remarks').replaceChildren(...remarks.map((remark) => element('li', {}, remark)));
  byId('notice').hidden = false;
  if (remarks.length === 0) timer = setTimeout(dismiss, SHOWN_MS);
}

function dismiss() {
  byId('notice').hidden = true;
}
byId('dismiss').onclick = dismiss;
