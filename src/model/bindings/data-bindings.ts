import { YangError } from '../../base/error';
import type { Bindings, GivenUp } from '../../datastore/bindings';
import { type Cursor, cursorAt } from '../../datastore/cursor';
import type { Datastore } from '../../datastore/datastore';
import { Deadline, isPromise } from '../../datastore/deadline';
import { annotator, decorate, rewrite } from '../../datastore/errors';
import type { WriteOptions } from '../../datastore/options';
import type { Recording } from '../../datastore/recording';
import type { BoundSchema, Transform } from '../../datastore/schema-provider';
import type { Transaction } from '../../datastore/transactions';
import { faultAt } from '../../path/errors';
import { Builder, type Filters } from '../../tree/edit/builder';
import type { Shape } from '../../tree/shape/shape';
import type { Branch, Slot } from '../../tree/storage/branch';
import { slotOf } from '../../tree/storage/branch';
import { Diagnostics } from '../../tree/validate/diagnostics';
import { Context } from '../nodes/context';
import { propertyOf } from '../nodes/live';
import type { NodeBinding } from '../nodes/options';
import { InputReader, unwrap } from '../views/input';
import { cursorOfView } from '../views/view';

interface Bound {
  readonly binding: NodeBinding;
  readonly transform: Transform | undefined;
}

const UNBOUND: Bound = { binding: {}, transform: undefined };

/** An async getter may read its own node after an `await`, when nothing else shows that it is the getter asking. */
function getterContext(cursor: Cursor, deadline: Deadline): Context {
  const property = propertyOf(cursor);
  const context = new Context(property);
  return Object.defineProperties(context, {
    signal: { get: () => deadline.signal },
    data: { get: () => property.value, set: (value) => property.set(value, { force: true }) },
    get: { value: (path?: string) => (path === undefined || path === '.' ? property.value : property.get(path)) },
  });
}

/** The bindings of a datastore's schema, by shape. */
export class DataBindings implements Bindings {
  private readonly bound = new Map<Shape, Bound>();
  private readonly commitsBelow = new Map<Shape, boolean>();
  /** The shapes whose getters are running. To its own getter, a node is what is stored. */
  private readonly running = new Set<Shape>();

  /** The shapes whose `set` or `delete` bindings are running. What those write to their own node is stored as it is. */
  private readonly writing = new Set<Shape>();

  constructor(
    private readonly datastore: Datastore,
    private readonly boundSchema: BoundSchema,
  ) {}

  bindingOf(shape: Shape): NodeBinding {
    return this.lookUp(shape).binding;
  }

  provides(shape: Shape): boolean {
    return this.bindingOf(shape).get !== undefined && !this.running.has(shape);
  }

  filtersInput(shape: Shape): boolean {
    const { binding, transform } = this.lookUp(shape);
    return binding.set !== undefined || transform !== undefined;
  }

  surrounds(shape: Shape): boolean {
    return shape.nonPresence && shape.layout.children.some((child) => this.provides(child) || this.surrounds(child));
  }

  /** Whether the node, or any below it, has a commit binding. */
  commits(shape: Shape): boolean {
    let found = shape.recurs ? true : this.commitsBelow.get(shape);
    if (found === undefined && shape.kind === 'root' && !this.boundSchema.hasCommitBindings()) found = false;
    found ??= this.bindingOf(shape).commit !== undefined || shape.layout.children.some((child) => this.commits(child));
    this.commitsBelow.set(shape, found);
    return found;
  }

  commit(cursor: Cursor, options: WriteOptions, transaction: Transaction, givenUp?: GivenUp): unknown {
    return this.bindingOf(cursor.shape).commit?.(new Context(propertyOf(cursor), options, transaction, givenUp));
  }

  /** Output and expressions cannot wait, so for them an async getter leaves what is stored. */
  provide(parent: Branch, shape: Shape): Slot {
    const held = this.ask(cursorAt(this.datastore, parent).child(shape), parent);
    if (!(held instanceof Promise)) return held;
    held.catch((error) => this.datastore.observer.report(error));
    return slotOf(parent, shape);
  }

