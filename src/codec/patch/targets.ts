import { splitName } from '../../base/names';
import { quote } from '../../base/wording';
import type { DataPath } from '../../path/data-path';
import { readResourcePath } from '../../path/resource-path';
import { badTarget, percentDecode } from '../../path/uri-steps';
import type { Shape } from '../../tree/shape/shape';
import { unknownMember } from '../../tree/validate/faults';

/**
 * Reads a RESTCONF path by the dialect of its schema: the default one also takes prefixes and bare names.
 * @param toOperation Whether it may lead to an rpc or an action.
 */
export function parseResourcePath(root: Shape, text: string, toOperation = false): DataPath<Shape> {
  return readResourcePath(root, text, (parent, encoded, above) => {
    const member = percentDecode(encoded, text);
    const [module, name] = splitName(member);
    const names = parent.layout.along(above);
    const child = parent.shapes.schema.strict ? names.named(name, module || parent.module) : names.find(member);
    if (child && (!child.inMessage || (toOperation && child.kind === 'operation'))) return child;
    const { message, hint } = unknownMember(parent, member);
    throw badTarget(text, message, 'unknown-element', hint);
  });
}

/**
 * The whole path of an edit's `target` or `point`, which starts at the resource that the patch was sent to (RFC 8072
 * 2.4). It must not run on into the last step of `base`.
 */
export function absoluteTarget(base: string, text: string): string {
  if (base !== '' && (text === '/' || text === '')) return base;
  if (text.startsWith('/')) return base.replace(/\/$/, '') + text;
  if (base.endsWith('/')) return base + text;
  throw badTarget(base || text, `Found the path ${quote(text)}. Expected one that starts with "/".`);
}
