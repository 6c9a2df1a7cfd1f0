import type { DocumentReader } from '../../codec/format/data-format';
import { namesIn, parentsOf } from '../../codec/input/candidates';
import type * as placement from '../../codec/input/placement';
import { onlyMemberOf, unwrap } from '../../codec/input/wrappers';
import type { PlaceOptions } from '../../codec/input-options';
import type * as fragment from '../../tree/edit/fragment';
import type * as message from '../../tree/edit/message';
import type { DataTree } from '../../tree/validate/data-tree';
import { refuse } from './refusal';

const refuseFragment = (): never => refuse('fragments');
const refuseMessage = (): never => refuse('requests, replies and notifications');

export const buildFragment: typeof fragment.buildFragment = refuseFragment;
export const checkFragment: typeof fragment.checkFragment = refuseFragment;
export const checkMessageDocument: typeof message.checkMessageDocument = refuseMessage;

/** Takes whole datastores, and refuses any document that the full `Placer` might read as something else. */
export class Placer implements Pick<placement.Placer, 'place'> {
  constructor(
    private readonly tree: DataTree,
    private readonly reader: DocumentReader,
  ) {}

  place({ at, operation }: PlaceOptions): placement.Placement {
    const { shapes, content, holdsMessage } = this.tree;
    const { root } = shapes;
    if (holdsMessage || operation !== undefined) refuseMessage();
    const document = this.reader.read(root);
    const [only = ''] = onlyMemberOf(document) ?? [];
    if (/^(ietf-restconf:)?errors$/.test(only) && !root.layout.find(only)) refuseMessage();
    const input = unwrap(document, root, content);
    const names = namesIn(input);
    const fitsBelow = (): boolean =>
      !names.some((name) => root.layout.find(name)) && parentsOf(shapes, names).length > 0;
    if (at === undefined ? fitsBelow() : at !== '/') refuseFragment();
    return { path: [], input };
  }
}
