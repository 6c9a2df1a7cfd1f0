// Checks a message: the input or the output of an operation, or a notification.
import { listNames, quote } from '../../base/wording';
import { PARENT, SHAPE } from '../shape/slots';
import { type Branch, branchIn, entriesIn, holdsEntries, newBranch, putSlot, slotOf } from '../storage/branch';
import { keyOf } from '../storage/keys';
import type { DataTree } from '../validate/data-tree';
import type { Diagnostics } from '../validate/diagnostics';
import { Validator } from '../validate/validator';

/** Runs `action` with a message as a child of `parent`, so that expressions find it and the datastore around it. */
export function whileInPlace<Result>(parent: Branch, message: Branch, action: () => Result): Result {
  const [shape, home] = message;
  const held = slotOf(parent, shape);
  message[PARENT] = parent;
  putSlot(parent, shape, message);
  try {
    return action();
  } finally {
    message[PARENT] = home;
    putSlot(parent, shape, held);
  }
}

export function checkMessage(tree: DataTree, parent: Branch, message: Branch, diagnostics: Diagnostics): void {
  const validator = new Validator(tree, diagnostics);
  whileInPlace(parent, message, () => validator.whens(parent, message[SHAPE]) && validator.branch(message));
}

/** The branch in `datastore` that has the path of `branch`. */
function counterpart(datastore: DataTree, branch: Branch): Branch | undefined {
  const [shape, parent] = branch;
  if (!parent) return datastore.root;
  const holder = counterpart(datastore, parent);
  if (!holder) return undefined;
  if (shape.kind === 'list') return entriesIn(holder, shape)?.get(keyOf(branch));
  return branchIn(holder, shape) ?? (shape.nonPresence ? newBranch(shape, holder) : undefined);
}

/** RFC 7950 7.15.2: around the one operation there is only the way down to it, with the keys of its lists. */
function checkEnvelope(message: Branch, diagnostics: Diagnostics): void {
  for (let inner = message, branch = message[PARENT]; branch; inner = branch, branch = branch[PARENT]) {
    for (const shape of branch[SHAPE].layout.children) {
      const held = slotOf(branch, shape);
      const onTheWay = shape === inner[SHAPE] && (!holdsEntries(shape, held) || held.size === 1);
      if (held === undefined || shape.isKey || onTheWay) continue;
      const text = `Only the way down to ${quote(message[SHAPE].name)} may stand beside it.`;
      diagnostics.add({ branch, shape, code: 'data-beside-operation', tag: 'unknown-element', message: text });
    }
  }
}

export function checkMessageDocument(
  tree: DataTree,
  messages: Branch[],
  diagnostics: Diagnostics,
  datastore?: DataTree,
): void {
  const [message] = messages;
  if (!message || messages.length > 1) {
    const found = message ? listNames(messages.map(([shape]) => shape.name)) : 'none';
    const text = `Expected one ${tree.content === 'notification' ? 'notification' : 'rpc or action'}. Found ${found}.`;
    const tag = message ? 'bad-element' : 'missing-element';
    if (message || diagnostics.count === 0)
      diagnostics.add({ branch: tree.root, code: 'one-operation', tag, message: text });
    return;
  }
  checkEnvelope(message, diagnostics);
  const parent = datastore ? counterpart(datastore, message[PARENT]!) : message[PARENT];
  if (parent) checkMessage(datastore ?? tree, parent, message, diagnostics);
  else {
    const text = 'The datastore has no such node.';
    diagnostics.add({ branch: message[PARENT]!, code: 'no-such-node', tag: 'data-missing', message: text });
  }
}
