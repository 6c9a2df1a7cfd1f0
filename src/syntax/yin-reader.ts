import { combine, type Position, schemaError, YangError } from '../base/error';
import type { Limits } from '../base/limits';
import { Offsets } from '../base/offsets';
import { readText } from '../base/text';
import { quote } from '../base/wording';
import { grammar, type StatementRule } from './grammar';
import { nestedTooDeep } from './scanner';
import type { Statement } from './statement';
import { isBlank, type XmlElement } from './xml';
import { readXml } from './xml-parser';

export const YIN_NAMESPACE = 'urn:ietf:params:xml:ns:yang:yin:1';

/** The use of an extension, as far as it can be read without the modules that the text imports. */
export interface YinExtension {
  readonly statement: { -readonly [Key in keyof Statement]: Statement[Key] };
  readonly element: XmlElement;
  /** The name of the attribute or element that the argument came from. */
  readonly argumentName: string | undefined;
}

const extensionsByTop = new WeakMap<Statement, YinExtension[]>();

export function isYin(text: string): boolean {
  return /^\s*</.test(text);
}

/** Whether an element has the form of an argument of the extension around it. */
export function mayBeArgument(child: XmlElement | undefined, extension: XmlElement): child is XmlElement {
  return child?.namespace === extension.namespace && child.children.length + child.attributes.length === 0;
}

class YinReader {
  readonly errors: YangError[] = [];
  readonly extensions: YinExtension[] = [];

  constructor(
    private readonly offsets: Offsets,
    private readonly limits: Limits,
  ) {}

  read(element: XmlElement, depth: number): Statement {
    const { namespace, prefix, name, text } = element;
    const at = this.offsets.position(element.offset);
    if (depth > this.limits.statementDepth) {
      throw schemaError({ code: 'syntax', message: nestedTooDeep(this.limits), at });
    }
    const isCore = namespace === YIN_NAMESPACE;
    if (namespace === '' || (depth === 0 && !isCore && grammar.has(name))) {
      const message = `Found ${quote(name)} in ${namespace ? quote(namespace) : 'no namespace'}. Expected the namespace "${YIN_NAMESPACE}".`;
      throw schemaError({ code: 'syntax', message, at });
    }
    if (!isBlank(text))
      this.refuse(at, `Found the text ${quote(text.trim())} in ${quote(name)}. Expected only elements.`);
    const rule = isCore ? grammar.get(name) : undefined;
    const attributes = element.attributes.filter((attribute) => attribute.namespace === '');
    const attribute = attributes.find((one) => !rule || (!rule.yinElement && one.name === rule.argument));
    for (const other of attributes.filter((one) => one !== attribute)) {
      const expected =
        rule?.argument && `its argument as the ${rule.yinElement ? 'element' : 'attribute'} "${rule.argument}"`;
      this.refuse(at, `Found the attribute ${quote(other.name)} on ${quote(name)}. Expected ${expected ?? 'no more'}.`);
    }
    const holder = attribute ? undefined : this.argumentElement(element, rule);
    const statement = {
      keyword: isCore ? name : `${prefix}:${name}`,
      argument: attribute?.value ?? holder?.text,
      children: element.children.filter((child) => child !== holder).map((child) => this.read(child, depth + 1)),
      ...at,
    };
    if (!isCore) this.extensions.push({ statement, element, argumentName: (attribute ?? holder)?.name });
    return statement;
  }

  /** RFC 7950 13.1: an argument that is an element comes first. */
  private argumentElement(element: XmlElement, rule: StatementRule | undefined): XmlElement | undefined {
    const [first] = element.children;
    if (!mayBeArgument(first, element)) return undefined;
    // An empty element may be an extension without an argument. Linking tells, from the definition.
    return (rule ? rule.yinElement && first.name === rule.argument : !isBlank(first.text)) ? first : undefined;
  }

  private refuse(at: Position, message: string): void {
    if (this.errors.length < this.limits.errors) this.errors.push(schemaError({ code: 'syntax', message, at }));
  }
}

/** Reads the one top statement of a YIN text (RFC 7950 13). */
export function readYin(given: string, limits: Limits, file?: string): Statement {
  const text = readText(given);
  const offsets = new Offsets(text, file);
  let tops: readonly XmlElement[];
  try {
    tops = readXml(text, offsets, limits, Math.max(limits.dataDepth, 2 * limits.statementDepth)).children;
  } catch (error) {
    if (!(error instanceof YangError)) throw error;
    throw schemaError({
      code: 'syntax',
      message: error.reason,
      at: { file, line: error.line!, column: error.column! },
    });
  }
  if (tops.length !== 1) {
    const message = `Found ${tops.length} top elements. Expected one.`;
    throw schemaError({ code: 'syntax', message, at: offsets.position(tops[1]?.offset ?? 0) });
  }
  const reader = new YinReader(offsets, limits);
  const top = reader.read(tops[0]!, 0);
  if (reader.errors.length > 0) throw combine(reader.errors);
  extensionsByTop.set(top, reader.extensions);
  return top;
}

/** The uses of extensions in the YIN text that `top` was read from, if any was. */
export function yinExtensionsOf(top: Statement): readonly YinExtension[] {
  return extensionsByTop.get(top) ?? [];
}
