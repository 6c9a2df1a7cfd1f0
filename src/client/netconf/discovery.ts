import { type Registry, YangError } from 'yang-ts';
import { type ListedModule, schemaOf, type XmlElement } from '#engine';
import { type Message, NAMESPACES } from '../../netconf/messages';
import { DeviceModules, listedIn, type ModuleId } from '../device/modules';
import { describersAt, type Route, registryWithMounts } from '../device/mounts';
import { isRefusal, unlessRefused } from '../setup/failures';
import type { Settings } from '../setup/options';
import { isNetconfd, NETCONF_OUTLINE } from './netconfd';
import type { Session } from './session';
import { dataIn, leaf, namespaceOf } from './xml';

const LIBRARY = 'urn:ietf:params:xml:ns:yang:ietf-yang-library';

function get(session: Session, subtree: string): Promise<Message | undefined> {
  return unlessRefused(session.request(`<get><filter type="subtree">${subtree}</filter></get>`));
}

/** A list of modules in the form of RFC 7895. A module that deviates another is in it as one that is implemented. */
function printLibrary(modules: readonly ListedModule[]): string {
  const named = ({ name, revision }: ModuleId): string => leaf('name', name) + leaf('revision', revision);
  const entries = modules.map((module) => {
    const features = module.features.map((feature) => leaf('feature', feature)).join('');
    const submodules = module.submodules.map((each) => `<submodule>${named(each)}</submodule>`).join('');
    const conformance = leaf('conformance-type', module.implemented ? 'implement' : 'import');
    return `  <module>${named(module)}${leaf('namespace', module.namespace)}${features}${conformance}${submodules}</module>\n`;
  });
  return `<modules-state xmlns="${LIBRARY}">\n${entries.join('')}</modules-state>`;
}

/** RFC 7950 5.6.4: the library has the YANG 1.1 modules, which a hello lacks. Some devices list others only in the hello. */
async function deviceFileOf(session: Session, { limits, onWarning }: Settings): Promise<string> {
  const announced = listedIn(session.hello, limits);
  const module = announced.find(({ name }) => name === 'ietf-yang-library');
  if (!module && !session.has('yangLibrary10', 'yangLibrary11')) return session.hello;
  const revision = session.parametersOf('yangLibrary10').get('revision') ?? module?.revision ?? '';
  const isNewer = session.has('yangLibrary11') || revision >= '2019';
  for (const top of isNewer ? ['yang-library', 'modules-state'] : ['modules-state']) {
    const reply = await get(session, `<${top} xmlns="${LIBRARY}"/>`);
    const listed = reply ? listedIn(reply.text, limits) : [];
    if (!reply || listed.length === 0) continue;
    const names = new Set(listed.map(({ name }) => name));
    const others = announced.filter(({ name }) => !names.has(name));
    return others.length > 0 ? printLibrary([...listed, ...others]) : reply.text;
  }
  const message = 'The device did not give out its YANG library, so only the modules of its <hello> are used.';
  onWarning(new YangError({ code: 'unlisted-modules', message }));
  return session.hello;
}

async function newestRevision(session: Session, name: string): Promise<string | undefined> {
  const filter = `<schemas><schema>${leaf('identifier', name)}</schema></schemas>`;
  const reply = await get(session, `<netconf-state xmlns="${NAMESPACES.monitoring}">${filter}</netconf-state>`);
  const versionsIn = (element: XmlElement): string[] =>
    element.name === 'version' ? [element.text.trim()] : element.children.flatMap(versionsIn);
  return reply && versionsIn(reply.root).sort().at(-1);
}

/** RFC 6022 3.1. The format is YANG by default, and devices differ in how they want it spelt. */
async function getSchema(session: Session, { name, revision }: ModuleId): Promise<string | undefined> {
  if (name === 'ietf-netconf' && isNetconfd(session)) return NETCONF_OUTLINE;
  const parameters = leaf('identifier', name) + leaf('version', revision || undefined);
  try {
    const reply = await session.request(`<get-schema xmlns="${NAMESPACES.monitoring}">${parameters}</get-schema>`);
    return dataIn(reply)?.text;
  } catch (error) {
    const isAmbiguous = !revision && isRefusal(error) && error.appTag === 'data-not-unique';
    const newest = isAmbiguous ? await newestRevision(session, name) : undefined;
    if (!newest) throw error;
    return getSchema(session, { name, revision: newest });
  }
}

/** A subtree filter for what describes the mounts at the end of a route, with the keys on the way. */
function subtreeFor(route: Route): string {
  const inside = describersAt(route).map(
    ({ module, name }) => `<${name} xmlns="urn:ietf:params:xml:ns:yang:${module}"/>`,
  );
  return route.reduceRight((inner, shape) => {
    const keys = shape.layout.keys.map(({ name }) => `<${name}/>`).join('');
    return `<${shape.name}${namespaceOf(shape)}>${keys}${inner}</${shape.name}>`;
  }, inside.join(''));
}

export async function discover(
  session: Session,
  settings: Settings,
): Promise<[Registry, deviceFile: string, mountsFile: string | undefined]> {
  const deviceFile = await deviceFileOf(session, settings);
  const modules = new DeviceModules(deviceFile, settings, (module) => getSchema(session, module));
  const describe = async (routes: readonly Route[]): Promise<string | undefined> =>
    (await get(session, routes.map(subtreeFor).join('')))?.text;
  const [registry, mountsFile] = await registryWithMounts(modules, settings, describe);
  session.schema = schemaOf(registry);
  return [registry, deviceFile, mountsFile];
}
