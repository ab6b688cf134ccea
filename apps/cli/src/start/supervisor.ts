import { setTimeout as sleep } from 'node:timers/promises';
import { complain, reasonOf, say } from './report.js';

export interface Stoppable {
  stop(): Promise<void>;
}

export interface RunningProcess extends Stoppable {
  /** Resolves when the process has ended, with its exit code or signal in words. */
  readonly ended: Promise<string>;
}

/** In milliseconds. The pause doubles with each failure, and starts over after a run that was `steady`. */
const backOff = { first: 100, longest: 5000, steady: 30_000 };

/** Starts a process, and again whenever it ends. If the very first start fails, so does this. */
export async function supervise(name: string, start: () => Promise<RunningProcess>): Promise<Stoppable> {
  const stopping = new AbortController();
  const stopped = () => stopping.signal.aborted;
  let current = await start();
  let pause = backOff.first;

  async function restart(): Promise<void> {
    for (;;) {
      await sleep(pause, undefined, { signal: stopping.signal }).catch(() => undefined);
      if (stopped()) return;
      pause = Math.min(pause * 2, backOff.longest);
      try {
        current = await start();
        say(`The ${name} is running again.`);
        return;
      } catch (thrown) {
        complain(reasonOf(thrown));
      }
    }
  }

  async function keepRunning(): Promise<void> {
    while (!stopped()) {
      const since = Date.now();
      const ending = await current.ended;
      if (stopped()) return;
      if (Date.now() - since > backOff.steady) pause = backOff.first;
      complain(`The ${name} ended (${ending}), and will be restarted.`);
      await restart();
    }
    // A restart was under way when the stop came.
    await current.stop();
  }

  const watching = keepRunning();
  return {
    async stop() {
      stopping.abort();
      await Promise.all([current.stop(), watching]);
    },
  };
}
