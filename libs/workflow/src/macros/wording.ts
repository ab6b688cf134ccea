import { quote } from '@redress/model';
import type { MacroStep } from './macro.js';
import type { StepResult } from './ports.js';

const entries = (count: number) => `${count} ${count === 1 ? 'entry' : 'entries'}`;

/** What a step is to do, in a few words. */
export function stepTitle(step: MacroStep): string {
  switch (step.kind) {
    case 'query':
      return `Query ${step.schema}`;
    case 'report':
      return 'Report on the matches';
    case 'submit':
      return `Submit to ${step.schema}`;
    case 'modify':
      return `Modify an entry of ${step.schema}`;
    case 'modifyAll':
      return 'Modify all matches';
  }
}

/** What a step has done, as a sentence. */
export function resultText(result: StepResult): string {
  const schema = quote(result.schema.name);
  switch (result.kind) {
    case 'query':
      return `Found ${entries(result.count)} in ${schema}.`;
    case 'report':
      return `Reported on ${schema}.`;
    case 'submit':
      // A display-only schema keeps no entry.
      return result.entryId ? `Submitted entry ${result.entryId} to ${schema}.` : `Submitted to ${schema}.`;
    case 'modify':
      return `Modified entry ${result.entryId} of ${schema}.`;
    case 'modifyAll': {
      const { entryIds, count } = result;
      return `Modified ${entryIds.length < count ? `${entryIds.length} of ` : ''}${entries(count)} of ${schema}.`;
    }
  }
}
