import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { Refusal, type Message } from '@redress/model';
import { changeSettings } from '@redress/store';
import { complain, reasonOf, say } from './report.js';

const author = 'ar.conf';

function tell(messages: readonly Message[]): void {
  for (const { type, text } of messages) complain(type === 'error' ? text : `Warning: ${text}`);
}

/** Applies an `ar.conf` to the settings in the database. Those that it does not name stay as they are. */
export class Configuration {
  #reloading = Promise.resolve();

  constructor(
    private readonly named: string | undefined,
    private readonly databaseUrl: string,
  ) {}

  /** All of the file, or nothing. */
  async apply(): Promise<void> {
    const file = this.#file();
    if (file === undefined) return;
    const { applyArConf, readArConf } = await import('@redress/formats');
    const { REDRESS_LOG_DIR: folder } = process.env;
    const logFolder = folder === '' ? undefined : folder;
    try {
      const conf = readArConf(await readFile(file), file);
      const { messages } = await changeSettings(this.databaseUrl, author, (settings, fixedUsers) =>
        applyArConf(conf, settings, { logFolder, fixedUsers }),
      );
      tell(messages);
      say(`Applied ${file}.`);
    } catch (cause) {
      if (cause instanceof Refusal) tell(cause.messages);
      const reason = cause instanceof Refusal ? '' : ` (${reasonOf(cause)})`;
      throw new Error(`Nothing in ${file} was applied${reason}.`, { cause });
    }
  }

  /** A faulty file does not stop an install that is running. */
  reload(): void {
    this.#reloading = this.#reloading.then(() => this.apply()).catch((thrown: unknown) => complain(reasonOf(thrown)));
  }

  #file(): string | undefined {
    if (this.named !== undefined) return resolve(this.named);
    const { ARCONFIGDIR: folder } = process.env;
    return folder ? ['ar.conf', 'ar.cfg'].map((name) => join(resolve(folder), name)).find(existsSync) : undefined;
  }
}
