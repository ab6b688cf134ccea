import { setTimeout as sleep } from 'node:timers/promises';

/** Whether a condition comes true within so many milliseconds. */
export async function within(patience: number, condition: () => boolean | Promise<boolean>): Promise<boolean> {
  const deadline = Date.now() + patience;
  while (!(await condition())) {
    if (Date.now() > deadline) return false;
    await sleep(50);
  }
  return true;
}
