import { reportToQuery } from '@redress/forms';
import type { StepResult } from '@redress/workflow';
import { paths } from '../paths.js';

/** The page that shows what a step has found or written. */
export function pathOf(result: StepResult): string | undefined {
  const { name } = result.schema;
  switch (result.kind) {
    case 'query': {
      const sort = result.sort.map(({ field, descending }) => `${descending ? '-' : ''}${field}`).join();
      return paths.list(name, { q: result.qualification, columns: result.columns.join(), sort });
    }
    case 'report':
      return paths.report(name, reportToQuery(result.report));
    case 'submit':
    case 'modify':
      return result.entryId ? paths.entry(name, result.entryId) : undefined;
    case 'modifyAll':
      return undefined;
  }
}
