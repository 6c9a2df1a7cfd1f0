import { localNameOf, prefixOf } from '../../../base/names';
import { quote } from '../../../base/wording';
import { revisionOf, type Source } from '../../../schema/link/module';
import { childOf, childrenOf, type Statement } from '../../../syntax/statement';
import type { Rule } from '../../subject/rule';
import { describeStatement } from '../../subject/text';

function versionIn(source: Source): Statement | undefined {
  return source.statement.children.find(
    ({ keyword }) =>
      localNameOf(keyword) === 'openconfig-version' && source.prefixes(prefixOf(keyword)) === 'openconfig-extensions',
  );
}

/** OpenConfig's "Module version". */
export const openconfigVersion: Rule = {
  code: 'openconfig-version',
  check({ module }, warn) {
    const ofModule = versionIn(module.sources[0]!)?.argument;
    for (const source of module.sources) {
      const { statement: top } = source;
      const stated = versionIn(source);
      if (!stated) {
        warn(
          top,
          `The ${describeStatement(top)} has no openconfig-version.`,
          'Import "openconfig-extensions", and state one.',
        );
        continue;
      }
      const version = stated.argument ?? '';
      if (!/^\d+\.\d+\.\d+$/.test(version))
        warn(stated, `${quote(version)} is not a semantic version.`, 'Write three numbers, as in "1.4.0".');
      if (ofModule && version !== ofModule)
        warn(
          stated,
          `The submodule has the version ${quote(version)}, and its module ${quote(ofModule)}.`,
          'Give both the same.',
        );
      const newest = childrenOf(top, 'revision').find(({ argument }) => argument === revisionOf(top));
      const reference = newest && childOf(newest, 'reference');
      if (reference && !reference.argument!.includes(version))
        warn(reference, 'The newest revision does not refer to the openconfig-version.', `Write ${quote(version)}.`);
    }
  },
};
