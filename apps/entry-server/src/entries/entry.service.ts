import { assertAdministers, disclosedRoles, requireAccess, role, type SchemaAccess } from '@redress/access';
import { services } from '@redress/api';
import {
  assertWritable,
  bySeverity,
  quote,
  excerpt,
  type CallService,
  type Entry,
  type Rehearsable,
  refusal,
  warning,
  type CallContext,
  type CreateEntry,
  type DeleteEntry,
  type EntryAddress,
  type EntryCalls,
  type GetEntry,
  type GetHistory,
  type MergeEntry,
  type Message,
  type Outcome,
  type Projection,
  type Schema,
  type SetEntry,
  type StoredEntry,
  type Written,
} from '@redress/model';
import { Serves } from '@redress/service-kit';
import { EntryTable, isDiary, type KeptAnswer } from '@redress/store';
import { admit, assertUnchanged } from './caller-changes.js';
import { CallRunner } from './call-runner.js';
import type { EntryCall } from './entry-call.js';
import { historyOf } from './entry-history.js';
import { EntryView } from './entry-view.js';
import { once } from './idempotency.js';
import { givenFields } from './input-values.js';
import { assertMayDeleteMembers, lockForCaller, readJoined } from './joined-entries.js';
import { merge } from './merging.js';
import { dropReturnedDiaries } from './returned-diaries.js';
import { assertEntryId, assertRegular, noSuchEntry } from './value-checks.js';

const writes = ['create', 'set', 'merge', 'delete'];
const nothingWritten = { entryId: '', version: 0, created: false, messages: [] };
const noEntry: Entry = { id: '', version: 0, values: new Map() };

@Serves(services.EntryService)
export class EntryService implements EntryCalls {
  constructor(private readonly runner: CallRunner) {}

  createEntry(context: CallContext, request: CreateEntry) {
    return this.#serve(context, 'create', request, nothingWritten, async (call, access) => {
      const { schema } = access;
      const answer = await once(call, schema, request, async () => {
        const messages: Message[] = [];
        const environment = call.begin(schema, 'create');
        await admit(
          call,
          environment,
          givenFields(schema, request.values, 'create', messages),
          { whole: true },
          messages,
        );
        return answerFor(call, access, await call.write(environment.change, { whole: true }), true);
      });
      return withEntry(call, access, answer, request.returning);
    });
  }

  getEntry(context: CallContext, request: GetEntry) {
    return this.#serve(context, 'get', request, { entry: noEntry, roles: [] }, async (call, access) => {
      const { schema } = access;
      const view = new EntryView(access, request.projection);
      const stored = await visible(access, request, (id) => call.read(schema, id, 'get', view.fields));

      const held = access.rolesOn(stored.values);
      const entry = view.show(await call.present(schema, stored), held);
      const roles = disclosedRoles(access, held, call.catalog.settings);
      return { entry, roles, messages: bySeverity([...view.warnings, ...call.run.messages]) };
    });
  }

  setEntry(context: CallContext, request: SetEntry) {
    return this.#serve(context, 'set', request, nothingWritten, async (call, access) => {
      const { schema } = access;
      const subject = { schema: schema.name };
      if (request.values.size === 0) {
        throw refusal('noValues', `No values are given for the entry of schema ${quote(schema.name)}.`, subject);
      }
      const answer = await once(call, schema, request, async () => {
        const stored = await visible(access, request, (id) => lockForCaller(call, schema, id));

        const messages: Message[] = [];
        const given = givenFields(schema, request.values, 'set', messages);
        await dropReturnedDiaries(call, access, stored, given);
        const environment = call.begin(schema, 'set', stored);
        await admit(call, environment, given, { whole: false }, messages);
        await assertUnchanged(call, schema, stored, request);

        if (given.size === 0) call.run.report(warning('nothingToChange', 'Nothing was left to change.', subject));
        const saved = given.size > 0 ? await call.write(environment.change, { whole: false }) : stored;
        return answerFor(call, access, saved, false);
      });
      return withEntry(call, access, answer, request.returning);
    });
  }

  deleteEntry(context: CallContext, request: DeleteEntry) {
    return this.#serve(context, 'delete', request, {}, async (call, access) => {
      const { principal, schema } = access;
      assertAdministers(principal, schema, 'delete its entries');
      assertMayDeleteMembers(call, schema);
      const stored = await visible(access, request, (id) => call.lock(schema, id, 'delete'));
      await assertUnchanged(call, schema, stored, request);
      await call.delete(schema, stored);
      return { messages: bySeverity(call.run.messages) };
    });
  }

  mergeEntry(context: CallContext, request: MergeEntry) {
    return this.#serve(context, 'merge', request, nothingWritten, async (call, access) => {
      const answer = await once(call, access.schema, request, async () => {
        const { saved, created } = await merge(call, access, request);
        return answerFor(call, access, saved, created);
      });
      return withEntry(call, access, answer, request.returning);
    });
  }

  getEntryHistory(context: CallContext, request: GetHistory) {
    return this.#serve(
      context,
      'history',
      request,
      { revisions: [], nextPageToken: undefined },
      async ({ work }, access) => {
        assertRegular(access.schema, 'history');
        const stored = await visible(access, request, (id) => EntryTable.of(access.schema).read(work, id));
        return historyOf(work, access, stored, request);
      },
    );
  }

  callService(context: CallContext, request: CallService) {
    return this.#serve(context, 'service', request, { entry: noEntry }, async (call, access) => {
      const { schema } = access;
      const { entryId } = request;
      const view = new EntryView(access, request.projection);
      const stored = entryId
        ? await visible(access, { ...request, entryId }, (id) => call.read(schema, id, 'service', view.fields))
        : undefined;

      const messages: Message[] = [];
      const environment = call.begin(schema, 'service', stored);
      await admit(
        call,
        environment,
        givenFields(schema, request.values, 'service', messages),
        { whole: false },
        messages,
      );
      await call.runFilters(environment.change);

      const result = { ...noEntry, ...stored, values: environment.change.values() };
      // Without an entry, only what the user may read on every entry is theirs to see.
      const entry = view.show(result, stored ? access.rolesOn(stored.values) : role.anyone, { assumeVisible: true });
      return { entry, messages: bySeverity([...view.warnings, ...call.run.messages]) };
    });
  }

  #serve<T extends Outcome>(
    context: CallContext,
    operation: string,
    request: Rehearsable & { schema: string; entryId?: string },
    ifRefused: NoInfer<Omit<T, 'messages'>>,
    body: (call: EntryCall, access: SchemaAccess) => Promise<T>,
  ) {
    const name =
      request.trace || request.dryRun
        ? `${operation} ${quote(request.schema)} ${excerpt(request.entryId ?? '')}`.trim()
        : '';
    return this.runner.trace(context, 'calls', { request, name, ifRefused }, (call) => {
      const access = requireAccess(call.caller.principal, call.catalog.schema(request.schema));
      if (writes.includes(operation)) assertWritable(access.schema);
      return body(call, access);
    });
  }
}

