import { IS_NAME } from '../../base/names';
import { quote } from '../../base/wording';
import { DATE, type Item, type ListedModule, type Slips } from './items';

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

/** The modules that the `capabilities` of a `<hello>` announce (RFC 6241 8.1), or those of RFC 6022 2.1.1. */
export function readCapabilities(capabilities: Item, slips: Slips): ListedModule[] {
  const modules = capabilities.all('capability', true).flatMap((item) => slips.attempt(() => modulesOf(item)) ?? []);
  const announced = new Set(modules.flatMap(({ name, namespace }) => (namespace === undefined ? [] : name)));
  return modules.filter(({ name, namespace }) => namespace !== undefined || !announced.has(name));
}
