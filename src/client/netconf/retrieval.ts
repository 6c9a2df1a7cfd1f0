import { type Registry, YangError } from 'yang-ts';
import type { XmlElement } from '#engine';
import { NAMESPACES } from '../../netconf/messages';
import { readReply } from '../device/replies';
import type { Filter, ReadOptions } from '../device/types';
import type { Reading } from '../push/changes';
import { notSupported } from '../setup/failures';
import type { Session } from './session';
import { dataIn, printFilter } from './xml';

export interface Retrieved extends Reading {
  readonly data: XmlElement;
}

export function filterFor(session: Session, registry: Registry, filter: Filter): string {
  if (filter.xpath !== undefined && !session.has('xpath')) throw notSupported('The device takes no XPath filter.');
  return printFilter(registry, filter);
}

/** RFC 6243 4.3. Configuration is asked for as it was set, so that a replace does not delete mere defaults. */
function withDefaults(session: Session, content: 'config' | 'all', asked: string | undefined): string {
  const parameters = session.parametersOf('withDefaults');
  const others = parameters.get('also-supported')?.split(',') ?? [];
  const mode = asked ?? (content === 'config' && others.includes('explicit') ? 'explicit' : undefined);
  if (mode === undefined || mode === parameters.get('basic-mode')) return '';
  if (!others.includes(mode)) throw notSupported(`The device cannot report its defaults in the mode "${mode}".`);
  return `<with-defaults xmlns="${NAMESPACES.withDefaults}">${mode}</with-defaults>`;
}

/** Sends a `<get-config>` or a `<get>`. */
export async function retrieve(
  session: Session,
  registry: Registry,
  content: 'config' | 'all',
  options: ReadOptions,
): Promise<Retrieved> {
  const parameters = filterFor(session, registry, options) + withDefaults(session, content, options.defaults);
  const source = `<source><${options.source ?? 'running'}/></source>`;
  const reply = await session.request(
    content === 'all' ? `<get>${parameters}</get>` : `<get-config>${source}${parameters}</get-config>`,
  );
  const data = dataIn(reply);
  if (!data) throw new YangError({ code: 'bad-reply', message: 'The reply of the device has no <data>.' });
  return { ...readReply(registry, reply.text, content), data };
}
