import { allPages, type CallOptions } from '@redress/client/web';
import type { EditableKind, NamedKinds, Outcome } from '@redress/model';
import { queryOptions, useQuery } from '@tanstack/react-query';
import { calls } from '../../server/calls.js';
import type { Drafts } from './drafts.js';

type Answer<Kind extends EditableKind> = Promise<Record<Kind, NamedKinds[Kind]> & Outcome>;

interface KindCalls<Kind extends EditableKind> {
  readonly create: (draft: Drafts[Kind]) => Answer<Kind>;
  readonly get: (request: { name: string }, options?: CallOptions) => Answer<Kind>;
  readonly set: (request: { name: string; changes: Partial<Drafts[Kind]> }) => Answer<Kind>;
  readonly delete: (request: { name: string }) => Promise<Outcome>;
  readonly list: (schema: string | undefined, options: CallOptions) => Promise<readonly NamedKinds[Kind][]>;
}

const listing =
  <Page extends Outcome & { nextPageToken?: string }, Body>(
    call: (request: { schema?: string; pageToken?: string }, options: CallOptions) => Promise<Page>,
    itemsOf: (page: Page) => readonly Body[],
  ) =>
  (schema: string | undefined, options: CallOptions) =>
    allPages((pageToken) => call({ schema, pageToken }, options), itemsOf);

/** The five calls of each kind, in one shape. */
export const callsFor: { readonly [Kind in EditableKind]: KindCalls<Kind> } = {
  filter: {
    create: (filter) => calls.createFilter({ filter }),
    get: calls.getFilter,
    set: calls.setFilter,
    delete: calls.deleteFilter,
    list: listing(calls.listFilters, ({ filters }) => filters),
  },
  activeLink: {
    create: (activeLink) => calls.createActiveLink({ activeLink }),
    get: calls.getActiveLink,
    set: calls.setActiveLink,
    delete: calls.deleteActiveLink,
    list: listing(calls.listActiveLinks, ({ activeLinks }) => activeLinks),
  },
  escalation: {
    create: (escalation) => calls.createEscalation({ escalation }),
    get: calls.getEscalation,
    set: calls.setEscalation,
    delete: calls.deleteEscalation,
    list: listing(calls.listEscalations, ({ escalations }) => escalations),
  },
  guide: {
    create: (guide) => calls.createGuide({ guide }),
    get: calls.getGuide,
    set: calls.setGuide,
    delete: calls.deleteGuide,
    list: listing(calls.listGuides, ({ guides }) => guides),
  },
  menu: {
    create: (menu) => calls.createMenu({ menu }),
    get: calls.getMenu,
    set: calls.setMenu,
    delete: calls.deleteMenu,
    list: listing(calls.listMenus, ({ menus }) => menus),
  },
  peer: {
    create: (peer) => calls.createPeer({ peer }),
    get: calls.getPeer,
    set: calls.setPeer,
    delete: calls.deletePeer,
    list: listing(calls.listPeers, ({ peers }) => peers),
  },
  mapping: {
    create: (mapping) => calls.createMapping({ mapping }),
    get: calls.getMapping,
    set: calls.setMapping,
    delete: calls.deleteMapping,
    list: listing(calls.listMappings, ({ mappings }) => mappings),
  },
  translation: {
    create: (translation) => calls.createTranslation({ translation }),
    get: calls.getTranslation,
    set: calls.setTranslation,
    delete: calls.deleteTranslation,
    list: listing(calls.listTranslations, ({ translations }) => translations),
  },
  calendar: {
    create: (calendar) => calls.createCalendar({ calendar }),
    get: calls.getCalendar,
    set: calls.setCalendar,
    delete: calls.deleteCalendar,
    list: listing(calls.listCalendars, ({ calendars }) => calendars),
  },
  adminExtension: {
    create: (adminExtension) => calls.createAdminExtension({ adminExtension }),
    get: calls.getAdminExtension,
    set: calls.setAdminExtension,
    delete: calls.deleteAdminExtension,
    list: listing(calls.listAdminExtensions, ({ adminExtensions }) => adminExtensions),
  },
};

export const bodyIn = <Kind extends EditableKind>(
  kind: Kind,
  answer: Record<Kind, NamedKinds[Kind]>,
): NamedKinds[Kind] => answer[kind];

export const definitionsQuery = <Kind extends EditableKind>(kind: Kind, schema?: string) =>
  queryOptions<readonly NamedKinds[Kind][]>({
    queryKey: ['definitions', kind, schema],
    staleTime: 30_000,
    // Comparing ten thousand trees costs more than drawing the rows that are in view.
    structuralSharing: false,
    queryFn: ({ signal }) => callsFor[kind].list(schema, { signal }),
  });

/** All definitions of a kind, or those that run on one schema. */
export const useDefinitions = <Kind extends EditableKind>(kind: Kind, schema?: string) =>
  useQuery(definitionsQuery(kind, schema));

export const definitionQuery = <Kind extends EditableKind>(kind: Kind, name: string) =>
  queryOptions<{ readonly body: NamedKinds[Kind] } & Outcome>({
    queryKey: ['definition', kind, name],
    async queryFn({ signal }) {
      const answer = await callsFor[kind].get({ name }, { signal });
      return { body: bodyIn(kind, answer), messages: answer.messages };
    },
  });
