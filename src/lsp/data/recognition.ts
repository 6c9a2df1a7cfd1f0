// An editor sends every JSON, XML and YAML file, and most of those are no YANG data.
import { splitName } from '#engine';
import type { DataText, Place } from '../../generate/editing/data-text';
import { type Item, namespaceAt } from '../../generate/editing/scan/item';

const QUALIFIED = /^[A-Za-z_][\w.-]*:[A-Za-z_][\w.-]*$/;
const prefixIn = ({ name }: Item): string => splitName(name?.text ?? '')[0];

/** Whether an item has the name of a top node, and also that of one of its children if it has any. */
function fitsByName(data: DataText, top: Place, item: Item): boolean {
  const place = item.name && data.enter(top, item);
  if (!place?.node) return false;
  const entries = item.holds === 'array' ? item.children.map((entry) => ({ ...place, item: entry })) : [place];
  return entries.some((entry) => entry.item.children.length === 0 || data.instancesIn(entry).length > 0);
}

/** Whether a text is data of the loaded modules, even if it has faults. */
export function isData(data: DataText): boolean {
  const { top } = data;
  const items = top.item.children;
  if (top.wrappers.length > 0 && data.isOfProtocol(top.item)) return true;
  if (items.some((item) => data.moduleAt(item, prefixIn(item)) !== undefined)) return true;
  return items.length > 0 && items.every((item) => fitsByName(data, top, item));
}

/**
 * Whether a text has the form of YANG data, whatever its modules are.
 * @param isWide Takes any URN as a module's namespace, for a project whose modules could not be loaded to tell.
 */
export function looksLikeData(data: DataText, isWide = false): boolean {
  const items = data.top.item.children;
  const isQualified = (item: Item): boolean =>
    data.format === 'xml'
      ? (isWide ? /^urn:|yang|openconfig/i : /yang|openconfig/i).test(namespaceAt(item, prefixIn(item)) ?? '') &&
        !data.isOfProtocol(item)
      : QUALIFIED.test(item.name?.text ?? '') && item.holds !== undefined;
  return items.length > 0 && items.every(isQualified);
}

/** Whether XML is in the namespace of a module that cannot be parsed, as far as that module's text tells. */
export function isInNamespaceOf({ top }: DataText, moduleText: string): boolean {
  const [, namespace] = /\bnamespace\s+["']?([^\s"';]+)/.exec(moduleText) ?? [];
  return namespace !== undefined && top.item.children.some((item) => namespaceAt(item, prefixIn(item)) === namespace);
}