/** An entry that the caller may not see is reported just as one that does not exist. */
async function visible(
  access: SchemaAccess,
  { entryId }: EntryAddress,
  read: (entryId: string) => Promise<StoredEntry | undefined>,
): Promise<StoredEntry> {
  assertEntryId(access.schema, entryId);
  const stored = await read(entryId);
  if (stored && access.seesEntry(access.rolesOn(stored.values))) return stored;
  throw noSuchEntry(access.schema, entryId);
}

type Answer = KeptAnswer & { readonly saved?: StoredEntry };

/** The entry as it is now, if more than its own write can have changed it. Both parts of a join can be one entry. */
async function rewritten(call: EntryCall, schema: Schema, entryId: string): Promise<StoredEntry | undefined> {
  if (schema.isRegular) return call.pushed ? EntryTable.of(schema).read(call.work, entryId) : undefined;
  return entryId === '' ? undefined : readJoined(call, schema, entryId, [], 'workflow');
}

async function answerFor(
  call: EntryCall,
  { schema }: SchemaAccess,
  saved: StoredEntry,
  created: boolean,
): Promise<Answer> {
  const latest = (await rewritten(call, schema, saved.id)) ?? saved;
  const messages = bySeverity(call.run.messages);
  const values = latest === saved ? saved.values : new Map([...saved.values, ...latest.values]);
  return { entryId: saved.id, version: latest.version, created, messages, saved: { ...latest, values } };
}

/** Adds the values that the caller asked to have back. */
async function withEntry(
  call: EntryCall,
  access: SchemaAccess,
  { saved, ...answer }: Answer,
  asked?: Projection,
): Promise<Written & KeptAnswer> {
  const returning = asked ?? (call.dryRun ? ({ fields: 'all' } as const) : undefined);
  if (!returning) return answer;
  const view = new EntryView(access, returning);
  const complete = saved && ((answer.created && !call.pushed) || !view.fields.some(isDiary));
  // What a join was written with holds values that its members may hide from the caller.
  const usable = answer.entryId === '' || (complete && access.schema.isRegular);
  const stored = usable ? saved : await call.read(access.schema, answer.entryId, 'get', view.fields);
  if (!stored) return answer;
  const entry = view.show(stored, access.rolesOn(stored.values));
  return { ...answer, entry, messages: bySeverity([...view.warnings, ...answer.messages]) };
}
