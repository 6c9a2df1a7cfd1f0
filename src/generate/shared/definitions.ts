import type { SchemaNode } from '../../schema/nodes';

/** Letters and digits only, starting with a capital, so that it is never a keyword and needs no escape in a URI. */
function pascalCase(text: string): string {
  const name = (text.match(/[A-Za-z0-9]+/g) ?? []).map((word) => word[0]!.toUpperCase() + word.slice(1)).join('');
  return /^[A-Z]/.test(name) ? name : `N${name}`;
}

/** What to call the definition of a node: by its own name, or failing that with its parent's before it. */
export function namesFor({ kind, name, parent, module }: SchemaNode, suffix = ''): string[] {
  const full = `${parent?.name ?? module.name} ${name} ${suffix}`;
  return kind === 'input' || kind === 'output' ? [full] : [`${name} ${suffix}`, full];
}

/** What to call the definition of a leaf's value: by its typedef, if it has one. */
export function valueNamesFor(node: SchemaNode): string[] {
  const typedef = node.type?.typedefs[0]?.split(':').at(-1);
  return typedef ? [typedef] : namesFor(node);
}

/** Gives each distinct text one name, which is how the uses of a grouping come to share a definition. */
export class Definitions {
  private readonly byText = new Map<string, string>();
  /** The names in use, each with the last number that was put after it. */
  private readonly taken = new Map<string, number>();

  constructor(reserved: readonly string[] = []) {
    for (const name of reserved) this.taken.set(name, 1);
  }

  /** The first of the wanted names that is still free, or else the last of them with a number added. */
  claim(wishes: readonly string[]): string {
    const names = wishes.map(pascalCase);
    const stem = names.find((name) => !this.taken.has(name)) ?? names.at(-1)!;
    const count = (this.taken.get(stem) ?? 0) + 1;
    this.taken.set(stem, count);
    return count === 1 ? stem : `${stem}_${count}`;
  }

  define(text: string, wishes: readonly string[]): string {
    const name = this.byText.get(text) ?? this.claim(wishes);
    this.byText.set(text, name);
    return name;
  }

  get entries(): [name: string, text: string][] {
    return [...this.byText].map(([text, name]) => [name, text]);
  }
}
