import { fork } from 'node:child_process';
import { realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Service, StartReport } from '@redress/service-kit';
import { reasonOf } from './report.js';
import { supervise, type RunningProcess, type Stoppable } from './supervisor.js';

export type Launcher = (name: string, environment: NodeJS.ProcessEnv) => Promise<Stoppable>;

/** Longer than a service waits for its own calls in flight. */
const stopPatience = 15_000;

/** Apps never import each other: the services are found by path, beside the built command. */
export const built = (...path: string[]) => join(dirname(realpathSync(process.argv[1] ?? '')), ...path);

const didNotStart = (name: string, reason: string) => new Error(`The ${name} did not start: ${reason}`);

export const inOwnProcess: Launcher = (name, environment) => supervise(name, () => forkService(name, environment));

export const inThisProcess: Launcher = async (name, environment) => {
  const bundle = (await import(pathToFileURL(built('services', `${name}.js`)).href)) as Record<string, Service>;
  const service = Object.values(bundle).find((exported) => exported.name === name);
  if (!service) throw didNotStart(name, 'its bundle exports no service of that name.');
  return service.start(environment).catch((thrown: unknown) => {
    throw didNotStart(name, reasonOf(thrown));
  });
};

async function forkService(name: string, env: NodeJS.ProcessEnv): Promise<RunningProcess> {
  // Detached, so that a terminal's signals reach only the controller. A service stops when its channel to us closes.
  const child = fork(built(`${name}.js`), { env, detached: true, stdio: ['ignore', 'inherit', 'inherit', 'ipc'] });
  const ended = new Promise<string>((done) => {
    child.once('close', (code, signal) => done(signal ?? `exit code ${String(code)}`));
    child.on('error', (error) => done(error.message));
  });

  const report = await Promise.race([
    new Promise<StartReport>((heard) => child.once('message', heard)),
    ended.then((ending) => ({ failed: `it ended (${ending}).` })),
  ]);
  if ('failed' in report) throw didNotStart(name, report.failed);

  const stop = async () => {
    child.kill('SIGTERM');
    const overdue = setTimeout(() => child.kill('SIGKILL'), stopPatience);
    await ended;
    clearTimeout(overdue);
  };
  return { ended, stop };
}
