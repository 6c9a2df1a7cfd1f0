import { type DataPath, keysOf, type PathStep } from '../../path/data-path';
import { hasMembers } from '../../tree/input';
import type { Shape } from '../../tree/shape/shape';
import { type Branch, isPresent, slotOf } from '../../tree/storage/branch';
import { pathOf } from '../../tree/storage/branch-path';
import type { Diagnostics } from '../../tree/validate/diagnostics';
import { textOf } from '../../types/codec';
import type { Change, Differ } from './differ';

/** The message `Path` of gNMI. */
export interface GnmiPath {
  elem: { name: string; key?: { [name: string]: string } }[];
}

/** The message `Update` of gNMI. `jsonIetfVal` is the RFC 7951 text of the value, in base64 as protobuf has bytes. */
export interface GnmiUpdate {
  path: GnmiPath;
  val: { jsonIetfVal: string };
}

/** The message `SetRequest` of gNMI, in protobuf's JSON form, which leaves out the lists that are empty. */
export interface GnmiSetRequest {
  delete?: GnmiPath[];
  replace?: GnmiUpdate[];
  update?: GnmiUpdate[];
}

/** A name in gNMI has no module. Only a node that shares its name with a sibling gets one here. */
function elementName(shape: Shape, path: DataPath<Shape>): string {
  const isShared = shape
    .parent!.layout.along(path)
    .children.some((other) => other !== shape && other.name === shape.name);
  return isShared ? shape.qualifiedName : shape.name;
}

function elementOf({ shape, values }: PathStep<Shape>, path: DataPath<Shape>): GnmiPath['elem'][number] {
  const name = elementName(shape, path);
  if (values.length === 0) return { name };
  return { name, key: Object.fromEntries(keysOf(shape).map((key, index) => [key.name, textOf(values[index]!)])) };
}

/** RFC 7951 4: the members at the top of a JSON text have their module's name. */
function qualified(data: unknown, shape: Shape): unknown {
  if (shape.kind === 'list' && Array.isArray(data)) return data.map((entry) => qualified(entry, shape));
  if (!hasMembers(data) || shape.node.kind === 'anyxml') return data;
  const qualify = (member: string): string => member.replace(/^(@?)([^@:][^:]*)$/, `$1${shape.module}:$2`);
  return Object.fromEntries(Object.entries(data).map(([member, value]) => [qualify(member), value]));
}

function base64(text: string): string {
  return btoa(Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join(''));
}

/** gNMI has no path to one value of a leaf-list, and no way to choose the place of an entry. */
function takesWholeNode({ shape, spot }: Change): boolean {
  return shape.kind === 'leaf-list' || (spot !== undefined && !spot.isAtEnd);
}

/** @param cut The shapes at or below which some data was ignored. */
export function setRequestOf(
  { changes, writer }: Differ,
  cut: ReadonlySet<Shape>,
  diagnostics: Diagnostics,
): GnmiSetRequest {
  const request: GnmiSetRequest = {};
  /** For each branch, the children that are replaced whole, and whether each has been written. */
  const wholes = new Map<Branch, Map<Shape, boolean>>();
  for (const { parent, shape } of changes.filter(takesWholeNode))
    wholes.set(parent, (wholes.get(parent) ?? new Map<Shape, boolean>()).set(shape, false));
  const isInWhole = ([shape, parent]: Branch): boolean =>
    parent !== undefined && (wholes.get(parent)?.has(shape) || isInWhole(parent));

  function write({ kind, parent, shape, instance }: Change): void {
    const steps = [...pathOf(parent), { shape, values: instance?.keys ?? [] }];
    const path = { elem: steps.map((step) => elementOf(step, steps)) };
    if (kind === 'delete') {
      (request.delete ??= []).push(path);
      return;
    }
    const data = qualified(writer.slot(shape, instance?.entry ?? slotOf(parent, shape)), shape);
    const isMerge = kind === 'create' || shape.kind === 'leaf';
    (request[isMerge ? 'update' : 'replace'] ??= []).push({ path, val: { jsonIetfVal: base64(JSON.stringify(data)) } });
  }

  function writeWhole(parent: Branch, shape: Shape): void {
    write({ kind: isPresent(shape, slotOf(parent, shape)) ? 'replace' : 'delete', parent, shape });
    if (!cut.has(shape)) return;
    const message =
      'gNMI can make this change only by replacing the whole node, which would delete what is ignored in it.';
    diagnostics.add({ branch: parent, shape, code: 'unencodable', tag: 'operation-not-supported', message });
  }

  for (const change of changes) {
    const { kind, parent, shape } = change;
    // A path of gNMI cannot lead to an annotation.
    if (kind === 'annotate' || isInWhole(parent)) continue;
    const isWritten = wholes.get(parent)?.get(shape);
    if (isWritten === undefined) write(change);
    else if (!isWritten) {
      wholes.get(parent)?.set(shape, true);
      writeWhole(parent, shape);
    }
  }
  return request;
}
