export interface Statement {
  readonly text: string;
  /** If set, each connection parses and plans the statement once. */
  readonly name?: string;
  /** The statement calls `fenceCheck` itself, and its own parameters start at `$4`. */
  readonly checksFence?: boolean;
}

/** What a call has assumed from its process's caches. The database refuses the call's first statement if any of it is old. */
export interface Fence {
  readonly catalogVersion: number;
  readonly directoryVersion: number;
  readonly sessionId: string;
}

export const fenceCheck = 'redress.still_current($1::bigint, $2::bigint, $3::uuid)';

let count = 0;

export const prepared = (text: string): Statement => ({
  text,
  name: `s${++count}`,
  checksFence: text.includes(fenceCheck),
});
