import type { Client } from '@redress/client';
import { Schema } from '@redress/model';

/** A schema as the caller may see it. Its number is the server's own affair. */
export async function fetchSchema(client: Client, name: string): Promise<Schema> {
  return new Schema(0, await client.schemas.get(name), await client.fields.list(name));
}
