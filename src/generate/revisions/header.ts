import { listNames, quote } from '../../base/wording';
import { type Module, revisionOf, type Source } from '../../schema/link/module';
import { sameText } from '../../syntax/rewrite';
import { childOf, childrenOf, type Statement } from '../../syntax/statement';
import type { ChangeList, Note } from './changes';
import { both, type Pair, substatementsOf } from './side';
import { compareExtensionUses, compareTexts } from './texts';

/** @param hasChanges Whether the meaning of the module changed. If only its imports did that, it needs no revision. */
function compareRevisions(tops: Pair<Statement>, hasChanges: boolean, note: Note): void {
  const [was = '', is = ''] = both(tops, revisionOf);
  const [olds, news] = both(tops, (top) => childrenOf(top, 'revision'));
  const at = news[0];
  if (is < was) {
    const message = is
      ? `The new revision ${is} is older than the old one, ${was}.`
      : `The revision ${was} was removed, and none was added.`;
    note({ name: 'revision-missing', message, at });
  } else if (is === was) {
    const message = `The ${tops[1].keyword} changed, but ${is ? `its revision is still ${is}` : 'it has no revision'}.`;
    if (hasChanges && !sameText(...tops)) note({ name: 'revision-missing', message, at });
  } else {
    if (at!.argument !== is)
      note({ name: 'revision-misplaced', message: `The new revision ${is} is not the first.`, at });
    const lost = olds
      .map(({ argument }) => argument!)
      .filter((date) => !news.some(({ argument }) => argument === date));
    if (lost.length > 0)
      note({ name: 'revision-removed', message: `The history no longer has ${listNames(lost)}.`, at });
  }
}

/** Compares the headers of a module and its submodules. It runs last, since any change calls for a new revision. */
export function compareHeaders(modules: Pair<Module>, list: ChangeList): void {
  const [before, after] = modules;
  const noteAt = ({ statement }: Source): Note =>
    list.noteAt(() => `${statement.keyword} ${statement.argument}`, statement);
  for (const keyword of ['namespace', 'yang-version'] as const) {
    const [was, is] = both(modules, (module) => (keyword === 'namespace' ? module.namespace : module.version));
    const message = `The ${keyword} changed from ${quote(was)} to ${quote(is)}.`;
    if (was !== is)
      noteAt(after.sources[0]!)({ name: `${keyword}-changed`, message, at: childOf(after.statement, keyword) });
  }
  const pairs = after.sources.flatMap((source): Pair<Source>[] => {
    const old = before.sources.find(({ statement }) => statement.argument === source.statement.argument);
    return old ? [[old, source]] : [];
  });
  const written = (source: Source): ReturnType<typeof substatementsOf> =>
    substatementsOf({ statement: source.statement, source });
  for (const pair of pairs) {
    compareTexts([pair[0].statement.children, pair[1].statement.children], noteAt(pair[1]));
    compareExtensionUses(both(pair, written), noteAt(pair[1]));
  }
  const hasChanges = list.changes.length > 0;
  for (const pair of pairs) compareRevisions([pair[0].statement, pair[1].statement], hasChanges, noteAt(pair[1]));
}
