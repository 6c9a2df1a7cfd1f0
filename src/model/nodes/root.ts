import { YangError } from '../../base/error';
import { oneOf } from '../../base/options';
import type { TextSource } from '../../base/text';
import { quote, spellingHint } from '../../base/wording';
import type { GnmiSetRequest } from '../../codec/diff/gnmi';
import { readEditConfig } from '../../codec/edit-config/request';
import { encodeTree } from '../../codec/encode';
import { chooseFormat } from '../../codec/formats';
import { encodingRules } from '../../codec/output-options';
import type { YangPatch } from '../../codec/patch/patch';
import { parseResourcePath } from '../../codec/patch/targets';
import { check } from '../../datastore/commit/commit';
import type { Cursor } from '../../datastore/cursor';
import { diff } from '../../datastore/edit/diff';
import { applyEditConfig } from '../../datastore/edit/edit-config';
import { applyPatch } from '../../datastore/edit/patch';
import { annotator, rewrite } from '../../datastore/errors';
import type {
  Data,
  DiffOptions,
  EditOptions,
  EncodeOptions,
  PatchOptions,
  Persist,
  Untyped,
} from '../../datastore/options';
import { resourceAt } from '../../datastore/read/resource';
import type { Shape } from '../../tree/shape/shape';
import { InputReader } from '../views/input';
import { INSPECT, PROPERTY } from '../views/symbols';
import { cursorOfView } from '../views/view';
import { Container } from './container';
import { liveOf, propertyOf } from './live';
import type { Method } from './method';
import type { Model } from './model';
import type { Property } from './property';
import { withTopNodes } from './top-nodes';

/** What a `Model` and a `Store` share: both stand at the top of the data. */
export abstract class Root extends Container {
  /** @internal */
  constructor(cursor: Cursor) {
    super(cursor);
    Object.defineProperty(this, 'cursor', { enumerable: false });
    const proxy = withTopNodes(this);
    if (cursor.handle === this) cursor.handle = proxy;
    // biome-ignore lint/correctness/noConstructorReturn: only a proxy sees `delete`, and a write to a misspelt node.
    return proxy;
  }

  /** @internal Whether a top node is one of its members. */
  hasTopNode(_shape: Shape): boolean {
    return true;
  }

  /** @internal */
  get [PROPERTY](): Property {
    return this;
  }

  /** The `Property` of the data, which is this. */
  get _(): this {
    return this;
  }

  /** Calls the rpc or action at `path`. */
  override do<Output = Untyped>(path: string, input?: unknown, options?: Data): Promise<Output>;
  override async do(path: string, input?: unknown, options?: Data): Promise<unknown> {
    const target = this.in<Property | Property[] | undefined>(path);
    if (target && !Array.isArray(target)) return (target as Method).do(input, options);
    const message = `The path ${quote(path)} must lead to one rpc or action.`;
    throw new YangError({ code: 'no-such-operation', tag: 'operation-not-supported', path: '/', message });
  }

  /** The model of one of the modules that share this data. */
  access(module: string): Model {
    const { datastore } = this.cursor;
    const { implemented } = datastore.boundSchema.schema;
    const known = liveOf(this.cursor).models.get(module);
    if (known) return known;
    if (implemented.has(module)) return liveOf(this.cursor).newModel().represent(module, true);
    const message = `There is no module ${quote(module)} here.`;
    throw new YangError({ code: 'no-such-module', message, hint: spellingHint(`${module}`, implemented) });
  }

  /** The data as text, with canonical values. */
  encode(options: EncodeOptions = {}): string {
    const { datastore } = this.cursor;
    datastore.observer.collectEdits(true);
    const format = chooseFormat(options);
    oneOf('content', options.content, ['config', 'all']);
    const settings = { format, space: options.space ?? 0, annotator: annotator(datastore, 'encode') };
    return encodeTree(datastore.tree, encodingRules(datastore.tree, options), settings);
  }

  /** The node at a RESTCONF path such as `/m:list=key/leaf`, even if absent. `undefined` if an entry is not there. */
  resource(path: string): Property | undefined {
    const cursor = resourceAt(this.cursor, parseResourcePath(this.cursor.shape, `${path}`, true));
    return cursor && propertyOf(cursor);
  }

  /** Has every later commit wait for `persist`, once its checks and bindings have passed. */
  persistWith(persist: Persist | undefined): this {
    this.cursor.datastore.persist = persist;
    return this;
  }

  /** What turns this data into that of `other`, which may also be plain data. By default it is a YANG Patch. */
  diff(other: Root | Data, options: DiffOptions & { readonly format: 'edit-config' }): string;
  diff(other: Root | Data, options: DiffOptions & { readonly format: 'gnmi' }): GnmiSetRequest;
  diff(other: Root | Data, options?: DiffOptions & { readonly format?: 'yang-patch' }): YangPatch;
  diff(other: Root | Data, options?: DiffOptions): YangPatch | GnmiSetRequest | string;
  diff(other: Root | Data, options: DiffOptions = {}): YangPatch | GnmiSetRequest | string {
    return diff(this.cursor, cursorOfView(other)?.datastore.tree ?? other, options);
  }

  /** Applies a NETCONF edit-config (RFC 6241 7.2), or the content of its `<config>`, in a transaction: all or none. */
  async edit(edit: TextSource | Data, options: EditOptions = {}): Promise<this> {
    const { datastore } = this.cursor;
    const warnings = await this.inTransaction(options, () => {
      const request = readEditConfig(datastore.tree.shapes, edit, options, datastore.limits);
      applyEditConfig(this.cursor, request, options);
      return request.warnings;
    });
    if (warnings.length > 0) {
      const all = [...datastore.warnings(), ...warnings];
      datastore.warnings = () => all;
    }
    return this;
  }

  /** Applies a YANG Patch, given as an object or as JSON or XML text, in a transaction: all of it or none. */
  async patch(patch: YangPatch | string, options: PatchOptions = {}): Promise<this> {
    await this.inTransaction(options, () =>
      applyPatch(this.cursor, new InputReader(this.cursor.datastore).read(patch), options.target ?? '', options),
    );
    return this;
  }

  /** Checks the pending writes, and makes them the point that `rollback` returns to. It runs no commit bindings. */
  save(): this {
    const { datastore } = this.cursor;
    datastore.observer.collectEdits(true);
    try {
      check(datastore);
    } catch (error) {
      this.rollback();
      throw rewrite(error);
    }
    const { changes } = this;
    datastore.savepoint = datastore.tree.journal.length;
    this.emit('commit', changes);
    return this;
  }

  /** Undoes the writes since the last `save` or commit, or else since the data was evaluated. */
  rollback(): this {
    const { datastore } = this.cursor;
    datastore.undo(datastore.savepoint);
    return this;
  }

  /** @internal */
  override [INSPECT](): unknown {
    return this.toJSON();
  }
}
