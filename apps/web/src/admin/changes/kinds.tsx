import { Anchor, Text } from '@mantine/core';
import { allPages } from '@redress/client/web';
import { nouns, type DefinitionRef, type ItemKind, type ListDefinitions, type Outcome } from '@redress/model';
import { queryOptions } from '@tanstack/react-query';
import { Link } from 'wouter';
import { paths, type AdminArea } from '../../paths.js';
import { calls } from '../../server/calls.js';

export const editedKinds = [
  ...(['schema', 'filter', 'activeLink', 'escalation'] as const),
  ...(['guide', 'menu', 'calendar', 'adminExtension'] as const),
];
export const itemKinds: readonly ItemKind[] = [...editedKinds, 'kept'];

const areas: Partial<Record<ItemKind, AdminArea>> = {
  schema: 'schemas',
  filter: 'filters',
  activeLink: 'active-links',
  escalation: 'escalations',
  guide: 'guides',
  menu: 'menus',
  calendar: 'calendars',
  adminExtension: 'extensions',
};

export const nounOf = (kind: ItemKind): string => (kind === 'schema' ? kind : nouns[kind]);

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** A definition as reports call it, with a noun for its kind. */
export interface Title {
  readonly kind: string;
  readonly name: string;
}

export function refOf({ kind: noun, name }: Title): DefinitionRef | undefined {
  const kind = itemKinds.find((each) => nounOf(each) === noun);
  return kind && { kind, name };
}

/** A name that leads to its editor, if it has one. */
export function DefinitionLink({ title, exists = true }: { title: Title; exists?: boolean }) {
  const kind = refOf(title)?.kind;
  const area = exists && kind && areas[kind];
  return area ? (
    <Anchor component={Link} href={paths.definition(area, title.name)} fw={500} className="verbatim">
      {title.name}
    </Anchor>
  ) : (
    <Text span fw={500} className="verbatim">
      {title.name}
    </Text>
  );
}

async function namesFrom<Page extends Outcome & { nextPageToken?: string }>(
  list: (request: ListDefinitions) => Promise<Page>,
  itemsOf: (page: Page) => readonly { name: string }[],
): Promise<string[]> {
  const all = await allPages((pageToken) => list({ pageToken }), itemsOf);
  return all.map(({ name }) => name).sort((a, b) => a.localeCompare(b));
}

const listSchemas = (request: ListDefinitions) => calls.listSchemas({ ...request, includeHidden: true });

const listers: Record<ItemKind, () => Promise<string[]>> = {
  schema: () => namesFrom(listSchemas, (page) => page.schemas),
  filter: () => namesFrom(calls.listFilters, (page) => page.filters),
  activeLink: () => namesFrom(calls.listActiveLinks, (page) => page.activeLinks),
  escalation: () => namesFrom(calls.listEscalations, (page) => page.escalations),
  guide: () => namesFrom(calls.listGuides, (page) => page.guides),
  menu: () => namesFrom(calls.listMenus, (page) => page.menus),
  calendar: () => namesFrom(calls.listCalendars, (page) => page.calendars),
  adminExtension: () => namesFrom(calls.listAdminExtensions, (page) => page.adminExtensions),
  // No call lists these.
  kept: () => Promise.resolve([]),
};

/** The definitions of some kinds that exist now. */
export const definitionsQuery = (kinds: readonly ItemKind[]) =>
  queryOptions({
    queryKey: ['definitionRefs', kinds],
    refetchOnWindowFocus: false,
    queryFn: async (): Promise<DefinitionRef[]> => {
      const refsOf = async (kind: ItemKind) => (await listers[kind]()).map((name) => ({ kind, name }));
      return (await Promise.all(kinds.map(refsOf))).flat();
    },
  });
