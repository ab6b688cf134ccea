/** Waits for a promise, but only so many milliseconds. Whether it failed makes no difference. */
export function settlesWithin(patience: number, promise: Promise<unknown>): Promise<boolean> {
  return new Promise((answer) => {
    const timer = setTimeout(answer, patience, false);
    const settle = () => {
      clearTimeout(timer);
      answer(true);
    };
    promise.then(settle, settle);
  });
}
