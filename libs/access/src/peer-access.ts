import { excerpt, quote, refusal, type Catalog, type OpenSchema, type Peer, type Schema } from '@redress/model';

/** A schema that a peer may read or write. One that is closed to it and one that does not exist are refused alike. */
export function assertOpenTo(peer: Peer, catalog: Catalog, name: string, access: OpenSchema['access']): Schema {
  const isOpen = peer.openSchemas.some((it) => it.schema === name && (it.access === 'write' || access === 'read'));
  const schema = peer.enabled && isOpen ? catalog.findSchema(name) : undefined;
  if (schema) return schema;
  const text = `No schema ${quote(name)} is open to ${quote(peer.name)} for ${access === 'read' ? 'reading' : 'writing'}.`;
  throw refusal('notOpenToPeer', text, { schema: excerpt(name) });
}
