import { entriesByJoinedKey } from '../../datastore/read/locate';
import { entriesOf } from '../../datastore/read/nodes';
import { keyInStep, printShortPredicates } from '../../path/short-form';
import { joinedKeyOf, positionOf, stepTo } from '../../tree/storage/branch-path';
import { keyValues } from '../../tree/storage/keys';
import { textOf } from '../../types/codec';
import { Container } from './container';
import { propertyOf } from './live';
import type { Property } from './property';
import type { XPath } from './xpath';

/** One entry of a list. */
export class ListItem extends Container {
  /** The values of its keys, joined by commas. Where keys hold commas themselves, only `path` tells entries apart. */
  override get key(): string | undefined {
    return this.keys.length > 0 ? keyValues(this.cursor.anchor).map(textOf).join() : undefined;
  }

  /** The names of its keys. */
  get keys(): string[] {
    return this.cursor.shape.layout.keys.map(({ name }) => name);
  }

  /** Its place in the list, counted from 1. */
  get pos(): number {
    return positionOf(this.cursor.anchor);
  }

  override get path(): XPath {
    return this.parent!.path.append(`.${this.predicate}`);
  }

  override get uri(): string {
    return this.parent!.uri + this.predicate;
  }

  private get predicate(): string {
    return printShortPredicates(stepTo(this.cursor.anchor));
  }
}

/** A list as a whole. Its children are its entries. */
export class List extends Container {
  static readonly Item = ListItem;

  override get props(): Property[] {
    return entriesOf(this.cursor).map(propertyOf);
  }

  override get children(): Map<string, Property> {
    return new Map(this.props.map((entry, index) => [`key(${joinedKeyOf(entry.cursor.anchor) ?? index + 1})`, entry]));
  }

  /** Whether it has an entry with this key, given as `a,10` or `key(a,10)`. */
  override has(key: string): boolean {
    return entriesByJoinedKey(this.cursor, keyInStep(`${key}`)).length > 0;
  }
}
