import type { Call } from './call.js';
import type { ItemKind } from './import-calls.js';

export interface DefinitionRef {
  readonly kind: ItemKind;
  readonly name: string;
}

/** A change to a field counts as one to its schema. */
export interface ChangedDefinition {
  /** As in an import's report, such as `schema` or `active link`; or `settings`. */
  readonly kind: string;
  readonly name: string;
  readonly change: 'created' | 'changed' | 'deleted';
  /** A unified diff of the YAML form. Unset in a list of versions, and past the limit on the size of an answer. */
  readonly difference?: string;
}

/** What one call did to the definitions. */
export interface DefinitionVersion {
  readonly version: number;
  readonly user: string;
  readonly time: number;
  /** In a list, only the first 20. */
  readonly changes: readonly ChangedDefinition[];
  readonly changeCount: number;
}

export interface RollBack {
  readonly version: number;
  /** By the name that it has now, or had then. Unset means all definitions, but not the settings. */
  readonly only?: DefinitionRef;
  readonly dryRun?: boolean;
  /** Go ahead even if entries or their values are lost. */
  readonly discardData?: boolean;
}

export interface HistoryCalls {
  /** Newest first. */
  listDefinitionVersions: Call<
    { only?: DefinitionRef; pageSize?: number; pageToken?: string },
    { versions: readonly DefinitionVersion[]; nextPageToken?: string }
  >;
  getDefinitionVersion: Call<{ version: number; only?: DefinitionRef }, { version: DefinitionVersion }>;
  /** `version` is the new one, if one was made. */
  rollBackDefinitions: Call<RollBack, { version?: number; changes: readonly ChangedDefinition[] }>;
}

export interface CheckFinding {
  readonly severity: 'error' | 'warning';
  readonly topic: 'reference' | 'type' | 'loop' | 'index' | 'other';
  /** The definition that it is about, as in `ChangedDefinition`. */
  readonly kind: string;
  readonly name: string;
  readonly text: string;
}

export interface CheckCalls {
  /** Errors first. */
  checkDefinitions: Call<object, { findings: readonly CheckFinding[] }>;
}
