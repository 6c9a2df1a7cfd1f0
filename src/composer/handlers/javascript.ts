import type { AnyNode, Program } from 'acorn';
import { reasonOf } from '../../base/wording';
import { isRecord, type Position, refusal } from '../format/faults';

/** A `require`, an `import` or an `export … from`. */
export interface Load {
  /** The specifier. If it is `computed` at run time, this is only its fixed start. */
  readonly specifier: string;
  readonly computed: boolean;
  /** Whether it is in a `try`, as a file that may be absent is. */
  readonly guarded: boolean;
  readonly at: Position;
}

interface Visit {
  readonly node: AnyNode;
  readonly parent?: AnyNode;
  readonly field?: string;
  readonly guarded?: boolean;
  readonly inFunction?: boolean;
}

/** The name under which a running script reaches `import()` and `import.meta`. */
export const HOST = '__yangCoreHost';

function parseAs(text: string, file: string, isModule: boolean): Program {
  const acorn: typeof import('acorn') = require('acorn');
  try {
    const sourceType = isModule ? 'module' : 'script';
    return acorn.parse(text, {
      ecmaVersion: 'latest',
      sourceType,
      locations: true,
      allowReturnOutsideFunction: !isModule,
    });
  } catch (cause) {
    const { line = 1, column = 0 } = (cause as { loc?: Position }).loc ?? {};
    const message = `${reasonOf(cause).replace(/ \(\d+:\d+\)$/, '')}.`;
    throw refusal('bad-handler', message, { file, line, column: column + 1 }, cause);
  }
}

/** As in Node, a `.js` file that is only valid as an ES module is one. */
function parseFile(text: string, file: string): Program {
  if (/\.[cm]js$/.test(file)) return parseAs(text, file, file.endsWith('.mjs'));
  try {
    return parseAs(text, file, false);
  } catch (asScript) {
    try {
      return parseAs(text, file, true);
    } catch (asModule) {
      throw (asModule as Position).line >= (asScript as Position).line ? asModule : asScript;
    }
  }
}

function visitsOf(program: Program): Visit[] {
  const visits: Visit[] = [{ node: program }];
  for (const { node: parent, guarded, inFunction } of visits) {
    for (const [field, value] of Object.entries(parent)) {
      for (const node of [value].flat()) {
        if (!isRecord(node) || typeof node.type !== 'string') continue;
        visits.push({
          node: node as unknown as AnyNode,
          parent,
          field,
          guarded: guarded || (parent.type === 'TryStatement' && field === 'block'),
          inFunction: inFunction || parent.type.includes('Function'),
        });
      }
    }
  }
  return visits;
}

function specifierOf(node: AnyNode): AnyNode | null | undefined {
  if ('source' in node) return node.source;
  if (node.type !== 'CallExpression') return undefined;
  const { callee } = node;
  const isNamed = (each: AnyNode, name: string): boolean => each.type === 'Identifier' && each.name === name;
  const loads =
    isNamed(callee, 'require') || (callee.type === 'CallExpression' && isNamed(callee.callee, 'createRequire'));
  return loads ? node.arguments[0] : undefined;
}

function fixedStartOf(node: AnyNode): [text: string, computed: boolean] {
  let first = node;
  while (first.type === 'BinaryExpression') first = first.left;
  if (first.type === 'Literal') return [String(first.value), first !== node];
  if (first.type !== 'TemplateLiteral') return ['', true];
  return [first.quasis[0]?.value.cooked ?? '', first !== node || first.expressions.length > 0];
}

/** Finds out what a script is and what it loads, without running it. */
export function survey(text: string, file: string): { format: 'commonjs' | 'module'; loads: Load[] } {
  const program = parseFile(text, file);
  const loads: Load[] = [];
  for (const { node, guarded = false, inFunction } of visitsOf(program)) {
    const at = { file, line: node.loc!.start.line, column: node.loc!.start.column + 1 };
    if (!inFunction && (node.type === 'AwaitExpression' || (node.type === 'ForOfStatement' && node.await)))
      throw refusal('bad-handler', 'Found a top-level await. A core loads synchronously, so await in a function.', at);
    const argument = specifierOf(node);
    if (!argument) continue;
    const [specifier, computed] = fixedStartOf(argument);
    loads.push({ specifier, computed, guarded, at });
  }
  return { format: program.sourceType === 'module' ? 'module' : 'commonjs', loads };
}

/** An ES module may declare `require` or `exports` itself, which would hide those that its CommonJS form uses. */
function renaming({ node, parent, field }: Visit): string | undefined {
  if (node.type !== 'Identifier' || !/^(require|exports)$/.test(node.name) || !parent) return undefined;
  const isLabel = /^(key|property|imported|exported)$/.test(field!) && !('computed' in parent && parent.computed);
  if (isLabel) return undefined;
  return `${parent.type === 'Property' && parent.shorthand ? `${node.name}: ` : ''}${HOST}_${node.name}`;
}

/** The body of a CommonJS function that does what the script does, on the same lines. */
export function functionBodyOf(text: string, file: string, isModule: boolean): string {
  const source = text.replace(/^#!/, '//');
  if (!isModule && !source.includes('import')) return source;
  const edits: [start: number, length: number, text: string][] = [];
  for (const visit of visitsOf(parseAs(source, file, isModule))) {
    const { node } = visit;
    const name = isModule && renaming(visit);
    if (name) edits.push([node.start, node.end - node.start, name]);
    else if (node.type === 'ImportExpression') edits.push([node.start, 'import'.length, `${HOST}.load`]);
    else if (node.type === 'MetaProperty' && node.meta.name === 'import')
      edits.push([node.start, 'import'.length, HOST]);
  }
  let code = '';
  let done = 0;
  for (const [start, length, replacement] of edits.sort(([a], [b]) => a - b)) {
    code += source.slice(done, start) + replacement;
    done = start + length;
  }
  code += source.slice(done);
  if (!isModule) return code;
  const sucrase: typeof import('sucrase') = require('sucrase');
  return sucrase.transform(code, { transforms: ['imports'], disableESTransforms: true, keepUnusedImports: true }).code;
}
