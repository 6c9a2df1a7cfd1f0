import { hashPassword } from 'yang-ts/server';
import { UsageError } from '../../front/usage';
import { readStandardInput } from '../shared/files';
import type { Invocation } from '../shared/invocation';
import { askSecret } from '../shared/prompt';

const LONGEST_INPUT = 4096;

async function readPassword(): Promise<string | undefined> {
  if (!process.stdin.isTTY) return (await readStandardInput(LONGEST_INPUT)).replace(/\r?\n$/, '');
  const password = await askSecret('Password: ');
  if (password && password !== (await askSecret('Again: '))) throw new UsageError('The two passwords differ.');
  return password;
}

export async function run({ operands }: Invocation): Promise<string> {
  if (operands.length > 0)
    throw new UsageError('Give the password at the prompt or on standard input, where others cannot see it.');
  const password = await readPassword();
  if (!password || /[\r\n]/.test(password)) throw new UsageError('Expected a password on one line.');
  return `${await hashPassword(password)}\n`;
}
