import { type ErrorTag, type Position, YangError } from '../../base/error';
import type { ErrorCode } from '../../base/error-codes';
import { listNames, quote, spellingHint } from '../../base/wording';
import { isQualifiedBy, type RawMember, type RawNode } from '../../codec/format/raw-node';
import { LIBRARY } from './writer';

/** A module of the IETF whose data is read as items, and the code of the faults in that data. */
export interface ItemModule {
  readonly name: string;
  readonly prefix: string;
  readonly code: ErrorCode;
}

const YANG_LIBRARY: ItemModule = { name: LIBRARY, prefix: 'yanglib', code: 'bad-library' };
export const DATE = /^(\d{4}-\d\d-\d\d)?$/;

/** The revision is empty for a text that has none, and `undefined` if the library does not say. */
export interface Listed {
  readonly name: string;
  readonly revision: string | undefined;
  readonly at: Position | undefined;
}

export interface ListedModule extends Listed {
  readonly namespace: string | undefined;
  readonly implemented: boolean;
  readonly features: readonly string[];
  readonly submodules: readonly Listed[];
}

/** A node of library data in either encoding. It is read without the schema, which a registry may not have. */
export class Item {
  /** @param isInModule Whether the node is one of `module` itself, and does not only hold some. */
  constructor(
    readonly node: RawNode,
    readonly path: string,
    private readonly module = YANG_LIBRARY,
    private readonly isInModule = false,
  ) {}

  /** The same node, for reading the children that it has of another module. */
  within(module: ItemModule): Item {
    return new Item(this.node, this.path, module);
  }

  private isOwn(member: RawMember): boolean {
    const { name, prefix } = this.module;
    return isQualifiedBy(member, { prefixes: ['', name, prefix], namespaces: [`urn:ietf:params:xml:ns:yang:${name}`] });
  }

  private get members(): RawMember[] {
    const members = this.node.members();
    if (members) return members;
    throw this.refuse(`Found ${quote(this.value)}. Expected an object${this.path ? '' : ', or JSON or XML text'}.`);
  }

  private get value(): unknown {
    return this.node.value;
  }

  get position(): Position | undefined {
    return this.node.position?.();
  }

  /** The instances of a child. Only the envelope may be in another namespace than the library's. */
  all(name: string, isEnvelope = false): Item[] {
    const path = isEnvelope ? '' : `${this.path}/${this.isInModule ? '' : `${this.module.name}:`}${name}`;
    const pathOf = (index: number, all: unknown[]): string => (path && all.length > 1 ? `${path}[${index + 1}]` : path);
    return this.members
      .filter((member) => member.name === name && (isEnvelope || this.isOwn(member)))
      .flatMap((member) => member.instances())
      .map((node, index, all) => new Item(node, pathOf(index, all), this.module, !isEnvelope));
  }

  /** Throws for a child of its module that has none of these names. Those that other modules add are let be. */
  refuseOthers(names: readonly string[]): void {
    const other = this.members.find((one) => this.isOwn(one) && !one.name.startsWith('@') && !names.includes(one.name));
    if (!other) return;
    const message = `Found ${quote(other.name)}. Expected ${listNames(names) || 'nothing here'}.`;
    throw (this.all(other.name)[0] ?? this).refuse(message, 'unknown-element', spellingHint(other.name, names));
  }

  optional(name: string): Item | undefined {
    const [first, second] = this.all(name);
    if (second) throw second.refuse(`Found ${quote(name)} more than once. Expected one.`, 'bad-element');
    return first;
  }

  one(name: string): Item {
    const found = this.optional(name);
    if (!found) throw this.refuse(`Found no ${quote(name)}. Expected one.`, 'missing-element');
    return found;
  }

  text(pattern = /^/, expected = 'a string'): string {
    if (typeof this.value === 'string' && pattern.test(this.value)) return this.value;
    throw this.refuse(`Found ${quote(this.value)}. Expected ${expected}.`);
  }

  boolean(): boolean {
    return typeof this.value === 'boolean' ? this.value : this.text(/^(true|false)$/, 'true or false') === 'true';
  }

  /** The entry of a list that this leaf refers to. */
  among(entries: readonly Item[]): Item {
    const names = entries.map((entry) => entry.one('name').text());
    const found = entries[names.indexOf(this.text())];
    if (found) return found;
    throw this.refuse(
      `Found ${quote(this.value)}. Expected a listed name: ${listNames(names) || 'there is none'}.`,
      'data-missing',
    );
  }

  refuse(message: string, tag: ErrorTag = 'invalid-value', hint?: string): YangError {
    return new YangError({ code: this.module.code, tag, path: this.path || '/', at: this.position, message, hint });
  }
}

/** Decides which faults in a device's list of modules cost only their entry, and keeps those. */
export class Slips {
  readonly warnings: YangError[] = [];

  constructor(private readonly rules: { readonly strict: boolean; readonly lenient: boolean }) {}

  /** Reads one entry. With lenient modules, it gives `undefined` for one that has a fault. */
  attempt<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof YangError) || !this.rules.lenient) throw error;
      this.warnings.push(error);
      return undefined;
    }
  }

  /** The entries that have a name. One without says nothing, so only the strict dialect refuses it. */
  named(entries: readonly Item[]): Item[] {
    return entries.filter((entry) => {
      if (entry.all('name').length > 0 || (this.rules.strict && !this.rules.lenient)) return true;
      this.warnings.push(entry.refuse('The entry has no "name", and is passed over.', 'missing-element'));
      return false;
    });
  }
}
