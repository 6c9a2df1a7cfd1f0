export const byId = (id) => document.getElementById(id);

/** Strings among the children become text nodes, never markup. */
export function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

/** Draws a tab list, which is one stop for Tab and is walked with the arrow keys. */
export function drawTabs(list, tabs, selected, onSelect) {
  while (list.children.length > tabs.length) list.lastChild.remove();
  tabs.forEach(({ label, className = '' }, index) => {
    const button = list.children[index] ?? list.appendChild(element('button', { type: 'button', role: 'tab' }));
    Object.assign(button, { textContent: label, className, tabIndex: index === selected ? 0 : -1 });
    button.setAttribute('aria-selected', index === selected);
    button.onclick = () => onSelect(index);
  });
  list.onkeydown = (event) => {
    const target = { ArrowLeft: selected - 1, ArrowRight: selected + 1, Home: 0, End: -1 }[event.key];
    if (target === undefined) return;
    event.preventDefault();
    const index = (target + tabs.length) % tabs.length;
    onSelect(index);
    list.children[index].focus();
  };
}

export const counted = (count, noun) => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** Whether a text has each word of a filter. */
export const passes = (text, filter) =>
  filter
    .toLowerCase()
    .split(/\s+/)
    .every((word) => text.toLowerCase().includes(word));

export function download(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }));
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
