import { summaryOf } from '../catalog/catalog';
import { addressOf, type Place } from '../catalog/places';
import { gnmiPath } from '../catalog/spellings';
import { element, withAttributes, wrappingPath } from './dom';
import { labelOf } from './labels';
import type { Row } from './rows';

export function matchRow(place: Place): Row {
  const { description, module } = place.node;
  const drawn = element(
    'div',
    'match',
    element('div', 'label', ...labelOf(place.node), element('span', 'module', module)),
    element('div', 'path', wrappingPath(gnmiPath(place))),
    description && element('div', 'excerpt', summaryOf(description)),
  );
  return { place, address: addressOf(place), element: withAttributes(drawn, { role: 'option' }) };
}

export function countOfMatches(shown: number, total: number): string {
  if (total <= 1) return total === 0 ? 'No node matches' : '1 match';
  return `${shown < total ? `The best ${shown} of ` : ''}${total.toLocaleString('en')} matches`;
}
