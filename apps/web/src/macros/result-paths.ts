import { reportToQuery } from '@redress/forms';
import type { StepResult } from '@redress/workflow';
import { sortText } from '../lists/criteria.js';
import { paths } from '../paths.js';

/** The page that shows what a step has found or written. */
export function pathOf(result: StepResult): string | undefined {
  const { name } = result.schema;
  switch (result.kind) {
    case 'query':
      return paths.list(name, { q: result.qualification, columns: result.columns.join(), sort: sortText(result.sort) });
    case 'report':
      return paths.report(name, reportToQuery(result.report));
    case 'submit':
    case 'modify':
      return result.entryId ? paths.entry(name, result.entryId) : undefined;
    case 'modifyAll':
      return undefined;
  }
}
