import pg from 'pg';
import type { Database } from '../connections/database.js';
import { arrivalChannel } from './inboxes.js';

/** Hears at once whose inbox has grown, on any replica. It misses what arrives while it has no connection. */
export class Arrivals {
  #connection: pg.Client | undefined;

  constructor(
    private readonly database: Database,
    private readonly onArrival: (userId: string) => void,
  ) {}

  /** Does nothing while the connection stands. */
  async connect(): Promise<void> {
    if (this.#connection) return;
    const connection = (this.#connection = new pg.Client({
      connectionString: this.database.url,
      application_name: this.database.applicationName,
      keepAlive: true,
      connectionTimeoutMillis: 5000,
    }));
    const drop = () => {
      if (this.#connection === connection) void this.close();
    };
    connection.on('error', drop).on('end', drop);
    connection.on('notification', ({ payload = '' }) => this.onArrival(payload));
    try {
      await connection.connect();
      await connection.query(`LISTEN ${arrivalChannel}`);
    } catch (thrown) {
      drop();
      throw thrown;
    }
  }

  async close(): Promise<void> {
    const connection = this.#connection;
    this.#connection = undefined;
    await connection?.end().catch(() => undefined);
  }
}
