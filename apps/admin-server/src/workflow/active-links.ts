import { administersAll, sharedWith } from '@redress/access';
import type { ActiveLinkDraft, FieldRef } from '@redress/model';
import { isFieldEvent, withoutSecrets } from '@redress/workflow';
import { about, unknownGroups, type Finding, type Rules } from '../definitions/rules.js';
import {
  assertWithinReach,
  firstScopes,
  orderFinding,
  reviseWorkflow,
  usualOrder,
  workflowFaults,
  workflowFlaws,
} from './workflow.js';
import { fieldIdFrom } from './written-actions.js';

export const activeLinkRules: Rules<'activeLink', ActiveLinkDraft> = {
  kind: 'activeLink',
  public: true,
  revise(edit, before, described, changes, problems) {
    const workflow = reviseWorkflow(edit, 'activeLink', before, described, changes, problems);
    const { schema } = firstScopes(edit.draft, workflow);
    const idOf = (ref: FieldRef | null | undefined) => (ref ? fieldIdFrom(ref, schema) : undefined);
    const { focusField = before?.focusField, buttonField = before?.buttonField } = changes;
    return {
      ...workflow,
      order: changes.order ?? before?.order ?? usualOrder,
      groups: [...new Set(changes.groups ?? before?.groups)],
      executeOn: [...new Set(changes.executeOn ?? before?.executeOn)],
      focusField: idOf(focusField),
      buttonField: idOf(buttonField),
      displays: changes.displays ?? before?.displays ?? [],
    };
  },
  faults: (link) => workflowFaults('activeLink', link, [orderFinding(link.order)]),
  flaws(link, { draft, groups }) {
    const { executeOn, focusField, buttonField, displays } = link;
    const { schema } = firstScopes(draft, link);
    const onField = executeOn.find(isFieldEvent);
    return [
      ...workflowFlaws('activeLink', link, draft),
      ...about('activeLink', link, [
        ...unknownGroups(link.groups, groups),
        onField && focusField === undefined && ['badDefinition', `runs on ${onField}, so it needs a focus field`],
        executeOn.includes('button') &&
          buttonField === undefined &&
          displays.length === 0 && [
            'badDefinition',
            'runs on a button, so it needs a button field or a display of its own',
          ],
        ...[focusField, buttonField].map(
          (id): Finding =>
            id !== undefined && !schema.find(id) && ['noSuchField', `is tied to field ${id}, which does not exist`],
        ),
      ]),
    ];
  },
  shownTo(principal, link, catalog) {
    if (administersAll(principal, catalog, link.schemas)) return link;
    const shared = link.enabled ? sharedWith(principal, link, catalog) : undefined;
    return shared && withoutSecrets(shared);
  },
  assertDelegated: (edit, body) => assertWithinReach(edit, { kind: 'activeLink', body }),
};
