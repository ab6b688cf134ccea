import { queryFromExample } from '@redress/forms';
import { formatValue } from '@redress/language';
import { quote, refusal, type Qualification } from '@redress/model';
import type { WindowRequest } from '@redress/workflow';
import { navigate } from 'wouter/use-browser-location';
import { paths } from '../../paths.js';
import { calls } from '../../server/calls.js';
import { fetchSchema } from '../../server/definitions.js';
import { locale } from '../../server/locale.js';
import { ask } from '../../ui/dialogs.js';
import { guardedNavigation } from '../../ui/leave-guard.js';
import { lastResults, type Desktop } from './form-window.js';
import { handOver } from './handover.js';
import { PickListDialog } from './pick-list-dialog.js';

export const goTo = (path: string, options?: { replace: boolean }): void => guardedNavigation(navigate, path, options);

export const queryText = async (schema: string, qualification: Qualification | undefined): Promise<string> =>
  qualification ? (await calls.parseQualification({ schema, qualification })).text : '';

/** The inputs of a search window are an example to search by. */
async function searchPath({ schema: name, qualification, values }: WindowRequest): Promise<string> {
  const schema = await fetchSchema(name);
  const texts = new Map([...values].map(([id, value]) => [id, formatValue(value, schema.find(id), locale())]));
  const parts = [await queryText(name, qualification), queryFromExample(schema, texts, locale())].filter(Boolean);
  return paths.list(name, { q: parts.length > 1 ? parts.map((part) => `(${part})`).join(' AND ') : parts[0] });
}

/** One match opens; several are listed. */
async function matchesPath({ schema, qualification, view, mode, values }: WindowRequest): Promise<string> {
  const search = { schema, qualification, sort: [], projection: { fields: [] }, pageSize: 1, count: true };
  const { entries, total = 0 } = await calls.listEntries(search);
  const [first] = entries;
  lastResults.count = total;
  if (!first) throw refusal('noSuchEntry', `No entry of schema ${quote(schema)} matches, so there is none to open.`);
  if (total > 1) return paths.list(schema, { q: await queryText(schema, qualification) });
  const from = values.size > 0 ? handOver({ values }) : undefined;
  return paths.entry(schema, first.id, { view, from, mode: mode === 'display' ? mode : undefined });
}

async function pathFor(request: WindowRequest): Promise<string> {
  const { schema, mode, view, values, qualification } = request;
  if (mode === 'submit') return paths.submit(schema, { view, from: handOver({ values }) });
  if (mode === 'report') return paths.report(schema, { q: await queryText(schema, qualification) });
  return mode === 'search' ? searchPath(request) : matchesPath(request);
}

export const desktop: Desktop = {
  pick: (list) => ask((close) => <PickListDialog list={list} onClose={close} />),

  async open(request) {
    if (request.mode === 'dialog') return (await import('./form-dialog.js')).openDialog(request, desktop);
    goTo(await pathFor(request));
    return undefined;
  },

  openUrl(url, target) {
    if (target === 'current') location.assign(url);
    else open(url, '_blank', 'noopener,noreferrer');
  },

  runMacro: async (macro) => (await import('../../macros/run-macro.js')).runMacro(macro),
};
