import { type Property, type Store, YangError } from 'yang-ts';
import { isPastLimit } from '#engine';
import { UsageError } from '../../front/usage';
import { isFile } from '../../node/disk';
import { isData, prepare } from '../shared/data';
import { MODULE_FILE } from '../shared/files';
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
  const { files, open } = await prepare({ ...invocation, operands }, 1);
  const result = evaluate(await open(files[0]!), xpath);
  const { json } = invocation.flags;
  if (!Array.isArray(result)) return `${json ? JSON.stringify(result) : result}\n`;
  const matches = result.map((node) => ({ path: node.identifier, value: node.toJSON() }));
  if (json) return `${JSON.stringify(matches, null, 2)}\n`;
  return matches.map(({ path, value }) => `${path}\t${JSON.stringify(value)}\n`).join('');
}
