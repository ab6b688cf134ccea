import type { Keyword } from '../keywords.js';
import type { Value } from '../values.js';
import type { Call } from './call.js';
import type { InputValues } from './entry-calls.js';

/** The keywords that only a window knows. */
export const windowKeywords = ['OPERATION', 'VUI', 'LASTID', 'LASTCOUNT', 'EVENTDATA'] as const satisfies Keyword[];

/** Points at a command or an SQL statement in a stored active link. Positions count from 0. */
export interface RunLinkCommand {
  readonly link: string;
  /** The schema of the window. */
  readonly schema: string;
  /** The action is among the else actions. */
  readonly elseBranch?: boolean;
  readonly action: number;
  /** Which of the action's process, SQL and peer values, in the order they are written. 0 for run process and direct SQL. */
  readonly value: number;
  /** The window's values, for the fields that the command names. The rest are null. */
  readonly values: InputValues;
  /** Text for the `windowKeywords`. The server gives all others itself. */
  readonly keywords?: Readonly<Record<string, string>>;
}

export interface LinkCommandResult {
  /**
   * None for an action, one with one value for a process value, and the matches for an SQL value. The matches of a
   * look-up at a peer have a value for each of the action's look-ups with the same search, and then a description.
   */
  readonly rows: readonly { readonly values: readonly Value[] }[];
  /** There are more matches than a pick list holds. */
  readonly more: boolean;
}

export interface LinkCommandCalls {
  runLinkCommand: Call<RunLinkCommand, LinkCommandResult>;
}
