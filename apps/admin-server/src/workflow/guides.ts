import { administersAll, assertAdministrator, sharedWith } from '@redress/access';
import { collecting, quote, type GuideDraft, type Message } from '@redress/model';
import { repeated } from '../definitions/names.js';
import { about, unknownGroups, type Finding, type Rules } from '../definitions/rules.js';
import { assertAdministersAll } from './workflow.js';

export const guideRules: Rules<'guide', GuideDraft> = {
  kind: 'guide',
  public: true,
  revise: (_edit, before, described, changes) => ({
    ...described,
    type: changes.type ?? before?.type ?? 'filter',
    schemas: [...new Set(changes.schemas ?? before?.schemas)],
    groups: [...new Set(changes.groups ?? before?.groups)],
    steps: changes.steps ?? before?.steps ?? [],
  }),
  faults: () => [],
  flaws(guide, { draft, groups }) {
    const labels = guide.steps.filter(({ kind }) => kind === 'label').map(({ name }) => name);
    const flaws: Message[] = about('guide', guide, [
      ...unknownGroups(guide.groups, groups),
      ...repeated(labels).map((label): Finding => ['badDefinition', `has the label ${quote(label)} twice`]),
    ]);
    for (const name of guide.schemas) collecting(flaws, () => draft.schema(name));
    return flaws;
  },
  shownTo: (principal, guide, catalog) =>
    guide.type === 'activeLink' || administersAll(principal, catalog, guide.schemas)
      ? sharedWith(principal, guide, catalog)
      : undefined,
  assertDelegated(edit, { type, schemas, steps }) {
    if (schemas.length === 0) assertAdministrator(edit.principal, 'have a guide that belongs to no schema');
    const members = steps.flatMap(({ kind, name }) => (kind === 'member' && edit.draft.named(type).find(name)) || []);
    assertAdministersAll(edit, [...schemas, ...members.flatMap((member) => member.schemas)]);
  },
};
