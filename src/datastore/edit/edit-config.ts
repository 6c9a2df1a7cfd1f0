// NETCONF's edit-config (RFC 6241 7.2), spelt in the language of edits.

import { combine, type Position, YangError } from '../../base/error';
import { type EditNode, membersOf, writesData } from '../../codec/edit-config/nodes';
import type { EditRequest } from '../../codec/edit-config/request';
import type { DataPath, PathStep } from '../../path/data-path';
import { faultAt } from '../../path/errors';
import { printIdentifier, printPredicates } from '../../path/instance-identifier';
import { rivalsOf } from '../../tree/shape/choice';
import type { Shape } from '../../tree/shape/shape';
import { branchesIn, hasData, slotOf, valuesIn } from '../../tree/storage/branch';
import { joinValues, keyValues } from '../../tree/storage/keys';
import type { Cursor } from '../cursor';
import type { WriteOptions } from '../options';
import { isStored, storedAt } from '../read/resource';
import { applyEdit, type Edit } from './edit';
import { withRemovalsJoined } from './removals';

type Path = DataPath<Shape>;

/** Writing one case of a choice removes the others, so what an edit deletes of those must go before. */
function inOrder(nodes: readonly EditNode[]): readonly EditNode[] {
  const written = new Set(nodes.filter((node) => node.shape.inCase && writesData(node)).map(({ shape }) => shape));
  const displaced = new Set([...written].flatMap((shape) => rivalsOf(shape.inCase)));
  return nodes.toSorted((a, b) => Number(displaced.has(b.shape)) - Number(displaced.has(a.shape)));
}

/** The error of an edit with the place of its element in the text. */
function placed(error: unknown, at: Position | undefined): unknown {
  if (!at || !(error instanceof YangError) || error.line !== undefined) return error;
  const copies = error.errors.map((each) => {
    const copy = new YangError({ ...each, dataPath: each.dataPath, message: each.reason, at, cause: each.cause });
    return Object.assign(copy, { src: each.src, ctx: each.ctx }, each.uri && { uri: each.uri });
  });
  return combine(copies);
}

class EditConfigApplier {
  constructor(
    private readonly root: Cursor,
    private readonly request: EditRequest,
    private readonly options: WriteOptions,
  ) {}

  /** @param isReplacing Whether the nodes take the place of all that is below `path`. */
  children(path: Path, nodes: readonly EditNode[], isReplacing: boolean): void {
    const removedBy = (node: EditNode): Path | undefined =>
      node.operation === 'delete' || node.operation === 'remove' ? [...path, node] : undefined;
    withRemovalsJoined(this.root, this.options, inOrder(nodes), removedBy, (node) => {
      if (node.shape.isKey) return;
      try {
        this.node([...path, node], node, isReplacing);
      } catch (error) {
        throw placed(error, this.request.positionOf(node));
      }
    });
    if (isReplacing) this.removeOthers(path, nodes);
  }

  private apply(edit: Edit): void {
    applyEdit(this.root, () => ({ ...edit, pathText: printIdentifier(edit.path) }), this.options);
  }

  private node(path: Path, node: EditNode, isInReplace: boolean): void {
    const { shape, operation, children } = node;
    this.root.datastore.transactions.supervisor?.aim(path, operation);
    const cursor = storedAt(this.root, path);
    const exists = cursor !== undefined && isStored(cursor);
    if (operation === 'delete' || operation === 'remove') this.apply({ operation, path });
    else if (operation === 'none') {
      // A non-presence container has no meaning of its own (RFC 7950 7.5.1), so it is a level that is always there.
      const message = 'It does not exist, and the default operation "none" does not create it.';
      if (!exists && !shape.nonPresence)
        throw new YangError({ code: 'bad-edit', tag: 'data-missing', ...faultAt(path), message });
      this.children(path, children, false);
    } else {
      // A subtree without attributes is written in one piece, so that its bindings see all of it.
      const isWhole = !children.some((child) => child.hasAttributes);
      const own = isWhole ? node : { ...node, children: children.filter((child) => child.shape.isKey) };
      // To make an empty container would choose its case, though the edit may only delete inside it.
      const isImplied =
        !isWhole && shape.nonPresence && node.annotations === undefined && !(exists && operation === 'create');
      if (!isImplied)
        this.apply({
          operation: operation === 'replace' && !isWhole ? 'merge' : operation,
          path,
          value: membersOf([own]),
        });
      // RFC 7950 7.7.9, 7.8.6: a replace that covers a whole list gives it the order of the elements.
      const where = node.where ?? (isInReplace && exists && shape.node.orderedByUser ? 'last' : undefined);
      if (where) this.apply({ operation: 'move', path, where, point: pointOf(path, node) });
      if (!isWhole) this.children(path, children, operation === 'replace');
    }
  }

  /** Removes the configuration below `path` that `nodes` do not name. */
  private removeOthers(path: Path, nodes: readonly EditNode[]): void {
    const cursor = storedAt(this.root, path);
    const branch = cursor?.storedBranch;
    if (!cursor || !branch) return;
    const nameOf = ({ shape, values }: PathStep<Shape>): string => joinValues([shape.member, ...values]);
    const named = new Set(nodes.map(nameOf));
    for (const shape of cursor.shape.layout.stored) {
      const held = slotOf(branch, shape);
      if (shape.isKey || shape.state || !hasData(shape, held)) continue;
      const instances =
        shape.kind === 'leaf-list'
          ? valuesIn(branch, shape).map((value) => [value])
          : shape.kind === 'list'
            ? branchesIn(shape, held).map(keyValues)
            : [[]];
      const unnamed = instances.map((values) => ({ shape, values })).filter((step) => !named.has(nameOf(step)));
      const pathTo = (step: PathStep<Shape>): Path => [...path, step];
      const remove = (step: PathStep<Shape>): void => this.apply({ operation: 'remove', path: pathTo(step) });
      withRemovalsJoined(this.root, this.options, unnamed, pathTo, remove);
    }
  }
}

function pointOf(path: Path, { shape, point }: EditNode): Edit['point'] {
  if (!point) return undefined;
  const beside = [...path.slice(0, -1), { shape, values: point }];
  return { text: printPredicates(beside.at(-1)!), readPath: () => beside };
}

/** Makes the edits of a request in turn. It must run inside a transaction, whose end checks the constraints. */
export function applyEditConfig(root: Cursor, request: EditRequest, options: WriteOptions): void {
  if (request.isTestOnly) {
    const message = 'The edit has the test option "test-only", so it must not be applied.';
    throw new YangError({ code: 'bad-edit-config', tag: 'operation-not-supported', message });
  }
  new EditConfigApplier(root, request, options).children([], request.nodes, request.defaultOperation === 'replace');
}
