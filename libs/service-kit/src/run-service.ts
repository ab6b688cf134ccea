import type { RunningService, Service } from './define-service.js';
import { createLogger } from './logger.js';

/** What a service tells the process that forked it. */
export type StartReport = { readonly ready: { readonly address: string } } | { readonly failed: string };

/** Calls get ten seconds to finish, and the shutdown hooks the rest. */
const stopPatience = 13_000;

/** Gives the process to one service, until a signal comes or the controller that forked it is gone. */
export async function runService(service: Service): Promise<never> {
  const stopRequest = untilToldToStop();
  void stopRequest.then(() => setTimeout(() => process.exit(1), stopPatience));
  // Node's own report would print every property of the error, and a database error can hold a password.
  process.on('uncaughtException', (err) => {
    createLogger(service.name, 'error').error({ err }, 'Crashed');
    process.exit(1);
  });

  let running: RunningService;
  try {
    running = await service.start(process.env);
  } catch (thrown) {
    const failed = reasonOf(thrown);
    if (!(await tellParent({ failed }))) console.error(`The ${service.name} did not start: ${failed}`);
    process.exit(1);
  }
  await tellParent({ ready: { address: running.address } });
  await stopRequest;
  await running.stop();
  process.exit(0);
}

function untilToldToStop(): Promise<unknown> {
  // Remedy's scripts send these to have things read again. By default SIGUSR1 would open a debugger's port, and the
  // others would end the process.
  for (const signal of ['SIGHUP', 'SIGUSR1', 'SIGUSR2']) process.on(signal, () => undefined);
  return new Promise((stop) => {
    process.on('SIGTERM', stop).on('SIGINT', stop).on('disconnect', stop);
    if (process.send && !process.connected) stop(undefined);
  });
}

const tellParent = (report: StartReport) =>
  new Promise<boolean>((told) => {
    if (process.send) process.send(report, (failure: Error | null) => told(!failure));
    else told(false);
  });

/** A failure to reach a host with several addresses has no message of its own. */
function reasonOf(thrown: unknown): string {
  if (thrown instanceof AggregateError) return thrown.errors.map(reasonOf).join('; ');
  return thrown instanceof Error ? thrown.message : String(thrown);
}
