import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { EmbeddedPostgres } from '@redress/store';

export interface TestDatabase {
  readonly url: string;
  /** Also deletes the data. */
  stop(): Promise<void>;
}

/** An empty database on a PostgreSQL of its own. */
export async function startDatabase(): Promise<TestDatabase> {
  const folder = await mkdtemp(join(tmpdir(), 'redress-test-'));
  const postgres = await EmbeddedPostgres.open(join(folder, 'postgresql'));
  const server = await postgres.start();
  return {
    url: postgres.url,
    async stop() {
      await server.stop();
      await postgres.close();
      await rm(folder, { recursive: true });
    },
  };
}
