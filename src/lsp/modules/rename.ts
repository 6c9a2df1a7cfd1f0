import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { TextEdit, WorkspaceEdit } from 'vscode-languageserver';
import { YangError } from 'yang-ts';
import { builtInTypeNames, DEFINITION_KEYWORDS, IS_NAME, quote } from '#engine';
import { statOf } from '../../node/disk';
import type { Document } from '../document';
import { type Mention, spansOf } from './names/mention';
import { mentionsOf } from './names/mentions';
import { kindOf, type Nodes, type Place } from './names/nodes';
import { moduleNameOf } from './names/scopes';
import type { Written } from './text/written';

const refusal = (message: string): YangError => new YangError({ code: 'bad-name', message });
const placeOf = ({ file, line }: Written): string => `${path.basename(file)}, line ${line}`;

/** What a mention names. Throws if that cannot be renamed. */
export function renamable(mention: Mention, { scopes: { texts } }: Nodes): Written {
  const [target] = mention.targets();
  if (!target) throw refusal(`${quote(mention.name)} cannot be renamed, since no module here defines it.`);
  if (target.argument === undefined) throw refusal(`${quote(target.keyword)} is a keyword, and cannot be renamed.`);
  if (texts.isEditable(target.file)) return target;
  throw refusal(`${quote(target.name)} is defined in ${target.file}, which is not a YANG file of this project.`);
}

/** The children of a node, with those in its choices and the choices themselves, but not their cases. */
function namedUnder(place: Place, nodes: Nodes, seen = new Set<Written>()): Place[] {
  return nodes.childrenOf(place, false, true).flatMap((child) => {
    if (kindOf(child) === 'case') return namedUnder(child, nodes, seen);
    if (kindOf(child) !== 'choice' || seen.has(child.statement)) return [child];
    return [child, ...namedUnder(child, nodes, seen.add(child.statement))];
  });
}

/** RFC 7950 6.2.1: the nodes that share a namespace of identifiers with one, wherever it is used. */
function siblingsOf(node: Written, nodes: Nodes): Written[] {
  const parents = nodes.placesIn(node.parent ?? node);
  const inChoice = parents
    .filter((place) => kindOf(place) === 'choice')
    .flatMap((place) => nodes.childrenOf(place, false, true));
  const others = (node.keyword === 'case' ? [] : nodes.dataNodesAt(parents)).flatMap((place) =>
    namedUnder(place, nodes),
  );
  const homes = [node, ...nodes.homesOf(node)].map(moduleNameOf);
  return [...inChoice, ...others]
    .filter(({ namespace }) => !namespace || homes.includes(namespace))
    .map(({ statement }) => statement);
}

/** The statements whose names a definition must not take. */
function rivalsOf(target: Written, name: string, nodes: Nodes): readonly Written[] {
  const { scopes } = nodes;
  const { keyword, parent } = target;
  if (!parent) return scopes.texts.mentioning(name).flatMap(({ parsed }) => parsed.top ?? []);
  if (keyword === 'prefix') return scopes.prefixesAt(target);
  if (!DEFINITION_KEYWORDS.has(keyword)) return siblingsOf(target, nodes);
  // RFC 7950 5.5: a definition must not shadow another.
  const below = (parent.parent ? [parent] : scopes.familyOf(parent)).flatMap((holder) => holder.flatten());
  return [...scopes.visible(keyword, '', target), ...below.filter((other) => other.keyword === keyword)];
}

function checkName(target: Written, name: string, nodes: Nodes): void {
  const { keyword, top } = target;
  if (!IS_NAME.test(name)) {
    throw refusal(`Found ${quote(name)}. Expected a letter or "_", then letters, digits, "_", "-" or ".".`);
  }
  if (/^xml/i.test(name) && top.child('yang-version')?.argument !== '1.1') {
    throw refusal('In YANG 1.0 a name must not start with "xml".');
  }
  if (keyword === 'typedef' && builtInTypeNames().includes(name)) throw refusal(`${quote(name)} is a built-in type.`);
  if (keyword === 'feature' && /^(not|and|or)$/.test(name))
    throw refusal(`${quote(name)} is an operator of "if-feature".`);
  const rival = rivalsOf(target, name, nodes).find((other) => other !== target && other.name === name);
  if (rival) throw refusal(`The name ${quote(name)} is taken by the ${rival.keyword} in ${placeOf(rival)}.`);
}

function checkMention(mention: Mention, target: Written, nodes: Nodes): void {
  const { statement } = mention;
  const where = `The ${statement.keyword} in ${placeOf(statement)}`;
  if (!nodes.scopes.texts.isEditable(statement.file))
    throw refusal(`${where} names it, and is not in a YANG file of this project.`);
  const other = mention.targets().find((one) => one !== target);
  if (other)
    throw refusal(`${where} also names the ${other.keyword} in ${placeOf(other)}, and would no longer find that.`);
}

/** The new file of a module whose file is named after it (RFC 7950 5.2). */
function movedFile({ parent, file, name: old }: Written, name: string): string | undefined {
  const [, stem, rest] = /^([^@]+)((?:@.*)?\.yang)$/i.exec(path.basename(file)) ?? [];
  if (parent || stem !== old || !statOf(file)) return undefined;
  const moved = path.join(path.dirname(file), name + rest);
  if (statOf(moved)) throw refusal(`The file ${moved} exists already.`);
  return moved;
}

export function rename(mention: Mention, name: string, nodes: Nodes): WorkspaceEdit {
  const target = renamable(mention, nodes);
  if (name === target.name) return { changes: {} };
  checkName(target, name, nodes);
  const edits = new Map<Document, TextEdit[]>();
  for (const each of mentionsOf(target, nodes)) {
    checkMention(each, target, nodes);
    const { document } = each.statement;
    const own = edits.get(document) ?? [];
    edits.set(document, own);
    for (const [index, { start, end }] of spansOf(each).entries()) {
      own.push({ range: document.rangeOf(start, end), newText: index === 0 ? name : '' });
    }
  }
  const moved = movedFile(target, name);
  if (!moved) return { changes: Object.fromEntries([...edits].map(([{ uri }, own]) => [uri, own])) };
  return {
    documentChanges: [
      ...[...edits].map(([{ uri, version = null }, own]) => ({ textDocument: { uri, version }, edits: own })),
      { kind: 'rename', oldUri: target.document.uri, newUri: pathToFileURL(moved).href },
    ],
  };
}
