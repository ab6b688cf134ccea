import { complain } from './report.js';

/** Longer than the services take to give up on their calls, and the database to write out its buffers. */
const stopPatience = 60_000;

// Read early, as the parent may die at any moment.
const parent = process.ppid;

/** Aborted when the install should stop. */
export function watchForStop(): AbortSignal {
  const stop = new AbortController();
  const request = () => stop.abort();

  process.on('SIGTERM', request).on('SIGINT', request);
  // These ask Remedy's controller to read its settings again. Ours are in the database, and always current.
  process.on('SIGHUP', () => undefined).on('SIGUSR1', () => undefined);
  // Nor is a closed terminal or pipe a reason to stop.
  for (const output of [process.stdout, process.stderr]) output.on('error', () => undefined);

  // A killed npm passes no signal on. Any other parent, such as a shell that used nohup, may go without us.
  if (['start', 'npx'].includes(process.env.npm_lifecycle_event ?? '')) {
    setInterval(() => {
      if (process.ppid !== parent) request();
    }, 200).unref();
  }
  if (process.send) process.once('disconnect', request);
  if (process.send && !process.connected) request();

  stop.signal.addEventListener('abort', () => {
    setTimeout(() => {
      complain(`Redress did not stop within ${stopPatience / 1000} s, and gives up waiting.`);
      process.exit(1);
    }, stopPatience).unref();
  });
  return stop.signal;
}
