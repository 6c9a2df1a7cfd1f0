import type { Position } from '../../base/error';
import { splitName } from '../../base/names';

/** A node of a document that was read without a schema. */
export interface RawNode {
  /** Its value in the JSON form, or else its text. */
  readonly value: unknown;
  /** It gives `undefined` for a value that cannot have members. */
  members(): RawMember[] | undefined;
  position?(): Position;
  /** In XML, its text with the white space around it, and the namespaces of the prefixes that the text may use. */
  readonly text?: string;
  namespaceOf?(prefix: string): string | undefined;
}

/** A name below a `RawNode`. A format qualifies it with either a prefix or a namespace, which may be empty. */
export interface RawMember {
  readonly name: string;
  readonly prefix?: string;
  readonly namespace?: string;
  instances(): RawNode[];
}

/** The ways in which a text may say that a name belongs to some module. */
export interface Qualifiers {
  readonly prefixes: readonly string[];
  readonly namespaces: readonly string[];
}

export function isQualifiedBy({ prefix = '', namespace }: RawMember, { prefixes, namespaces }: Qualifiers): boolean {
  return namespace === undefined ? prefixes.includes(prefix) : namespaces.includes(namespace);
}

/** The node for data that is in its JSON form already. */
export function rawNodeOf(value: unknown): RawNode {
  return {
    value,
    members() {
      if (typeof value !== 'object' || value === null || Array.isArray(value)) return undefined;
      return Object.keys(value).map((member) => {
        const [prefix, name] = splitName(member);
        return { name, prefix, instances: () => [Reflect.get(value, member) ?? []].flat().map(rawNodeOf) };
      });
    },
  };
}
