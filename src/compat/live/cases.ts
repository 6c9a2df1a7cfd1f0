import type { Session } from '../../datastore/datastore';
import { compatHooks } from '../../model/compat-hooks';
import type { Accessor } from '../../model/views/cast-object';
import { caseInUse, rivalsOf } from '../../tree/shape/choice';
import { anyHasData, type Branch, SHAPE } from '../../tree/storage/branch';

/** The name of the case in use, of the branch's first choice that has one. */
function chosenCase(branch: Branch | undefined): string | undefined {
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

function withhold({ tree }: Session, object: object, name: string, accessor: Accessor): boolean {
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

export function installCases(): void {
  compatHooks.chosenCase = chosenCase;
  compatHooks.withhold = withhold;
  compatHooks.cast = (session, target) => {
    if (session.root.shape.layout.choices.length === 0) return;
    Object.defineProperty(target, '@choice', { get: () => chosenCase(session.tree.root), configurable: true });
  };
}
