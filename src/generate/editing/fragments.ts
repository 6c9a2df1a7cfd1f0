import type { SchemaNode } from '../../schema/nodes';
import { isData, isOperation, membersOf } from '../shared/members';

/** A vendor's module has more nodes than can be compiled between two keystrokes. */
const MOST_SEARCHED = 5000;

/**
 * The node that the top of a fragment stands for, as in a body of RESTCONF: the only one of its name at the least depth
 * below the top nodes of its module. Directly in an `<rpc-reply>`, it is looked for in outputs (RFC 7950 7.14.4).
 */
export function fragmentNode(
  tops: readonly SchemaNode[],
  module: string,
  name: string,
  isOutput: boolean,
): SchemaNode | undefined {
  const own = tops.filter((top) => top.module.name === module);
  let level = isOutput ? own.filter(isOperation).flatMap(({ children }) => children.slice(1)) : own.filter(isData);
  for (let searched = level.length; level.length > 0 && searched < MOST_SEARCHED; searched += level.length) {
    level = level.flatMap(({ children }) => membersOf(children)).filter(isData);
    const namesakes = level.filter((node) => node.name === name && node.module.name === module);
    // Older modules have each list once more under a container of state.
    const [only, other] = namesakes.length > 1 ? namesakes.filter(({ config }) => config) : namesakes;
    if (namesakes.length > 0) return other ? undefined : only;
  }
  return undefined;
}
