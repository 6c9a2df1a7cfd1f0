import { splitName } from '../../base/names';
import { quote } from '../../base/wording';
import type { CompiledNode } from '../../schema/draft/compiled-node';
import { describeNode } from '../../schema/kinds';
import type { Written } from '../../schema/link/module';
import type { Rule } from '../subject/rule';

/** The statements in which a node names its children, each with those children. */
function namingsOf(node: CompiledNode): [Written, readonly CompiledNode[]][] {
  if (node.kind === 'list') return node.stated('key').map((key) => [key, node.keyLeaves]);
  return node.defaultCase ? node.statedDefaults.map((stated) => [stated, [node.defaultCase!]]) : [];
}

/** RFC 7950 7.8.2 and 7.9.3: a key or a default case is found by its name, so a wrong prefix goes unnoticed. */
export const wrongPrefix: Rule = {
  code: 'wrong-prefix',
  check(subject, warn) {
    const hasForeignPrefix = ({ statement, source }: Written): boolean =>
      statement.argument!.split(/\s+/).some((name) => source.moduleOf(splitName(name)[0]) !== source.module);
    const namings = subject
      .withKeyword('key', 'default')
      .filter(({ parent }) => !/leaf|typedef/.test(parent!.statement.keyword));
    // Nearly no module has one, and the trees of all its groupings take time to compile.
    if (!namings.some(hasForeignPrefix)) return;
    for (const [{ statement, source }, children] of subject.trees.flatMap(({ nodes }) => nodes.flatMap(namingsOf))) {
      for (const reference of subject.sourceOf(statement) ? statement.argument!.split(/\s+/) : []) {
        const [prefix, name] = splitName(reference);
        const [child, module] = [children.find((one) => one.name === name), source.moduleOf(prefix)];
        if (!child || module === source.module || module?.name === child.module.name) continue;
        const meaning = module ? `stands for module ${quote(module.name)}` : 'is not declared';
        const message = `The prefix of ${quote(reference)} ${meaning}, and the ${describeNode(child)} is in module ${quote(child.module.name)}.`;
        warn(statement, message, `Write ${quote(name)}.`);
      }
    }
  },
};
