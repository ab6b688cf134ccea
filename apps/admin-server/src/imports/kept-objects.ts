import type { Draft } from '@redress/model';
import type { Rules } from '../definitions/rules.js';

/** Only an import makes a kept object, and only administrators see one. */
export const keptRules: Rules<'kept', Draft> = {
  kind: 'kept',
  public: false,
  revise: (_edit, before, described) => ({ objectKind: '', source: '', ...before, ...described }),
  faults: () => [],
  flaws: () => [],
  shownTo: () => undefined,
};
