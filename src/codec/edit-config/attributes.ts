// The attributes that make data an edit. In JSON they are annotations, under the names that libyang gives them.

import type { ErrorTag, Fault } from '../../base/error';
import { listNames, quote } from '../../base/wording';
import { readKeyAttribute } from '../../path/instance-identifier';
import { readKey, readPrefixedKey } from '../../path/keys';
import { hasMembers, Lexical } from '../../tree/input';
import type { Shape } from '../../tree/shape/shape';
import { Refusal, type Value } from '../../types/codec';
import { PLACES, type Where } from '../patch/patch';
import { NETCONF_NAMESPACE, OPERATIONS, type Operation, YANG_NAMESPACE } from './names';

type Name = 'operation' | 'insert' | 'key' | 'value';

/** The XML reader names an attribute by its module if that is loaded, and otherwise by its namespace. */
const NAMES = new Map<string, Name>([
  ['ietf-netconf:operation', 'operation'],
  [`{${NETCONF_NAMESPACE}}:operation`, 'operation'],
  ...(['insert', 'key', 'value'] as const).flatMap((name): [string, Name][] => [
    [`yang:${name}`, name],
    [`{${YANG_NAMESPACE}}:${name}`, name],
  ]),
]);

export interface EditAttributes {
  readonly operation?: Operation | undefined;
  readonly where?: Where | undefined;
  /** For `before` and `after`: the keys of the other entry, or the other value. */
  readonly point?: readonly Value[] | undefined;
  /** The annotations that are part of the data. */
  readonly others?: unknown;
}

type Report = (fault: Fault) => void;

export function badAttribute(message: string, tag: ErrorTag = 'bad-attribute', hint?: string): Fault {
  return { code: 'bad-edit-config', tag, message, hint };
}

function wordOf<Word extends string>(
  name: Name,
  given: unknown,
  words: readonly Word[],
  report: Report,
): Word | undefined {
  const text = given instanceof Lexical ? given.text : given;
  const word = words.find((each) => each === text);
  if (!word && given !== undefined)
    report(badAttribute(`Found ${quote(text)} for the attribute ${quote(name)}. Expected one of ${listNames(words)}.`));
  return word;
}

function readPoint(shape: Shape, given: unknown, report: Report): Value[] | undefined {
  const { text, prefixes } = given instanceof Lexical ? given : { text: String(given), prefixes: undefined };
  if (shape.kind === 'leaf-list') {
    const value = prefixes ? readPrefixedKey(shape, text, prefixes) : readKey(shape, text);
    if (!(value instanceof Refusal)) return [value];
    report(badAttribute(`Found ${quote(text)} for the attribute "value". Expected ${value.expected}.`));
    return undefined;
  }
  const keys = readKeyAttribute(shape, text, prefixes);
  const form = shape.layout.keys.map(({ name }) => `[${name}='…']`).join('');
  if (!keys) report(badAttribute(`Found ${quote(text)} for the attribute "key". Expected ${form}, with valid keys.`));
  return keys;
}

/** RFC 7950 7.7.9, 7.8.6 and 8.3.1. */
function readPlace(shape: Shape, given: Map<Name, unknown>, report: Report): Pick<EditAttributes, 'where' | 'point'> {
  const [pointName, otherName] = shape.kind === 'list' ? (['key', 'value'] as const) : (['value', 'key'] as const);
  const first = (['insert', 'key', 'value'] as const).find((name) => given.has(name));
  if (!first) return {};
  if (!shape.node.orderedByUser) {
    const message = `Only a list or leaf-list that is "ordered-by user" takes the attribute ${quote(first)}.`;
    report({ code: 'not-user-ordered', tag: 'unknown-attribute', message });
    return {};
  }
  const where = wordOf('insert', given.get('insert'), PLACES, report);
  const isRelative = where === 'before' || where === 'after';
  if (given.has(otherName))
    report(
      badAttribute(
        `A ${shape.kind} takes the attribute ${quote(pointName)}, not ${quote(otherName)}.`,
        'unknown-attribute',
      ),
    );
  else if (!given.has('insert'))
    report(badAttribute(`The attribute ${quote(pointName)} needs "insert" beside it.`, 'missing-attribute'));
  else if (isRelative && !given.has(pointName))
    report(
      badAttribute(
        `To insert ${where} another, the attribute ${quote(pointName)} must name that.`,
        'missing-attribute',
      ),
    );
  else if (isRelative) return { where, point: readPoint(shape, given.get(pointName), report) };
  return { where };
}

/** Takes the attributes of an edit out of the annotations of one instance. */
export function readEditAttributes(shape: Shape, annotations: unknown, report: Report): EditAttributes {
  if (!hasMembers(annotations)) return { others: annotations ?? undefined };
  const given = new Map<Name, unknown>();
  const others: [string, unknown][] = [];
  for (const [member, value] of Object.entries(annotations)) {
    const name = NAMES.get(member);
    const [, meant] = (!shape.shapes.annotationCodec(member) && /(?:^|:)(operation|insert)$/.exec(member)) || [];
    if (name) given.set(name, value);
    else if (meant) {
      // To drop it as unknown would turn a deletion into a merge.
      const hint = `Give it a prefix for the namespace ${meant === 'operation' ? NETCONF_NAMESPACE : YANG_NAMESPACE}.`;
      report(badAttribute(`The attribute ${quote(meant)} is not in its namespace.`, 'unknown-attribute', hint));
    } else others.push([member, value]);
  }
  return {
    operation: wordOf('operation', given.get('operation'), OPERATIONS, report),
    ...readPlace(shape, given, report),
    others: others.length > 0 ? Object.fromEntries(others) : undefined,
  };
}
