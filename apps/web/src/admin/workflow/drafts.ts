import type {
  ActiveLinkDraft,
  AdminExtensionDraft,
  CalendarDraft,
  Described,
  EditableKind,
  EscalationDraft,
  FilterDraft,
  GuideDraft,
  MappingDraft,
  MenuDraft,
  NamedKinds,
  PeerDraft,
  TranslationDraft,
  Workflow,
} from '@redress/model';
import { mappingDefaults, noTls, translationDefaults } from '@redress/model';
import { isSame } from '../sameness.js';

// An editor works on the very draft that the server takes. A formula in it stays the stored tree until someone types
// in it, so that nothing goes through text, where it could come back as something else.

export interface Drafts {
  filter: Required<FilterDraft>;
  activeLink: Required<ActiveLinkDraft>;
  escalation: Required<EscalationDraft>;
  guide: Required<GuideDraft>;
  menu: Required<MenuDraft>;
  calendar: Required<CalendarDraft>;
  adminExtension: Required<AdminExtensionDraft>;
  peer: Required<PeerDraft>;
  mapping: Required<MappingDraft>;
  translation: Required<TranslationDraft>;
}

const described = ({ name, helpText, owner }: Pick<Described, 'name' | 'helpText' | 'owner'>) => ({
  name,
  helpText,
  owner,
  changeNote: '',
});

const workflow = (body: Workflow) => ({
  ...described(body),
  schemas: body.schemas,
  enabled: body.enabled,
  qualification: body.qualification ?? null,
  actions: body.actions,
  elseActions: body.elseActions,
});

const openers: { readonly [Kind in EditableKind]: (body: NamedKinds[Kind]) => Drafts[Kind] } = {
  filter: (body) => ({
    ...workflow(body),
    operations: body.operations,
    order: body.order,
    errorHandler: body.errorHandler ?? null,
  }),
  activeLink: (body) => ({
    ...workflow(body),
    order: body.order,
    groups: body.groups,
    executeOn: body.executeOn,
    focusField: body.focusField ?? null,
    buttonField: body.buttonField ?? null,
    displays: body.displays,
  }),
  escalation: (body) => ({ ...workflow(body), schedule: body.schedule }),
  guide: ({ type, schemas, groups, steps, ...body }) => ({ ...described(body), type, schemas, groups, steps }),
  menu: ({ refresh, source, ...body }) => ({ ...described(body), refresh, source }),
  calendar: ({ zone, hours, breaks, holidays, ...body }) => ({ ...described(body), zone, hours, breaks, holidays }),
  adminExtension: ({ groups, command, ...body }) => ({ ...described(body), groups, command }),
  peer: ({ address, knownAs, tls, openSchemas, user, enabled, ...body }) => ({
    ...described(body),
    address,
    knownAs,
    tls,
    openSchemas,
    user,
    enabled,
  }),
  translation: (body) => ({
    ...described(body),
    enabled: body.enabled,
    order: body.order,
    event: body.event,
    conditions: body.conditions,
    action: body.action,
    schema: body.schema,
    key: body.key,
    values: body.values,
    countField: body.countField ?? null,
    repeatValues: body.repeatValues,
    openQualification: body.openQualification ?? null,
  }),
  mapping: (body) => ({
    ...described(body),
    enabled: body.enabled,
    fromSchema: body.fromSchema,
    toServer: body.toServer,
    toSchema: body.toSchema,
    transferMode: body.transferMode,
    update: body.update,
    duplicateAction: body.duplicateAction,
    map: body.map,
    returnMap: body.returnMap,
    isDefault: body.isDefault,
    retrySeconds: body.retrySeconds,
    enforcePatterns: body.enforcePatterns,
    enforceRequired: body.enforceRequired,
    matchQualification: body.matchQualification ?? null,
  }),
};

export const draftOf = <Kind extends EditableKind>(kind: Kind, body: NamedKinds[Kind]): Drafts[Kind] =>
  openers[kind](body);

export function newDraft<Kind extends EditableKind>(kind: Kind, schema: string | undefined): Drafts[Kind] {
  const blank = described({ name: '', helpText: '', owner: '' });
  const schemas = schema ? [schema] : [];
  const flow = { ...blank, schemas, enabled: true, qualification: null, actions: [], elseActions: [] };
  const link = { order: 500, groups: [0], executeOn: [], focusField: null, buttonField: null, displays: [] };
  const days = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday'] as const;
  const drafts: Drafts = {
    filter: { ...flow, operations: [], order: 500, errorHandler: null },
    activeLink: { ...flow, ...link },
    escalation: { ...flow, schedule: { kind: 'interval', seconds: 300 } },
    guide: { ...blank, type: 'filter', schemas, groups: [], steps: [] },
    menu: { ...blank, refresh: 'connect', source: { kind: 'list', items: [] } },
    calendar: { ...blank, zone: '', hours: [{ days, from: 9 * 3600, to: 17 * 3600 }], breaks: [], holidays: [] },
    adminExtension: { ...blank, groups: [], command: '' },
    peer: { ...blank, address: '', knownAs: '', tls: noTls, openSchemas: [], user: '', enabled: true },
    translation: { ...blank, ...translationDefaults, schema: schema ?? '', countField: null, openQualification: null },
    mapping: {
      ...blank,
      ...mappingDefaults,
      fromSchema: schema ?? '',
      toServer: '',
      toSchema: '',
      matchQualification: null,
    },
  };
  return drafts[kind];
}

/** The parts of `after` that differ. A save sends only these, and so leaves the rest as it is on the server. */
export function changesBetween<Draft extends object>(before: Draft, after: Draft): Partial<Draft> {
  const changes: Partial<Draft> = {};
  for (const key in after) if (!isSame(before[key], after[key])) changes[key] = after[key];
  return changes;
}

/** What to keep of a formula that now reads as `text`: the stored one, if that is how it prints. */
export const rewritten = <Stored>(stored: Stored, print: (stored: Stored) => string, text: string): Stored | string =>
  print(stored) === text ? stored : text;
