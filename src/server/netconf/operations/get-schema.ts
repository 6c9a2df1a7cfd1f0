import { escapeText, quote, replaceIllegalCharacters } from '#engine';
import { NAMESPACES } from '../../../netconf/messages';
import { badElement, RpcError } from '../sessions/rpc-errors';
import { Parameters } from './parameters';
import type { Request } from './request';

/** RFC 6022 3.1. */
export function getSchema({ element, catalogue }: Request): string {
  const parameters = new Parameters(element, ['identifier', 'version', 'format']);
  const identifier = parameters.required('identifier').text.trim();
  const version = parameters.text('version')?.trim();
  // The format is an identity, whose prefix clients write in every way.
  const format = parameters.text('format')?.trim().split(':').at(-1) ?? 'yang';
  if (format !== 'yang' && format !== 'yin')
    throw badElement('invalid-value', { name: 'format' }, `Found ${quote(format)}. Expected "yang" or "yin".`);
  const [schema, other] = catalogue.schemas.filter(
    (each) => each.identifier === identifier && each.version === (version ?? each.version),
  );
  if (!schema) {
    const message = `There is no schema ${quote(identifier)}${version === undefined ? '' : ` of version ${quote(version)}`}.`;
    throw new RpcError('invalid-value', message, {}, 'application');
  }
  if (other) {
    const message = `There are several versions of ${quote(identifier)}. Name one.`;
    throw new RpcError('operation-failed', message, {}, 'application', 'data-not-unique');
  }
  const { text } = schema;
  const content = format === 'yang' ? escapeText(text.toString()) : text.toYIN().replace(/^<\?xml.*?\?>\s*/, '');
  return `<data xmlns="${NAMESPACES.monitoring}">${replaceIllegalCharacters(content)}</data>`;
}
