import type { PatchEdit, Store } from 'yang-ts';
import { cursorOf, parseResourcePath } from '#engine';
import type { Api } from './api';
import type { HttpRequest } from './http';

const withBody = (type: 'data' | 'patch', data: unknown): Pick<HttpRequest, 'headers' | 'body'> => ({
  headers: { 'content-type': `application/yang-${type}+json` },
  body: JSON.stringify(data),
});

/** One edit as a plain request (RFC 8040 4.4 to 4.7). */
async function requestFor(data: string, edit: PatchEdit, after: Store): Promise<HttpRequest> {
  const { operation, target, where, point } = edit;
  if (operation === 'delete') return { method: 'DELETE', path: data + target };
  const place = where ? `?insert=${where}${point ? `&point=${encodeURIComponent(point)}` : ''}` : '';
  // Only a PUT can move an entry, and it takes the entry's whole content.
  const value = edit.value ?? JSON.parse((await after.resource(target)?.retrieve({ content: 'config' })) ?? '{}');
  return { method: operation === 'merge' ? 'PATCH' : 'PUT', path: data + target + place, ...withBody('data', value) };
}

/** The requests that make the changes. Only if there is just one are they made all or none. */
export async function requestsFor(api: Api, changes: readonly PatchEdit[], after: Store): Promise<HttpRequest[]> {
  const path = `${api.root}/data`;
  if (!api.has('yang-patch')) return Promise.all(changes.map((edit) => requestFor(path, edit, after)));
  const { shape } = cursorOf(after);
  // A leaf is merged, since a server that reports its defaults would refuse to create one (RFC 6243 2.1.3).
  const edit = changes.map((change) =>
    change.operation === 'create' && parseResourcePath(shape, change.target).at(-1)?.shape.kind === 'leaf'
      ? { ...change, operation: 'merge' }
      : change,
  );
  const patch = { 'ietf-yang-patch:yang-patch': { 'patch-id': 'push', edit } };
  return [{ method: 'PATCH', path, ...withBody('patch', patch) }];
}

export function callRequest(path: string, module: string, input: object): HttpRequest {
  // RFC 8040 3.6.1: an operation without input takes no body.
  return {
    method: 'POST',
    path,
    ...(Object.keys(input).length > 0 && withBody('data', { [`${module}:input`]: input })),
  };
}
