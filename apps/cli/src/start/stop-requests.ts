import { complain } from './report.js';

/** Longer than the services take to give up on their calls, and the database to write out its buffers. */
const stopPatience = 60_000;

/**
 * The npm above us, which passes no signal on if it is killed. `npm start` names it, as it may be gone by now.
 * Any other parent, such as a shell that used nohup, may go without us.
 */
function npmPid(): number | undefined {
  const { REDRESS_PARENT_PID: named, npm_lifecycle_event: script } = process.env;
  if (named) return Number(named);
  return script === 'npx' ? process.ppid : undefined;
}

/** Aborted when the install should stop. */
export function watchForStop(): AbortSignal {
  const stop = new AbortController();
  const request = () => stop.abort();

  stop.signal.addEventListener('abort', () => {
    setTimeout(() => {
      complain(`Redress did not stop within ${stopPatience / 1000} s, and gives up waiting.`);
      process.exit(1);
    }, stopPatience).unref();
  });

  process.on('SIGTERM', request).on('SIGINT', request);
  // A closed terminal or pipe is no reason to stop.
  for (const output of [process.stdout, process.stderr]) output.on('error', () => undefined);

  const npm = npmPid();
  if (npm !== undefined) {
    setInterval(() => {
      if (process.ppid !== npm) request();
    }, 200).unref();
  }
  if (process.send) process.once('disconnect', request);
  if (process.send && !process.connected) request();
  return stop.signal;
}
