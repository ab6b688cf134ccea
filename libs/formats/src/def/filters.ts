import type { Filter, Operation } from '@redress/model';
import type { Attributes } from './attributes.js';
import { operationBits } from './codes.js';
import { qualificationIn } from './qualifications.js';
import { defaultOrder, readMask, readWorkflow } from './workflow.js';

/** Throws `Unrepresentable` only for the filter's condition. */
export function readFilter(attributes: Attributes, omissions: string[]): Filter {
  const qualification = qualificationIn(attributes.take('filter-query'), 'condition');
  const order = attributes.integer('filter-order') ?? defaultOrder;
  const operations = readOperations(attributes, omissions);
  const errorHandler = readErrorHandler(attributes);
  const workflow = readWorkflow(attributes, { qualification, order, picks: false }, omissions);
  return { ...workflow, operations, order, ...(errorHandler && { errorHandler }) };
}

/** Any filter can be in a guide here, so the bit for that means nothing. */
function readOperations(attributes: Attributes, omissions: string[]): Operation[] {
  const names = readMask(attributes, 'filter-op', operationBits, 'operations', omissions);
  return names.filter((name) => name !== 'guide');
}

/** A handler that is named but switched off is retained. */
function readErrorHandler(attributes: Attributes): string | undefined {
  if (!attributes.peek('errhandler-name')?.value || attributes.peek('errhandler-opt')?.value.trim() === '0') {
    return undefined;
  }
  attributes.take('errhandler-opt');
  return attributes.text('errhandler-name');
}
