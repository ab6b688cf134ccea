import { assertOpenTo, requireAccess, systemPrincipal, type Principal } from '@redress/access';
import { internalServices } from '@redress/api';
import { checkLocale } from '@redress/language';
import {
  limits,
  quote,
  Refusal,
  refusal,
  refuseOnError,
  type CallContext,
  type Message,
  type Peer,
  type PeerAnswer,
  type PeerQuery,
  type PeerReadCalls,
  type Qualification,
  type Schema,
  type WantedMenu,
} from '@redress/model';
import { Serves } from '@redress/service-kit';
import { readPrincipal, Store, type Work } from '@redress/store';
import { CallRunner } from '../entries/call-runner.js';
import type { EntryCall } from '../entries/entry-call.js';
import { sameTextAs } from '../menus/menu-items.js';
import { expandQuery, queryOffers } from '../menus/query-menus.js';
import { matchesFor } from '../searches/matches.js';
import { resolvedSearch } from './peer-names.js';
import { valuesForPeer } from './values-for-peers.js';

/** Answers other installs' look-ups and menus. It runs no workflow, so no query can lead to another. */
@Serves(internalServices.PeerReadService)
export class PeerReadService implements PeerReadCalls {
  constructor(
    private readonly store: Store,
    private readonly runner: CallRunner,
  ) {}

  async readForPeer(given: CallContext, { peer: name, query }: { peer: string; query: PeerQuery }) {
    const catalog = await this.store.catalogs.latest();
    const peer = catalog.named('peer').find(name);
    if (!peer) throw refusal('noSuchPeer', `There is no peer ${quote(name)}.`);
    const schema = assertOpenTo(peer, catalog, query.schema, 'read');
    const { locale, wanted } = query;
    const fault = checkLocale(locale);
    if (fault) throw new Refusal([fault]);

    const deadline = Math.min(given.deadline ?? Infinity, Date.now() + limits.peerQuerySeconds * 1000);
    const context = { token: undefined, locale, deadline, signal: given.signal };
    const answer = await this.store.database.work(async (work) => {
      const caller = { principal: await principalOf(peer, work), sessionId: undefined, catalog, locale, context };
      requireAccess(caller.principal, schema);
      const search = {
        schema,
        qualification: query.qualification && resolvedSearch(query.qualification, schema, locale),
      };
      return wanted.kind === 'values'
        ? valuesForPeer(caller, work, search, wanted)
        : menuForPeer(this.runner.begin(caller, work), search, wanted);
    }, 'peers');
    return { answer, messages: [] };
  }
}

async function principalOf({ name, user }: Peer, work: Work): Promise<Principal> {
  const principal = user === '' ? systemPrincipal(name) : await readPrincipal(work, user);
  if (principal) return principal;
  throw refusal('notOpenToPeer', `The user as whom ${quote(name)} reads is disabled or does not exist.`);
}

async function menuForPeer(
  call: EntryCall,
  { schema, qualification }: { schema: Schema; qualification: Qualification | undefined },
  { labelFields, valueField, sortOnLabel, only }: WantedMenu,
): Promise<PeerAnswer> {
  const { principal } = call.caller;
  const faults: Message[] = [];
  const search = { schema: schema.name, qualification };
  const { environment } = matchesFor(call.caller, requireAccess(principal, schema), search, faults);
  refuseOnError(faults);

  const ids = { labelFields: labelFields.map((it) => schema.field(it).id), valueField: schema.field(valueField).id };
  const source = { kind: 'query', ...search, ...ids, sortOnLabel } as const;
  const opening = { call, current: undefined, environment };
  if (only === undefined) {
    const { items, messages } = await expandQuery(source, opening);
    return { rows: [], items, more: messages.length > 0 };
  }
  const isOffered = await queryOffers(source, opening, only, sameTextAs(only, environment), principal);
  return { rows: [], items: isOffered ? [{ kind: 'value', label: only, value: only }] : [], more: false };
}
