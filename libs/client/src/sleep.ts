/** Rejects with the signal's reason once it is aborted. Node's own would keep the callers out of a browser. */
export const sleep = (milliseconds: number, signal: AbortSignal): Promise<void> =>
  new Promise<void>((wake) => {
    const end = () => {
      clearTimeout(timer);
      signal.removeEventListener('abort', end);
      wake();
    };
    const timer = setTimeout(end, signal.aborted ? 0 : milliseconds);
    signal.addEventListener('abort', end);
  }).then(() => signal.throwIfAborted());
