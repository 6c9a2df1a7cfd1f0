export type Content = Node | string | false | undefined;

/** Strings among the children become text nodes, never markup. Each class gets the prefix `yv-`. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  classes: string,
  ...children: Content[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (classes) made.className = classes.replace(/\S+/g, 'yv-$&');
  for (const child of children) if (child) made.append(child);
  return made;
}

export function withAttributes<T extends Element>(target: T, attributes: Record<string, string | number | boolean>): T {
  for (const [name, value] of Object.entries(attributes)) target.setAttribute(name, String(value));
  return target;
}

/** Gathers any number of nodes, which as arguments of one call could overflow the stack. */
export function fragment(nodes: Iterable<Node>): DocumentFragment {
  const gathered = document.createDocumentFragment();
  for (const node of nodes) gathered.append(node);
  return gathered;
}

export function button(classes: string, label: string, onClick: () => void): HTMLButtonElement {
  const made = withAttributes(element('button', classes, label), { type: 'button' });
  made.addEventListener('click', onClick);
  return made;
}

/** A path that wraps before a slash, and not at the hyphens in its names. */
export function wrappingPath(path: string): DocumentFragment {
  return fragment(path.split(/(?=\/)/).map((step) => element('span', 'step', step)));
}

let lastId = 0;

export function newId(): string {
  return `yv-${++lastId}`;
}
