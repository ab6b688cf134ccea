import { EntitySchema } from 'typeorm';

export interface SealedSecret {
  /** The definition that it belongs to, and is deleted with. */
  definitionId: number;
  name: string;
  sealed: Buffer;
}

/** Written by the admin server. */
export const secretTable = new EntitySchema<SealedSecret>({
  schema: 'redress',
  name: 'secrets',
  columns: {
    definitionId: { type: 'integer', primary: true, name: 'definition_id' },
    name: { type: 'text', primary: true },
    sealed: { type: 'bytea' },
  },
});
