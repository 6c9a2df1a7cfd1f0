import { schemaError } from '../../base/error';
import type { Limits } from '../../base/limits';
import { toRaise } from '../../base/limits';
import { quote } from '../../base/wording';
import type { CharSet, Member } from './char-set';
import { POSIX_CLASSES, propertyClass, shorthandClass } from './classes';

/** `size` bounds the states that a term needs. */
export type Term = { readonly size: number } & (
  | { readonly kind: 'char'; readonly set: CharSet }
  | { readonly kind: 'start' | 'end' }
  | { readonly kind: 'sequence' | 'choice'; readonly terms: readonly Term[] }
  | { readonly kind: 'repeat'; readonly term: Term; readonly min: number; readonly max: number }
);

const COUNT = /\{(\d+)(,(\d*))?\}/y;
const PROPERTY = /\{([^}]*)\}/y;
const CODE_POINT = /x([\da-fA-F]{2})|u([\da-fA-F]{4})/y;
const POSIX_CLASS = /\[:([a-z]+):\]/y;

function char(set: CharSet): Term {
  return { kind: 'char', set, size: 1 };
}

function memberOf(read: number | string): Member {
  return typeof read === 'string' ? read : [read, read];
}

function group(kind: 'sequence' | 'choice', terms: Term[]): Term {
  return terms.length === 1 ? terms[0]! : { kind, terms, size: terms.reduce((sum, term) => sum + term.size, 1) };
}

type PatternLimits = Pick<Limits, 'patternSize' | 'statementDepth'>;

/** For reading again a pattern that passed the limits when its module was loaded. */
export const ALREADY_CHECKED: PatternLimits = { patternSize: Infinity, statementDepth: Infinity };

/** Reads a regular expression of XML Schema part 2 appendix F, or a POSIX extended one. */
export class PatternParser {
  /** The first departure from the grammar that left the meaning clear. */
  warning: string | undefined;
  private at = 0;
  private depth = 0;
  private readonly largest: number;

  constructor(
    private readonly text: string,
    private readonly posix: boolean,
    private readonly limits: PatternLimits,
  ) {
    this.largest = limits.patternSize;
  }

  parse(): Term {
    if (this.text.length > this.largest) this.failAsTooLarge();
    const term = this.choice();
    if (this.at < this.text.length) this.fail('has a ")" with no "("');
    if (term.size > this.largest) this.failAsTooLarge();
    return term;
  }

  private describe(problem: string): string {
    return `The pattern ${quote(this.text)} ${problem}, near character ${Math.max(this.at, 1)}.`;
  }

  private fail(problem: string): never {
    throw schemaError({ code: 'invalid-pattern', message: this.describe(problem) });
  }

  private failAsTooLarge(): never {
    const problem = this.describe(
      `is too large: with its counts multiplied out, it may have at most ${this.largest} characters and states`,
    );
    throw schemaError({ code: 'too-big', message: `${problem} ${toRaise('patternSize')}` });
  }

  /** POSIX engines take all of these, so they are warnings only in XSD. */
  private tolerate(problem: string): void {
    if (!this.posix) this.warning ??= this.describe(problem);
  }

  private take(expected: string): boolean {
    const found = this.text.startsWith(expected, this.at);
    if (found) this.at += expected.length;
    return found;
  }

  private match(sticky: RegExp): RegExpExecArray | null {
    sticky.lastIndex = this.at;
    const found = sticky.exec(this.text);
    if (found) this.at = sticky.lastIndex;
    return found;
  }

  private nextCode(): number {
    const code = this.text.codePointAt(this.at) ?? this.fail('ends inside an escape or a "[" class');
    this.at += code > 0xffff ? 2 : 1;
    return code;
  }

  private descend(): void {
    const { limits } = this;
    if (++this.depth <= limits.statementDepth) return;
    const problem = this.describe(`nests more than ${limits.statementDepth} deep`);
    throw schemaError({ code: 'too-deep', message: `${problem} ${toRaise('statementDepth')}` });
  }

  private choice(): Term {
    const branches: Term[] = [];
    do {
      const terms: Term[] = [];
      while (!'|)'.includes(this.text[this.at] ?? ')')) terms.push(this.quantified(this.atom()));
      branches.push(group('sequence', terms));
    } while (this.take('|'));
    return group('choice', branches);
  }

