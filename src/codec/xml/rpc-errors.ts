import { combine, type YangError } from '../../base/error';
import type { Offsets } from '../../base/offsets';
import type { Schema } from '../../schema/nodes';
import type { XmlElement } from '../../syntax/xml';
import { deviceError } from '../input/device-errors';
import { modulesByNamespace } from './namespaces';
import { pathFromXml } from './xpath-text';

function childNamed({ children }: XmlElement, name: string): XmlElement | undefined {
  return children.find((child) => child.name === name);
}

function leavesOf(element: XmlElement): [name: string, text: string][] {
  if (element.children.length > 0) return element.children.flatMap(leavesOf);
  return element.text.trim() === '' ? [] : [[element.name, element.text.trim()]];
}

function errorOf(element: XmlElement, schema: Schema, offsets: Offsets | undefined): YangError {
  const info = childNamed(element, 'error-info');
  return deviceError({
    carrier: `an <${element.name}>`,
    field(name) {
      const field = childNamed(element, name);
      if (!field || name !== 'error-path') return field?.text;
      const byNamespace = modulesByNamespace(schema);
      return pathFromXml(field.text.trim(), (prefix) => byNamespace.get(field.scope.namespaceOf(prefix) ?? ''));
    },
    info: info ? leavesOf(info) : [],
    at: offsets?.position(element.offset),
  });
}

/**
 * Throws the errors among some `<rpc-error>` elements (RFC 6241 4.3), or the `<error>` elements of RESTCONF, each with
 * the device's tags, path and message. If all are only warnings, it gives those.
 */
export function raiseRpcErrors(elements: readonly XmlElement[], schema: Schema, offsets?: Offsets): YangError[] {
  const errors = elements.filter((element) => childNamed(element, 'error-severity')?.text.trim() !== 'warning');
  const read = (some: readonly XmlElement[]): YangError[] =>
    some.slice(0, schema.limits.errors).map((element) => errorOf(element, schema, offsets));
  if (errors.length > 0) throw combine(read(errors));
  return read(elements);
}
