import type { Datastore } from '../../datastore/datastore';
import { rivalsOf } from '../../tree/shape/choice';
import type { Shape } from '../../tree/shape/shape';
import { SHAPE } from '../../tree/shape/slots';
import { anyHasData, type Branch } from '../../tree/storage/branch';
import { caseInUse } from '../../tree/storage/cases';
import type { DataTree } from '../../tree/validate/data-tree';

/** The accessor of one top node on an object that data was cast into. */
export interface Accessor {
  readonly shape: Shape;
  readonly get: () => unknown;
  readonly set: (value: unknown) => void;
  /** How the object has it. It is `undefined` while the object lacks it. */
  enumerable: boolean | undefined;
}

/** The name of the case in use, of the branch's first choice that has one. */
export function chosenCase(branch: Branch | undefined): string | undefined {
  const cases = branch?.[SHAPE].layout.choices.flatMap((choice) => choice.cases);
  return cases?.find((inCase) => caseInUse(branch!, inCase))?.node.name;
}

/**
 * In yang-js the nodes of the other cases are not `in` the object. Assigning one must still switch cases, so while
 * their accessors are away, a proxy stands in as the prototype and catches that.
 */
class OtherCases {
  private readonly withheld = new Map<string | symbol, Accessor>();
  private readonly prototype: object | null;
  private readonly catcher: object;

  constructor(private readonly object: object) {
    this.prototype = Object.getPrototypeOf(object);
    this.catcher = new Proxy(Object.create(this.prototype), {
      set: (below, name, value, receiver) => {
        const accessor = this.withheld.get(name);
        accessor?.set(value);
        return accessor !== undefined || Reflect.set(below, name, value, receiver);
      },
    });
  }

  withhold(name: string, accessor: Accessor): void {
    Reflect.deleteProperty(this.object, name);
    accessor.enumerable = undefined;
    this.withheld.set(name, accessor);
    Reflect.setPrototypeOf(this.object, this.catcher);
  }

  release(name: string): void {
    if (this.withheld.delete(name) && this.withheld.size === 0) Reflect.setPrototypeOf(this.object, this.prototype);
  }
}

const byObject = new WeakMap<object, OtherCases>();

/** Keeps the accessor of a node off the object while another case has data, and answers whether it does. */
export function withholdOtherCase(tree: DataTree, object: object, name: string, accessor: Accessor): boolean {
  const isUntouched =
    accessor.enumerable === undefined || Object.getOwnPropertyDescriptor(object, name)?.get === accessor.get;
  // An accessor that is taken from an object which cannot be extended could never be put back.
  if (!isUntouched || !Object.isExtensible(object) || !anyHasData(tree.root, rivalsOf(accessor.shape.inCase))) {
    byObject.get(object)?.release(name);
    return false;
  }
  if (!byObject.has(object)) byObject.set(object, new OtherCases(object));
  byObject.get(object)!.withhold(name, accessor);
  return true;
}

/** Gives an object that data was cast into the member `@choice`, if its schema has a choice at the top. */
export function addChoiceMember(datastore: Datastore, target: object): void {
  if (datastore.root.shape.layout.choices.length === 0) return;
  Object.defineProperty(target, '@choice', { get: () => chosenCase(datastore.tree.root), configurable: true });
}
