// Follows the paths of an XPath expression token by token, so that one which is half typed is followed as far as it goes.
import { type Lazy, lazy, Mentions } from './mention';
import type { Place } from './nodes';

const TOKEN = /[A-Za-z_][\w.-]*(?::(?!:)(?:[A-Za-z_][\w.-]*|\*)?)?|\d[\d.]*|"[^"]*"?|'[^']*'?|\.\.|::|\/\/|!=|\S/g;
const IDENTITY = /^["']((?:[A-Za-z_][\w.-]*:)?[A-Za-z_][\w.-]*)["']?$/;
const NOWHERE: Lazy = () => [];

/** An open bracket or parenthesis, or the whole expression. */
interface Frame {
  /** Where relative paths start. */
  readonly context: Lazy;
  /** What goes on after a predicate. */
  readonly filtered?: Lazy;
  readonly call?: string | undefined;
}

class Walk {
  private readonly outer: Frame[] = [];
  private frame: Frame;
  /** What the operand that has just ended selects. */
  private operand: Lazy | undefined = undefined;
  /** Where the next step starts, after a slash. */
  private from: Lazy | undefined = undefined;
  /** The operand on the left of `=` or `!=`. */
  private compared: Lazy = NOWHERE;
  private axis = 'child';
  private call: string | undefined = undefined;

  constructor(
    private readonly mentions: Mentions,
    private readonly current: Lazy,
  ) {
    this.frame = { context: current };
  }

  get result(): Lazy {
    return this.operand ?? NOWHERE;
  }

  take(token: string, index: number, next: string | undefined): void {
    const { operand, mentions } = this;
    const from = this.from ?? this.frame.context;
    const isName = /^[A-Za-z_*]/.test(token);
    // XPath 1.0 3.7: after an operand, a name or a star is an operator.
    if (isName && operand) this.end(undefined);
    else if (isName && next === '::') this.axis = token;
    else if (isName && next === '(') this.call = token;
    else if (isName) this.end(this.step(token, index, from));
    else if (token === '.') this.end(from);
    else if (token === '..') this.end(lazy(() => mentions.nodes.up(from())));
    else if (token === '/' || token === '//') {
      const start = operand ?? (() => mentions.nodes.placesIn(mentions.statement.top));
      this.end(undefined);
      this.from = token === '/' ? start : NOWHERE;
    } else if (token === '[') this.open({ context: operand ?? NOWHERE, filtered: operand ?? NOWHERE });
    else if (token === '(') this.open({ context: this.frame.context, call: this.call });
    else if (token === ']' || token === ')') this.close();
    else if (/^["']/.test(token)) this.literal(token, index);
    else if (token !== '::') {
      this.compared = (/^!?=$/.test(token) && operand) || NOWHERE;
      this.end(/^\d/.test(token) ? NOWHERE : undefined);
    }
  }

  private end(operand: Lazy | undefined): void {
    this.operand = operand;
    this.from = this.call = undefined;
    this.axis = 'child';
  }

  private open(frame: Frame): void {
    this.outer.push(this.frame);
    this.frame = frame;
    this.end(undefined);
  }

  private close(): void {
    const { filtered, call } = this.frame;
    const inner = this.operand ?? NOWHERE;
    this.frame = this.outer.pop() ?? this.frame;
    if (call === 'current') this.end(this.current);
    else if (call === 'deref') this.end(lazy(() => inner().flatMap((place) => referredBy(this.mentions, place))));
    else this.end(filtered ?? (call ? NOWHERE : inner));
  }

  private step(token: string, index: number, from: Lazy): Lazy {
    const { mentions, axis } = this;
    const { nodes, statement } = mentions;
    const parents = lazy(() => nodes.up(from()));
    const grandparents = lazy(() => nodes.up(parents()));
    const holders = {
      child: from,
      self: parents,
      'following-sibling': parents,
      'preceding-sibling': parents,
      parent: grandparents,
    }[axis];
    const start = typeof holders === 'function' ? holders : NOWHERE;
    if (!token.endsWith('*')) return mentions.node(token, index, start, true);
    mentions.prefixed(token, index);
    return axis === 'parent' ? parents : lazy(() => nodes.choicesAt(start(), statement, true));
  }

  /** A string names an identity in `derived-from`, or if it is compared with an identityref, or has a prefix. */
  private literal(token: string, index: number): void {
    const { mentions, compared, frame } = this;
    const reference = IDENTITY.exec(token)?.[1];
    const isIdentity = (): boolean =>
      frame.call?.startsWith('derived-from') ||
      reference?.includes(':') ||
      hasType(mentions, compared(), 'identityref');
    if (reference) mentions.definition('identity', reference, index + 1, isIdentity);
    this.compared = NOWHERE;
    this.end(NOWHERE);
  }
}

/** Adds the names in an expression, and gives what its last path selects. */
export function walkXPath(mentions: Mentions, text: string, current: Lazy): Lazy {
  const walk = new Walk(mentions, current);
  const tokens = [...text.matchAll(TOKEN)];
  for (const [at, { 0: token, index }] of tokens.entries()) walk.take(token, index, tokens[at + 1]?.[0]);
  return walk.result;
}

/** The targets of the leafrefs in the type of a leaf. A `path` that itself calls `deref` is not followed, so this ends. */
function referredBy({ nodes }: Mentions, place: Place): Place[] {
  const paths = nodes.scopes.typesOf(place.statement).flatMap((type) => type.all('path'));
  return paths.flatMap((path) =>
    path.name.includes('deref') ? [] : walkXPath(new Mentions(path, nodes), path.name, () => [place])(),
  );
}

/** Whether any of some leaves has a built-in type, by itself or at the end of its leafrefs. */
export function hasType(mentions: Mentions, places: readonly Place[], builtIn: string): boolean {
  const leaves = new Map(places.map((place) => [place.statement, place]));
  for (const place of leaves.values()) {
    if (mentions.nodes.scopes.typesOf(place.statement).some(({ name }) => name === builtIn)) return true;
    for (const target of referredBy(mentions, place))
      if (!leaves.has(target.statement)) leaves.set(target.statement, target);
  }
  return false;
}
