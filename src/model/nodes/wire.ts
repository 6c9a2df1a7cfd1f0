import { YangError } from '../../base/error';
import { checkInputSize, withLimits } from '../../base/limits';
import { quote } from '../../base/wording';
import { encodeExcerpt } from '../../codec/encode';
import { sourceOf } from '../../codec/format/data-format';
import { FORMATS, type Format } from '../../codec/formats';
import { parsePatch, readPatch, type YangPatch } from '../../codec/patch/patch';
import { parseResourcePath, printResourceStep } from '../../codec/resource-path';
import type { Cursor } from '../../datastore/cursor';
import { annotator } from '../../datastore/errors';
import { instanceIn } from '../../datastore/read/retrieve';
import { Builder } from '../../tree/edit/builder';
import { hasMembers, type Members } from '../../tree/input';
import type { IdentifierStep } from '../../tree/shape/instance-identifier';
import { hasData, type Slot } from '../../tree/storage/branch';
import { Diagnostics } from '../../tree/validate/diagnostics';
import { unknownMember } from '../../tree/validate/faults';
import { propertyOf } from './live';
import type { Method } from './method';
import type { Property } from './property';

/** The one member or element that stands around a body. */
interface Envelope {
  readonly module: string;
  readonly name: string;
  readonly namespace: string;
}

type Found = Property | undefined;

/** Follows steps through what getters give. It waits only where one of them is async. */
function descend(from: Cursor | undefined, [step, ...rest]: IdentifierStep[]): Found | Promise<Found> {
  if (!from || !step) return from && propertyOf(from);
  const { bindings } = from.datastore;
  const node = from.child(step.shape);
  const goesInside = rest.length > 0 || step.values.length > 0;
  const holder = goesInside && bindings?.provides(step.shape) ? from.branch : undefined;
  const held = holder ? bindings!.ask(node, holder) : node.stored;
  const next = (slot: Slot): Found | Promise<Found> =>
    descend(instanceIn(slot === node.stored ? node : node.showing(slot), step), rest);
  return held instanceof Promise ? held.then(next) : next(held);
}

/** Reads and writes the bodies of RESTCONF messages that are sent to one node. */
export class Wire {
  constructor(private readonly cursor: Cursor) {}

  /** Whether it was set, which a default in use was not. */
  get isStored(): boolean {
    const { shape, stored, role } = this.cursor;
    return role === 'node' ? hasData(shape, stored) : stored !== undefined;
  }

  /** As `resource`, but it also finds what is below an async getter. */
  find(path: string): Found | Promise<Found> {
    return descend(this.cursor, parseResourcePath(this.cursor.shape, path));
  }

  /** Children of this node, or an operation's input, in a form that writes take. Their values are not yet checked. */
  readMembers(text: string, format: Format, envelope?: Envelope): Members {
    return withLimits(this.cursor.datastore.limits, () => this.membersIn(text, format, envelope));
  }

  private membersIn(text: string, format: Format, envelope?: Envelope): Members {
    checkInputSize(text);
    const { shape, datastore } = this.cursor;
    const source = sourceOf(text, shape.shapes.schema);
    const parent = shape.layout.messages?.[0] ?? shape;
    const members = FORMATS[format].readMembers(source, parent, datastore.tree.content, envelope);
    if (members) return members;
    const wanted = envelope ? `${quote(envelope.name)} of the module ${quote(envelope.module)}` : 'one data node';
    throw new YangError({ code: 'bad-body', tag: 'malformed-message', message: `The body must hold only ${wanted}.` });
  }

  /** The step of a resource path that leads to the one child instance in `members`. */
  stepTo(members: Members): string {
    const { shape: parent, site, identifier: path } = this.cursor;
    const diagnostics = new Diagnostics();
    const builder = new Builder(diagnostics, parent.shapes.schema.strict, { content: 'config' });
    const [member, ...others] = Object.keys(members).filter((name) => !name.startsWith('@'));
    const refusal = (message: string, tag: 'invalid-value' | 'missing-element' = 'invalid-value'): YangError =>
      new YangError({ code: 'bad-body', tag, path, message });
    if (member === undefined || others.length > 0) throw refusal('The body must hold exactly one child.');
    const shape = parent.layout.find(member);
    if (!shape || shape.inMessage) throw new YangError({ ...unknownMember(parent, member), path });
    if (shape.kind !== 'list' && shape.kind !== 'leaf-list') return printResourceStep(shape);
    const [item, ...more] = [members[member]].flat();
    if (item === undefined || more.length > 0) throw refusal(`The body must hold exactly one ${quote(shape.name)}.`);
    const values = (shape.kind === 'list' ? shape.layout.keys : [shape]).map((key) => {
      const named = Object.entries(hasMembers(item) ? item : {}).find(([name]) => shape.layout.find(name) === key);
      if (key !== shape && !named) throw refusal(`The key ${quote(key.name)} is missing.`, 'missing-element');
      const value = builder.peek(site, key, key === shape ? item : named?.[1]);
      if (value !== undefined) return value;
      builder.slot(site, shape, [item]);
      diagnostics.throwIfAny();
      throw refusal(`${quote(key.name)} has no value.`);
    });
    return printResourceStep(shape, values);
  }

  /** A YANG Patch whose form is checked. */
  readPatch(text: string, format: Format): YangPatch {
    const { schema } = this.cursor.shape.shapes;
    const patch = withLimits(this.cursor.datastore.limits, () => parsePatch(text, schema, FORMATS[format]));
    readPatch(patch, schema);
    return patch as YangPatch;
  }

  /** Calls this operation, and gives the children of its output as text. */
  async invoke(input: unknown, format: Format): Promise<string> {
    const { datastore } = this.cursor;
    const { branch } = await (propertyOf(this.cursor) as Method).answer(input, {});
    const settings = { format: FORMATS[format], space: 0, annotator: annotator(datastore, 'output') };
    return branch ? encodeExcerpt(datastore.tree, branch, undefined, new Set(), settings) : '';
  }
}
