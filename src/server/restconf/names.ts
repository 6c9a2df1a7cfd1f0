import type { QualifiedName } from '#engine';

export function ietfName(module: string, name: string): QualifiedName {
  return { module, name, namespace: `urn:ietf:params:xml:ns:yang:${module}` };
}

export const restconfName = (name: string): QualifiedName => ietfName('ietf-restconf', name);
