import type { Prefixes } from '../../base/names';
import type { XmlElement } from '../../syntax/xml';
import type { Shape } from '../../tree/shape/shape';
import type { Value } from '../../types/codec';
import { mayBeXPath, mayNameModules } from './values';

/** How the content of an element is read. What is `general` is parsed into elements, and left to `XmlReader`. */
export enum Reading {
  General,
  Branch,
  Text,
  /** Text that is an integer of up to 32 bits, which is stored as a number. */
  Integer,
  /** Text with prefixes. They are slow to resolve, so each value is kept for the next time. */
  Prefixed,
}

function readingOf(shape: Shape | undefined): Reading {
  if (shape?.kind === 'container' || shape?.kind === 'list') return Reading.Branch;
  if (shape?.kind !== 'leaf' && shape?.kind !== 'leaf-list') return Reading.General;
  const { type } = shape.node;
  // The member of such a union depends on other data, so the builder has to keep its text.
  if (mayBeXPath(type) || (shape.refers && !shape.isKey && type?.base === 'union')) return Reading.General;
  if (/^u?int(8|16|32)$/.test(type?.base ?? '')) return Reading.Integer;
  return mayNameModules(type) ? Reading.Prefixed : Reading.Text;
}

/** What the elements of one text share that have the same name and the same declarations, as have all around them. */
export class Setting {
  readonly reading: Reading;
  /** The start tags that were met inside such elements, by their text. */
  tags: Map<string, Tag> | undefined = undefined;
  /** The settings of those tags, by their names and declarations. */
  inner: Map<string, Setting> | undefined = undefined;
  /** The start tag that came first inside the last such element. */
  first: Tag | undefined = undefined;
  values: Map<string, Value> | undefined = undefined;
  readonly nameLength: number;

  /**
   * @param element The first such element, without its content.
   * @param shape It is absent for an element that the schema lacks.
   */
  constructor(
    readonly element: XmlElement,
    readonly shape: Shape | undefined,
    readonly prefixes: Prefixes,
    readonly depth: number,
  ) {
    const { prefix, name } = element;
    this.reading = readingOf(shape);
    this.nameLength = prefix ? prefix.length + 1 + name.length : name.length;
  }
}

/** A start tag that has been parsed and checked. The same text in the same setting means the same again. */
export class Tag {
  /** The start tag of the sibling that came next last time. */
  next: Tag | undefined = undefined;
  readonly offset: number;
  readonly hasAttributes: boolean;

  /** @param isEmpty Whether it ends in `/>`. */
  constructor(
    readonly element: XmlElement,
    readonly length: number,
    readonly isEmpty: boolean,
    readonly setting: Setting,
  ) {
    this.offset = element.offset;
    this.hasAttributes = element.attributes.length > 0;
  }
}
