import { admitScalar } from '../compat/live/bypass';
import { noteCommit } from '../compat/live/last-commit';
import type { Cursor } from '../datastore/cursor';
import { Datastore } from '../datastore/datastore';
import type { Announcement, Observer } from '../datastore/observer';
import type { WriteOptions } from '../datastore/options';
import type { BoundSchema, SchemaProvider } from '../datastore/schema-provider';
import type { BuildOptions } from '../tree/edit/builder';
import type { Shape } from '../tree/shape/shape';
import type { Branch, Slot } from '../tree/storage/branch';
import type { Write } from '../tree/storage/journal';
import type { Content } from '../tree/storage/stored-tree';
import type { Diagnostics } from '../tree/validate/diagnostics';
import { DataBindings } from './bindings/data-bindings';
import { Events } from './bindings/events';
import { Mirrors } from './mirrors/mirrors';
import { Container } from './nodes/container';
import { List, ListItem } from './nodes/list';
import type { Live } from './nodes/live';
import { Method } from './nodes/method';
import { Model } from './nodes/model';
import { Notification } from './nodes/notification';
import { Property } from './nodes/property';
import { Store } from './nodes/store';
import { Snapshots } from './snapshots/snapshots';
import { Subscribers } from './snapshots/subscribers';
import { revise } from './views/identity';
import { unwrap } from './views/input';
import { Views } from './views/views';

const CHECKED_INPUT = { unwrap, admit: undefined };
const BYPASSED_INPUT = { unwrap, admit: admitScalar };

function classOf({ shape, role }: Cursor): new (cursor: Cursor) => Property {
  if (shape.kind === 'root') return Store;
  if (shape.node.kind === 'notification') return Notification;
  if (shape.kind === 'list') return role === 'entry' ? ListItem : List;
  if (shape.kind === 'operation') return Method;
  return shape.isTerminal ? Property : Container;
}

/** A datastore with all that makes it live for users: its nodes, data objects, listeners and bindings. */
export class LiveData implements Observer, Live {
  readonly views: Views;
  readonly mirrors = new Mirrors();
  readonly subscribers = new Subscribers(() => this.snapshots);
  readonly events = new Events();
  readonly models = new Map<string, Model>();
  readonly valuesEdited = revise;
  store: Store | undefined = undefined;
  private frozen: Snapshots | undefined = undefined;

  constructor(readonly datastore: Datastore) {
    this.views = new Views(datastore);
  }

  get snapshots(): Snapshots {
    this.frozen ??= new Snapshots(this.datastore);
    return this.frozen;
  }

  get unfinishedItems(): Observer['unfinishedItems'] {
    const { drafts } = this.views;
    return drafts.size > 0 ? drafts.plainFor : undefined;
  }

  get hasListeners(): boolean {
    return !this.events.isEmpty;
  }

  handleOf(cursor: Cursor): Property {
    cursor.handle ??= new (classOf(cursor))(cursor);
    return cursor.handle as Property;
  }

  newModel(): Model {
    return new Model(this.datastore.root);
  }

  newStore(): Store {
    return new Store(this.datastore.root);
  }

  /** Takes over the nodes, data objects and listeners of `other`, whose data has been copied here. */
  takeOver(other: LiveData): void {
    this.datastore.takeOver(other.datastore);
    other.views.endLull();
    this.events.adopt(other.events);
    this.subscribers.adopt(other.subscribers);
    this.mirrors.adopt(other.mirrors);
    this.settled();
  }

  rebind(schema: BoundSchema): DataBindings | undefined {
    this.views.endLull();
    this.subscribers.changed();
    return schema.hasBindings ? new DataBindings(this.datastore, schema) : undefined;
  }

  inputOptions({ bypass }: WriteOptions): Pick<BuildOptions, 'unwrap' | 'admit'> {
    return bypass ? BYPASSED_INPUT : CHECKED_INPUT;
  }

  collectEdits(all: boolean): void {
    if (all) this.mirrors.pullAll();
    else this.mirrors.pull();
  }

  refuseUnfinished(diagnostics: Diagnostics, journal?: readonly Write[], start?: number): void {
    const { drafts } = this.views;
    if (drafts.size === 0) return;
    if (journal) drafts.refuseCrossed(journal.slice(start), diagnostics);
    else drafts.refuseAll(diagnostics);
  }

  dropUnfinished(): void {
    this.views.drafts.clear();
  }

  changed(parent: Branch, shape: Shape): void {
    if (!shape.isTerminal) this.views.endLull();
    this.frozen?.changed(parent, shape);
    this.subscribers.changed(parent, shape);
  }

  undone(shape: Shape, gone: Slot, back: Slot): void {
    this.views.undo(shape, gone, back);
  }

  restored(cursor: Cursor, old: Slot): void {
    this.views.passOn(cursor, old);
  }

  refused(): void {
    this.subscribers.skip();
  }

  settled(isOnlyRevalued = false): void {
    this.mirrors.push(isOnlyRevalued);
    this.subscribers.notify();
  }

  written(cursor: Cursor, start: number): Announcement {
    return this.events.updating(cursor, start);
  }

  committing(origin: Cursor, options: WriteOptions): Announcement {
    const announcement = this.events.committing(origin, options);
    noteCommit(this.datastore.tree, options);
    return announcement;
  }

  reverting(origin: Cursor, start: number, options: WriteOptions): Announcement {
    return this.events.reverting(origin, start, options);
  }

  report(error: unknown): void {
    this.events.report(error);
  }
}

/** Makes an empty datastore that can have nodes and data objects. */
export function openLive(provider: SchemaProvider, content: Content): Datastore {
  return new Datastore(provider, content, (datastore) => new LiveData(datastore));
}
