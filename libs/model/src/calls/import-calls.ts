import type { NamedKind } from '../catalog.js';
import type { Call, CallContext, Outcome } from './call.js';

export type ItemKind = 'schema' | NamedKind;

/** The parts of a schema that can be exported by themselves. None can be imported. */
export type SchemaForm = 'schemaDefinition' | 'schemaView' | 'mailTemplate';

/** A choice among definitions. Without a kind, it takes all that have the name. */
export interface Item<Kind = ItemKind> {
  readonly kind?: Kind;
  readonly name: string;
}

export interface ImportOptions {
  readonly dryRun?: boolean;
  /** Replace definitions that exist and differ. */
  readonly overwrite?: boolean;
  /** Leave out what names a missing schema, and import the rest. */
  readonly skipUnresolved?: boolean;
  /** None means all that the files hold. */
  readonly items?: readonly Item[];
  /** Names in the files that mean this install, besides `@` and its own. */
  readonly serverNames?: readonly string[];
}

/** One message of an import's stream. Options count in the first; a `fileName` starts the next file. */
export interface ImportChunk {
  readonly options?: ImportOptions;
  readonly fileName?: string;
  readonly content: Uint8Array;
  /** Promises a `totalBytes`, so that a stream that is cut off cannot pass as whole. */
  readonly totalFollows?: boolean;
  /** The size of all files together, which is checked at the end. */
  readonly totalBytes?: number;
}

export const importResults = ['created', 'changed', 'unchanged', 'unsupported', 'skipped'] as const;

export interface ImportedObject {
  /** The file's word for it, such as `schema` or `active link`. */
  readonly kind: string;
  readonly name: string;
  readonly result: (typeof importResults)[number];
  /** Why it is unsupported or was skipped, or which parts of it will not work. */
  readonly remarks: readonly string[];
  /** In a dry run: a unified diff of the YAML form. */
  readonly difference?: string;
}

export interface ImportCalls {
  importDefinitions(
    context: CallContext,
    chunks: AsyncIterable<ImportChunk>,
  ): Promise<{ objects: readonly ImportedObject[] } & Outcome>;
  /** The name is as in `KeptObject`, such as `container: Orders`. */
  deleteKeptObject: Call<{ name: string }>;
}

export interface ExportDefinitions {
  /** None means all that the caller may see, but for the built-in schemas. */
  readonly items?: readonly Item<ItemKind | SchemaForm>[];
  /** Unset means `def`. */
  readonly format?: 'def' | 'yaml';
  /** The view, by name, label or id, of a `schemaView`, a `mailTemplate` and an active link's button. */
  readonly view?: string;
}

/** One message of an export's stream. A `fileName` starts the next file. */
export interface ExportChunk extends Outcome {
  readonly fileName?: string;
  readonly content: Uint8Array;
}

export interface ExportCalls {
  exportDefinitions(context: CallContext, request: ExportDefinitions): AsyncIterable<ExportChunk>;
}
