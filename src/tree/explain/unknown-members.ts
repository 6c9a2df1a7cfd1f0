import { theCall } from '../../base/advice';
import { localNameOf, splitName } from '../../base/names';
import { closestName, quote, spellingHint } from '../../base/wording';
import { MountLayout } from '../shape/mount-layout';
import type { Shape } from '../shape/shape';
import { type Explanation, importOnlyDefiners, MOST_EDITS, whyModuleIsAbsent } from './absent-modules';
import { describeOmission } from './omissions';

/** How to name `meant`, which is a child of `parent`, in each format. */
function rightName(parent: Shape, meant: Shape): string {
  const inJson = `Write ${quote(meant.member)}: a member has its module's name at the top and where the module changes.`;
  const { namespace } = meant.node.module;
  return namespace
    ? `${inJson} In XML, ${meant.module === parent.module ? 'it has the namespace of its parent' : `it has xmlns="${namespace}"`}.`
    : inJson;
}

function misspelling({ layout }: Shape, member: string): string | undefined {
  const children = [...layout.byMember.values()];
  const near = closestName(
    localNameOf(member),
    children.map(({ name }) => name),
  );
  const meant = near && (layout.named(near, splitName(member)[0]) ?? layout.named(near, undefined));
  return meant ? `Did you mean ${quote(meant.member)}?` : spellingHint(member, layout.byMember.keys());
}

/** A node that was put one level too high, as when OpenConfig's `config` is forgotten. */
function misplacement({ layout }: Shape, name: string): string | undefined {
  const holders = layout.children.filter(({ node }) =>
    node.children.some((child) => child.name === name && child.kind !== 'choice'),
  );
  const holder = holders.find(({ state }) => !state) ?? holders[0];
  return holder && `There is one inside ${quote(holder.member)}.`;
}

/** If `parent` is a mount point, why a node of another module is unknown there. */
function whyNotMounted(parent: Shape, whyUnknownIn: (root: Shape) => Explanation): Explanation | undefined {
  const label = parent.node?.mountPoint;
  if (!label) return undefined;
  const [site] = parent.layout instanceof MountLayout ? parent.layout.sites : [];
  if (site && site.conditions.length === 0) return whyUnknownIn(site.shapes.root);
  const hint = `To give it a schema, add ${theCall('mount', label)}.`;
  if (!site) return { reason: `No schema is mounted at ${quote(label)}.`, hint };
  return { reason: `This instance of ${quote(label)} has no schema, or one without that node.`, hint };
}

/**
 * Why `parent` has no child by this name, in any format. The reasons are tried in turn, and the first that applies is
 * given. One that is about a whole module belongs in `whyModuleIsAbsent`, which also serves identities.
 */
export function whyMemberIsUnknown(parent: Shape, member: string): Explanation {
  const { layout, shapes } = parent;
  const [qualifier, name] = splitName(member);
  const ofMount =
    qualifier && qualifier !== parent.module && whyNotMounted(parent, (root) => whyMemberIsUnknown(root, member));
  if (ofMount) return ofMount;
  const exact = layout.find(member);
  if (exact) return { hint: rightName(parent, exact) };

  const { omissions } = shapes.schema;
  const omission = omissions.ofNode(parent.node, qualifier || undefined, name);
  if (omission && omission.kind !== 'statement') return { reason: describeOmission(omission) };

  const namesake = layout.find(name);
  const module =
    qualifier || (parent.kind === 'root' && !namesake ? importOnlyDefiners(shapes.schema, 'node', name)[0] : undefined);
  const absent = module && !shapes.standalone ? whyModuleIsAbsent(shapes.schema, module) : undefined;
  if (namesake) {
    if (!module || !absent) return { hint: rightName(parent, namesake) };
    const question = `Did you mean ${quote(namesake.member)}?`;
    const isMisspelt = !shapes.schema.modules.has(module) && closestName(module, [namesake.module], MOST_EDITS);
    return { ...absent, hint: isMisspelt || !absent.hint ? question : `${absent.hint} ${question}` };
  }
  if (absent) return absent;
  return {
    reason: omission && describeOmission(omission),
    hint: misplacement(parent, name) ?? misspelling(parent, member),
  };
}

/** Why an XML element is unknown whose namespace is that of no module. */
export function whyNamespaceIsUnknown(parent: Shape, namespace: string, name: string): Explanation {
  const ofMount = namespace && whyNotMounted(parent, (root) => whyNamespaceIsUnknown(root, namespace, name));
  if (ofMount) return ofMount;
  const { modules, omissions } = parent.shapes.schema;
  const omission = namespace ? omissions.ofModule(namespace) : undefined;
  if (omission) return { reason: describeOmission(omission) };
  const meant = parent.layout.named(name, undefined)?.node.module.namespace;
  if (meant) return { hint: `Did you mean xmlns="${meant}"?` };
  if (namespace === '') return whyMemberIsUnknown(parent, name);
  const near = closestName(
    namespace,
    [...modules.values()].map((module) => module.namespace),
    MOST_EDITS,
  );
  return { hint: near ? `Did you mean xmlns="${near}"?` : 'Load the module that has it.' };
}
