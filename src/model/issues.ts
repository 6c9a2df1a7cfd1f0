// Faults as form libraries want them: each with the way to its place in the input, as that was spelt.

import { PlainWriter } from '../codec/output/plain-writer';
import type { SchemaProvider } from '../datastore/schema-provider';
import type { Members } from '../tree/input';
import type { Shape } from '../tree/shape/shape';
import { PARENT, SHAPE } from '../tree/shape/slots';
import type { Branch } from '../tree/storage/branch';
import { positionIn } from '../tree/storage/branch';
import type { Diagnostic } from '../tree/validate/diagnostics';
import { missingKey, unknownMember } from '../tree/validate/faults';
import { examine, open } from './evaluate';
import type { DataOptions } from './nodes/options';

export interface Issue {
  readonly message: string;
  /** Member names and array indexes. */
  readonly path: (string | number)[];
  /** As on `YangError`. */
  readonly code: string;
}

export type Verdict<Value> = { readonly value: Value; readonly issues?: undefined } | { readonly issues: Issue[] };

/** The input that each branch was made from. An absent container, which may lack a mandatory node, has none. */
type Origins = Map<Branch, Members>;

function memberFor(shape: Shape, parent: Branch, origins: Origins): string {
  const names = parent[SHAPE].layout.within(parent);
  return Object.keys(origins.get(parent) ?? {}).findLast((name) => names.find(name) === shape) ?? shape.member;
}

function pathTo(branch: Branch, origins: Origins): Issue['path'] {
  const parent = branch[PARENT];
  if (!parent) return [];
  const member = memberFor(branch[SHAPE], parent, origins);
  const path = [...pathTo(parent, origins), member];
  if (branch[SHAPE].kind !== 'list') return path;
  // An entry's position does not count the refused entries before it.
  const [items, origin, position] = [origins.get(parent)?.[member], origins.get(branch), positionIn(branch)];
  const index = Array.isArray(items) ? items.indexOf(origin, position) : -1;
  return [...path, index < 0 ? position : index];
}

function issueFor(diagnostic: Diagnostic, origins: Origins): Issue {
  const { branch, member, index, code, message, errorMessage, hint } = diagnostic;
  // A missing key is a fault of its entry, but a form shows it at the key's field.
  const shape = diagnostic.shape ?? branch[SHAPE].layout.keys.find((key) => missingKey(key).message === message);
  const name = member ?? (shape && memberFor(shape, branch, origins));
  const isItem = index !== undefined && shape?.kind !== 'leaf' && Array.isArray(origins.get(branch)?.[name ?? '']);
  return {
    message: errorMessage ?? (hint ? `${message} ${hint}` : message),
    path: [...pathTo(branch, origins), ...(name === undefined ? [] : [name]), ...(isItem ? [index] : [])],
    code,
  };
}

/**
 * A checked copy of the data, or all its faults.
 * @param module As for `checkData`.
 */
export function judgeData(
  provider: SchemaProvider,
  data: unknown,
  options: DataOptions,
  module?: string,
): Verdict<unknown> {
  const datastore = open(provider, options);
  const { tree } = datastore;
  const origins: Origins = new Map();
  tree.demanded = module === undefined ? undefined : new Set([module]);
  const diagnostics = examine(datastore, data, options, { origins });
  // The default dialect keeps unknown members, so a node's content given in place of the node would pass unchecked.
  if (!tree.shapes.schema.strict) {
    const top = tree.root[SHAPE];
    for (const [member, value] of Object.entries(origins.get(tree.root) ?? {})) {
      if (value === undefined || member.startsWith('@') || top.layout.find(member)) continue;
      if (!diagnostics.all.some((known) => known.branch === tree.root && known.member === member))
        diagnostics.add({ branch: tree.root, member, ...unknownMember(top, member) });
    }
  }
  if (diagnostics.count > 0) return { issues: diagnostics.all.map((diagnostic) => issueFor(diagnostic, origins)) };
  return { value: new PlainWriter(tree, { ...datastore.outputRules(), provided: 'none' }).branch(tree.root) };
}
