import type { Settings } from '../definitions/settings.js';

export const debugBits = { sql: 1, filter: 2, user: 4, escalation: 8, api: 16, distributed: 32768 } as const;
export type LogKind = keyof typeof debugBits;

export const logFileSettings = {
  sql: 'sqlLogFile',
  filter: 'filterLogFile',
  user: 'userLogFile',
  escalation: 'escalationLogFile',
  api: 'apiLogFile',
  distributed: 'distributedLogFile',
} as const satisfies Record<LogKind, keyof Settings>;

/** The logs that the debug mode switches on. A record holds names and numbers, and never a field's value. */
export interface DebugLog {
  /** Ask first where making the record would cost something. */
  isOn(kind: LogKind): boolean;
  /** Does nothing if that log is off. */
  write(kind: LogKind, record: Readonly<Record<string, string | number | undefined>>): void;
}
