import { emptyMacro, printMacro, withRecorded, type RecordedStep } from '@redress/workflow';
import { fetchSchema } from '../server/definitions.js';
import { setDraft } from './draft.js';
import { recording } from './recording.js';

export const startRecording = (): void => recording.set({ macro: emptyMacro });

export async function addStep(step: RecordedStep): Promise<void> {
  const schema = await fetchSchema(step.schema);
  const sofar = recording.get();
  if (sofar) recording.set(withRecorded(sofar, step, schema));
}

/** What was recorded becomes the draft of a new macro. False if there is nothing. */
export function stopRecording(): boolean {
  const { macro = emptyMacro } = recording.get() ?? {};
  recording.set(undefined);
  if (macro.steps.length > 0) setDraft({ name: '', text: printMacro(macro) });
  return macro.steps.length > 0;
}
