import { refusal } from '@redress/model';
import type { MacroRequest } from '@redress/workflow';

// TODO: run it.
export function runMacro({ name }: MacroRequest): Promise<void> {
  return Promise.reject(refusal('unsupported', `The macro ${name} cannot be run.`));
}
