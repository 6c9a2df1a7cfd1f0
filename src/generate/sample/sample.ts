import type { Registry, YangError } from 'yang-ts';
import { quote } from '../../base/wording';
import type { Shape } from '../../tree/shape/shape';
import { badOption, checkOptionNames, modulesNamed, schemaOf } from '../shared/input';
import { withinStack } from '../shared/stack';
import { SampleBuilder } from './builder';
import type { Instance } from './instance';
import { Repair } from './repair';
import { readPath, type Scope } from './scope';
import { valuelessWarning } from './valueless';
import { printSample } from './yaml';

export interface SampleOptions {
  /** `'json'` by default. YAML has the descriptions as comments. */
  readonly format?: 'json' | 'xml' | 'yaml' | undefined;
  /** The modules whose nodes to show. If omitted, every implemented module. */
  readonly modules?: string | readonly string[] | undefined;
  /** Shows this node and what is below it, in place of `modules`. It may give the values of keys. */
  readonly path?: string | undefined;
  /** `'all'` adds state data. The default is `'config'`. */
  readonly content?: 'config' | 'all' | undefined;
  /** Leaves out the optional nodes. */
  readonly mandatory?: boolean | undefined;
  /** How many levels have their optional nodes. The end of `path` is the first. */
  readonly depth?: number | undefined;
  /** Is told of each constraint that the sample does not meet, and of nodes for which it found no value. */
  readonly onWarning?: ((warning: YangError) => void) | undefined;
}

function checkOptions(options: SampleOptions): void {
  checkOptionNames(options, ['format', 'modules', 'path', 'content', 'mandatory', 'depth', 'onWarning']);
  const { format = 'json', content = 'config', mandatory = false, depth = Infinity, onWarning } = options;
  if (!['json', 'xml', 'yaml'].includes(format)) throw badOption(format, 'the format "json", "xml" or "yaml"');
  if (content !== 'config' && content !== 'all') throw badOption(content, 'the content "config" or "all"');
  if (typeof mandatory !== 'boolean') throw badOption(mandatory, 'true or false for "mandatory"');
  if (depth !== Infinity && !(Number.isInteger(depth) && depth > 0)) throw badOption(depth, 'a depth of 1 or more');
  if (onWarning !== undefined && typeof onWarning !== 'function')
    throw badOption(onWarning, 'a function for "onWarning"');
}

function scopeOf(root: Shape, options: SampleOptions): Scope {
  const modules = new Set(modulesNamed(root.shapes.schema, options.modules));
  const path = readPath(root, options.path ?? '/', modules);
  return {
    modules,
    path,
    withState: options.content === 'all' || (options.content === undefined && path.some(({ shape }) => shape.state)),
    onlyMandatory: options.mandatory ?? false,
    depth: options.depth ?? Infinity,
  };
}

/** Takes away the containers that hold nothing, except those whose content lies beyond the last level. */
function dropVoid(parent: Instance, levels: number): void {
  for (const child of parent.children) {
    dropVoid(child, levels - 1);
    if (child.shape.nonPresence && child.children.length === 0 && levels !== 1 && !child.isPinned) child.detach();
  }
}

function draft(registry: Registry, scope: Scope, warn: (warning: YangError) => void): Instance {
  const { root, schema } = registry.shapes;
  const builder = new SampleBuilder(root, scope);
  builder.build();
  const content = scope.withState ? 'all' : 'config';
  const faults = new Repair(builder, (data) => registry.check(data, { content, limits: { errors: Infinity } })).run();
  if (builder.valueless.size > 0) warn(valuelessWarning(schema, [...builder.valueless]));
  for (const fault of faults) warn(fault);
  dropVoid(builder.root, scope.onlyMandatory ? 0 : scope.depth + Math.max(scope.path.length - 1, 0));
  return builder.root;
}

/** An example document for a registry's modules. The same modules and options always give the same text. */
export function sample(registry: Registry, options: SampleOptions = {}): string {
  schemaOf(registry);
  checkOptions(options);
  const { format = 'json', onWarning = () => {} } = options;
  const scope = scopeOf(registry.shapes.root, options);
  const state = scope.path.find(({ shape }) => shape.state && !scope.withState);
  if (state) throw badOption(options.path, `a path to configuration, but ${quote(state.shape.name)} is state data`);
  return withinStack(() => {
    const root = draft(registry, scope, onWarning);
    if (format === 'yaml') return `${printSample(root)}\n`;
    const json = JSON.stringify(root, null, 2);
    if (format === 'json') return `${json}\n`;
    const store = registry.decode(json, { content: scope.withState ? 'all' : 'config', partial: true });
    return `${store.encode({ format, space: 2 }).trimEnd()}\n`;
  });
}
