import { type Registry, type Store, YangError } from 'yang-ts';
import { cursorOf, dataPathOfError, Offsets, printInnerXml, readXml, type XmlElement } from '#engine';
import { plainDataOf, type Reading } from '../push/changes';
import type { DeviceNotification } from './types';

/** Dropping a key makes a fault of its entry, and each reading lists only so many faults. */
const MOST_READINGS = 20;
const EVENT_TIME = /eventTime(?:"\s*:\s*"|[^>]{0,200}>)\s*([^"<\s]+)/;
const DROPPABLE = /^(invalid-value|wrong-form|read-only|feature-off|missing-key|duplicate-value)$/;

/** The XML without the elements that the faults point at, if there are such. */
function withoutFaulty(registry: Registry, text: string, faults: readonly YangError[]): string | undefined {
  const offsets = new Offsets(text, undefined);
  const document = readXml(text, offsets, registry.limits);
  const places = new Set(faults.map(({ line, column }) => `${line}:${column}`));
  const { size } = places;
  const prune = (element: XmlElement): void => {
    element.children = element.children.filter(({ offset }) => {
      const { line, column } = offsets.position(offset);
      return !places.delete(`${line}:${column}`);
    });
    for (const child of element.children) prune(child);
  };
  for (const top of document.children) prune(top);
  return places.size < size ? printInnerXml(document, registry.limits) : undefined;
}

/**
 * Reads a device's data as far as it fits the device's modules. It is partial, since access control may hide nodes, and
 * devices break their own constraints. What is left out is listed, so that a push does not delete it unseen.
 * @param at The resource that a RESTCONF request asked for.
 */
export function readReply(registry: Registry, reply: string, content: 'config' | 'all', at = '/'): Reading {
  const dropped: YangError[] = [];
  let text = reply;
  for (let readings = 1; ; readings++) {
    try {
      const store = registry.decode(text, { content, at, partial: true, unknown: 'drop', file: 'reply' });
      const warnings = [...dropped, ...store.warnings];
      if (dropped.length > 0) setWarnings(store, warnings);
      return {
        store,
        unread: warnings.filter(({ code }) => !/^(unknown-annotation|obsolete|not-default)$/.test(code)),
      };
    } catch (error) {
      const faults = error instanceof YangError ? error.errors.filter(({ code }) => DROPPABLE.test(code)) : [];
      const canDrop = faults.length > 0 && readings < MOST_READINGS && text.trimStart().startsWith('<');
      const rest = canDrop ? withoutFaulty(registry, text, faults) : undefined;
      if (rest === undefined) throw error;
      text = rest;
      for (const fault of faults) {
        const { code, tag, path, reason } = fault;
        const message = `${reason} It was dropped.`;
        dropped.push(new YangError({ code, tag, path, dataPath: dataPathOfError(fault), message }));
      }
    }
  }
}

function setWarnings(store: Store, warnings: readonly YangError[]): void {
  cursorOf(store).datastore.warnings = () => warnings;
}

/** One notification that does not fit the modules must not end a stream, so its faults are warnings. */
export function readNotification(
  registry: Registry,
  text: string,
  warn: (warning: YangError) => void,
): DeviceNotification {
  const eventTime = new Date(EVENT_TIME.exec(text)?.[1] ?? '');
  try {
    const options = { content: 'notification', unknown: 'drop', file: 'notification', onWarning: warn } as const;
    return { eventTime, data: plainDataOf(registry.decode(text, options)), text };
  } catch (error) {
    if (!(error instanceof YangError)) throw error;
    warn(error);
    return { eventTime, data: {}, text };
  }
}
