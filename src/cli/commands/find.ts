import { type Property, type Store, YangError } from 'yang-ts';
import { isPastLimit } from '#engine';
import { MODULE_FILE } from '../../front/files';
import { UsageError } from '../../front/usage';
import { isFile } from '../../node/disk';
import { isData, prepare, readSource } from '../shared/data';
import { openEdit } from '../shared/edits';
import type { Invocation } from '../shared/invocation';
import { query } from '../shared/paths';

function evaluate(store: Store, xpath: string): Property[] | string | number | boolean {
  try {
    return query(store, xpath);
  } catch (error) {
    const isMistake = error instanceof YangError && !isPastLimit(error);
    throw isMistake ? new UsageError(error.message) : error;
  }
}

export async function run(invocation: Invocation): Promise<string> {
  const [xpath, ...operands] = invocation.operands;
  if (!xpath || ((MODULE_FILE.test(xpath) || isData(xpath)) && isFile(xpath)))
    throw new UsageError('Expected an XPath expression first.');
  const { registry, files, open } = await prepare({ ...invocation, operands }, 1);
  const { flags, report } = invocation;
  const store =
    flags.type === 'edit'
      ? openEdit(registry, await readSource(files[0]!, report, registry.limits.inputSize), flags)
      : await open(files[0]!);
  const result = evaluate(store, xpath);
  const { json } = flags;
  if (!Array.isArray(result)) return `${json ? JSON.stringify(result) : result}\n`;
  const matches = result.map((node) => ({ path: node.identifier, value: node.toJSON() }));
  if (json) return `${JSON.stringify(matches, null, 2)}\n`;
  return matches.map(({ path, value }) => `${path}\t${JSON.stringify(value)}\n`).join('');
}
