import { theOption } from '../../base/advice';
import { type Position, YangError } from '../../base/error';
import { checkInputSize, guardingStack, type Limits } from '../../base/limits';
import type { Offsets } from '../../base/offsets';
import { oneOf } from '../../base/options';
import { isTextSource, readText } from '../../base/text';
import { quote } from '../../base/wording';
import type { XmlElement } from '../../syntax/xml';
import { readXml } from '../../syntax/xml-parser';
import type { ShapeSet } from '../../tree/shape/shape-set';
import { DataTree } from '../../tree/validate/data-tree';
import { Diagnostics } from '../../tree/validate/diagnostics';
import { Warnings } from '../../tree/validate/warnings';
import { type DataFormat, type Source, sourceOf } from '../format/data-format';
import { chooseFormat, FORMATS } from '../formats';
import type { DocumentOptions, TextOptions } from '../input-options';
import { withoutFraming } from '../xml/framing';
import { XmlReader } from '../xml/reader';
import {
  DEFAULT_OPERATIONS,
  type DefaultOperation,
  type Envelope,
  editInputIn,
  editRpcIn,
  openJsonRpc,
  openXmlRpc,
} from './envelope';
import type { EditNode, Origin } from './nodes';
import { EditReader } from './reader';

export type { DefaultOperation };

export interface EditConfigOptions extends TextOptions, Pick<DocumentOptions, 'unknown' | 'onWarning'> {
  /** The operation of the nodes that have none (RFC 6241 7.2). It is `merge` unless an `<edit-config>` names another. */
  readonly defaultOperation?: DefaultOperation | undefined;
  /** Allows `config false` nodes in the edit. */
  readonly force?: boolean;
}

/** An edit-config that has passed every check which needs no datastore. */
export interface EditRequest {
  readonly nodes: readonly EditNode[];
  readonly defaultOperation: DefaultOperation;
  readonly isTestOnly: boolean;
  /** One for each thing that was dropped. */
  readonly warnings: readonly YangError[];
  positionOf(node: EditNode): Position | undefined;
}

function openData(data: unknown): Envelope<unknown> {
  const input = editInputIn(data);
  return input ? openJsonRpc(input) : { config: data };
}

function xmlRpcIn(source: Source, format: DataFormat): XmlElement | undefined {
  const { text, offsets, limits } = source;
  const mayBeRpc = format === FORMATS.xml && /^(rpc|edit-config|edit-data)$/.test(format.firstName(text) ?? '');
  return mayBeRpc ? editRpcIn(readXml(withoutFraming(source), offsets, limits)) : undefined;
}

function configIn(shapes: ShapeSet, config: XmlElement, offsets: Offsets, limits: Limits): unknown {
  return new XmlReader(shapes, 'config', limits, offsets).members({ ...config, attributes: [] }, shapes.root);
}

function openText(shapes: ShapeSet, source: Source, format: DataFormat): Envelope<unknown> {
  const { offsets, limits } = source;
  offsets.startNoting();
  const rpc = xmlRpcIn(source, format);
  if (!rpc) return openData(format.reader(source, new DataTree(shapes, 'config')).read(shapes.root));
  const envelope = openXmlRpc(rpc, (offset) => offsets.position(offset));
  return { ...envelope, config: configIn(shapes, envelope.config, offsets, limits) };
}

/** The edit between two equal configurations is an empty text, which only XML allows. */
function formatOf(text: string, options: TextOptions): DataFormat {
  return chooseFormat(options, text.trim() === '' ? '<' : text);
}

function defaultOperationOf(
  { defaultOperation: stated }: Envelope<unknown>,
  { defaultOperation }: EditConfigOptions,
): DefaultOperation {
  const chosen = oneOf('defaultOperation', defaultOperation ?? stated, DEFAULT_OPERATIONS);
  if (stated === undefined || stated === chosen) return chosen;
  const message = `The edit has the default operation ${quote(stated)}, which does not go with ${theOption('defaultOperation', chosen)}.`;
  throw new YangError({ code: 'bad-option', message });
}

/** Whether a text that is well-formed, or plain data, is an `<edit-config>` rpc with its edit inside. */
export function isEditRpc(given: unknown, options: TextOptions, limits: Limits): boolean {
  if (typeof given !== 'string') return editInputIn(given)?.config !== undefined;
  const format = chooseFormat(options, given);
  const source = sourceOf(given, { strict: true, limits }, options.file);
  if (format === FORMATS.xml) return xmlRpcIn(source, format)?.children.some(({ name }) => name === 'config') ?? false;
  return (
    /^edit-(config|data)$/.test(format.firstName(given) ?? '') && isEditRpc(format.readRaw(source).value, {}, limits)
  );
}

function readEnvelope(
  shapes: ShapeSet,
  envelope: Envelope<unknown>,
  offsets: Offsets | undefined,
  options: EditConfigOptions,
  limits: Limits,
): EditRequest {
  const positionsOf = (origins: readonly Origin[]) => offsets?.finderFor(origins.map(([owner]) => owner));
  const defaultOperation = defaultOperationOf(envelope, options);
  const diagnostics = new Diagnostics(limits);
  const warnings = new Warnings(limits);
  const unknown = oneOf('unknown', options.unknown, ['error', 'drop']);
  const reader = new EditReader(diagnostics, warnings, shapes.schema.strict, { force: options.force, unknown });
  const nodes = reader.top(shapes.root, envelope.config, defaultOperation);
  if (diagnostics.count > 0) {
    const find = positionsOf([...reader.origins.values()]);
    diagnostics.throwIfAny({ position: (site) => find?.(...(reader.origins.get(site) ?? [undefined])) });
  }
  const dropped = warnings.list();
  for (const warning of dropped) options.onWarning?.(warning);
  const positionOf = ({ origin }: EditNode): Position | undefined => positionsOf([origin])?.(...origin);
  return { nodes, warnings: dropped, defaultOperation, isTestOnly: envelope.isTestOnly === true, positionOf };
}

/** Reads an edit from text, bytes or plain data, with or without its `<config>` or its rpc, or throws every fault. */
export function readEditConfig(
  shapes: ShapeSet,
  given: unknown,
  options: EditConfigOptions,
  limits: Limits,
): EditRequest {
  const { strict } = shapes.schema;
  const { file } = options;
  if (isTextSource(given)) checkInputSize(given, limits, file);
  const source = isTextSource(given) ? sourceOf(readText(given, file), { strict, limits }, file) : undefined;
  return guardingStack(limits, () => {
    const envelope = source ? openText(shapes, source, formatOf(source.text, options)) : openData(given);
    return readEnvelope(shapes, envelope, source?.offsets, options, limits);
  });
}

/** As `readEditConfig`, for the `<config>` of a message that has been parsed. */
export function readEditElement(
  shapes: ShapeSet,
  config: XmlElement,
  offsets: Offsets,
  defaultOperation: DefaultOperation,
): EditRequest {
  const { limits } = shapes.schema;
  offsets.startNoting();
  return guardingStack(limits, () =>
    readEnvelope(shapes, { config: configIn(shapes, config, offsets, limits), defaultOperation }, offsets, {}, limits),
  );
}
