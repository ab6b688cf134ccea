import type { FilterDraft } from '@redress/model';
import type { Rules } from '../definitions/rules.js';
import {
  delegatedTo,
  assertWithinReach,
  orderFinding,
  reviseWorkflow,
  usualOrder,
  workflowFaults,
  workflowFlaws,
} from './workflow.js';

export const filterRules: Rules<'filter', FilterDraft> = {
  kind: 'filter',
  public: false,
  revise(edit, before, described, changes, problems) {
    const { errorHandler = before?.errorHandler } = changes;
    return {
      ...reviseWorkflow(edit, 'filter', before, described, changes, problems),
      operations: [...new Set(changes.operations ?? before?.operations)],
      order: changes.order ?? before?.order ?? usualOrder,
      errorHandler: errorHandler || undefined,
    };
  },
  faults: (filter) => workflowFaults('filter', filter, [orderFinding(filter.order)]),
  flaws: (filter, { draft }) => workflowFlaws('filter', filter, draft),
  shownTo: delegatedTo,
  assertDelegated: (edit, body) => assertWithinReach(edit, { kind: 'filter', body }),
};