  /** Runs a node's getter, and checks the names and types of what it gives. */
  ask(cursor: Cursor, parent: Branch): Slot | Promise<Slot> {
    const { shape } = cursor;
    // A mount point has the top nodes of all its schemas, but only those of the instance's own may answer.
    if (
      shape.shapes.mount &&
      shape.isTop &&
      shape.parent!.layout.within(parent).named(shape.name, shape.module) !== shape
    )
      return undefined;
    const convert = (result: unknown): Slot => {
      if (cursorOfView(result) === cursor) return cursor.stored;
      const diagnostics = new Diagnostics(this.datastore.limits);
      const held = new Builder(diagnostics, shape.shapes.schema.strict, { content: 'all', unwrap }).slot(
        parent,
        shape,
        result ?? undefined,
      );
      diagnostics.throwIfAny(annotator(this.datastore, 'get'));
      return held;
    };
    const fail = (error: unknown): never => {
      throw rewrite(decorate(error, cursor, 'get'));
    };
    this.running.add(shape);
    try {
      const deadline = new Deadline(this.datastore.transactions.timeout);
      const result = this.bindingOf(shape).get!(getterContext(cursor, deadline));
      if (!isPromise(result)) return convert(result);
      return Promise.resolve(deadline.bound(result)).then(convert).catch(fail);
    } catch (error) {
      return fail(error);
    } finally {
      this.running.delete(shape);
    }
  }

  /** The extensions and, unless data is only being checked, the setters, as they apply to one write. */
  filters(options: WriteOptions, withSetters = true, recording?: Recording): Filters {
    return {
      covers: (shape) => {
        const { binding, transform } = this.lookUp(shape);
        return (withSetters && binding.set !== undefined) || transform !== undefined;
      },
      apply: (parent, shape, input) => {
        const cursor = cursorAt(this.datastore, parent).child(shape);
        const run = (): unknown => this.filter(cursor, options, input, withSetters);
        if (!recording) return run();
        return recording.call(`set ${cursor.identifier}`, input, () =>
          new InputReader(this.datastore, true).read(run()),
        );
      },
    };
  }

  /** Runs the `delete` bindings for one write. Only one that throws at once can refuse it. */
  beforeDelete(options: WriteOptions, recording?: Recording): (parent: Branch, shape: Shape, entry?: Branch) => void {
    return (parent, shape, entry) => {
      const { datastore } = this;
      if (!this.bindingOf(shape).delete || this.writing.has(shape)) return;
      const cursor = entry ? cursorAt(datastore, entry) : cursorAt(datastore, parent).child(shape);
      if (!recording) this.runDelete(cursor, options);
      else
        recording.call(
          `delete ${cursor.identifier}`,
          undefined,
          () => recording.isReplaying || this.runDelete(cursor, options),
        );
    };
  }

  private filter(cursor: Cursor, options: WriteOptions, input: unknown, withSetters: boolean): unknown {
    const { binding, transform } = this.lookUp(cursor.shape);
    try {
      const sets = withSetters && binding.set && !this.writing.has(cursor.shape);
      const value = sets ? this.runSetter(cursor, options, input) : input;
      return transform ? transform(value, propertyOf(cursor), options) : value;
    } catch (error) {
      // A setter is offered absent nodes so that it can fill them in. One that cannot cope leaves them absent.
      if (input === undefined && error instanceof TypeError) return undefined;
      throw decorate(error, cursor, 'set');
    }
  }

  private runDelete(cursor: Cursor, options: WriteOptions): void {
    const { shape } = cursor;
    this.writing.add(shape);
    try {
      const result = this.bindingOf(shape).delete!(new Context(propertyOf(cursor), options));
      if (isPromise(result))
        result.then(undefined, (error) => this.datastore.observer.report(decorate(error, cursor, 'delete')));
    } catch (error) {
      throw decorate(error, cursor, 'delete');
    } finally {
      this.writing.delete(shape);
    }
  }

  private runSetter(cursor: Cursor, options: WriteOptions, input: unknown): unknown {
    const { shape } = cursor;
    this.writing.add(shape);
    try {
      const value = this.bindingOf(shape).set!(new Context(propertyOf(cursor), options), input);
      if (!isPromise(value)) return value;
      void this.datastore.guard(() => value);
      if (input === undefined) return undefined;
      const message = 'The set binding gave a promise. Expected the value to store, since a write does not wait.';
      const hint = 'Do async work in a commit binding.';
      throw new YangError({ code: 'async-setter', tag: 'operation-failed', ...faultAt(cursor.path), message, hint });
    } finally {
      this.writing.delete(shape);
    }
  }

  private lookUp(shape: Shape): Bound {
    if (shape.node === undefined) return UNBOUND;
    let bound = this.bound.get(shape);
    if (bound) return bound;
    const boundSchema = this.boundSchema.answering(shape.shapes.schema);
    const given = boundSchema.bindingOf(shape.node);
    const isGetter = typeof given === 'function' && shape.kind !== 'operation' && shape.node.kind !== 'notification';
    const binding = isGetter ? { get: (ctx: Context) => given.call(ctx, ctx) } : (given ?? {});
    bound = { binding: binding as NodeBinding, transform: boundSchema.transformOf(shape.node) };
    this.bound.set(shape, bound);
    return bound;
  }
}
