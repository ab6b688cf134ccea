import { setMaxListeners } from 'node:events';
import { stat } from 'node:fs/promises';
import { isAbsolute } from 'node:path';
import { quote, refusal } from '@redress/model';
import pLimit, { type LimitFunction } from 'p-limit';
import { pathWithin } from './confinement.js';
import { outputBytes, runProgram, type Ending, type LeaveWill } from './program-run.js';
import type { ProgramSettings } from './program-settings.js';

const startFaults: Partial<Record<string, string>> = {
  ENOENT: 'it, or the interpreter that it names, does not exist',
  EACCES: 'it is not executable',
  E2BIG: 'its arguments are too long',
};

/** Runs the programs that the operator allows, without a shell. */
export class Programs {
  readonly #inTurn: LimitFunction;
  readonly #shutdown = new AbortController();

  constructor(
    private readonly settings: ProgramSettings,
    private readonly leaveWill: LeaveWill,
  ) {
    this.#inTurn = pLimit(settings.REDRESS_PROGRAMS_AT_ONCE);
    setMaxListeners(0, this.#shutdown.signal);
  }

  /**
   * Returns what the program printed. With `ignoreOutput` it may print any amount, of which the start is returned.
   * `patience` is in seconds, and can only shorten the operator's limit.
   */
  async run(commandLine: readonly string[], { ignoreOutput = false, patience = Infinity } = {}): Promise<string> {
    const [name = ''] = commandLine;
    const file = await this.#find(name);
    const seconds = Math.min(patience, this.settings.REDRESS_PROGRAM_SECONDS);
    const limit = seconds === patience ? 'the setting setProcessSeconds' : 'REDRESS_PROGRAM_SECONDS';
    const { leaveWill } = this;
    const stop = this.#shutdown.signal;
    const giveUp = Date.now() + seconds * 1000;

    const ending = await this.#inTurn((): Ending | Promise<Ending> => {
      if (stop.aborted) return { kind: 'stopped' };
      if (Date.now() <= giveUp) return runProgram(file, commandLine, { seconds, ignoreOutput, stop, leaveWill });
      throw refusal('busy', `The program ${quote(name)} did not get its turn (REDRESS_PROGRAMS_AT_ONCE). Try again.`);
    });
    return outputOf(ending, `The program ${quote(name)}`, `${seconds} s (${limit})`);
  }

  onApplicationShutdown(): void {
    this.#shutdown.abort();
  }

  async #find(name: string): Promise<string> {
    for (const folder of this.settings.REDRESS_PROGRAM_DIRS) {
      const file = await pathWithin(folder, name);
      if (file && (isAbsolute(name) || (await stat(file).catch(() => undefined))?.isFile())) return file;
    }
    throw refusal(
      'notAllowedByOperator',
      `The program ${quote(name)} is not in a folder that the operator allows in REDRESS_PROGRAM_DIRS.`,
    );
  }
}

function outputOf(ending: Ending, program: string, timeLimit: string): string {
  switch (ending.kind) {
    case 'exited': {
      if (ending.status === 0) return ending.stdout;
      const printed = /^.{0,4000}/su.exec(ending.stdout.trim() || ending.stderr.trim())?.[0] ?? '';
      throw refusal('processFailed', printed || `${program} failed with status ${ending.status}, and printed nothing.`);
    }
    case 'notStarted':
      throw refusal('cannotRunProcess', `${program} cannot be started: ${startFaults[ending.code] ?? ending.code}.`);
    case 'timedOut':
      throw refusal('processTimedOut', `${program} was ended after ${timeLimit}.`);
    case 'tooMuchOutput':
      throw refusal('pastLimit', `${program} was ended because it printed more than ${outputBytes} bytes.`);
    case 'stopped':
      throw refusal('busy', `${program} was ended because the server is stopping.`);
  }
}
