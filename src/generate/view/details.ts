import type { Catalog, CatalogType, Fact } from '../catalog/catalog';
import { addressOf, isStep, lineageOf, type Place, placeAt, targetAddress } from '../catalog/places';
import { spellingsOf } from '../catalog/spellings';
import { button, type Content, element, fragment, withAttributes, wrappingPath } from './dom';
import { reflowed } from './labels';

/** Makes a control that goes to the node at an address. */
export type Linker = (address: string, ...label: Content[]) => HTMLElement;

const ACCESS = { rw: 'configuration', ro: 'state', '--': '' };

/** A longer list of values starts folded, so that what follows it can be found. */
const MOST_VALUES_SHOWN = 12;

const COPIED_FOR_MS = 1500;

function table(classes: string, rows: readonly (readonly [string, ...Content[]])[]): Content {
  const cells = rows.flatMap(([label, ...content]) => [element('dt', '', label), element('dd', '', ...content)]);
  return rows.length > 0 && element('dl', classes, fragment(cells));
}

function section(title: string, content: Content): Content {
  return content && element('section', '', element('h3', '', title), content);
}

function prose(text: string): Content {
  return text && element('p', 'prose', reflowed(text));
}

function drawValues(values: readonly Fact[]): Content {
  const drawn = table(
    'values',
    values.map(([name, description]) => [name, reflowed(description)]),
  );
  if (values.length <= MOST_VALUES_SHOWN) return drawn;
  return element('details', '', element('summary', '', `${values.length} values`), drawn);
}

function drawType({ name, base, through, restrictions, values, members }: CatalogType): HTMLElement {
  const origin = name === base ? '' : [...through, base].map((each) => ` → ${each}`).join('');
  return element(
    'div',
    'typing',
    element('p', 'chain', element('span', 'type', name), origin),
    table('facts', restrictions),
    drawValues(values),
    members.length > 0 && element('div', 'members', fragment(members.map(drawType))),
  );
}

/** Where there is no clipboard, as on a page that came by plain HTTP, the text is selected for the user to copy. */
function copyButton(label: string, source: HTMLElement): HTMLElement {
  const made = button('copy', 'Copy', async () => {
    try {
      await navigator.clipboard.writeText(source.textContent ?? '');
      made.textContent = 'Copied';
      setTimeout(() => made.replaceChildren('Copy'), COPIED_FOR_MS);
    } catch {
      getSelection()?.selectAllChildren(source);
    }
  });
  return withAttributes(made, { 'aria-label': `Copy the path: ${label}` });
}

export function drawDetails(catalog: Catalog, place: Place, link: Linker): Content[] {
  const { name, kind, access, marks, module, description, type, facts, targets } = place.node;
  const above = lineageOf(place.parent).filter(({ node }) => isStep(node));
  const trail = above.flatMap((each) => [link(addressOf(each), each.node.name), '\u00a0/ ']);
  const badges = [kind, ACCESS[access], ...marks].filter(Boolean).map((text) => element('span', 'badge', text));
  const references = targets.map((target): [string, Content] => {
    const address = targetAddress(place, target);
    return ['Refers to', placeAt(catalog, address) ? link(address, wrappingPath(address)) : address];
  });
  const paths = spellingsOf(place).map(([label, path]): [string, ...Content[]] => {
    const text = element('span', '', wrappingPath(path));
    return [label, text, copyButton(label, text)];
  });
  return [
    above.length > 0 && element('p', 'trail', ...trail),
    element('h2', '', link(addressOf(place), name)),
    element('p', 'badges', ...badges, element('span', 'module', module)),
    prose(description),
    section('Type', type && drawType(type)),
    section('Constraints and properties', table('facts', [...references, ...facts])),
    section('Paths', table('facts paths', paths)),
  ];
}

/** What is shown while no node is selected. */
export function drawModules({ modules }: Catalog): Content[] {
  const drawn = modules.map(({ name, description, facts }) => {
    const folder = element('details', 'about', element('summary', '', name), prose(description), table('facts', facts));
    folder.open = modules.length === 1;
    return folder;
  });
  return [
    element('p', 'hint', 'Select a node to see its description, type, constraints and paths.'),
    section(modules.length === 1 ? 'Module' : `${modules.length} modules`, fragment(drawn)),
  ];
}
