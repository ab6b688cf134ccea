import type { RecordedStep } from '@redress/workflow';
import { createStore } from '../ui/store.js';

/** What has been done since the recording began. Undefined while there is none. */
export const recording = createStore<readonly RecordedStep[] | undefined>(undefined);

/** Call it once something has succeeded. It does nothing unless a macro is being recorded. */
export function recordStep(step: RecordedStep): void {
  const steps = recording.get();
  if (steps) recording.set([...steps, step]);
}
