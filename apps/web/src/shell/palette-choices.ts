import { useComputedColorScheme, useMantineColorScheme } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { coreFields, textIn, type Extract } from '@redress/model';
import {
  IconBookmark,
  IconContrast,
  IconFileText,
  IconForms,
  IconLogout,
  IconPlus,
  IconSearch,
  IconTable,
} from '@tabler/icons-react';
import { useQueries } from '@tanstack/react-query';
import { useLocation } from 'wouter';
import { paths } from '../paths.js';
import { isSearchable, useTextSearch } from '../search/text-search.js';
import { useSchemas } from '../server/definitions.js';
import { callQuery, useCall } from '../server/queries.js';
import { logOut, useIdentity } from '../session/session.js';
import { messagesOf, showFailure } from '../ui/messages.js';
import { pageCommands, type Command } from './commands.js';
import { isOffered, pages } from './pages.js';

export interface Choice extends Command {
  readonly group: string;
  readonly detail?: string;
  readonly extract?: Extract;
}

const mostSchemasAsked = 25;
const mostHits = 6;

/** The entries whose id is what was typed, in the first schemas. */
function useEntriesWithId(typed: string, schemas: readonly string[]) {
  const [entryId] = useDebouncedValue(typed.trim(), 200);
  const asked = /^[\w-]*\d$/.test(entryId) ? schemas.slice(0, mostSchemasAsked) : [];
  const projection = { fields: [coreFields.shortDescription], keyById: true };
  const answers = useQueries({
    queries: asked.map((schema) => callQuery('getEntry', { schema, entryId, projection })),
  });
  return asked.flatMap((schema, at) => {
    const entry = answers[at]?.data?.entry;
    return entry
      ? { schema, id: entry.id, summary: textIn(entry.values.get(String(coreFields.shortDescription))) }
      : [];
  });
}

/** The best hits of the search across schemas. The way to all of them comes first, so that Enter never opens an old hit. */
export function useHitChoices(typed: string): { hits: Choice[]; remark: string; isBehind: boolean } {
  const [, navigate] = useLocation();
  const { data, error, isBehind } = useTextSearch({ text: typed, schemas: [], pageSize: mostHits });
  if (!isSearchable(typed)) return { hits: [], remark: '', isBehind };

  const group = 'In the text of entries';
  const hits = (data?.hits ?? []).map(({ schema, entryId, title, extracts }): Choice => ({
    group,
    label: title || entryId,
    icon: IconFileText,
    detail: `${schema} · ${entryId}`,
    extract: extracts.find(({ fieldId }) => fieldId !== coreFields.shortDescription) ?? extracts[0],
    run: () => navigate(paths.entry(schema, entryId)),
  }));
  const all = {
    group,
    label: `All results for “${typed.trim()}”`,
    icon: IconSearch,
    run: () => navigate(paths.search(typed)),
  };
  const remarks = (error ? messagesOf(error) : (data?.messages ?? [])).map(({ text }) => text);
  if (data?.hits.length === 0 && !isBehind) remarks.unshift('No entry has these words.');
  return { hits: error ? [] : [all, ...hits], remark: remarks.join(' '), isBehind };
}

/** What the palette offers for the words that were typed, best first. */
export function useChoices(typed: string): Choice[] {
  const identity = useIdentity();
  const [, navigate] = useLocation();
  const { setColorScheme } = useMantineColorScheme();
  const otherScheme = useComputedColorScheme() === 'dark' ? 'light' : 'dark';
  const schemas = (useSchemas().data ?? []).map(({ name }) => name);
  const searches = useCall('listSavedItems', { kind: 'search' }).data?.items ?? [];
  const entries = useEntriesWithId(typed, schemas);

  const link = (group: string, label: string, icon: Choice['icon'], to: string, detail?: string): Choice => ({
    group,
    label,
    icon,
    detail,
    run: () => navigate(to),
  });
  const designed = isOffered({ for: 'designers' }, identity) ? schemas : [];
  const all: Choice[] = [
    ...pageCommands().map((command) => ({ ...command, group: 'This page' })),
    ...searches.flatMap(({ name, schema }) =>
      schema ? link('Saved searches', name, IconBookmark, paths.list(schema, { saved: name }), schema) : [],
    ),
    ...schemas.flatMap((name) => [
      link('Schemas', name, IconTable, paths.list(name)),
      link('Schemas', `New ${name}`, IconPlus, paths.submit(name)),
    ]),
    ...pages.flatMap(({ path, link: to, ...page }) =>
      to && isOffered(page, identity) ? link('Go to', to.label, to.icon, path, page.for && 'Administration') : [],
    ),
    ...designed.map((name) => link('Go to', `Design ${name}`, IconForms, paths.definition('schemas', name))),
    {
      group: 'Account',
      label: `Use the ${otherScheme} theme`,
      icon: IconContrast,
      run: () => setColorScheme(otherScheme),
    },
    { group: 'Account', label: 'Log out', icon: IconLogout, run: () => logOut().catch(showFailure) },
  ];

  const words = typed.toLowerCase().split(/\s+/);
  return [
    ...entries.map(({ schema, id, summary }) =>
      link('Entries', summary ?? id, IconFileText, paths.entry(schema, id), `${schema} · ${id}`),
    ),
    ...all.filter(({ label, detail = '' }) => words.every((word) => `${label} ${detail}`.toLowerCase().includes(word))),
  ];
}
