import type { Named } from '../catalog.js';
import type { Field } from './field.js';
import type { SchemaDefinition } from './schema.js';

export interface Location {
  readonly file: string;
  readonly line: number;
}

/** One object read from a definition file. `omissions` says which parts of it will not work here. */
export type BundledObject = { readonly location: Location; readonly omissions: readonly string[] } & (
  | {
      readonly kind: 'schema';
      readonly schema: SchemaDefinition;
      readonly fields: readonly Field[];
      /** The file's format has a place for `history`. Otherwise a schema that exists keeps its own. */
      readonly saysHistory?: boolean;
    }
  | Named
  /** `objectKind` is the file's word, such as `schema` or `active link`. */
  | { readonly kind: 'unsupported'; readonly objectKind: string; readonly name: string; readonly reason: string }
);
