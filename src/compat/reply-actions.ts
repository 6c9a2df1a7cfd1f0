import type { Cursor } from '../datastore/cursor';
import type { Data } from '../datastore/options';
import { entriesOf } from '../datastore/read/nodes';
import { propertyOf } from '../model/nodes/live';
import { Method } from '../model/nodes/method';
import type { SchemaNode } from '../schema/nodes';
import { addMembers } from './members';

const { answer } = Method.prototype;
const verdicts = new WeakMap<SchemaNode, boolean>();

function holdsAction(node: SchemaNode): boolean {
  if (!verdicts.has(node)) verdicts.set(node, node.kind === 'action' || node.children.some(holdsAction));
  return verdicts.get(node)!;
}

/** Gives plain data a function for each bound action at and below a cursor. They are not enumerable, as it is JSON. */
function offerActions(cursor: Cursor, data: Data): void {
  const { children, operations } = cursor.names;
  for (const shape of operations) {
    const call = propertyOf(cursor.child(shape)).data;
    if (typeof call === 'function') Object.defineProperty(data, shape.member, { value: call, configurable: true });
  }
  for (const shape of children.filter(({ node, member }) => holdsAction(node) && Object.hasOwn(data, member))) {
    const items: Data[] = [data[shape.member]].flat();
    for (const [index, below] of entriesOf(cursor.child(shape)).entries()) offerActions(below, items[index]!);
  }
}

export function installReplyActions(): void {
  addMembers(Method.prototype, {
    /** The default dialect lets a grouping bring an action into an output, where yang-js makes it callable. */
    async answer(...args: Parameters<Method['answer']>): ReturnType<Method['answer']> {
      const reply = await answer.apply(this, args);
      const output = this.cursor.shape.layout.messages![1];
      if (reply.data && reply.branch && holdsAction(output.node)) {
        offerActions(this.cursor.showing(reply.branch, output), reply.data as Data);
      }
      return reply;
    },
  });
}