  private quantified(term: Term): Term {
    const sign = this.text[this.at];
    let min = sign === '+' ? 1 : 0;
    let max = sign === '?' ? 1 : Infinity;
    if (sign === '?' || sign === '*' || sign === '+') this.at++;
    else {
      const count = sign === '{' && this.match(COUNT);
      if (!count) return term;
      min = Number(count[1]);
      if (count[3] !== '') max = Number(count[3] ?? min);
      if (min > max) this.fail('has a count whose minimum is above its maximum');
    }
    if (this.take('?')) this.tolerate('has a lazy quantifier, which XSD lacks');
    const size = (term.size + 1) * (max === Infinity ? min + 1 : max) + 1;
    if (size > this.largest) this.failAsTooLarge();
    return { kind: 'repeat', term, min, max, size };
  }

  private atom(): Term {
    const sign = this.text[this.at]!;
    if ('?*+'.includes(sign) || (sign === '{' && this.match(COUNT)))
      this.fail('has a quantifier with nothing to repeat');
    const code = this.nextCode();
    switch (sign) {
      case '(':
        return this.parenthesised();
      case '[':
        return char(this.bracketed());
      case '.':
        return char({ members: this.posix ? [] : ['\\n\\r'], negated: true });
      case '\\':
        return char({ members: [memberOf(this.escaped())] });
      case '^':
      case '$':
        if (this.posix) return { kind: sign === '^' ? 'start' : 'end', size: 1 };
        break;
      case '{':
      case ']':
        this.tolerate(`needs a backslash before "${sign}"`);
    }
    return char({ members: [memberOf(code)] });
  }

  private parenthesised(): Term {
    this.descend();
    if (this.take('?:')) this.tolerate('has "(?:", which XSD writes as "("');
    const term = this.choice();
    if (!this.take(')')) this.fail('has a "(" with no ")"');
    this.depth--;
    return term;
  }

  /** What follows a backslash: one code point, or a class. */
  private escaped(): number | string {
    const numbered = this.match(CODE_POINT);
    if (numbered) {
      this.tolerate(`has the escape \\${numbered[0]}, which XSD lacks`);
      return Number.parseInt(numbered[1] ?? numbered[2]!, 16);
    }
    const code = this.nextCode();
    const sign = String.fromCodePoint(code);
    if ('\\|.?*+(){}-[]^'.includes(sign)) return code;
    if ('nrt'.includes(sign)) return '\n\r\t'.charCodeAt('nrt'.indexOf(sign));
    if (sign === 'p' || sign === 'P') {
      const name = this.match(PROPERTY)?.[1] ?? this.fail(`needs a name in braces after \\${sign}`);
      return (
        propertyClass(name, sign === 'P') ?? this.fail(`names ${quote(name)}, which is no Unicode category or block`)
      );
    }
    if (/[\da-zA-Z]/.test(sign))
      return shorthandClass(sign, this.posix) ?? this.fail(`has the unknown escape \\${sign}`);
    this.tolerate(`must not have a backslash before ${quote(sign)}`);
    return code;
  }

  private classMember(): number | string {
    if (this.take('\\')) return this.escaped();
    if (this.text[this.at] === '[') {
      const name = this.match(POSIX_CLASS)?.[1];
      this.tolerate(
        name ? `has the POSIX class [:${name}:], which XSD lacks` : 'needs a backslash before "[" in a class',
      );
      if (name) return POSIX_CLASSES.get(name) ?? this.fail(`has the unknown class [:${name}:]`);
    }
    return this.nextCode();
  }

  private classRange(): Member {
    const low = this.classMember();
    const after = this.text[this.at + 1];
    const isRange = this.text[this.at] === '-' && after !== ']' && (this.posix || after !== '[');
    if (typeof low === 'string') {
      if (isRange) this.tolerate('needs a backslash before a "-" that follows a class escape');
      return low;
    }
    if (!isRange || (!this.posix && this.text.startsWith('--[', this.at))) return memberOf(low);
    this.at++;
    const high = this.classMember();
    if (typeof high === 'string') this.fail('has a range that ends in a class escape');
    if (high < low) this.fail('has a range that runs backwards');
    return [low, high];
  }

  private bracketed(): CharSet {
    const negated = this.take('^');
    if (this.text[this.at] === ']') {
      if (!this.text.includes(']', this.at + 1)) this.fail('has an empty class');
      this.tolerate('needs a backslash before a "]" that starts a class');
    }
    const members = [this.classRange()];
    while (!this.take(']')) {
      if (!this.posix && this.take('-[')) {
        this.descend();
        const subtracted = this.bracketed();
        this.depth--;
        if (!this.take(']')) this.fail('must end its class right after a subtraction');
        return { members, negated, subtracted };
      }
      members.push(this.classRange());
    }
    return { members, negated };
  }
}
