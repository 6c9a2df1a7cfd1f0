import type { Branch, Slot } from '../tree/branch';
import { slotOf } from '../tree/branch';
import { Builder, type Filters } from '../tree/builder';
import { Findings } from '../tree/findings';
import type { Shape } from '../tree/shape';
import type { Providers } from '../tree/tree';
import { Context } from './context';
import { type Cursor, cursorAt } from './cursor';
import { annotator, decorate } from './errors';
import type { LinkedSchema, Transform } from './link';
import type { NodeBinding, WriteOptions } from './options';
import type { Session } from './session';
import { cursorOfView, unwrap } from './unwrap';

export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

interface Bound {
  readonly binding: NodeBinding;
  readonly transform: Transform | undefined;
}

const UNBOUND: Bound = { binding: {}, transform: undefined };

/** The bindings of a session's schema, by shape. */
export class Logic implements Providers {
  private readonly bound = new Map<Shape, Bound>();
  private readonly commitsBelow = new Map<Shape, boolean>();
  /** The shapes whose getters are running. To its own getter, a node is what is stored. */
  private readonly running = new Set<Shape>();

  constructor(
    private readonly session: Session,
    private readonly linked: LinkedSchema,
  ) {}

  bindingOf(shape: Shape): NodeBinding {
    return this.lookUp(shape).binding;
  }

  provides(shape: Shape): boolean {
    return this.bindingOf(shape).get !== undefined && !this.running.has(shape);
  }

  surrounds(shape: Shape): boolean {
    return shape.transparent && shape.layout.children.some((child) => this.provides(child) || this.surrounds(child));
  }

  /** Whether the node, or any below it, has a commit binding. */
  commits(shape: Shape): boolean {
    let found = this.commitsBelow.get(shape);
    found ??= this.bindingOf(shape).commit !== undefined || shape.layout.children.some((child) => this.commits(child));
    this.commitsBelow.set(shape, found);
    return found;
  }

  /** Output and expressions cannot wait, so for them an async getter leaves what is stored. */
  provide(parent: Branch, shape: Shape): Slot {
    const held = this.ask(cursorAt(this.session, parent).child(shape), parent);
    if (!(held instanceof Promise)) return held;
    held.catch((error) => this.session.events.report(error));
    return slotOf(parent, shape);
  }

  /** Runs a node's getter, and checks the names and types of what it gives. */
  ask(cursor: Cursor, parent: Branch): Slot | Promise<Slot> {
    const { shape } = cursor;
    const convert = (result: unknown): Slot => {
      if (cursorOfView(result) === cursor) return cursor.stored;
      const findings = new Findings();
      const held = new Builder(findings, shape.shapes.schema.strict, { content: 'all', unwrap }).slot(
        parent,
        shape,
        result ?? undefined,
      );
      findings.throwIfAny(annotator(this.session, 'get'));
      return held;
    };
    this.running.add(shape);
    try {
      const result = this.bindingOf(shape).get!(new Context(cursor.property));
      return isPromise(result) ? Promise.resolve(result).then(convert) : convert(result);
    } finally {
      this.running.delete(shape);
    }
  }

  /** The extensions and, unless data is only being checked, the setters, as they apply to one write. */
  filters(options: WriteOptions, withSetters = true): Filters {
    return {
      covers: (shape) => {
        const { binding, transform } = this.lookUp(shape);
        return (withSetters && binding.set !== undefined) || transform !== undefined;
      },
      apply: (parent, shape, input) => {
        const cursor = cursorAt(this.session, parent).child(shape);
        const { binding, transform } = this.lookUp(shape);
        try {
          const value = withSetters && binding.set ? binding.set(new Context(cursor.property, options), input) : input;
          return transform ? transform(value, cursor.property, options) : value;
        } catch (error) {
          // A setter is offered absent nodes so that it can fill them in. One that cannot cope leaves them absent.
          if (input === undefined && error instanceof TypeError) return undefined;
          throw decorate(error, cursor, 'set');
        }
      },
    };
  }

  private lookUp(shape: Shape): Bound {
    if (shape.node === undefined) return UNBOUND;
    let bound = this.bound.get(shape);
    if (bound) return bound;
    const given = this.linked.bindingOf(shape.node);
    const isGetter = typeof given === 'function' && shape.kind !== 'operation' && shape.node.kind !== 'notification';
    const binding = isGetter ? { get: (ctx: Context) => given.call(ctx, ctx) } : (given ?? {});
    bound = { binding: binding as NodeBinding, transform: this.linked.transformOf(shape.node) };
    this.bound.set(shape, bound);
    return bound;
  }
}
