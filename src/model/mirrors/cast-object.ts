import type { Accessor } from '../../compat/live/cases';
import { withholdOtherCase } from '../../compat/live/cases';
import type { Cursor } from '../../datastore/cursor';
import type { Shape } from '../../tree/shape/shape';
import { viewsOf } from '../views/host';
import { isShown } from '../views/object-view';
import type { Mirror } from './mirrors';

/** The names that a top node goes by: its RFC 7951 name, and in the default dialect its others. */
export function spellings(shape: Shape): string[] {
  if (shape.shapes.schema.strict) return [shape.member];
  const names = [shape.member, `${shape.node.module.prefix}:${shape.name}`, shape.name];
  return [...new Set(names)].filter((name) => !name.startsWith(':') && shape.siblings.find(name) === shape);
}

/**
 * Keeps an accessor for each top node on the object that data was cast into. Only a node that is there is enumerable.
 */
export class CastObject implements Mirror {
  private readonly accessors = new Map<string, Accessor>();
  private layout: unknown = undefined;
  private isPulling = false;

  /** @param name If given, the object gets only the first node, under this name. */
  constructor(
    private readonly root: Cursor,
    private readonly object: object,
    private readonly name?: string,
  ) {}

  /**
   * `delete o.fan` takes the accessor away, and means that the data is to go. A later assignment is then a plain one.
   */
  pull(): void {
    if (this.isPulling || this.root.datastore.isWriting) return;
    for (const [name, accessor] of this.accessors) {
      const found = Object.getOwnPropertyDescriptor(this.object, name);
      if (found?.get === accessor.get || accessor.enumerable === undefined) continue;
      // Another schema has been cast into the same object.
      if (found?.get) this.accessors.delete(name);
      else this.write(accessor, found?.value);
    }
  }

  push(): void {
    const { root, object } = this;
    const { layout } = root.shape;
    if (layout !== this.layout) this.findNodes();
    for (const [name, accessor] of this.accessors) {
      const { shape, get, set } = accessor;
      if (shape.inCase && withholdOtherCase(root.datastore.tree, object, name, accessor)) continue;
      const enumerable =
        this.name !== undefined || (name === shape.member && isShown(root, root.datastore.tree.root, shape));
      if (enumerable === accessor.enumerable) continue;
      if (accessor.enumerable !== undefined && Object.getOwnPropertyDescriptor(object, name)?.get !== get) continue;
      accessor.enumerable = enumerable;
      Reflect.defineProperty(object, name, { get, set, enumerable, configurable: true });
    }
  }

  private write(accessor: Accessor, value: unknown): void {
    this.isPulling = true;
    accessor.enumerable = undefined;
    try {
      accessor.set(value);
    } finally {
      this.isPulling = false;
      this.push();
    }
  }

  private findNodes(): void {
    const { root } = this;
    const { children, operations } = (this.layout = root.shape.layout);
    const data = (): Record<string, unknown> => viewsOf(root).at(root).proxy as Record<string, unknown>;
    const shapes = [...children, ...operations];
    this.accessors.clear();
    for (const shape of this.name === undefined ? shapes : shapes.slice(0, 1)) {
      const get = (): unknown => data()[shape.member];
      const set = (value: unknown): void => {
        data()[shape.member] = value;
      };
      for (const name of this.name === undefined ? spellings(shape) : [this.name])
        this.accessors.set(name, { shape, get, set, enumerable: undefined });
    }
  }
}
