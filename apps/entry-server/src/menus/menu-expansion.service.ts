import { assertAdministrator, requireAccess } from '@redress/access';
import { services } from '@redress/api';
import type { Environment } from '@redress/language';
import {
  noSchema,
  quote,
  refusal,
  refuseOnError,
  type AsWritten,
  type CallContext,
  type ExpandMenu,
  type MenuExpansionCalls,
  type MenuSource,
  type Message,
} from '@redress/model';
import { Serves } from '@redress/service-kit';
import type { Caller } from '@redress/store';
import { checkMenuSource, resolveMenuSource } from '@redress/workflow';
import { CallRunner } from '../entries/call-runner.js';
import type { EntryCall } from '../entries/entry-call.js';
import { givenFields, takeValues } from '../entries/input-values.js';
import { givenKeywords } from './given-keywords.js';
import type { Expansion } from './menu-items.js';
import { noSuchMenu, withoutReason, type Opening } from './opening.js';
import { expandAtPeer } from './peer-menus.js';
import { expandQuery } from './query-menus.js';
import { expandSql } from './sql-menus.js';

@Serves(services.MenuExpansionService)
export class MenuExpansionService implements MenuExpansionCalls {
  constructor(private readonly runner: CallRunner) {}

  expandMenu(context: CallContext, request: ExpandMenu): Promise<Expansion> {
    const { name, source } = request;
    return this.runner.serve(context, 'searches', (call) => {
      if (source && name === undefined)
        return expandWith(ownSource(call.caller, source), openingOf(call, request), request);
      if (!source && name !== undefined) return expandStored(name, openingOf(call, request), request);
      throw refusal('badRequest', 'Give either the name of a menu or a source, and not both.');
    });
  }
}

function ownSource({ principal, catalog }: Caller, given: MenuSource<AsWritten>): MenuSource {
  if (given.kind === 'file' || given.kind === 'sql') {
    assertAdministrator(principal, 'expand a file or SQL menu that is not stored');
  }
  if (given.kind === 'peerQuery') assertAdministrator(principal, 'expand a menu from a peer that is not stored');
  const access = given.kind === 'query' ? requireAccess(principal, catalog.schema(given.schema)) : undefined;
  const source = resolveMenuSource(given, catalog);
  refuseOnError(checkMenuSource(source, catalog));

  const isUnqualified = source.kind === 'query' && !source.qualification;
  if (isUnqualified && !catalog.settings.allowUnqualifiedSearches && !access?.administers) {
    const text = `This server allows no search of schema ${quote(source.schema)} without a qualification.`;
    throw refusal('unqualifiedSearch', text, { schema: source.schema });
  }
  return source;
}

function openingOf(call: EntryCall, { schema: name, values }: ExpandMenu): Opening {
  const { principal, catalog, locale } = call.caller;
  if (name === undefined && values.size > 0) {
    throw refusal('badRequest', 'Values for a menu need the schema that they belong to.');
  }
  const current = name === undefined ? undefined : requireAccess(principal, catalog.schema(name)).schema;
  const entry = call.begin(current ?? noSchema, 'get');
  const faults: Message[] = [];
  // As in a merge, the values may include those that the server keeps, such as the entry id.
  takeValues(entry, givenFields(entry.change.schema, values, 'merge', faults), locale, faults);
  refuseOnError(faults);

  const environment: Environment = {
    now: entry.now,
    locale,
    caseSensitive: entry.caseSensitive,
    field: (id, source) => entry.field(id, source),
    keyword: (keyword) => entry.keyword(keyword),
  };
  return { call, current, environment };
}

/** Whether it reads with other rights than the caller's. */
const hasOwnRights = ({ kind }: MenuSource) => kind === 'sql' || kind === 'peerQuery';

async function expandStored(name: string, opening: Opening, request: ExpandMenu): Promise<Expansion> {
  const { principal, catalog } = opening.call.caller;
  const source = catalog.named('menu').find(name)?.source;
  if (!source) throw noSuchMenu(name);
  const isConfidential = hasOwnRights(source) || (source.kind === 'file' && source.location === 'server');
  try {
    const expansion = await expandWith(source, opening, request);
    // A warning about a file names it.
    return source.kind === 'file' && !principal.administrator ? { ...expansion, messages: [] } : expansion;
  } catch (thrown) {
    throw isConfidential ? withoutReason(thrown, name, opening) : thrown;
  }
}

/** A query menu shows only what the caller could search for, but others may rest on `$USER$` to keep them out. */
async function expandWith(source: MenuSource, opening: Opening, { keywords }: ExpandMenu): Promise<Expansion> {
  if (!keywords) return expand(source, opening);
  const { call, environment: own } = opening;
  const { values, warnings } = givenKeywords(keywords, !hasOwnRights(source) || call.caller.principal.administrator);
  const environment: Environment = { ...own, keyword: (keyword) => values.get(keyword) ?? own.keyword(keyword) };
  const { items, messages } = await expand(source, { ...opening, environment });
  return { items, messages: [...warnings, ...messages] };
}

async function expand(source: MenuSource, opening: Opening): Promise<Expansion> {
  switch (source.kind) {
    case 'list':
      return { items: source.items, messages: [] };
    case 'query':
      return expandQuery(source, opening);
    case 'peerQuery':
      return expandAtPeer(source, opening);
    case 'file':
      return opening.call.outside.menuFiles.read(source);
    case 'sql':
      await opening.call.work.confirm();
      return expandSql(source, opening);
  }
}
