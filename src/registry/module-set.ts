// Turns the names, files and folders of one `import` into the texts of a set, whatever their order.
import { combine, schemaError, YangError } from '../base/error';
import { readModuleText, type TextSource } from '../base/text';
import { revisionOf } from '../schema/link/module';
import { isModule } from '../syntax/rewrite';
import { argumentOf, type Statement } from '../syntax/statement';
import type { Member, SetWorkspace } from './set-workspace';
import type { Unit } from './unit';

const NAME_OF_FILE = /([^\\/@]+?)(?:@[^\\/]*)?(?:\.yang|\.yin)?$/i;
const NAMESPACE = /\bnamespace\s+(?:uri\s*=\s*)?["']?([^\s"';]+)/;

/** A name, a file or a folder, or else a file that the caller has read. */
export type Spec = string | { readonly file: string; readonly content: TextSource };

/** A text of the set, and whether it was asked for by itself or only lies in a folder. */
interface Text {
  readonly statement: Statement;
  readonly isNamed: boolean;
}

const isRead = (spec: Spec): spec is Exclude<Spec, string> => typeof spec === 'object' && spec?.content !== undefined;

/** The namespace that a file which cannot be parsed seems to state, by which XML data names its module. */
function namespaceIn({ files }: SetWorkspace, spec: Spec): string | undefined {
  try {
    return NAMESPACE.exec(readModuleText(isRead(spec) ? spec.content : files.read(spec)).text)?.[1];
  } catch {
    return undefined;
  }
}

function readAll(workspace: SetWorkspace, specs: readonly Spec[]): Text[] {
  const { files } = workspace;
  const faults: YangError[] = [];
  const read = (spec: Spec, isNamed: boolean): Text[] => {
    const label = isRead(spec) ? spec.file : spec;
    try {
      const statement = isRead(spec) ? workspace.read(spec.content, spec) : workspace.find(spec);
      if (isModule(statement)) return [{ statement, isNamed }];
      throw schemaError({ code: 'not-a-module', message: `${label} holds a ${statement.keyword}. Expected a module.` });
    } catch (fault) {
      if (!(fault instanceof YangError)) throw fault;
      // What was asked for by itself and does not exist is the user's mistake, and not a fault of a module.
      const isAbsent = isNamed && /^(module-not-found|unreadable-file|bad-name)$/.test(fault.code);
      if (!workspace.lenient || isAbsent) faults.push(...fault.errors);
      else
        workspace.leaveOut({
          name: NAME_OF_FILE.exec(label)?.[1] ?? label,
          namespace: namespaceIn(workspace, spec),
          fault,
        });
      return [];
    }
  };
  const isBareName = (spec: Spec): boolean =>
    typeof spec === 'string' && !spec.includes('@') && files.fileNamed(spec, undefined) === undefined;
  const exact = specs.map((spec) => {
    if (isBareName(spec)) return [];
    const inFolder = typeof spec === 'string' ? files.modulesIn(spec) : undefined;
    return inFolder?.flatMap((file) => read(file, false)) ?? read(spec, true);
  });
  // A bare name stands for the text that the others give, if they give one.
  const given = new Map(
    exact
      .flat()
      .sort(byPreference)
      .reverse()
      .map(({ statement }) => [statement.argument, statement]),
  );
  const texts = specs.flatMap((spec, index) => {
    const statement = typeof spec === 'string' && given.get(spec);
    return !isBareName(spec) ? exact[index]! : statement ? { statement, isNamed: true } : read(spec, true);
  });
  if (faults.length > 0) throw combine(faults);
  return texts;
}

/** What was asked for by itself comes first, and then the newest. */
function byPreference(a: Text, b: Text): number {
  const [first, second] = [revisionOf(a.statement) ?? '', revisionOf(b.statement) ?? ''];
  return Number(b.isNamed) - Number(a.isNamed) || Number(second > first) - Number(second < first);
}

/** One member for each revision. Of the revisions of a module in a folder, only the newest is implemented. */
function membersOf(workspace: SetWorkspace, texts: readonly Text[]): Member[] {
  const byName = new Map<string | undefined, Text[]>();
  for (const text of texts) {
    const name = text.statement.argument;
    // As with `parse`, a later text takes the place of one with its name and revision.
    if (!byName.get(name)?.[text.isNamed ? 'unshift' : 'push'](text)) byName.set(name, [text]);
  }
  const taken = new Map(workspace.implemented.map(({ statement }) => [statement.argument, revisionOf(statement)]));
  return [...byName].flatMap(([name, namesakes]) =>
    namesakes
      .sort(byPreference)
      .filter(
        (text, index, all) =>
          all.findIndex((other) => revisionOf(other.statement) === revisionOf(text.statement)) === index,
      )
      .map(({ statement, isNamed }, index) => {
        const isChosen = taken.has(name) ? taken.get(name) === revisionOf(statement) : index === 0;
        return { statement, submodules: [], role: isNamed || isChosen ? 'implemented' : 'offered' };
      }),
  );
}

/**
 * Implements the modules that some names, files and folders stand for, or throws and changes nothing.
 * @param finish Runs last for each of them, and may still refuse the set by throwing.
 * @returns Their units, with those of the submodules that were asked for by themselves.
 */
export function importSet<U extends Unit>(
  workspace: SetWorkspace<U>,
  specs: readonly Spec[],
  finish?: (unit: U) => void,
): U[] {
  return workspace.attempt(() => {
    const texts = readAll(workspace, specs);
    const members = membersOf(workspace, texts);
    const owners = new Set(texts.map(({ statement }) => statement.argument));
    // A submodule in a folder comes with its module, unless the folder lacks that.
    const parts = texts.filter(
      ({ statement, isNamed }) =>
        statement.keyword === 'submodule' && (isNamed || !owners.has(argumentOf(statement, 'belongs-to'))),
    );
    const units = workspace.addSet(
      members,
      parts.map(({ statement }) => statement),
    );
    for (const unit of units) finish?.(unit);
    return units;
  });
}

/** Whether the argument of `import` stands for a set, as an array or a folder does. */
export function isSet(workspace: SetWorkspace, specs: unknown): boolean {
  return Array.isArray(specs) || (typeof specs === 'string' && workspace.files.modulesIn(specs) !== undefined);
}

/** The specs in an order of their own, so that even the order of the schema's nodes does not depend on the given one. */
export function sorted(specs: string | readonly string[]): string[] {
  return [specs].flat().sort();
}
