import type { Catalog } from '../catalog/catalog';
import { addressOf, placeAt } from '../catalog/places';
import { rank } from '../catalog/ranking';
import { drawDetails, drawModules, type Linker } from './details';
import { button, element, withAttributes } from './dom';
import { countOfMatches, matchRow } from './matches';
import { onKey, type Row, RowList } from './rows';
import { Tree } from './tree';

export interface SchemaViewOptions {
  /** Hears of each node that the user selects, and of `undefined` when the details are closed. */
  readonly onSelect?: (address: string | undefined) => void;
  /** The URL of a node. With it, the names in the details are links, which the host follows by calling `show`. */
  readonly urlOf?: (address: string) => string;
}

const MOST_MATCHES = 100;

/** A tree that folds and is searched, beside the details of the selected node. Its looks are in view.css. */
export class SchemaView {
  private catalog: Catalog = { modules: [], children: [] };
  private selected: string | undefined;
  private pendingSearch: number | undefined;
  private readonly tree = new Tree((row) => this.choose(row));
  private readonly matches = new RowList('listbox', 'Matches', (row) => this.choose(row));
  private readonly input = withAttributes(element('input', 'search'), {
    type: 'search',
    placeholder: 'Search names, types, descriptions',
    'aria-label': 'Search the schema',
    'aria-controls': this.matches.element.id,
    autocomplete: 'off',
    autocapitalize: 'off',
    spellcheck: false,
  });
  private readonly status = withAttributes(element('div', 'status'), { role: 'status' });
  private readonly fold = button('', 'Fold all', () => this.tree.foldAll());
  private readonly leave = button('', 'Show in tree', () => this.leaveSearch());
  private readonly details = withAttributes(element('section', 'details'), { 'aria-label': 'Details', tabindex: 0 });
  private readonly root = element('div', 'view');

  /** Fills `host`, which must have a height of its own. */
  constructor(
    host: HTMLElement,
    catalog: Catalog,
    private readonly options: SchemaViewOptions = {},
  ) {
    const bar = element('div', 'bar', this.input, this.fold, this.leave);
    const lists = element('div', 'lists', this.tree.list.element, this.matches.element);
    this.root.append(element('div', 'panes', element('div', 'finder', bar, this.status, lists), this.details));
    host.replaceChildren(this.root);
    this.listen();
    this.update(catalog);
  }

  /** Shows another catalog, and keeps the folds, the search, the selection and the scroll positions. */
  update(catalog: Catalog): void {
    const { scrollTop } = this.details;
    this.catalog = catalog;
    // A match is shown in the tree only when the search ends.
    this.tree.update(catalog, this.isSearching ? this.tree.list.current?.address : this.selected);
    this.drawMatches();
    this.drawDetails();
    this.details.scrollTop = scrollTop;
  }

  /** Selects the node at an address such as `/m:a/b` in the tree, and tells whether there is one. */
  show(address: string): boolean {
    const place = placeAt(this.catalog, address);
    this.select(place && addressOf(place));
    this.tree.list.mark(undefined);
    this.endSearch();
    if (!place && /[^/]/.test(address)) this.status.textContent = `There is no node at ${address}`;
    return place !== undefined;
  }

  focusSearch(): void {
    this.input.focus();
    this.input.select();
  }

  private get isSearching(): boolean {
    return this.input.value.trim() !== '';
  }

  private listen(): void {
    const { input, matches } = this;
    input.addEventListener('input', () => {
      // Keys go before timers, so those that were typed during a slow search cost only one more.
      this.pendingSearch ??= setTimeout(() => this.followInput());
    });
    matches.element.addEventListener('click', (event) => matches.choose(matches.rowOf(event)));
    matches.element.addEventListener('dblclick', () => this.leaveSearch());
    onKey(input, (key) => {
      if (key !== 'ArrowDown' && key !== 'Enter') return false;
      this.followInput();
      const list = this.isSearching ? matches : this.tree.list;
      if (list.rows.length > 0) list.element.focus();
      list.choose((!this.isSearching && list.current) || list.rows[0]);
      return true;
    });
    onKey(matches.element, (key) => {
      if (key === 'ArrowUp' && matches.current === matches.rows[0]) input.focus();
      else if (key === 'Enter') this.leaveSearch();
      else return matches.move(key);
      return true;
    });
    onKey(this.root, (key) => {
      if (key === '/' && !input.matches(':focus')) this.focusSearch();
      else if (key === 'Escape' && this.isSearching) this.leaveSearch();
      else return false;
      return true;
    });
  }

  private followInput(): void {
    if (this.pendingSearch === undefined) return;
    this.dropPendingSearch();
    if (this.isSearching) this.drawMatches();
    else this.endSearch();
    this.matches.element.scrollTop = 0;
  }

  private dropPendingSearch(): void {
    clearTimeout(this.pendingSearch);
    this.pendingSearch = undefined;
  }

  private choose(row: Row | undefined): void {
    this.select(row?.address);
    this.options.onSelect?.(row?.address);
  }

  private select(address: string | undefined): void {
    this.selected = address;
    this.drawDetails();
    this.details.scrollTop = 0;
  }

  private endSearch(): void {
    this.input.value = '';
    this.dropPendingSearch();
    this.drawMatches();
    const place = placeAt(this.catalog, this.selected ?? '');
    if (place && this.tree.list.current?.address !== this.selected) this.tree.reveal(place);
  }

  private leaveSearch(): void {
    this.endSearch();
    this.tree.list.element.focus();
  }

  private drawMatches(): void {
    const { isSearching, catalog } = this;
    const { total, places } = rank(catalog, this.input.value, MOST_MATCHES);
    const atRest = catalog.children.length > 0 ? '' : 'The modules have no nodes';
    this.matches.replace(places.map(matchRow), this.selected);
    this.status.textContent = isSearching ? countOfMatches(places.length, total) : atRest;
    this.root.classList.toggle('yv-is-searching', isSearching);
    this.fold.hidden = isSearching;
    this.leave.hidden = !isSearching;
  }

  private readonly link: Linker = (address, ...label) => {
    const { urlOf, onSelect } = this.options;
    const made = withAttributes(element('a', 'link', ...label), { href: urlOf?.(address) ?? '#' });
    if (urlOf) return made;
    made.addEventListener('click', (event) => {
      event.preventDefault();
      this.show(address);
      onSelect?.(address);
    });
    return made;
  };

  private drawDetails(): void {
    const { catalog, details } = this;
    const place = placeAt(catalog, this.selected ?? '');
    const hadFocus = details.matches(':focus-within');
    const close = button('close', 'Close', () => {
      const list = this.isSearching ? this.matches : this.tree.list;
      this.tree.list.mark(undefined);
      this.matches.mark(undefined);
      this.choose(undefined);
      list.element.focus();
    });
    const content = place ? [close, ...drawDetails(catalog, place, this.link)] : drawModules(catalog);
    details.replaceChildren(element('div', '', ...content));
    this.root.classList.toggle('yv-has-selection', place !== undefined);
    if (hadFocus) details.focus();
  }
}
