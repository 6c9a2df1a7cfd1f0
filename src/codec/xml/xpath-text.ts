import { NAME, type Prefixes, splitName } from '../../base/names';

// A value of type xpath1.0 names modules by XML prefix in XML. In JSON it names them as an instance identifier does:
// by module name, and only where the module changes (RFC 7951 6.11).

const TOKEN = new RegExp(`'[^']*'|"[^"]*"|\\$?(?:${NAME}:(?!:))?(?:${NAME}|\\*)(\\s*(?:\\(|::))?|[\\d.]+|\\S`, 'g');
const QUALIFIED = new RegExp(`^(['"])(${NAME}):(${NAME})\\1$`);

type Spell = (module: string | undefined, inherited: string | undefined) => string | undefined;

/** Rewrites each prefix. `spell` gives the one to write for a name's module, or `undefined` for none. */
function respell(
  text: string,
  moduleOf: Prefixes,
  spell: Spell,
  lacking?: (prefix: string, isInLiteral: boolean) => void,
): string {
  const outer: (string | undefined)[] = [];
  let inherited: string | undefined;
  let afterOperand = false;
  let previous = '';
  return text.replace(TOKEN, (token, call?: string) => {
    const isAttribute = /^(@|attribute\s*::)$/.test(previous);
    previous = token;
    const [, mark, identityPrefix, identity] = QUALIFIED.exec(token) ?? [];
    const isName = /^[$A-Za-z_*]/.test(token) && !afterOperand;
    const isOperator = !isName && !/^['"\d.\])/[(@]/.test(token);
    afterOperand = (isName && !call) || /^['"\d.\])]/.test(token);
    if (token === '[') outer.push(inherited);
    else if (token === ']') inherited = outer.pop();
    else if (isOperator) inherited = outer.at(-1);
    if (identity && moduleOf(identityPrefix!))
      return `${mark}${spell(moduleOf(identityPrefix!), undefined)}:${identity}${mark}`;
    if (identityPrefix) lacking?.(identityPrefix, true);
    const sigil = token.startsWith('$') ? '$' : '';
    const [prefix, name] = splitName(call?.endsWith('::') ? '' : token.slice(sigil.length));
    if (!isName || token === '*') return token;
    if (prefix && !moduleOf(prefix)) {
      lacking?.(prefix, false);
      return token;
    }
    // XPath 1.0 2.3: a variable, a function or an attribute without a prefix is in no namespace.
    if (sigil || call || isAttribute) return prefix ? `${sigil}${spell(moduleOf(prefix), undefined)}:${name}` : token;
    const module = prefix ? moduleOf(prefix) : inherited;
    const written = spell(module, name === '*' ? undefined : inherited);
    inherited = module;
    return written ? `${written}:${name}` : name;
  });
}

/** The prefixes in an expression that stand for no module. What looks like one in a literal may be mere text. */
export function unknownPrefixesIn(text: string, moduleOf: Prefixes, withLiterals: boolean): string[] {
  const unknown: string[] = [];
  respell(
    text,
    moduleOf,
    (module) => module,
    (prefix, isInLiteral) => (withLiterals || !isInLiteral) && unknown.push(prefix),
  );
  return unknown;
}

const whereItChanges: Spell = (module, inherited) => (module === inherited ? undefined : module);

/** An instance identifier has only one JSON form, whatever its prefixes are. */
export function pathFromXml(text: string, prefixes: Prefixes): string {
  return respell(text, prefixes, whereItChanges);
}

/** An expression whose prefixes are all the names of their modules is in the JSON form already, and stays as it is. */
export function xpathFromXml(text: string, prefixes: Prefixes): string {
  return respell(text, prefixes, (module) => module) === text ? text : respell(text, prefixes, whereItChanges);
}

/** @param declare Declares a module's prefix on the element, and gives it. With `byName` it is the module's name. */
export function xpathToXml(
  text: string,
  modules: Prefixes,
  declare: (module: string, byName: boolean) => string,
): string {
  const byName = respell(text, modules, whereItChanges) !== text;
  return respell(text, modules, (module) => module && declare(module, byName));
}
