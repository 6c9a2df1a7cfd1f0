import { UsageError } from '../../front/usage';
import { serveEditor } from '../../lsp/server/server';
import type { Invocation } from '../shared/invocation';

export async function run({ operands }: Invocation): Promise<string> {
  if (operands.length > 0) throw new UsageError('It takes its settings from package.json or from the editor.');
  serveEditor();
  return '';
}
