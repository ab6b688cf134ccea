import { zeroCounts, type DebugLog } from '@redress/model';

const noLog: DebugLog = { isOn: () => false, write: () => undefined };

/** Where one service counts what it does, and logs it. Counting touches only memory. */
export class Meter {
  readonly counts = zeroCounts();
  log = noLog;

  /** Values travel apart from a statement's text, so the log holds none. */
  noteStatements(statements: readonly { readonly text: string }[], began: number): void {
    const milliseconds = performance.now() - began;
    this.counts.SQL_DB_COUNT += statements.length;
    this.counts.SQL_DB_TIME += milliseconds;
    if (!this.log.isOn('sql')) return;
    for (const { text } of statements) this.log.write('sql', { sql: text.trim().replace(/\s+/g, ' '), milliseconds });
  }

  /** A call has to wait for a connection, behind `waiting` others. */
  noteBlocked(waiting: number): void {
    this.counts.NUMBER_BLOCKED++;
    if (waiting === 0) this.counts.TIMES_BLOCKED++;
  }
}
