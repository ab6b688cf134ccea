import type { Client } from '@redress/client';
import type { Locale, Qualification, Schema, Values } from '@redress/model';
import type { LastResults, MacroRequest, WindowRequest } from '@redress/workflow';
import type { Terminal } from './terminal.js';

/** What the forms of one dialogue share. */
export interface Desk {
  readonly client: Client;
  readonly locale: Locale;
  readonly terminal: Terminal;
  readonly last: LastResults;
  /** Makes the matches the current list, and shows its first page. */
  list(schema: Schema, qualification: Qualification | undefined): Promise<void>;
  open(request: WindowRequest): Promise<Values | undefined>;
  runMacro(request: MacroRequest): Promise<void>;
}
