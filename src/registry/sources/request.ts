import { schemaError } from '../../base/error';
import { quote } from '../../base/wording';
import { argumentOf, type Statement } from '../../syntax/statement';

/** A module or submodule that a user or another module asks for. */
export interface ModuleRequest {
  readonly name: string;
  readonly revision?: string | undefined;
  /** The `import`, `include` or `belongs-to` statement that asks. */
  readonly importer?: Statement | undefined;
  readonly kind: 'module' | 'submodule';
}

/** The text that a search found. If it found none, where it looked and which other revisions it saw. */
export type SearchResult =
  { readonly statement: Statement } | { readonly searched: readonly string[]; readonly revisions: readonly string[] };

/** The request that an `import`, `include` or `belongs-to` statement makes. */
export function requestOf(importer: Statement): ModuleRequest {
  const kind = importer.keyword === 'include' ? 'submodule' : 'module';
  return { name: importer.argument ?? '', revision: argumentOf(importer, 'revision-date'), importer, kind };
}

/** The request that `name` or `name@revision` makes. */
export function requestNamed(spec: unknown): ModuleRequest {
  const [, name, revision] = (typeof spec === 'string' && /^([A-Za-z_][\w.-]*)(?:@([\d-]+))?$/.exec(spec)) || [];
  if (name) return { name, revision, kind: 'module' };
  throw schemaError({
    code: 'bad-name',
    message: `Found ${quote(spec)}. Expected a module's name, name@revision or a file.`,
  });
}
