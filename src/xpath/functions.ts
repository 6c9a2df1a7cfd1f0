import type { Expr } from './ast';
import type { XPathValue } from './host';
import { type Compiler, type Evaluate, type Host, NO_NODES, type Node } from './run';
import { normalizeSpace, stringLength, substring, substringAfter, substringBefore, translator } from './strings';
import { parseNumber } from './values';

type Value = XPathValue<Node>;
/** The parser has checked the number of arguments, and which of them are node-sets. */
type Builder = (compiler: Compiler, args: readonly Expr[]) => Evaluate<Value>;

/** What an argument that is left out stands for. */
const CONTEXT_NODE: Expr = { kind: 'path', from: 'context', steps: [] };

function constant(value: Value): Builder {
  return () => () => value;
}

function ofString(apply: (text: string) => Value): Builder {
  return (compiler, [argument = CONTEXT_NODE]) => {
    const text = compiler.string(argument);
    return (node, run) => apply(text(node, run));
  };
}

function ofStrings(apply: (a: string, b: string, host: Host) => Value): Builder {
  return (compiler, args) => {
    const [a, b] = [compiler.string(args[0]!), compiler.string(args[1]!)];
    return (node, run) => apply(a(node, run), b(node, run), run.host);
  };
}

function ofNumber(apply: (value: number) => number): Builder {
  return (compiler, args) => {
    const value = compiler.number(args[0]!);
    return (node, run) => apply(value(node, run));
  };
}

/** A function of the first node of a set, and perhaps a string, that gives `otherwise` if that is no element. */
function ofElement(otherwise: Value, apply: (host: Host, element: Node, text: string) => Value): Builder {
  return (compiler, [set = CONTEXT_NODE, second]) => {
    const first = compiler.first(set);
    const text = second ? compiler.string(second) : () => '';
    return (node, run) => {
      const element = first(node, run);
      if (element === undefined || run.host.kind(element) !== 'element') return otherwise;
      return apply(run.host, element, text(node, run));
    };
  };
}

function derivedFrom(orSelf: boolean): Builder {
  return (compiler, args) => {
    const { prefixes } = compiler;
    const [nodes, identity] = [compiler.nodes(args[0]!), compiler.string(args[1]!)];
    return (node, run) => {
      const { host } = run;
      const base = identity(node, run);
      for (const member of nodes(node, run)) {
        if (host.kind(member) === 'element' && host.derivedFrom(member, base, prefixes, orSelf)) return true;
      }
      return false;
    };
  };
}

/** Each gives the type that its signature states. */
export const FUNCTIONS: Readonly<Record<string, Builder>> = {
  last: () => (_, run) => run.size,
  position: () => (_, run) => run.position,
  count: (compiler, args) => compiler.count(args[0]!),
  // YANG data has no ID attributes and no xml:lang.
  id: constant(NO_NODES),
  lang: constant(false),
  'local-name': ofElement('', (host, element) => host.localName(element)),
  'namespace-uri': ofElement('', (host, element) => host.namespaceUri(element)),
  name: ofElement('', (host, element) => `${host.moduleName(element)}:${host.localName(element)}`),

  string: (compiler, [argument = CONTEXT_NODE]) => compiler.string(argument),
  concat(compiler, args) {
    const parts = args.map((argument) => compiler.string(argument));
    return (node, run) => {
      let text = '';
      for (const part of parts) text += part(node, run);
      return text;
    };
  },
  'starts-with': ofStrings((text, start) => text.startsWith(start)),
  contains: ofStrings((text, part) => text.includes(part)),
  'substring-before': ofStrings(substringBefore),
  'substring-after': ofStrings(substringAfter),
  substring(compiler, args) {
    const [text, start] = [compiler.string(args[0]!), compiler.number(args[1]!)];
    const length = args[2] && compiler.number(args[2]);
    return (node, run) => substring(text(node, run), start(node, run), length?.(node, run));
  },
  'string-length': ofString(stringLength),
  'normalize-space': ofString(normalizeSpace),
  translate(compiler, [subject, from, to]) {
    const text = compiler.string(subject!);
    if (from?.kind === 'string' && to?.kind === 'string') {
      const translate = translator(from.value, to.value);
      return (node, run) => translate(text(node, run));
    }
    const [sources, targets] = [compiler.string(from!), compiler.string(to!)];
    return (node, run) => translator(sources(node, run), targets(node, run))(text(node, run));
  },

  boolean: (compiler, args) => compiler.boolean(args[0]!),
  not(compiler, args) {
    const holds = compiler.boolean(args[0]!);
    return (node, run) => !holds(node, run);
  },
  true: constant(true),
  false: constant(false),

  number: (compiler, [argument = CONTEXT_NODE]) => compiler.number(argument),
  sum(compiler, args) {
    const nodes = compiler.nodes(args[0]!);
    return compiler.hoist(args[0]!, (node, run) => {
      let total = 0;
      for (const member of nodes(node, run)) total += parseNumber(run.host.stringValue(member));
      return total;
    });
  },
  floor: ofNumber(Math.floor),
  ceiling: ofNumber(Math.ceil),
  // Math.round is XPath's: a half goes up, and from -0.5 to -0 the result is negative zero.
  round: ofNumber(Math.round),

  current: () => (_, run) => [run.current],
  're-match': ofStrings((text, pattern, host) => host.matchesPattern(text, pattern)),
  deref: ofElement(NO_NODES, (host, element) => host.deref(element)),
  'derived-from': derivedFrom(false),
  'derived-from-or-self': derivedFrom(true),
  'enum-value': ofElement(NaN, (host, element) => host.enumValue(element)),
  'bit-is-set': ofElement(false, (host, element, bit) => host.bitIsSet(element, bit)),
};
