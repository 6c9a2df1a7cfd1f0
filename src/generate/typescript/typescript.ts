import type { Registry } from 'yang-ts';
import type { Schema, SchemaNode } from '../../schema/nodes';
import { argumentOf } from '../../syntax/statement';
import { Definitions } from '../shared/definitions';
import { badOption, checkOptionNames, modulesNamed, schemaOf } from '../shared/input';
import { memberName } from '../shared/members';
import { MountedNodes } from '../shared/mounted-nodes';
import { withinStack } from '../shared/stack';
import { LiveTypes, TOP } from './live';
import { type Dialect, NodeTypes } from './nodes';
import { docComment, literal, objectType, templateText } from './text';

export interface DeclarationOptions {
  /** The name that the declarations import this package by, if it is installed under an alias. */
  readonly library?: string | undefined;
}

export interface TypesOptions extends DeclarationOptions {
  /** The modules to describe. If omitted, all that the registry implements. */
  readonly module?: string | readonly string[] | undefined;
}

const HEADER = '// Generated from YANG by yang-ts. Edits are lost when it is generated again.';
const GLOBALS = ['Array', 'Extract', 'Object', 'Present', 'Promise', 'Uint8Array'];
/**
 * The library's types that declarations use. They are imported with a `$`, so that they cannot clash with a name made
 * from a schema.
 */
const IMPORTS = [
  'AssignedArray',
  'BlankArray',
  'Data',
  'DataBinding',
  'OperationHandler',
  'TypedArray',
  'TypedModel',
  'TypedObject',
  'TypedStore',
  'TypedYang',
];

function importsFor(code: string, library: string): string {
  const uncommented = code.replace(/^\s*(\/\*\*| \*).*$|"(?:[^"\\\n]|\\.)*"/gm, '');
  const used = IMPORTS.filter((name) => new RegExp(`\\$${name}\\b`).test(uncommented));
  return `import type { ${used.map((name) => `${name} as $${name}`).join(', ')} } from ${literal(library)};`;
}

/** Gives the name of each module's type, and the declarations. */
function declare(schema: Schema, modules: readonly string[], dialect: Dialect): [names: string[], code: string] {
  const definitions = new Definitions([...GLOBALS, 'Datastore', TOP]);
  const names = modules.map((module) => definitions.claim([`${module} module`]));
  const mounted = new MountedNodes(schema);
  const plain = new NodeTypes(mounted, dialect, definitions);
  const live = new LiveTypes(mounted, plain, definitions);
  const nodesOf = (owners: readonly string[]): SchemaNode[] =>
    schema.children.filter(({ module }) => owners.includes(module.name));
  const topNames = (node: SchemaNode): string[] => [memberName(node), node.name];
  const describe = (name: string, owners: readonly string[], description?: string): string => {
    const isStore = name === 'Datastore';
    const nodes = nodesOf(owners);
    const part = (text: string, suffix: string): string => definitions.define(text, [`${name} ${suffix}`]);
    const members = definitions.claim([`${name} members`]);
    const node = isStore ? TOP : definitions.claim([`${name} node`]);
    const own = {
      given: part(plain.plain(nodes, 'given'), 'data'),
      plain: part(plain.plain(nodes, 'checked'), 'value'),
      members,
      bareNames: `${!dialect.strict}`,
    };
    // The classes take any member with a colon, so those that these modules do not have are taken away.
    const misspelt = objectType(owners.map((owner) => `[member: \`${templateText(owner)}:\${string}\`]: never;`));
    const handle = isStore ? `$TypedStore<${TOP}>` : `$TypedModel<${node}, ${TOP}>`;
    const lines = [
      `data: ${own.given};`,
      `value: ${own.plain};`,
      `model: ${handle} & ${members}<this['present']> & ${part(misspelt, 'misspelt')};`,
      `nodes: ${isStore ? '{}' : part(plain.bindable(nodes, topNames), 'nodes')};`,
      `node: ${node};`,
      'present: unknown;',
    ];
    return [
      ...docComment(description),
      `export interface ${name} ${objectType(lines)}\n`,
      `export type ${members}<Present = unknown> = ${live.topMembers(nodes)};\n`,
      `export type ${node} = ${live.top(own, nodesOf(modules), modules)};`,
    ].join('\n');
  };
  const blocks = [
    ...modules.map((module, index) =>
      describe(names[index]!, [module], argumentOf(schema.modules.get(module)!.statement, 'description')),
    ),
    describe('Datastore', modules, 'The data of all these modules, for `registry.eval` and `decode`.'),
    ...[...live.mountedRoots(), ...definitions.entries].map(([name, text]) => `export type ${name} = ${text};`),
  ];
  return [names, blocks.join('\n\n')];
}

function fileOf(code: string, { library = 'yang-ts' }: DeclarationOptions): string {
  if (typeof library !== 'string') throw badOption(library, 'the name of a package');
  return `${HEADER}\n${importsFor(code, library)}\n\n${code}\n`;
}

/** TypeScript declarations for a registry's modules, in its dialect and with its features. */
export function types(registry: Registry, options: TypesOptions = {}): string {
  const schema = schemaOf(registry);
  checkOptionNames(options, ['module', 'library']);
  const modules = modulesNamed(schema, options.module);
  const [, code] = withinStack(() => declare(schema, modules, { strict: schema.strict, featuresVary: false }));
  return fileOf(code, options);
}

/** The text of `x.d.yang.ts`, which types an import of `x.yang`. That gives an expression of the default registry. */
export function declarationFor(registry: Registry, module: string, options: DeclarationOptions = {}): string {
  const schema = schemaOf(registry);
  checkOptionNames(options, ['library']);
  if (typeof module !== 'string') throw badOption(module, 'the name of a module');
  const modules = modulesNamed(schema, module);
  const [[name], code] = withinStack(() => declare(schema, modules, { strict: false, featuresVary: true }));
  const lines = [
    `declare namespace schema {\n${code.replace(/^(?=.)/gm, '  ')}\n}`,
    `interface Expression extends $TypedYang<schema.${name}> {`,
    '  // In a package of ES modules, the compiler takes the default import from this member.',
    '  readonly default: Expression & never[];',
    '}',
    'declare const schema: Expression;',
    '// @ts-ignore: one file serves both `require` and `import`.',
    'export = schema;',
  ];
  return fileOf(lines.join('\n'), options);
}
