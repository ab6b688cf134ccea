import { existsSync } from 'node:fs';
import { rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { firstUserToken } from '@redress/store';
import { complain, reasonOf, say } from './report.js';

/** The sample help desk. A file in the data folder says that it is due, from the first start until it is loaded. */
export class Demo {
  readonly #marker: string;

  constructor(
    dataFolder: string,
    private readonly wanted: boolean,
  ) {
    this.#marker = join(dataFolder, 'help-desk-due');
  }

  async noteFirstStart(): Promise<void> {
    if (this.wanted) await writeFile(this.#marker, '', { flush: true });
  }

  /** Declining it once is for good. */
  async isDue(): Promise<boolean> {
    if (!this.wanted) await rm(this.#marker, { force: true });
    return existsSync(this.#marker);
  }

  /** After a failure the install serves, and can be changed, so only an interrupted load is taken up again. */
  async load(server: string, databaseUrl: string, clusterSecret: string, stop: AbortSignal): Promise<void> {
    try {
      const { loadHelpDesk } = await import('./help-desk.js');
      await loadHelpDesk(server, await firstUserToken(databaseUrl, clusterSecret), stop);
      say('Loaded the sample help desk.');
    } catch (thrown) {
      stop.throwIfAborted();
      complain(`The sample help desk could not be loaded in full: ${reasonOf(thrown)}`);
    }
    await rm(this.#marker, { force: true });
  }
}
