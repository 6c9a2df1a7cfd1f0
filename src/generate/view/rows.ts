import type { Place } from '../catalog/places';
import { element, fragment, newId, withAttributes } from './dom';

export interface Row {
  readonly place: Place;
  readonly address: string;
  readonly element: HTMLElement;
}

/** A scrolling list that is one stop for Tab, and has one current row. The tree and the matches are each one. */
export class RowList {
  readonly element: HTMLElement;
  rows: readonly Row[] = [];
  current: Row | undefined;

  constructor(
    role: 'tree' | 'listbox',
    label: string,
    private readonly onChoose: (row: Row) => void,
  ) {
    this.element = withAttributes(element('div', 'list'), { role, id: newId(), 'aria-label': label, tabindex: 0 });
  }

  /** Puts rows in the place of those from `start` up to `end`. */
  splice(start: number, end: number, added: readonly Row[]): void {
    for (const row of this.rows.slice(start, end)) row.element.remove();
    for (const row of added) row.element.id = newId();
    this.element.insertBefore(fragment(added.map((row) => row.element)), this.rows[end]?.element ?? null);
    this.rows = [...this.rows.slice(0, start), ...added, ...this.rows.slice(end)];
  }

  /** Puts other rows in the place of all, and keeps the scroll position. */
  replace(rows: readonly Row[], currentAddress: string | undefined): void {
    const { scrollTop, scrollLeft } = this.element;
    this.splice(0, this.rows.length, rows);
    this.mark(rows.find(({ address }) => address === currentAddress));
    Object.assign(this.element, { scrollTop, scrollLeft });
  }

  mark(row: Row | undefined): void {
    this.current?.element.removeAttribute('aria-selected');
    this.current = row;
    row?.element.setAttribute('aria-selected', 'true');
    if (row) this.element.setAttribute('aria-activedescendant', row.element.id);
    else this.element.removeAttribute('aria-activedescendant');
  }

  choose(row: Row | undefined): void {
    if (!row) return;
    this.mark(row);
    this.onChoose(row);
    this.scrollToCurrent();
  }

  /** It scrolls only the list, where `scrollIntoView` would also move the page around it. */
  scrollToCurrent(toMiddle = false): void {
    if (!this.current) return;
    const { offsetTop, offsetHeight } = this.current.element;
    const { scrollTop, clientHeight } = this.element;
    const lowest = offsetTop + offsetHeight - clientHeight;
    if (scrollTop >= lowest && scrollTop <= offsetTop) return;
    this.element.scrollTop = toMiddle ? (lowest + offsetTop) / 2 : scrollTop < lowest ? lowest : offsetTop;
  }

  rowOf({ target }: Event): Row | undefined {
    return this.rows.find((row) => row.element.contains(target as Node));
  }

  /** Follows a key that moves up or down, and tells whether it was one. */
  move(key: string): boolean {
    const { rows, current } = this;
    const at = current ? rows.indexOf(current) : -1;
    const page = Math.floor(this.element.clientHeight / (rows[0]?.element.offsetHeight || 1));
    const moves = {
      ArrowDown: at + 1,
      ArrowUp: at - 1,
      PageDown: at + page,
      PageUp: at - page,
      Home: 0,
      End: Infinity,
    };
    if (!Object.hasOwn(moves, key)) return false;
    this.choose(rows[Math.max(0, Math.min(moves[key as keyof typeof moves], rows.length - 1))]);
    return true;
  }
}

/** Listens to keys without modifiers. `handle` tells whether it used the key. */
export function onKey(target: HTMLElement, handle: (key: string) => boolean): void {
  target.addEventListener('keydown', (event) => {
    if (event.defaultPrevented || event.isComposing || event.ctrlKey || event.metaKey || event.altKey) return;
    if (handle(event.key)) event.preventDefault();
  });
}
