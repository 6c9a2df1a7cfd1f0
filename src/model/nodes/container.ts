import { joinedKeyOf } from '../../tree/storage/branch-path';
import { propertyOf } from './live';
import { Property } from './property';

/** A node with children. */
export class Container extends Property {
  /** All the children that the schema gives it, absent ones too. */
  get props(): Property[] {
    const { cursor } = this;
    const { children, operations } = cursor.names;
    return [...children, ...operations].map((shape) => propertyOf(cursor.child(shape)));
  }

  get children(): Map<string, Property> {
    return new Map(this.props.map((child) => [child.name, child]));
  }

  /** The children with pending changes, by key. */
  get pending(): Map<string | undefined, Property> {
    const keyOf = ({ cursor, key }: Property): string | undefined =>
      cursor.role === 'entry' ? joinedKeyOf(cursor.anchor) : key;
    return new Map(this.changes.map((child) => [keyOf(child), child]));
  }

  has(name: string): boolean {
    return this.cursor.names.find(name) !== undefined;
  }
}
