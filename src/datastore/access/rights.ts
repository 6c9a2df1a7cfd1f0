import { YangError } from '../../base/error';
import type { DataPath } from '../../path/data-path';
import { faultAt } from '../../path/errors';
import type { Shape } from '../../tree/shape/shape';
import { transact } from '../commit/commit';
import type { Cursor } from '../cursor';
import type { EditVerb } from '../supervisor';
import { conceal } from './conceal';
import { Policy, type TopName } from './policy';
import { ReadableData } from './readable';
import type { UserRules, WriteOperation } from './rules';
import { WriteGuard } from './write-guard';

type Path = DataPath<Shape>;

/** The counters of ietf-netconf-acm, by the names of their leaves. */
export type Denials = Record<'denied-operations' | 'denied-data-writes' | 'denied-notifications', number>;

const NEEDED_BY: Partial<Record<EditVerb, WriteOperation>> = {
  create: 'create',
  insert: 'create',
  move: 'update',
  delete: 'delete',
  remove: 'delete',
};

/** What one user may do under the rules of one moment. Every protocol asks here, and none judges for itself. */
export class Rights {
  /** What reading is limited to. It is absent if nothing is denied to this user. */
  readonly readable: ReadableData | undefined;
  private readonly policy: Policy | undefined;

  /** @param rules Without them all is permitted, as for the recovery user. */
  constructor(
    private readonly root: Shape,
    rules: UserRules | undefined,
    private readonly denials: Denials,
  ) {
    this.policy = rules && new Policy(rules);
    this.readable = this.policy && new ReadableData(this.policy);
  }

  /** Whether the node at a path may be read, with all on the way to it, whether or not it is there. */
  mayRead(path: Path): boolean {
    return this.readable?.has(path) ?? true;
  }

  may(operation: WriteOperation, path: Path): boolean {
    return this.policy?.permits(operation, path) ?? true;
  }

  mayWriteWithin(path: Path): boolean {
    return this.policy?.mayWriteWithin(path) ?? true;
  }

  /** Whether a notification may be sent to the user. One that may not is counted. */
  mayReceive(notification: Path | TopName): boolean {
    const isPermitted = this.permitsMessage('read', notification);
    if (!isPermitted) this.denials['denied-notifications']++;
    return isPermitted;
  }

  /** Refuses, and counts, a call of an rpc or an action that is denied. */
  requireCall(operation: Path | TopName): void {
    if (!this.permitsMessage('exec', operation)) throw this.deniedCall(operation);
  }

  /**
   * RFC 8341 3.2.3 maps each method of HTTP to an operation of NETCONF, but asks only for rights to the data. So the
   * operation needs no permission, and yet a rule that denies it by name cannot be escaped by changing the protocol.
   */
  requireCounterpart(name: 'get' | 'edit-config' | 'copy-config'): void {
    const operation = { module: 'ietf-netconf', name };
    if (this.policy?.deniesByName(operation)) throw this.deniedCall(operation);
  }

  requireChange(operation: WriteOperation, path: Path): void {
    if (!this.may(operation, path)) throw this.denial(path);
  }

  /**
   * Refuses an edit that is aimed at what the user may neither read nor write, whatever is there. Otherwise the answer
   * would tell whether it exists, or what its value is.
   */
  requireTarget(path: Path, verb: EditVerb): void {
    if (this.mayRead(path)) return;
    const { shape } = path.at(-1)!;
    const needed = shape.nonPresence ? undefined : NEEDED_BY[verb];
    if (verb === 'point' || !(needed ? this.may(needed, path) : this.mayWriteWithin(path))) throw this.denial(path);
  }

  /** To restate a hidden value takes the right that another value would, or else a right guess would be told from a wrong one. */
  requireRestating(path: Path): void {
    const shape = path.at(-1)?.shape;
    if (!shape?.isTerminal) this.requireTarget(path, 'merge');
    else if (!this.mayRead(path)) this.requireChange(shape.kind === 'leaf-list' ? 'create' : 'update', path);
  }

  /** It names no more of the path than may be read, and does not say what was tried, which depends on what exists. */
  denial(path: Path): YangError {
    const shown = path.slice(0, this.readable?.depthOf(path));
    const message = 'The access rules do not let you make this change.';
    return new YangError({ code: 'access-denied', tag: 'access-denied', ...faultAt(shown), message });
  }

  /**
   * Runs `action`, whose writes below `root` are this user's. It is part of the caller's transaction, or else one of its
   * own. A write that is denied fails it, and is counted.
   */
  async write<Result>(root: Cursor, action: () => Result): Promise<Awaited<Result>> {
    const { datastore } = root;
    const { writer } = datastore.transactions;
    if (!writer) return await transact(root, {}, () => this.write(root, action));
    const guard = new WriteGuard(datastore, this, writer.start);
    const outer = writer.supervisor;
    writer.supervisor = guard;
    try {
      const result = await action();
      guard.finish();
      return result;
    } catch (thrown) {
      const error = this.conceal(thrown);
      if (error instanceof YangError && error.code === 'access-denied') this.denials['denied-data-writes']++;
      throw error;
    } finally {
      writer.supervisor = outer;
    }
  }

  /** An error without what it tells of data that the user may not read. */
  conceal(error: unknown): unknown {
    return this.policy && error instanceof YangError ? conceal(this.root, this, error) : error;
  }

  /** RFC 8341 3.1.3: an action or a notification inside data also needs the right to read all that is above it. */
  private permitsMessage(operation: 'read' | 'exec', message: Path | TopName): boolean {
    const { policy } = this;
    if (!policy) return true;
    if ('length' in message && message.length > 1) return this.mayRead(message) && policy.permits(operation, message);
    const named = 'length' in message ? topNameOf(message[0]!.shape) : message;
    return operation === 'exec' ? policy.mayCall(named) : policy.mayReceive(named);
  }

  private deniedCall(operation: Path | TopName): YangError {
    this.denials['denied-operations']++;
    const { name } = 'length' in operation ? operation.at(-1)!.shape : operation;
    const message = `The access rules do not let you call "${name}".`;
    return new YangError({ code: 'access-denied', tag: 'access-denied', message });
  }
}

const topNameOf = (shape: Shape): TopName => ({ module: shape.module, name: shape.name, shape });
