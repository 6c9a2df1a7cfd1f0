import type { Registry } from 'yang-ts';
import type { SchemaNode } from '../../schema/nodes';
import { descriptionOf, isRetired } from '../shared/members';
import { DataText, type Place } from './data-text';
import { typeNameOf } from './facts';
import { missingMembers } from './members';
import { type EditingOptions, readRequest } from './request';
import { type Item, itemsIn, type Span, type Token } from './scan/item';
import { type Spelled, spellMember, spellValue } from './spelling';
import { type Value, valuesAt } from './values';

/** Something that can be typed: `text`, and then `closing`, take the place of all from `start` to `end`. */
export interface DataCompletion extends Span, Spelled {
  readonly kind: 'member' | 'value' | 'end-tag';
  /** A few words, such as the type of a leaf. */
  readonly detail: string;
  readonly description?: string | undefined;
  readonly isDeprecated?: boolean;
}

/** This is put at the cursor, so that there is a token to find even where nothing has been typed. */
const STAND_IN = '_';

function detailOf(node: SchemaNode): string {
  const role = node.parent?.keys.includes(node) ? 'key' : node.mandatory ? `mandatory ${node.kind}` : node.kind;
  return node.type ? `${role}, ${typeNameOf(node.type)}` : role;
}

/** The completions of one token. Its offsets are those of the text with the stand-in. */
class Completer {
  constructor(
    private readonly data: DataText,
    private readonly offset: number,
    private readonly token: Token,
  ) {}

  complete(item: Item): DataCompletion[] {
    const { data, token } = this;
    if (token === item.endName) return this.endTag(item);
    const isName = token === item.name;
    const place = data.placeOf(isName ? (item.parent ?? item) : item);
    if (!place) return [];
    const { node } = place;
    // In YAML, a word on a line of its own may be a value, and one after a dash may be a name.
    if (node?.type) return isName && data.format !== 'yaml' ? [] : this.values(place, node, isName);
    if (isName) return this.members(place, item);
    return data.format === 'xml' || (data.format === 'yaml' && !item.name) ? this.members(place, undefined) : [];
  }

  private span({ start, end }: Span = this.token): Span {
    return { start, end: end - STAND_IN.length };
  }

  private word(): Span {
    const { data, offset, token } = this;
    const before =
      data.text
        .slice(token.start, offset)
        .split(/[\s"']/)
        .at(-1) ?? '';
    const [after = ''] = data.text.slice(offset, token.end).split(/[\s"']/, 1);
    return this.span({ start: offset - before.length, end: offset + after.length });
  }

  private endTag({ name }: Item): DataCompletion[] {
    const label = name?.text ?? '';
    const text = this.data.text[this.token.end] === '>' ? label : `${label}>`;
    return [{ ...this.span(), kind: 'end-tag', label, text, detail: 'end tag' }];
  }

  private members(holder: Place, typed: Item | undefined): DataCompletion[] {
    const { data } = this;
    const startsEntry = data.format === 'yaml' && holder.node?.kind === 'list' && holder.item.name !== undefined;
    const span = data.format === 'xml' && !typed ? this.word() : this.span();
    return missingMembers(data, holder, typed).map((node) => {
      const spelled = spellMember(data, node, holder.item, typed);
      return {
        ...span,
        ...spelled,
        ...(startsEntry && { text: `- ${spelled.text}` }),
        kind: 'member',
        // An element's name does not show its module, and modules may use the same names.
        detail:
          detailOf(node) +
          (data.format === 'xml' && node.module !== holder.node?.module ? `, in ${node.module.name}` : ''),
        description: descriptionOf(node),
        isDeprecated: isRetired(node),
      };
    });
  }

  /** The other values of a leaf-list, which are not offered again. */
  private takenAt({ node, parent, item }: Place): Set<string | undefined> {
    const siblings = parent && node?.kind === 'leaf-list' ? this.data.instancesIn(parent) : [];
    return new Set(
      siblings.filter((each) => each.node === node && each.item !== item).map((each) => each.item.value?.text),
    );
  }

  private values(place: Place, node: SchemaNode, isOnOwnLine: boolean): DataCompletion[] {
    const { data, token } = this;
    const taken = this.takenAt(place);
    const words = token.text.trim().split(/\s+/);
    const lacksArray = node.kind === 'leaf-list' && data.format !== 'xml' && place.item.name !== undefined;
    const offer = (value: Value): DataCompletion[] => {
      const { kind, description, isDefault } = value;
      const spelled = spellValue(data, value, place.item);
      const { label, text } = spelled;
      const common = { ...spelled, kind: 'value', detail: isDefault ? 'default' : kind, description } as const;
      // XML has no text for an empty leaf, and in an array the brackets of `[null]` are there already.
      if (taken.has(label) || (kind === 'empty' && (data.format === 'xml' || !place.item.name))) return [];
      if (kind === 'bit' && words.length > 1)
        return words.includes(label) ? [] : [{ ...common, ...this.word(), text: label }];
      if (!lacksArray) return [{ ...common, ...this.span() }];
      return [{ ...common, ...this.span(), text: isOnOwnLine ? `- ${text}` : `[${text}]` }];
    };
    return valuesAt(data, place, node).flatMap(offer);
  }
}

/**
 * The members or the values that can be typed at an offset in JSON, XML or YAML, the likeliest first. The text may be
 * half typed. They are not narrowed by what has been typed of the word, since each editor has its own way to match.
 */
export function completeInData(
  registry: Registry,
  text: string,
  offset: number,
  options: EditingOptions = {},
): DataCompletion[] {
  const { schema, format } = readRequest(registry, text, offset, options);
  const data = new DataText(schema, text.slice(0, offset) + STAND_IN + text.slice(offset), format);
  for (const item of itemsIn(data.document.item)) {
    const token = [item.name, item.value, item.endName].find(
      (each) => each && each.start <= offset && offset < each.end,
    );
    if (token) return new Completer(data, offset, token).complete(item);
  }
  return [];
}
