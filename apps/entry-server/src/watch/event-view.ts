import { requireAccess, type SchemaAccess } from '@redress/access';
import { compileCondition, type Environment } from '@redress/language';
import {
  coreFields,
  error,
  refusal,
  refuseOnError,
  type Field,
  secondsNow,
  type EntryEvent,
  type Message,
  type Schema,
  type Values,
  type WatchEntries,
} from '@redress/model';
import {
  EntryTable,
  imagesOf,
  isDiary,
  wordLikesIn,
  type Caller,
  type FeedImages,
  type FeedRow,
  type Matches,
  type Work,
} from '@redress/store';
import { EntryView } from '../entries/entry-view.js';
import { assertRegular } from '../entries/value-checks.js';
import { fieldsIn, matchesFor } from '../searches/matches.js';
import { obstacleFor } from '../searches/word-search.js';

/** Turns rows of the feed into what one watch is to be told, under one version of its rights and the definitions. */
export class EventView {
  readonly #access: SchemaAccess;
  readonly #view: EntryView;
  readonly #matches: Matches;
  readonly #used: ReadonlySet<Field>;
  readonly #test: (environment: Environment) => boolean;

  constructor(
    readonly caller: Caller,
    readonly schema: Schema,
    request: WatchEntries,
  ) {
    const faults: Message[] = [];
    this.#access = requireAccess(caller.principal, schema);
    assertRegular(schema, 'changes to watch');
    this.#matches = matchesFor(caller, this.#access, request, faults);
    const tested = fieldsIn(schema, this.#matches.qualification);
    for (const field of tested.filter(isDiary)) {
      const text = `A watch sees only the new items of a diary, so its qualification cannot use ${schema.mention(field)}.`;
      faults.push(error('badComparison', text, schema.subject(field)));
    }
    refuseOnError(faults);
    if (!request.plainLike && !obstacleFor(caller)) {
      const [like] = wordLikesIn(this.#matches, caller.catalog.settings);
      if (like) {
        const text = `A watch is ahead of the full-text index, so it cannot search ${schema.mention(like.field)} by words. Ask for plain LIKE.`;
        throw refusal('badComparison', text, schema.subject(like.field));
      }
    }
    this.#view = new EntryView(this.#access, request.projection);
    this.#used = new Set([...tested, ...this.#view.fields]);
    this.#test = compileCondition(this.#matches.qualification, this.#matches.scope, 'search');
  }

  /** The request with ids in place of names, so that it means the same after a rename. */
  resolved(request: WatchEntries): WatchEntries {
    const fields = request.projection.fields === 'all' ? 'all' : this.#view.fields.map(({ id }) => id);
    return { ...request, qualification: this.#matches.qualification, projection: { ...request.projection, fields } };
  }

  takeWarnings(): Message[] {
    return this.#view.warnings.splice(0);
  }

  async eventsIn(work: Work, rows: readonly FeedRow[]): Promise<EntryEvent[]> {
    const events: EntryEvent[] = [];
    for (const row of rows) {
      const images = imagesOf(this.schema, row.entryId, row.cells);
      if (images.leftOut.some((field) => this.#used.has(field))) await this.#fillIn(work, row, images);
      const event = this.#eventFor(row, images);
      if (event) events.push(event);
    }
    return events;
  }

  /** These come from the entry as it is now, so it is the caller's roles now that count. */
  async #fillIn(work: Work, { entryId }: FeedRow, { before, after, leftOut }: FeedImages): Promise<void> {
    const current = await EntryTable.of(this.schema).read(work, entryId);
    if (!current) return;
    const roles = this.#access.rolesOn(current.values);
    for (const { id } of leftOut.filter((field) => this.#access.reads(field, roles))) {
      for (const image of [before, after]) image.set(id, current.values.get(id) ?? null);
    }
  }

  #eventFor(row: FeedRow, { before, after, changed }: FeedImages): EntryEvent | undefined {
    const was = row.operation !== 'create' && this.#isAmongThem(before);
    const is = row.operation !== 'delete' && this.#isAmongThem(after);
    if (!was && !is) return undefined;

    const access = this.#access;
    const roles = access.rolesOn(after);
    const showsUser =
      row.user === access.principal.login || access.reads(this.schema.field(coreFields.lastModifiedBy), roles);
    const kinds = {
      create: 'created',
      delete: 'deleted',
      set: was && is ? 'changed' : is ? 'entered' : 'left',
    } as const;
    return {
      kind: kinds[row.operation],
      entry: this.#view.show({ id: row.entryId, version: row.version, values: after }, roles),
      changedFields: changed.filter((field) => access.reads(field, roles)).map(({ name }) => name),
      user: showsUser ? row.user : '',
      time: row.time,
    };
  }

  /** As in a search, a field that the caller may not read counts as null. */
  #isAmongThem(values: Values): boolean {
    const access = this.#access;
    const roles = access.rolesOn(values);
    const field = (id: number) => (access.reads(this.schema.field(id), roles) ? (values.get(id) ?? null) : null);
    return access.seesEntry(roles) && this.#test({ ...this.#matches.environment, now: secondsNow(), field });
  }
}
