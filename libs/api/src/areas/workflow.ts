import type {
  ActiveLink,
  ActiveLinkCalls,
  ActiveLinkDraft,
  Escalation,
  EscalationCalls,
  EscalationDraft,
  Filter,
  FilterCalls,
  FilterDraft,
  Guide,
  GuideCalls,
  GuideDraft,
  GuideStep,
  Schedule,
} from '@redress/model';
import * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';
import { service } from '../service.js';
import { actionsIn } from './actions.js';
import { weekdayList } from './calendars.js';
import { definitionCalls, onSchema, printed } from './definition-calls.js';
import { described, drafted } from './definitions.js';
import { displays } from './displays.js';
import { operation } from './entries.js';
import { asWritten, resolved } from './expressions.js';

const schemas = map.list(map.text);
const numbers = map.list(map.int32);
const order = map.defaulting(map.int32, 0);
const storedActions = actionsIn(resolved);
const writtenActions = actionsIn(asWritten);

const workflow = {
  ...described,
  schemas,
  enabled: map.flag,
  qualification: map.optional(resolved.qualification),
  actions: storedActions,
  elseActions: storedActions,
};

const workflowDraft = {
  ...drafted,
  schemas,
  enabled: map.flag,
  qualification: map.nullable(asWritten.qualification),
  actions: writtenActions,
  elseActions: writtenActions,
};

const filterParts = { operations: map.list(operation), order };

export const filterService = service<FilterCalls, wire.FilterServiceDefinition>(
  wire.FilterServiceDefinition,
  'admin-server',
  definitionCalls(
    'filter',
    map.message<Filter, wire.Filter>({ ...workflow, ...filterParts, errorHandler: map.optional(map.text) }),
    map.draft<FilterDraft, wire.FilterDraft>(wire.FilterDraft, {
      ...workflowDraft,
      ...filterParts,
      errorHandler: map.nullable(map.text),
    }),
    onSchema,
    printed,
  ),
);

const schedule = map.oneOf<Schedule, wire.Schedule>({
  interval: map.message({ seconds: map.int32 }),
  calendar: map.message({
    monthDays: numbers,
    weekdays: weekdayList,
    hours: numbers,
    minute: map.defaulting(map.int32, 0),
  }),
});

export const escalationService = service<EscalationCalls, wire.EscalationServiceDefinition>(
  wire.EscalationServiceDefinition,
  'admin-server',
  definitionCalls(
    'escalation',
    map.message<Escalation, wire.Escalation>({ ...workflow, schedule }),
    map.draft<EscalationDraft, wire.EscalationDraft>(wire.EscalationDraft, { ...workflowDraft, schedule }),
    onSchema,
    printed,
  ),
);

const linkParts = { order, groups: numbers, executeOn: map.list(map.enumeration(wire.LinkEvent)), displays };

export const activeLinkService = service<ActiveLinkCalls, wire.ActiveLinkServiceDefinition>(
  wire.ActiveLinkServiceDefinition,
  'admin-server',
  definitionCalls(
    'activeLink',
    map.message<ActiveLink, wire.ActiveLink>({
      ...workflow,
      ...linkParts,
      focusField: map.optional(map.fieldId),
      buttonField: map.optional(map.fieldId),
    }),
    map.draft<ActiveLinkDraft, wire.ActiveLinkDraft>(wire.ActiveLinkDraft, {
      ...workflowDraft,
      ...linkParts,
      focusField: map.nullable(map.fieldRef),
      buttonField: map.nullable(map.fieldRef),
    }),
    onSchema,
    printed,
  ),
);

const stepKinds = ['member', 'label'] as const;
const stepKind = map.word(stepKinds, 'member or a label');

const guideStep: map.Mapping<GuideStep, wire.GuideStep> = {
  toWire(model) {
    map.assertObject(model);
    map.at('kind', stepKind.toWire, model.kind);
    return { kind: { $case: model.kind, value: map.at('name', map.text.toWire, model.name) } };
  },
  fromWire(given) {
    if (!given?.kind) throw map.noneSet(stepKinds);
    const { $case, value } = given.kind;
    return { kind: $case, name: map.at($case, map.text.fromWire, value) };
  },
};

const guideParts = { type: map.enumeration(wire.GuideType), schemas, groups: numbers, steps: map.list(guideStep) };

export const guideService = service<GuideCalls, wire.GuideServiceDefinition>(
  wire.GuideServiceDefinition,
  'admin-server',
  definitionCalls(
    'guide',
    map.message<Guide, wire.Guide>({ ...described, ...guideParts }),
    map.draft<GuideDraft, wire.GuideDraft>(wire.GuideDraft, { ...drafted, ...guideParts }),
    onSchema,
  ),
);
