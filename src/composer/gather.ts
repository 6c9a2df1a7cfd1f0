import { Registry } from 'yang-ts';
import type { CompileOptions, Contents, Handler, SchemaText } from './format/contents';
import { refusal, show } from './format/faults';
import type { HandlerBundler } from './handlers/bundler';
import type { Outline } from './sources/json-form';
import type { SearchPath } from './sources/search-path';
import { argumentsOf, idOf, revisionOf, type Source, sourceOfSchema } from './sources/sources';

interface Ingredients {
  readonly options: CompileOptions;
  readonly path: SearchPath;
  /** The modules given to `use`, which imports find before any file. */
  readonly offered: readonly Source[];
  readonly inputs: readonly (Source | Contents)[];
  readonly bundler?: HandlerBundler | undefined;
}

export const isModule = ({ keyword }: Outline): boolean => keyword === 'module' || keyword === 'submodule';
const moduleNameOf = (top: Outline): string => argumentsOf(top, 'belongs-to')[0] ?? top.argument ?? '';

export function requireModule(source: Source): Source {
  if (isModule(source.top)) return source;
  throw refusal(
    'not-a-module',
    `Found ${show(source.top.keyword)}. Expected a module or submodule.`,
    source.place(source.top),
  );
}

/** Collects the inputs, all that they import and include, and the handlers of them all. */
export function gather({ options, path, offered, inputs, bundler }: Ingredients): Contents {
  const { limits } = new Registry({ limits: options.limits });
  const sources = new Set<Source>();
  /** The sources that came in a core, which brings its own handlers. */
  const sealed = new Set<Source>();
  const follow = (from: Source, linkage: Outline): Source => {
    const name = linkage.argument ?? '';
    const [revision] = argumentsOf(linkage, 'revision-date');
    const fits = ({ top }: Source): boolean => top.argument === name && (!revision || revision === revisionOf(top));
    const found = [...sources, ...offered].find(fits) ?? path.module(name, revision, from.file);
    if (found) return found;
    throw path.notFound(revision ? `${name}@${revision}` : name, from.place(linkage), from.file);
  };

  const handlers = new Map<string, Handler>();
  const keep = (handler: Handler | undefined): void => {
    const key = handler && `${handler.module}/${handler.kind}/${handler.name}`;
    if (key && !handlers.has(key)) handlers.set(key, handler);
  };
  for (const input of inputs) {
    if ('top' in input) sources.add(input);
    else {
      for (const source of input.schemas.map((schema) => sourceOfSchema(schema, { strict: false, limits }))) {
        sources.add(source);
        sealed.add(source);
      }
      input.handlers.forEach(keep);
    }
  }
  const implemented = inputs.flatMap((input) => {
    if (!('top' in input)) return input.implemented;
    const owner = input.top.children.find(({ keyword }) => keyword === 'belongs-to');
    const module = owner ? follow(input, owner) : input;
    sources.add(module);
    return idOf(module.top);
  });

  const schemas = new Map<string, SchemaText>();
  for (const source of sources) {
    const { top } = requireModule(source);
    const schema = source.written((linkage) => follow(source, linkage).top);
    if (schemas.has(schema.id) && schemas.get(schema.id)!.text !== schema.text)
      throw refusal(
        'conflicting-modules',
        `Found two different texts of ${show(schema.id)}. Expected one.`,
        source.place(top),
      );
    schemas.set(schema.id, schema);
    if (sealed.has(source)) continue;
    for (const child of top.children) {
      const { keyword, argument = '' } = child;
      if (keyword === 'import' || keyword === 'include') sources.add(follow(source, child));
      else if (keyword === 'feature' || keyword === 'rpc') keep(bundler?.handler(moduleNameOf(top), keyword, argument));
    }
  }
  return {
    options,
    implemented: [...new Set(implemented)],
    schemas: [...schemas.values()],
    handlers: [...handlers.values()],
  };
}
