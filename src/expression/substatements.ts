import type { Yang } from './yang';

/** An expression whose tag is known to have a type. */
export type Tagged<Tag> = Omit<Yang, 'tag'> & Yang['eval'] & { readonly tag: Tag };

type Repeated =
  | 'action'
  | 'anydata'
  | 'anyxml'
  | 'augment'
  | 'bit'
  | 'case'
  | 'choice'
  | 'container'
  | 'deviate'
  | 'deviation'
  | 'enum'
  | 'extension'
  | 'feature'
  | 'grouping'
  | 'identity'
  | 'if-feature'
  | 'import'
  | 'include'
  | 'leaf'
  | 'leaf-list'
  | 'list'
  | 'must'
  | 'notification'
  | 'refine'
  | 'revision'
  | 'rpc'
  | 'typedef'
  | 'uses';

type Single =
  | 'belongs-to'
  | 'contact'
  | 'description'
  | 'error-app-tag'
  | 'error-message'
  | 'input'
  | 'length'
  | 'namespace'
  | 'ordered-by'
  | 'organization'
  | 'output'
  | 'path'
  | 'position'
  | 'prefix'
  | 'presence'
  | 'range'
  | 'reference'
  | 'revision-date'
  | 'status'
  | 'units'
  | 'value'
  | 'when'
  | 'yang-version'
  | 'yin-element';

type Plain = { readonly [Keyword in Repeated]?: Yang[] } & { readonly [Keyword in Single]?: Yang };

/** The substatements of an expression by keyword: an array where the keyword may repeat. */
export interface Substatements extends Plain {
  readonly config?: Tagged<boolean>;
  readonly mandatory?: Tagged<boolean>;
  readonly modifier?: Tagged<boolean>;
  readonly 'require-instance'?: Tagged<boolean>;
  readonly 'fraction-digits'?: Tagged<number>;
  readonly 'min-elements'?: Tagged<number>;
  readonly 'max-elements'?: Tagged<number | 'unbounded'>;
  readonly key?: Tagged<string[]>;
  readonly unique?: Tagged<string[]>[];
  readonly pattern?: Tagged<RegExp>[];
  /** An array in a union. */
  readonly type?: Yang & Yang[];
  /** An array in a leaf-list. */
  readonly default?: Yang & Yang[];
  /** An array in an identity or a type. */
  readonly base?: Yang & Yang[];
  readonly [extension: `${string}:${string}`]: Yang[] | undefined;
}
