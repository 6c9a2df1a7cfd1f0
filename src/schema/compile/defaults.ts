import { type Prefixes, REFERENCE, splitName } from '../../base/names';
import { quote } from '../../base/wording';
import type { Statement } from '../../syntax/statement';
import { Refusal, type TypeEnvironment, textOf, type Value } from '../../types/codec';
import { compileType } from '../../types/compile';
import { indexOfMembers } from '../../types/members';
import type { Identity, Type } from '../../types/type';
import type { CompiledNode } from '../draft/compiled-node';
import { DataSteps } from '../draft/data-tree';
import { stepsOf } from '../draft/targets';
import { describeNode } from '../kinds';
import type { Definition, Module, Written } from '../link/module';
import type { Report } from '../report';
import { leafrefsIn } from './leafrefs';

const INSTANCE_PATH = new RegExp(
  `^(?:/${REFERENCE}(?:\\[\\s*(?:[1-9]\\d*|(?:\\.|${REFERENCE})\\s*=\\s*'')\\s*\\])*)+$`,
);
const NO_DEFAULT = new Refusal('no default, as the type is empty');
const NOT_AN_INSTANCE_PATH = new Refusal('the path of a node in the schema, with a declared prefix on every name');

/** RFC 7950 9.13.2. A path is followed only as far as it stays in modules that have nodes in the tree. */
function isInstancePath(text: string, prefixes: Prefixes | undefined, root: CompiledNode, strict: boolean): boolean {
  const bare = text.replace(/'[^']*'|"[^"]*"/g, "''");
  const moduleOf = (name: string): string | undefined => prefixes?.(splitName(name)[0]);
  const isDeclared = (name: string): boolean => (name.includes(':') ? moduleOf(name) !== undefined : !strict);
  if (!INSTANCE_PATH.test(bare) || !bare.match(/[A-Za-z_][\w.:-]*/g)!.every(isDeclared)) return false;
  const tree = new DataSteps();
  let node: CompiledNode | undefined = root;
  for (const step of strict ? stepsOf(bare.replace(/\[[^\]]*\]/g, '')) : []) {
    const isOwn = (child: CompiledNode): boolean => child.module.name === moduleOf(step);
    node = tree.childrenNamed(node, splitName(step)[1], root).find(isOwn);
    if (!node) return !root.checked.some(isOwn);
  }
  return true;
}

/** Decides which defaults are in force, and checks each against its type. */
export class DefaultChecker {
  private readonly environment: TypeEnvironment;
  /** Remembers verdicts, since each use of a grouping repeats the same pairs of type and default. */
  private readonly verdicts = new Map<Type, Map<Statement, Value | Refusal>>();

  /** @param root The tree that instance identifiers point into. */
  constructor(
    root: CompiledNode,
    identities: ReadonlyMap<string, Identity>,
    modules: ReadonlyMap<string, Module>,
    private readonly report: Report,
  ) {
    const { strict } = report;
    this.environment = {
      limits: report.limits,
      strict,
      module: '',
      identities,
      isOn: () => true,
      moduleNamed: (name) => (modules.get(name) ?? [...modules.values()].find(({ prefix }) => prefix === name))?.name,
      readInstanceIdentifier: (text, prefixes) =>
        isInstancePath(text, prefixes, root, strict) ? text : NOT_AN_INSTANCE_PATH,
    };
  }

  /** RFC 7950 7.3.4. An inherited default must fit the typedef's restrictions too. */
  checkTypedef({ type, default: written, statement }: Definition): void {
    const value = type && written && this.read(type, written);
    if (!(value instanceof Refusal)) return;
    const at = statement.children.includes(written!.statement) ? written!.statement : statement;
    this.report.warning(at, 'invalid-default', this.refusal(written!, value));
  }

  /** RFC 7950 7.6.1 and 7.7.2. @param isPlaced Whether it is known if the leaf is configuration. */
  settle(leaf: CompiledNode, isPlaced: boolean): void {
    const { statedDefaults: stated, typedef } = leaf;
    if ((stated.length === 0 && !typedef?.default) || leaf.fault) return;
    const isRequired = leaf.mandatory || leaf.minElements > 0;
    const takesNone = isRequired || leaf.above!.keyLeaves.includes(leaf);
    const here = leaf.amendments.at(-1) ?? leaf.statement;
    if (stated.length > 0 && isRequired) {
      // After a refine or a deviation it is clear that the later statement is meant.
      const level = leaf.amendments.length > 0 ? 'warning' : 'error';
      this.report[level](
        here,
        'invalid-default',
        `The ${describeNode(leaf)} is mandatory, so it cannot have a default.`,
      );
    }
    if (stated.length === 0 && (takesNone || (leaf.kind === 'leaf-list' && leaf.source.version === '1'))) return;
    const defaults = stated.length > 0 ? stated : [typedef!.default!];
    const seen = new Set<Value>();
    const refused = new Set<Written>();
    for (const written of defaults) {
      const at = stated.length > 0 ? written.statement : leaf.statement;
      const value = this.read(leaf.type!, written);
      if (value === undefined) continue;
      if (value instanceof Refusal) {
        this.report[takesNone ? 'warning' : 'error'](at, 'invalid-default', this.refusal(written, value));
        refused.add(written);
      } else if (!seen.has(value)) seen.add(value);
      else if (leaf.config && isPlaced) {
        this.report.error(at, 'invalid-default', `The ${describeNode(leaf)} has the default ${quote(value)} twice.`);
        refused.add(written);
      }
    }
    if (takesNone || leaf.lostCondition) return;
    leaf.defaults = defaults
      .filter((written) => !refused.has(written))
      .map(({ statement, source }) => ({ text: statement.argument!, prefixes: source.prefixes }));
  }

  private refusal({ statement }: Written, { expected }: Refusal): string {
    return `The default ${quote(statement.argument)} does not fit the type. Expected ${expected}.`;
  }

  /** The value of a default, or `undefined` where a leafref has no target to judge it by. */
  private read(type: Type, { statement, source }: Written): Value | Refusal | undefined {
    const verdicts = this.verdicts.get(type) ?? new Map<Statement, Value | Refusal>();
    if (verdicts.has(statement)) return verdicts.get(statement);
    if (statement.argument === undefined || leafrefsIn(type).some(({ target }) => !target)) return undefined;
    const codec = compileType(type, { ...this.environment, module: source.module.name });
    let value = type.base === 'empty' ? NO_DEFAULT : codec.readText(statement.argument, source.prefixes, true);
    if (!(value instanceof Refusal)) {
      const actual = codec.typeOf(value);
      if (actual.base === 'empty') value = NO_DEFAULT;
      else if (actual.base === 'enumeration' || actual.base === 'bits') {
        const names = actual.base === 'bits' ? textOf(value).split(' ') : [value];
        if (names.some((name) => indexOfMembers(actual.members).byName.get(name)?.gate)) {
          this.report.warning(
            statement,
            'invalid-default',
            `The default ${quote(value)} must not depend on "if-feature".`,
          );
        }
      }
    }
    this.verdicts.set(type, verdicts.set(statement, value));
    return value;
  }
}
