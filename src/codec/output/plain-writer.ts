import { copyFree, hasMembers, type Members, putMember } from '../../tree/input';
import type { Shape } from '../../tree/shape/shape';
import { SHAPE } from '../../tree/shape/slots';
import { type Branch, holdsBranch, holdsEntries, holdsValues, type Slot, slotOf } from '../../tree/storage/branch';
import { extrasOf } from '../../tree/storage/extras';
import { type Annotations, ownAnnotations } from '../../tree/storage/metadata';
import type { DataTree } from '../../tree/validate/data-tree';
import type { Codec, Value } from '../../types/codec';
import { messageIn, type OutputRules, STORED, shown, shownAnnotations } from './output-rules';

/** Copies stored data into ordinary objects. */
export class PlainWriter {
  /**
   * @param standard Whether values take their RFC 7951 forms, whatever the dialect.
   * @param check Sees each branch that is copied.
   */
  constructor(
    private readonly tree: DataTree,
    private readonly rules: OutputRules,
    private readonly standard = false,
    private readonly check?: (branch: Branch) => void,
  ) {}

  /** For a list, `held` may be all its entries or one. */
  slot(shape: Shape, held: Slot): unknown {
    if (held === undefined) return undefined;
    if (shape.kind === 'leaf') return this.value(shape.codec, held);
    const drafted = this.rules.drafted?.(held);
    if (drafted) return drafted;
    if (holdsValues(shape, held)) return held.map((value) => this.value(shape.codec, value));
    if (shape.kind === 'any') return copyFree(held);
    if (holdsBranch(shape, held)) return this.branch(held);
    return holdsEntries(shape, held) ? held.all().map((entry) => this.branch(entry)) : held;
  }

  branch(branch: Branch): Members {
    this.check?.(branch);
    const own = ownAnnotations(branch);
    const out: Members = own ? { '@': this.annotations(own) } : {};
    const { children, operations } = branch[SHAPE].layout;
    for (const shape of children) this.member(out, branch, shape, shown(this.tree, branch, shape, this.rules));
    const message = messageIn(this.tree, branch);
    if (message) putMember(out, message[SHAPE].member, this.branch(message));
    for (const shape of this.rules === STORED && !this.standard ? operations : []) {
      if (typeof slotOf(branch, shape) === 'function') putMember(out, shape.member, slotOf(branch, shape));
    }
    for (const [name, value] of extrasOf(branch).unknown) putMember(out, name, copyFree(value));
    return out;
  }

  /** Adds a child to `out`, with its metadata (RFC 7952 5.2). */
  member(out: Members, parent: Branch, shape: Shape, held: Slot, name = shape.member): Members {
    const value = this.slot(shape, held);
    if (value === undefined) return out;
    putMember(out, name, value);
    const all = shape.isTerminal
      ? shownAnnotations(parent, shape, held, this.rules)?.map((each) => (each ? this.annotations(each) : null))
      : undefined;
    if (all && shape.node.kind === 'anydata' && hasMembers(value)) value['@'] = all[0];
    else if (all) out[`@${name}`] = shape.kind === 'leaf-list' ? all : all[0];
    return out;
  }

  annotations(annotations: Annotations): Members {
    const { shapes } = this.tree;
    return Object.fromEntries(
      [...annotations].map(([id, value]) => {
        // The attributes of NETCONF itself have no type.
        const codec = shapes.annotationCodec(id);
        return [id, codec ? this.value(codec, value) : value];
      }),
    );
  }

  private value(codec: Codec, value: Value): unknown {
    const shownValue = this.standard ? (value ?? [null]) : codec.present(value);
    return typeof shownValue === 'object' ? copyFree(shownValue) : shownValue;
  }
}
