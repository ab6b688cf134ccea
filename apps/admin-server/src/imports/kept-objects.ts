import { isWellFormed, objectKinds, objectText } from '@redress/formats';
import { nameOf, newKeptObject, type Bundled, type Draft, type KeptObject } from '@redress/model';
import { about, type Rules } from '../definitions/rules.js';

/** Only an import makes a kept object, and only administrators see one. */
export const keptRules: Rules<'kept', Draft> = {
  kind: 'kept',
  public: false,
  revise: (_edit, before, described) => ({ objectKind: '', source: '', ...before, ...described }),
  faults: (kept) =>
    about('kept', kept, [
      !isWellFormed(kept) && ['badDefinition', `needs a source that runs from "begin ${kept.objectKind}" to "end"`],
    ]),
  flaws: () => [],
  shownTo: () => undefined,
};

/** For a definition that is sound, but cannot work here. */
export const asKept = (object: Exclude<Bundled, { kind: 'kept' }>): KeptObject =>
  newKeptObject(objectKinds[object.kind], nameOf(object), objectText(object));
