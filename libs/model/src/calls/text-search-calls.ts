/** What a person types into a search box, looked for in the fields that are marked for full text. */
export interface SearchText {
  /** An entry must have all the words, each in any of its fields. Double quotes make a phrase. */
  readonly text: string;
  /** Empty means every schema that the caller sees listed. */
  readonly schemas: readonly string[];
  /** The last word may be the start of a longer one, as while it is typed. */
  readonly prefix?: boolean;
  /** Unset means 20. At most 100. */
  readonly pageSize?: number;
  readonly pageToken?: string;
  /** Also count all hits. */
  readonly count?: boolean;
}

/** Plain text, never markup. */
export interface TextRun {
  readonly text: string;
  /** Whether it is what was searched for. */
  readonly hit: boolean;
}

/** One line of a field's text. Its runs, joined, are the line, with … where text is left out. */
export interface Extract {
  readonly fieldId: number;
  readonly field: string;
  readonly runs: readonly TextRun[];
}

export interface TextHit {
  readonly schema: string;
  readonly entryId: string;
  /** The entry's short description, or else its list fields, as far as the caller may read them. It can be empty. */
  readonly title: string;
  /** From 0 to 100. */
  readonly weight: number;
  /** At most three. */
  readonly extracts: readonly Extract[];
}

export interface TextHits {
  /** The heaviest first. */
  readonly hits: readonly TextHit[];
  readonly nextPageToken?: string;
  readonly total?: number;
}
