import type { MailboxStatus } from '@redress/model';
import type { Database } from '../connections/database.js';
import { Work } from '../connections/work.js';

export interface MailboxReport {
  /** Where replies reach it, if that is known. */
  readonly address: string | undefined;
  /** The schema whose entries take replies. */
  readonly schemaId: number | undefined;
  readonly problem: string | undefined;
  readonly readTime: Date | undefined;
}

/** The right to read one mailbox. It is a lock of a database connection, so a daemon that dies lets go of it. */
export class MailboxLease {
  private constructor(
    private readonly work: Work,
    private readonly name: string,
  ) {}

  /** Undefined if another daemon has it. */
  static async take(database: Database, name: string): Promise<MailboxLease | undefined> {
    const work = new Work(database, 'streams');
    try {
      const text = `SELECT pg_try_advisory_lock(hashtext('redress mailbox'), hashtext($1))`;
      const [row] = await work.query<[boolean]>({ text }, [name]);
      if (row?.[0]) {
        work.discardConnection();
        // A machine that vanishes closes no connection.
        await work.query({ text: `SET idle_session_timeout = '60s'` });
        return new MailboxLease(work, name);
      }
    } catch (thrown) {
      await work.close();
      throw thrown;
    }
    await work.close();
    return undefined;
  }

  /** Is due every few seconds. Rejects if the lease has been lost. */
  async renew({ address, schemaId, problem, readTime }: MailboxReport): Promise<void> {
    const text = `INSERT INTO redress.mailboxes AS b (name, address, schema_id, problem, read_time, attended_until)
      VALUES ($1, $2, $3, $4, $5, now() + interval '30s')
      ON CONFLICT (name) DO UPDATE SET address = $2, schema_id = $3, problem = $4,
        read_time = coalesce($5, b.read_time), attended_until = excluded.attended_until`;
    await this.work.query({ text }, [this.name, address, schemaId, problem, readTime]);
  }

  async release(): Promise<void> {
    const text = 'UPDATE redress.mailboxes SET attended_until = now() WHERE name = $1';
    // Without the database, the report runs out by itself.
    await this.work.query({ text }, [this.name]).catch(() => undefined);
    await this.work.close();
  }
}

export async function listMailboxes(work: Work): Promise<MailboxStatus[]> {
  const text = `SELECT json_strip_nulls(json_build_object(
      'name', name, 'reason', problem, 'readTime', floor(date_part('epoch', read_time)),
      'state', CASE WHEN attended_until <= now() THEN 'unattended' WHEN problem IS NULL THEN 'working' ELSE 'failing' END,
      'mailTime', floor(date_part('epoch', m.latest)), 'mailCount', m.count, 'keptCount', m.kept))
    FROM redress.mailboxes, LATERAL (SELECT max(receive_time) AS latest, count(*),
      count(*) FILTER (WHERE outcome = 'kept') AS kept FROM redress.mails WHERE mailbox = name) m
    ORDER BY name COLLATE "C"`;
  return (await work.query<[MailboxStatus]>({ text })).flat();
}
