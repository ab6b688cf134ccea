import type { RecordedStep, Recording } from '@redress/workflow';
import { showFailure } from '../ui/messages.js';
import { createStore } from '../ui/store.js';

// The first page loads this module, so all that takes a library is in recorder.ts.

const key = 'macro-recording';

/** Undefined while nothing is being recorded. It belongs to the tab, and outlasts a reload. */
export const recording = createStore(
  (JSON.parse(sessionStorage.getItem(key) ?? 'null') as Recording | null) ?? undefined,
);

recording.subscribe(() => sessionStorage.setItem(key, JSON.stringify(recording.get() ?? null)));

let turns: Promise<unknown> = Promise.resolve();

/** In the order of the calls, although each waits for something to load. */
export function withRecorder(work: (recorder: typeof import('./recorder.js')) => unknown): void {
  turns = turns.then(async () => work(await import('./recorder.js'))).catch(showFailure);
}

/** Call it once something has succeeded. It does nothing unless a macro is being recorded. */
export function recordStep(step: RecordedStep): void {
  if (recording.get()) withRecorder(({ addStep }) => addStep(step));
}
