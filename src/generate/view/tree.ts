import type { Catalog, CatalogNode } from '../catalog/catalog';
import { addressOf, lineageOf, type Place, placesIn } from '../catalog/places';
import { element, withAttributes } from './dom';
import { labelOf } from './labels';
import { onKey, type Row, RowList } from './rows';

/** A tree starts with as many whole levels open as fit in so many rows. */
const FIRST_ROWS = 60;

/** The tree that folds. Only the rows of open nodes exist. Its keys are those of ARIA's tree pattern. */
export class Tree {
  readonly list: RowList;
  private catalog: Catalog = { modules: [], children: [] };
  /** By address, so that they outlast a catalog. */
  private readonly open = new Set<string>();
  private hasStarted = false;

  constructor(onChoose: (row: Row) => void) {
    this.list = new RowList('tree', 'Schema tree', onChoose);
    onKey(this.list.element, (key) => this.list.move(key) || this.followKey(key));
    this.list.element.addEventListener('click', (event) => this.followClick(event));
  }

  update(catalog: Catalog, selected: string | undefined): void {
    this.catalog = catalog;
    if (!this.hasStarted) this.openFirstLevels();
    this.hasStarted ||= catalog.children.length > 0;
    this.list.replace(this.rowsIn(undefined, 1), selected);
  }

  /** Opens the way to a place, and makes its row the current one. */
  reveal(place: Place): void {
    for (const above of lineageOf(place.parent)) this.open.add(addressOf(above));
    this.update(this.catalog, addressOf(place));
    this.list.scrollToCurrent(true);
  }

  foldAll(): void {
    this.open.clear();
    this.update(this.catalog, this.list.current?.address);
  }

  private openFirstLevels(): void {
    let level = placesIn(this.catalog);
    let count = level.length;
    while (level.length > 0) {
      const below = level.flatMap((place) => placesIn(this.catalog, place));
      count += below.length;
      if (count > FIRST_ROWS && level.length > 1) return;
      for (const place of level) this.open.add(addressOf(place));
      level = below;
    }
  }

  private rowsIn(parent: Place | undefined, level: number): Row[] {
    return placesIn(this.catalog, parent).flatMap((place, index, { length }) => {
      const address = addressOf(place);
      const isOpen = this.open.has(address);
      const drawn = drawRow(place.node, parent?.node, level);
      withAttributes(drawn, { 'aria-posinset': index + 1, 'aria-setsize': length });
      if (place.node.children.length > 0) withAttributes(drawn, { 'aria-expanded': isOpen });
      return [{ place, address, element: drawn }, ...(isOpen ? this.rowsIn(place, level + 1) : [])];
    });
  }

  private isOpen({ element }: Row): boolean {
    return element.getAttribute('aria-expanded') === 'true';
  }

  private toggle(row: Row): void {
    if (row.place.node.children.length === 0) return;
    const { rows } = this.list;
    const start = rows.indexOf(row) + 1;
    const opens = !this.isOpen(row);
    let end = start;
    while (end < rows.length && levelOf(rows[end]!) > levelOf(row)) end++;
    this.open[opens ? 'add' : 'delete'](row.address);
    withAttributes(row.element, { 'aria-expanded': opens });
    this.list.splice(start, end, opens ? this.rowsIn(row.place, levelOf(row) + 1) : []);
    if (this.list.current && !this.list.rows.includes(this.list.current)) this.list.choose(row);
  }

  /** The arrow only folds. The rest of a row selects it and opens it, and folds it if it is selected already. */
  private followClick(event: MouseEvent): void {
    const row = this.list.rowOf(event);
    if (!row) return;
    const isArrow = event.target === row.element.firstChild && row.place.node.children.length > 0;
    if (isArrow || row === this.list.current || !this.isOpen(row)) this.toggle(row);
    if (!isArrow) this.list.choose(row);
  }

  private followKey(key: string): boolean {
    const { current, rows } = this.list;
    if (!['ArrowRight', 'ArrowLeft', 'Enter', ' '].includes(key)) return false;
    if (!current) this.list.choose(rows[0]);
    else if (key === 'ArrowRight' && this.isOpen(current)) this.list.move('ArrowDown');
    else if (key === 'ArrowLeft' && !this.isOpen(current))
      this.list.choose(rows.find(({ place }) => place === current.place.parent));
    else this.toggle(current);
    return true;
  }
}

function levelOf({ element }: Row): number {
  return Number(element.getAttribute('aria-level'));
}

function drawRow(node: CatalogNode, parent: CatalogNode | undefined, level: number): HTMLElement {
  const module = node.module !== parent?.module && element('span', 'module', node.module);
  const row = element('div', 'row', element('span', 'arrow'), ...labelOf(node), module);
  row.style.setProperty('--yv-level', String(level - 1));
  return withAttributes(row, { role: 'treeitem', 'aria-level': level });
}
