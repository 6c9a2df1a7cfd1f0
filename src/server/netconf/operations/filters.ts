import { YangError } from 'yang-ts';
import { type Filter, quote, type Shape, schemaOf, subtreeFilter, type XmlElement, xpathFilter } from '#engine';
import { NAMESPACES } from '../../../netconf/messages';
import type { FilterSource } from '../monitoring/subscriptions';
import { RpcError } from '../sessions/rpc-errors';
import type { Request } from './request';

/** RFC 6241 gives the attributes of a filter no namespace, and RFC 5277 gives them that of NETCONF. */
function attributeOf({ attributes }: XmlElement, wanted: string): string | undefined {
  return attributes.find(({ name, namespace }) => name === wanted && [NAMESPACES.base, ''].includes(namespace))?.value;
}

function compilerOf({ root, catalogue }: Request, element: XmlElement): FilterSource {
  const [type = 'subtree', select] = [attributeOf(element, 'type'), attributeOf(element, 'select')];
  const about = (attribute: string) => ({ 'bad-attribute': attribute, 'bad-element': element.name });
  if (type === 'subtree') return (top) => subtreeFilter(top, element);
  if (type !== 'xpath') {
    const message = `Found the filter type ${quote(type)}. Expected "subtree" or "xpath".`;
    throw new RpcError('bad-attribute', message, about('type'));
  }
  if (select === undefined)
    throw new RpcError('missing-attribute', 'An XPath filter needs the attribute "select".', about('select'));
  const isModule = (name: string): boolean =>
    root.shapes.module(name) !== undefined || schemaOf(catalogue.own).modules.has(name);
  return (top) => {
    try {
      return xpathFilter(top, select, element.scope, isModule);
    } catch (error) {
      if (!(error instanceof YangError)) throw error;
      throw new RpcError('bad-attribute', `In the filter: ${error.message}`, about('select'));
    }
  };
}

/** Checks a `<filter>`. It is compiled once for each schema that it meets: the user's, and the catalogue's. */
export function readFilter(request: Request, element: XmlElement | undefined): FilterSource | undefined {
  if (!element) return undefined;
  const compile = compilerOf(request, element);
  const compiled = new WeakMap<Shape, Filter>([[request.root, compile(request.root)]]);
  return (top) => {
    const filter = compiled.get(top) ?? compile(top);
    compiled.set(top, filter);
    return filter;
  };
}
