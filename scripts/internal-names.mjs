// Finds the property names that nothing outside the browser's bundle can see, so that they may be shortened.
import fs from 'node:fs';
import path from 'node:path';
import { parse } from 'acorn';

const wordsOf = (text) => text.match(/[A-Za-z_$][\w$]*/g) ?? [];
const TYPE_DECLARATION = /^(?:export )?(?:interface .*\{\n[\s\S]*?^\}|type [\s\S]*?;\n(?!\s*[ }]))|\w+\?:|\bas \{.*/gm;
/** The front ends whose code, or whose output, meets the browser's bundle. */
const FRONT_END = /^(generate|jest|plugin)\b/;
/** These run on Node's bundle alone, or declare nothing that users hand in. */
const UNSEEN = /^(cli|composer|server|node|xpath)\b/;

function walk(node, visit, owner) {
  visit(node, owner);
  const inner = /^Class(Declaration|Expression)$/.test(node.type) ? node : owner;
  for (const child of Object.values(node).flat()) if (child?.type) walk(child, visit, inner);
}

/** The members of the language's built-in objects, and of those of the web that the library meets. */
function builtInNames() {
  const globals = `Object Function Array String Number BigInt Symbol RegExp Map Set WeakMap WeakRef Promise Error Date Math
    JSON Reflect ArrayBuffer DataView TextDecoder TextEncoder console`;
  const holders = wordsOf(globals).flatMap((name) => [globalThis[name], globalThis[name].prototype ?? {}]);
  const samples = [Object.getPrototypeOf(Uint8Array.prototype), /(?:)/d.exec(''), new Error('', { cause: 0 })];
  const protocols = 'next done return throw toJSON lastIndex raw writable enumerable configurable';
  return [...[...holders, ...samples].flatMap(Object.getOwnPropertyNames), ...wordsOf(protocols)];
}

/** What the sources declare in types, which covers all that users hand in, and what the front ends read. */
function declaredNames(src) {
  return fs
    .readdirSync(src, { recursive: true })
    .filter((file) => file.endsWith('.ts') && !UNSEEN.test(file))
    .flatMap((file) => {
      const code = fs.readFileSync(path.join(src, file), 'utf8').replace(/^\s*\/\*[\s\S]*?\*\//gm, '');
      return wordsOf(FRONT_END.test(file) ? code : (code.match(TYPE_DECLARATION) ?? []).join(' '));
    });
}

/**
 * A name is internal if a class defines it, and it is none of these: a member of a public class, a key of an object
 * literal, a word of a string that may serve as a key, a built-in's member, a declared name, or a word of `others`.
 * @param code The bundle, not minified.
 */
export function internalNames(code, { src, publicNames, others }) {
  const reserved = new Set([...builtInNames(), ...declaredNames(src), ...wordsOf(others)]);
  const members = new Map();
  const classes = new Map();
  const reserve = (names) => {
    for (const name of names) reserved.add(name);
  };
  const define = (owner, key) =>
    key.type === 'Identifier' && members.set(owner, [...(members.get(owner) ?? []), key.name]);
  walk(parse(code, { ecmaVersion: 'latest', sourceType: 'module' }), (node, owner) => {
    const { type, key, computed } = node;
    if (type === 'VariableDeclarator' && node.init?.type === 'ClassExpression') classes.set(node.id.name, node.init);
    else if (type === 'ClassDeclaration') classes.set(node.id.name, node);
    else if (/^(Method|Property)Definition$/.test(type) && !computed) define(owner, key);
    else if (type === 'AssignmentExpression' && node.left.object?.type === 'ThisExpression') {
      if (owner && !node.left.computed) define(owner, node.left.property);
    } else if (type === 'ObjectExpression') reserve(node.properties.map((each) => each.key?.name));
    else if (type === 'Literal' || type === 'TemplateElement') {
      const text = String(node.regex?.pattern ?? node.value?.cooked ?? node.value);
      if (node.regex || /^[\w\s$-]*$/.test(text)) reserve(wordsOf(text));
    }
  });
  // The bundler numbers the names that clash.
  const exposed = [...classes]
    .filter(([name]) => publicNames.includes(name.replace(/\d+$/, '')))
    .map(([, node]) => node);
  const parentOf = (node) => classes.get(node.superClass?.name);
  const isExposed = (node) => node !== undefined && (exposed.includes(node) || isExposed(parentOf(node)));
  for (const node of [...classes.values()].filter(isExposed)) {
    for (let each = node; each; each = parentOf(each)) reserve(members.get(each) ?? []);
  }
  return [...new Set([...members.values()].flat())].filter((name) => !reserved.has(name));
}
