import { schemaError } from '../../base/error';
import { type Limits, limitsFrom } from '../../base/limits';
import { quote } from '../../base/wording';
import { compile } from '../../expression/data/eval';
import { holdImported } from '../../expression/hold';
import { platform } from '../../expression/platform';
import { errorAt } from '../../expression/sites/behaviour';
import type { ExpressionUnit } from '../../expression/sites/unit';
import type { IfTyped, SchemaTypes } from '../../expression/typed/schema-types';
import { siteOf } from '../../expression/view';
import {
  type Bindings,
  type SchemaSource,
  type TypedYang,
  viewOf,
  defaultWorkspace as workspace,
  type Yang,
} from '../../expression/yang';
import type { Data, Model } from '../../model/index';
import type { ReadRules } from '../../registry/sources/finder';
import { type ReadOptions, readStatement, requireFound } from '../../registry/sources/finder';
import { requestNamed } from '../../registry/sources/request';
import { type ComposeOptions, composeStatement } from './compose';

export interface ParseOptions extends ReadOptions {
  /** `false` puts off all but the syntax until first use, as a submodule needs when its module is yet to come. */
  readonly compile?: boolean | undefined;
  /** Changes the limits for this schema, what it loads, and the data made from it. */
  readonly limits?: Partial<Limits> | undefined;
}

export interface ImportOptions extends ParseOptions {
  /** The folder that a relative path or a search starts from, in place of the current one. */
  readonly basedir?: string | undefined;
}

/** Reads a unit under the limits that the options give, and records them in it for its later use. */
function limited(options: ParseOptions | undefined, read: (rules: ReadRules) => ExpressionUnit): ExpressionUnit {
  const limits = limitsFrom(options?.limits);
  const unit = read({ strict: false, limits });
  if (options?.limits !== undefined && !unit.compiled) unit.limits = limits;
  return unit;
}

/** Turns any YANG statement into an expression of the default registry. */
export function parse<Types extends SchemaTypes = never>(
  schema: IfTyped<Types, SchemaSource>,
  options?: ParseOptions,
): TypedYang<Types>;
export function parse<T = Data>(schema: SchemaSource, options?: ParseOptions): Yang<T>;
export function parse(schema: SchemaSource, options?: ParseOptions): SchemaSource {
  if (siteOf(schema)) return schema as Yang;
  const unit = limited(options, (rules) => workspace.unitOf(readStatement(schema, rules, options ?? {})));
  if (options?.compile !== false) compile(unit);
  if (unit.moduleName) workspace.remember(unit);
  return viewOf(unit.root);
}

/** Parses and binds. It is also a tag for template literals. */
export function yang(schema: TemplateStringsArray, ...values: unknown[]): Yang;
export function yang(schema: SchemaSource, bindings?: Bindings): Yang;
export function yang(schema: SchemaSource | TemplateStringsArray, ...rest: unknown[]): Yang {
  let source: unknown = schema;
  let [bindings] = rest;
  if (Array.isArray(schema) && 'raw' in schema) {
    // yang-js takes one object or function at the very end as the bindings.
    const raw = (schema as TemplateStringsArray).raw.map((text, index): string => schema[index] ?? text);
    const last = rest.at(-1);
    const binds = Object(last) === last && !siteOf(last) && raw.at(-1)!.trim() === '';
    bindings = binds ? last : undefined;
    source = String.raw({ raw }, ...(binds ? rest.slice(0, -1) : rest));
  } else if (Array.isArray(schema)) [source, bindings] = [...schema, ...rest];
  const expression = parse(source as SchemaSource);
  return bindings === undefined ? expression : expression.bind(bindings as Bindings);
}

/** Works out a schema from sample data. */
export function compose(data: unknown, given?: ComposeOptions): Yang {
  const options = given ?? {};
  const extension = workspace.heldAs('extension', options.kind)?.root;
  const own = extension?.behaviour?.compose?.call(viewOf(extension), data, options);
  if (own) return own as Yang;
  const unit = workspace.unitOf(composeStatement(data, options));
  compile(unit);
  return viewOf(unit.root);
}

/**
 * Makes modules, submodules, typedefs, groupings and extensions available to the schemas that are parsed later.
 * Where the registry already holds one of that name, it stays, and is what is returned.
 */
export function use(schema: SchemaSource): Yang;
export function use(
  ...schemas: (SchemaSource | readonly SchemaSource[] | null | undefined)[]
): Yang | Yang[] | undefined;
export function use(
  ...schemas: (SchemaSource | readonly SchemaSource[] | null | undefined)[]
): Yang | Yang[] | undefined {
  const given = schemas.flat().filter((schema) => schema !== undefined && schema !== null);
  const used = given.map((schema) => {
    const site = siteOf(parse(schema as SchemaSource))!;
    if (site.parent || site.unit.workspace !== workspace) {
      throw errorAt(site, 'Only a top statement of the default registry can be given to use.');
    }
    const unit = workspace.heldAs(site.kind, site.statement.argument) ?? site.unit;
    workspace.use(unit);
    return viewOf(unit.root);
  });
  return used.length > 1 ? used : used[0];
}

function unitInFile(file: string, rules: ReadRules, options: ImportOptions): ExpressionUnit {
  const disk = platform();
  if (!disk.isScript(file)) return workspace.unitOf(readStatement(disk.read(file), rules, { ...options, file }));
  const exported = disk.run(file);
  const unit = workspace.exported(exported);
  if (unit) return unit;
  throw schemaError({ code: 'not-a-schema', message: `${file} exports ${quote(exported)}. Expected an expression.` });
}

function unitNamed(spec: string, { limits }: ReadRules, options: ImportOptions): ExpressionUnit {
  const request = requestNamed(spec);
  const held = workspace.heldAs('module', request.name, request.revision);
  return held ?? workspace.unitOf(requireFound(request, workspace.search(request, limits, options), 'basedir'));
}

/** Loads a module by name, `name@revision` or file, with all that it imports, and holds it. */
export function importModule<Types extends SchemaTypes = never>(
  name: IfTyped<Types, string>,
  options?: ImportOptions,
): TypedYang<Types>;
export function importModule<T = Model & Data>(name: string, options?: ImportOptions): Yang<T>;
export function importModule(name: string, given?: ImportOptions): SchemaSource {
  const options = given ?? {};
  if (name === undefined || name === null) return undefined as never;
  const file = typeof name === 'string' ? platform().fileNamed(name, options.basedir) : undefined;
  const unit = limited(options, (rules) =>
    file === undefined ? unitNamed(name, rules, options) : unitInFile(file, rules, options),
  );
  return holdImported(unit, options.compile !== false);
}

/**
 * Finds the file of a module, from the given folders or the current one: `resolve(...folders, name)`.
 * Of several revisions in one folder, it gives the one whose file name is newest.
 */
export function resolve(...foldersAndName: string[]): string | null {
  return platform().resolve(...foldersAndName);
}

/** Forgets the modules and submodules of the default registry. Expressions and data made from them keep working. */
export function clear(): void {
  workspace.clear();
}

/** What the default registry holds of one kind, or with a tag, the one of that name. */
export function held(kind: string, tag: string): Yang | undefined;
export function held(kind: string, tag?: string): Yang | Yang[] | undefined;
export function held(kind: string, tag?: string): Yang | Yang[] | undefined {
  return tag === undefined
    ? workspace.heldOfKind(kind).map(({ root }) => viewOf(root))
    : viewOf(workspace.heldAs(kind, tag)?.root);
}
