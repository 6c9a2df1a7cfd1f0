import { YangError } from '../base/error';
import type { Limits } from '../base/limits';
import { checkInputSize, guardingStack, limitsFrom } from '../base/limits';
import { oneOf } from '../base/options';
import { decodeInto } from '../codec/decode';
import { chooseFormat } from '../codec/formats';
import { checkPlain, faultsOf, load } from '../codec/input/load';
import { contentOf, unknownOf } from '../codec/input-options';
import { PlainWriter } from '../codec/output/plain-writer';
import type { Datastore } from '../datastore/datastore';
import { annotator } from '../datastore/errors';
import type { Data } from '../datastore/options';
import type { SchemaProvider } from '../datastore/schema-provider';
import type { SchemaNode } from '../schema/nodes';
import type { BuildOptions } from '../tree/edit/builder';
import { screenList } from '../tree/edit/screen';
import { CONTENTS } from '../tree/storage/stored-tree';
import { Diagnostics } from '../tree/validate/diagnostics';
import { invalidValue } from '../tree/validate/faults';
import { warnOfObsolete } from '../tree/validate/obsolete';
import { Warnings } from '../tree/validate/warnings';
import { Refusal } from '../types/codec';
import { openLive } from './live-data';
import { castInto, datastoreOf, evaluateData } from './nodes/cast';
import { Model } from './nodes/model';
import type { CheckOptions, DataOptions, DecodeOptions } from './nodes/options';
import { Store } from './nodes/store';

// The ways in which a schema meets data.

export function open(
  provider: SchemaProvider,
  options: DataOptions,
  content = oneOf('content', options.content, CONTENTS),
): Datastore {
  const datastore = openLive(provider, content);
  datastore.tree.partial = options.partial === true;
  return datastore;
}

function limited<T>(datastore: Datastore, options: DataOptions, action: (limits: Limits) => T): T {
  const limits = limitsFrom(options.limits, datastore.limits);
  return guardingStack(limits, () => action(limits));
}

export function castStatement(provider: SchemaProvider, data: unknown, options: DataOptions = {}): Data {
  const datastore = open(provider, options);
  return limited(datastore, options, () => castInto(datastore, data, { ...options }) as Data);
}

export function createModel(provider: SchemaProvider, module: string, data: unknown, options: DataOptions = {}): Model {
  const datastore = open(provider, options);
  const model = new Model(datastore.root).represent(module, false);
  limited(datastore, options, () => evaluateData(datastore, data, { ...options }));
  return model;
}

export function createStore(provider: SchemaProvider, data: unknown, options: DataOptions = {}): Store {
  const datastore = open(provider, options);
  const store = new Store(datastore.root);
  limited(datastore, options, () => evaluateData(datastore, data, { ...options }));
  return store;
}

export function decodeStore(provider: SchemaProvider, text: string, options: DecodeOptions = {}): Store {
  const datastore = open(provider, options, contentOf(options));
  const store = new Store(datastore.root);
  limited(datastore, options, (limits) => {
    checkInputSize(text, limits, options.file);
    datastore.warnings = decodeInto(datastore.tree, text, {
      format: chooseFormat(options, text),
      limits,
      file: options.file,
      options,
      // Text is data as it was stored or sent, so setters have had their say, and it holds no data objects.
      build: {
        content: datastore.tree.content,
        force: options.force,
        unknown: unknownOf(options),
        warnings: undefined,
      },
      datastore: datastoreOf(datastore, options),
      annotator: annotator(datastore, 'decode'),
    });
  });
  return store;
}

/** What a caller takes from examining data: only the faults, a repaired copy, or a copy with the input of each branch. */
type Wanted = 'faults' | 'copy' | { readonly origins: BuildOptions['origins'] };

/** How plain data is read when it is only to be judged. */
function examining(datastore: Datastore, options: DataOptions, wanted: Wanted): BuildOptions {
  const { content, force, unwrap, admit, dropRepeats: mayDrop } = datastore.buildOptions({ ...options });
  const filters = datastore.bindings?.filters({ ...options }, false);
  const unknown = unknownOf(options);
  // A caller fills in the last. A spread that adds a member costs more than checking a small document does.
  return {
    content,
    force,
    unwrap,
    admit,
    filters,
    unknown,
    dropRepeats: wanted === 'copy' && mayDrop,
    screen: wanted === 'faults' ? screenList : undefined,
    origins: typeof wanted === 'object' ? wanted.origins : undefined,
    warnings: undefined,
  };
}

export function examine(datastore: Datastore, data: unknown, options: DataOptions, wanted: Wanted): Diagnostics {
  const build = examining(datastore, options, wanted);
  return limited(datastore, options, (limits) => {
    const diagnostics = new Diagnostics(limits);
    const warnings = options.onWarning && new Warnings(limits);
    load(datastore.tree, data, { ...build, warnings }, diagnostics, datastoreOf(datastore, options));
    if (warnings) warnOfObsolete(datastore.tree.root, warnings);
    for (const warning of warnings?.list(annotator(datastore, 'check')) ?? []) options.onWarning?.(warning);
    return diagnostics;
  });
}

/** @param module If given, the other modules are asked for mandatory nodes only where they have data. */
export function checkData(
  provider: SchemaProvider,
  data: unknown,
  options: DataOptions = {},
  module?: string,
): YangError[] {
  const datastore = open(provider, options);
  datastore.tree.demanded = module === undefined ? undefined : new Set([module]);
  return faultsOf(() => examine(datastore, data, options, 'faults').errors(annotator(datastore, 'check')));
}

/** As `checkData`, for data that may be a fragment, a reply, or inside a wrapper. */
export function checkPlaced(provider: SchemaProvider, data: unknown, options: CheckOptions = {}): YangError[] {
  const datastore = open(provider, options, contentOf(options));
  return limited(datastore, options, (limits) =>
    checkPlain(datastore.tree, data, {
      limits,
      options,
      build: examining(datastore, options, 'faults'),
      datastore: datastoreOf(datastore, options),
      annotator: annotator(datastore, 'check'),
    }),
  );
}

export function validateData(
  provider: SchemaProvider,
  data: unknown,
  options: DataOptions = {},
  module?: string,
): Data {
  const datastore = open(provider, options);
  datastore.tree.demanded = module === undefined ? undefined : new Set([module]);
  examine(datastore, data, options, 'copy').throwIfAny(annotator(datastore, 'validate'));
  return new PlainWriter(datastore.tree, { ...datastore.outputRules(), provided: 'none' }).branch(datastore.tree.root);
}

export function convertValue(provider: SchemaProvider, node: SchemaNode, value: unknown): unknown {
  const codec = open(provider, {}).tree.shapes.codecOf(node.type, node.module.name);
  const read = codec.read(value);
  if (read instanceof Refusal) throw new YangError(invalidValue(value, read));
  return read === undefined ? undefined : codec.present(read);
}
