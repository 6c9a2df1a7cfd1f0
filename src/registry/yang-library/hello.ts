import { YangError } from '../../base/error';
import { IS_NAME } from '../../base/names';
import { quote } from '../../base/wording';
import { DATE, type Item, type ListedModule, type Slips } from './items';

const LIBRARY_CAPABILITY = 'urn:ietf:params:netconf:capability:yang-library:';

const listOf = (text: string | null): string[] => text?.match(/[^,\s]+/g) ?? [];

/** RFC 6020 5.6.4: a capability that is a module has its name, revision, features and deviations as a query. */
function modulesOf(capability: Item): ListedModule[] {
  const uri = capability.text().trim();
  const start = uri.indexOf('?');
  // Some devices escape the ampersands twice.
  const query = new URLSearchParams(
    start < 0 ? '' : uri.slice(start + 1).replace(/&amp;|\s+/g, (found) => (found === '&amp;' ? '&' : '')),
  );
  const name = query.get('module');
  if (name === null) return [];
  const revision = query.get('revision') ?? undefined;
  const deviations = listOf(query.get('deviations'));
  if (![name, ...deviations].every((one) => IS_NAME.test(one)) || !DATE.test(revision ?? '')) {
    throw capability.refuse(`Found ${quote(uri)}. Expected names of modules in it, and a revision that is a date.`);
  }
  const at = capability.position;
  const features = listOf(query.get('features'));
  const module = { name, revision, namespace: uri.slice(0, start), implemented: true, features, submodules: [], at };
  const deviator = { revision: undefined, namespace: undefined, implemented: true, features: [], submodules: [], at };
  return [module, ...deviations.map((other) => ({ ...deviator, name: other }))];
}

/** RFC 7950 5.6.4: a device with YANG 1.1 modules announces its library in their place. */
function warnOfUnlisted(capabilities: readonly Item[], slips: Slips): void {
  const library = capabilities.find((item) => slips.attempt(() => item.text().trim().startsWith(LIBRARY_CAPABILITY)));
  if (!library) return;
  const message = 'The device has a YANG library, so its capabilities need not list its YANG 1.1 modules.';
  const hint = 'If modules are missing, use its "ietf-yang-library" data in place of this list.';
  slips.warnings.push(new YangError({ code: 'unlisted-modules', message, hint, at: library.position }));
}

/** The modules that the `capabilities` of a `<hello>` announce (RFC 6241 8.1), or those of RFC 6022 2.1.1. */
export function readCapabilities(capabilities: Item, slips: Slips): ListedModule[] {
  const items = capabilities.all('capability', true);
  const modules = items.flatMap((item) => slips.attempt(() => modulesOf(item)) ?? []);
  warnOfUnlisted(items, slips);
  const announced = new Set(modules.flatMap(({ name, namespace }) => (namespace === undefined ? [] : name)));
  return modules.filter(({ name, namespace }) => namespace !== undefined || !announced.has(name));
}
