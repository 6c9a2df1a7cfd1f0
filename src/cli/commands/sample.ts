import { sample } from 'yang-ts/generate';
import { formatOfFile } from '../../front/formats';
import { blamingUsage, choose, oneOf, wholeNumber } from '../shared/choices';
import type { Invocation } from '../shared/invocation';
import { loadModules } from '../shared/modules';

const CONTENTS = { config: 'config', getconfig: 'config', data: 'all', all: 'all', get: 'all' } as const;

export async function run(invocation: Invocation): Promise<string> {
  const { flags, operands, report } = invocation;
  const options = {
    format: oneOf('-f', flags.format ?? formatOfFile(flags.output)?.name, ['json', 'xml', 'yaml']),
    content: choose('-t', flags.type, CONTENTS),
    depth: wholeNumber('--depth', flags.depth),
    path: flags.from,
    mandatory: flags.mandatory,
  };
  const { registry, names } = loadModules(invocation, operands);
  return blamingUsage(() =>
    sample(registry, { ...options, modules: names, onWarning: (warning) => report.add(warning, 'warning') }),
  );
}
