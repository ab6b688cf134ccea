import { debugBits, logFileSettings, type DebugLog, type LogKind, type Settings } from '@redress/model';
import type { Logger } from '../logger.js';
import { pathWithin } from '../programs/confinement.js';
import { appendToLog, harmlessJson } from './log-files.js';

const gatherMs = 100;
/** In characters. A disk that cannot keep up must not fill the memory. */
const mostWaiting = 16 * 1024 * 1024;

/** Writes the debug mode's logs as JSON lines. No call waits for the disk. */
export class DebugLogs implements DebugLog {
  #waiting = new Map<string, string[]>();
  #size = 0;
  #dropped = 0;
  #timer?: NodeJS.Timeout;
  #writing = Promise.resolve();
  /** Files whose trouble has been reported. */
  readonly #failing = new Set<string>();

  constructor(
    private readonly service: string,
    private readonly folder: string | undefined,
    private readonly settings: () => Settings,
    private readonly logger: Logger,
  ) {}

  isOn(kind: LogKind): boolean {
    return this.folder !== undefined && (this.settings().debugMode & debugBits[kind]) !== 0;
  }

  write(kind: LogKind, { milliseconds, ...record }: Parameters<DebugLog['write']>[1]): void {
    if (!this.isOn(kind)) return;
    if (this.#size > mostWaiting) {
      this.#dropped++;
      return;
    }
    const file = this.settings()[logFileSettings[kind]];
    const lines = this.#waiting.get(file) ?? [];
    const ms = typeof milliseconds === 'number' ? Number(milliseconds.toFixed(2)) : undefined;
    const line = `${harmlessJson({ time: new Date(), log: kind, service: this.service, ...record, ms })}\n`;
    lines.push(line);
    this.#size += line.length;
    this.#waiting.set(file, lines);
    this.#timer ??= setTimeout(() => void this.flush(), gatherMs);
  }

  flush(): Promise<void> {
    clearTimeout(this.#timer);
    return (this.#writing = this.#writing.then(async () => {
      const [waiting, dropped] = [this.#waiting, this.#dropped];
      [this.#waiting, this.#size, this.#dropped, this.#timer] = [new Map<string, string[]>(), 0, 0, undefined];
      if (dropped > 0) this.logger.warn({ dropped }, 'The debug logs cannot keep up, and lack some records');
      for (const [file, lines] of waiting) await this.#append(file, lines);
    }));
  }

  async #append(file: string, lines: readonly string[]): Promise<void> {
    try {
      const path = this.folder && (await pathWithin(this.folder, file));
      if (!path) throw new Error('It leads out of REDRESS_LOG_DIR.');
      await appendToLog(path, Buffer.from(lines.join('')), { durable: false });
      this.#failing.delete(file);
    } catch (err) {
      if (!this.#failing.has(file)) this.logger.warn({ err, file }, 'A debug log cannot be written');
      this.#failing.add(file);
    }
  }
}
