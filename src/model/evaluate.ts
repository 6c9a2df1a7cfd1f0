import { YangError } from '../base/error';
import { checkInputSize, limitsFrom, withLimits } from '../base/limits';
import { decodeInto, FORMATS, load } from '../codec/decode';
import { PlainWriter } from '../codec/output/plain-writer';
import { Session } from '../datastore/datastore';
import type { SchemaProvider } from '../datastore/schema-provider';
import type { SchemaNode } from '../schema/nodes';
import type { BuildOptions } from '../tree/edit/builder';
import { Diagnostics } from '../tree/validate/diagnostics';
import { invalidValue } from '../tree/validate/faults';
import { Refusal } from '../types/codec';
import { castInto, datastoreOf, evaluateData } from './nodes/cast';
import { annotator } from './nodes/errors';
import { Model } from './nodes/model';
import { type Data, type DataOptions, type DecodeOptions, oneOf } from './nodes/options';
import { Store } from './nodes/store';

// The ways in which a schema meets data.

export function open(link: SchemaProvider, { content }: DataOptions): Session {
  return new Session(link, oneOf('content', content, ['config', 'all', 'rpc', 'reply', 'notification']));
}

function limited<T>(session: Session, options: DataOptions, action: () => T): T {
  return withLimits(limitsFrom(options.limits, session.limits), action);
}

export function castStatement(link: SchemaProvider, data: unknown, options: DataOptions = {}): Data {
  const session = open(link, options);
  return limited(session, options, () => castInto(session, data, { ...options }) as Data);
}

export function createModel(link: SchemaProvider, module: string, data: unknown, options: DataOptions = {}): Model {
  const session = open(link, options);
  const model = new Model(session.root).represent(module, false);
  limited(session, options, () => evaluateData(session, data, { ...options }));
  return model;
}

export function createStore(link: SchemaProvider, data: unknown, options: DataOptions = {}): Store {
  const session = open(link, options);
  const store = new Store(session.root);
  limited(session, options, () => evaluateData(session, data, { ...options }));
  return store;
}

export function decodeStore(link: SchemaProvider, text: string, options: DecodeOptions = {}): Store {
  const session = open(link, options);
  const store = new Store(session.root);
  limited(session, options, () => {
    checkInputSize(text, options.file);
    decodeInto(session.tree, text, {
      format: oneOf('format', options.format ?? (/^\s*</.test(text) ? 'xml' : 'json'), FORMATS),
      file: options.file,
      // Text is data as it was stored or sent, so setters have had their say, and it holds no data objects.
      build: { content: session.tree.content, force: options.force },
      datastore: datastoreOf(session, options),
      annotator: annotator(session, 'decode'),
    });
  });
  return store;
}

export function examine(
  session: Session,
  data: unknown,
  options: DataOptions,
  dropRepeats: boolean,
  origins?: BuildOptions['origins'],
): Diagnostics {
  const build = session.buildOptions({ ...options });
  const filters = session.bindings?.filters({ ...options }, false);
  const given = { ...build, filters, origins, dropRepeats: dropRepeats && build.dropRepeats };
  return limited(session, options, () => {
    const diagnostics = new Diagnostics();
    load(session.tree, data, given, diagnostics, datastoreOf(session, options));
    return diagnostics;
  });
}

/** @param module If given, the other modules are asked for mandatory nodes only where they have data. */
export function checkData(
  link: SchemaProvider,
  data: unknown,
  options: DataOptions = {},
  module?: string,
): YangError[] {
  const session = open(link, options);
  session.tree.demanded = module === undefined ? undefined : new Set([module]);
  try {
    return examine(session, data, options, false).errors(annotator(session, 'check'));
  } catch (error) {
    // An extension refuses by throwing.
    if (error instanceof YangError && error.path !== undefined) return [...error.errors];
    throw error;
  }
}

export function validateData(link: SchemaProvider, data: unknown, options: DataOptions = {}, module?: string): Data {
  const session = open(link, options);
  session.tree.demanded = module === undefined ? undefined : new Set([module]);
  examine(session, data, options, true).throwIfAny(annotator(session, 'validate'));
  return new PlainWriter(session.tree, { ...session.selection(), provided: 'none' }).branch(session.tree.root);
}

export function convertValue(link: SchemaProvider, node: SchemaNode, value: unknown): unknown {
  const codec = open(link, {}).tree.shapes.codecOf(node.type, node.module.name);
  const read = codec.read(value);
  if (read instanceof Refusal) throw new YangError(invalidValue(value, read));
  return read === undefined ? undefined : codec.present(read);
}
