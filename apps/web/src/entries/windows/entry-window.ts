import type { FormRights } from '@redress/access';
import { watch } from '@redress/client/web';
import { sameValue } from '@redress/language';
import {
  character,
  coreFields,
  messageNumbers,
  Refusal,
  type Entry,
  type EntryEvent,
  type Qualification,
  type Role,
  type Value,
  type Values,
} from '@redress/model';
import { recordStep } from '../../macros/recording.js';
import { calls } from '../../server/calls.js';
import { refresh } from '../../server/queries.js';
import { createStore, type Store } from '../../ui/store.js';
import { Draft } from './drafts.js';
import { afterSaving, rebased, without } from './edits.js';
import { FormWindow, type WindowOptions } from './form-window.js';
import { allById, inputsOf, valuesOf, valuesWhere } from './stored-values.js';

export interface Fetched {
  readonly entry: Entry;
  readonly roles: readonly Role[];
}

export interface EntryStanding extends Fetched {
  /** `missing` is either of the others. */
  readonly gone?: 'deleted' | 'hidden' | 'missing';
  /** What others have done since the window opened, or last saved. */
  readonly news: readonly EntryEvent[];
}

export interface EntryOptions extends WindowOptions {
  readonly mode: 'modify' | 'display';
  readonly rights: FormRights;
  readonly fetched: Fetched;
  readonly inputs: Values | undefined;
  /** Lets the user settle the conflicts. False if they would rather not save now. */
  readonly askToSettle: (window: EntryWindow) => Promise<boolean>;
  readonly onSaved: (wasChanged: boolean) => void;
}

const mostAttempts = 5;
const mostNews = 3;
const pollEvery = 15_000;

const hasNumber = (thrown: unknown, number: number) => thrown instanceof Refusal && thrown.number === number;

export const fetchEntry = (schema: string, entryId: string) => calls.getEntry({ schema, entryId, projection: allById });

/** A stored entry, which follows what others do to it. */
export class EntryWindow extends FormWindow {
  readonly mode: 'modify' | 'display';
  readonly entryId: string;
  readonly standing: Store<EntryStanding>;
  readonly #draft: Draft;
  /** Saves and reloads take turns, or a save's own change would be taken for someone else's. */
  #line: Promise<unknown> = Promise.resolve();
  readonly #ownVersions = new Set<number>();

  constructor(private readonly given: EntryOptions) {
    super(given);
    const { mode, fetched, inputs } = given;
    this.mode = mode;
    this.entryId = fetched.entry.id;
    this.standing = createStore<EntryStanding>({ ...fetched, news: [] });
    this.#draft = new Draft(this.schema, this.entryId);

    const { typed, from } = this.#draft.read();
    const stored = [...valuesOf(fetched.entry)].flatMap(([id, value]): [number, Value][] => {
      if (!typed.has(id)) return [[id, value]];
      // The page can have been reloaded while the note was being saved. It is then the last item.
      return value?.type === 'diary' ? [[id, { ...value, items: value.items.slice(0, -1) }]] : [];
    });
    this.update({ base: new Map([...stored, ...from]) });
    this.restore(typed);
    this.#take(fetched);
    if (inputs) this.put(inputs, () => mode === 'modify');
  }

  override async start(): Promise<void> {
    const stopKeeping = this.state.subscribe(() => this.#draft.write(this.state.get()));
    this.ending.signal.addEventListener('abort', stopKeeping);
    if (this.schema.isRegular) this.#follow().catch(() => this.#poll());
    else void this.#poll();
    await super.start();
  }

  /**
   * The fields in `theirs` get the stored value, and the others keep the user's. A conflict stays if its field has changed
   * again since the user saw it in `seen`.
   */
  settle(theirs: readonly number[], seen: Values): void {
    const edits = without(this.state.get(), theirs);
    const unseen = [...edits.conflicts].filter(([id]) => !sameValue(seen.get(id), edits.base.get(id)));
    this.update({ ...edits, conflicts: new Map(unseen) });
  }

  discard(): void {
    const state = this.state.get();
    this.update({ ...without(state, [...state.typed]), marked: false, errors: [] });
  }

  forgetNews(): void {
    this.#note({ news: [] });
  }

  delete(): Promise<boolean> {
    return this.attempt(async () => {
      this.showMessages((await calls.deleteEntry({ schema: this.schema.name, entryId: this.entryId })).messages);
      this.setChanged(false);
      void refresh('listEntries', 'getStatistics');
      return true;
    });
  }

  protected override async load(): Promise<void> {
    await this.fire('display');
  }

  protected override async unload(): Promise<void> {
    this.#draft.forgetIfLeft();
    await this.fire('undisplay');
  }

  protected async perform(): Promise<boolean> {
    if (this.mode === 'display') return true;
    if (!(await this.fire('modify'))) return false;
    for (let attempt = 1; ; attempt++) {
      while (this.state.get().conflicts.size > 0) {
        if (!(await this.behindDialog(() => this.given.askToSettle(this)))) return false;
      }
      const outcome = await this.#inTurn(() => this.#save(attempt < mostAttempts));
      if (outcome === 'overtaken') continue;
      if (outcome === 'saved') await this.fire('afterModify');
      this.given.onSaved(outcome === 'saved');
      return true;
    }
  }

  /** A value that the user may not change is left out only if they would not miss it; otherwise the server says so. */
  #toSend(): Values {
    const { edits, typed } = this.state.get();
    const { roles } = this.standing.get();
    return valuesWhere(
      edits,
      this.schema,
      (field) =>
        this.given.rights.canChange(field, roles) ||
        (typed.has(field.id) && field.option !== 'system' && field.option !== 'displayOnly'),
    );
  }

  async #save(mayRetry: boolean): Promise<'saved' | 'unchanged' | 'overtaken'> {
    if (this.state.get().conflicts.size > 0) return 'overtaken';
    const values = this.#toSend();
    if (values.size === 0) {
      this.setChanged(false);
      return 'unchanged';
    }

    const address = { schema: this.schema.name, entryId: this.entryId };
    try {
      const { version } = this.standing.get().entry;
      const written = await calls.setEntry({ ...address, version, values: inputsOf(values) });
      this.#ownVersions.add(written.version);
      this.showMessages(written.messages);
    } catch (thrown) {
      if (mayRetry && hasNumber(thrown, messageNumbers.changedSinceRead) && (await this.#reload())) return 'overtaken';
      if (hasNumber(thrown, messageNumbers.notMaster)) void refresh('getCustody');
      throw thrown;
    }

    recordStep({ kind: 'modify', ...address, values });
    this.update({ ...afterSaving(this.state.get(), values, this.schema), marked: false });
    this.forgetNews();
    void refresh('listEntries', 'getStatistics');
    await this.attempt(() => this.#reload());
    return 'saved';
  }

  #inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.#line.then(work);
    this.#line = result.catch(() => undefined);
    return result;
  }

  #note(changes: Partial<EntryStanding>): void {
    this.standing.set({ ...this.standing.get(), ...changes });
  }

  #take({ entry, roles }: Fetched): void {
    this.update(rebased(this.state.get(), valuesOf(entry), this.schema, this.given.definitions.login));
    this.#note({ entry, roles, gone: undefined });
  }

  /** False if the entry is gone. */
  async #reload(): Promise<boolean> {
    try {
      this.#take(await fetchEntry(this.schema.name, this.entryId));
      void refresh('getEntryHistory');
      return true;
    } catch (thrown) {
      if (!hasNumber(thrown, messageNumbers.noSuchEntry)) throw thrown;
      this.#note({ gone: this.standing.get().gone ?? 'missing' });
      return false;
    }
  }

  /** For an entry that cannot be watched. What fails is tried again the next time. */
  async #poll(): Promise<void> {
    for (;;) {
      await new Promise((due) => setTimeout(due, pollEvery));
      if (this.isClosed) return;
      if (!document.hidden) await this.#inTurn(() => this.#reload()).catch(() => false);
    }
  }

  async #follow(): Promise<void> {
    const qualification: Qualification = {
      kind: 'comparison',
      operator: '=',
      left: { kind: 'field', fieldId: coreFields.entryId, source: 'entry' },
      right: { kind: 'value', value: character(this.entryId) },
    };
    const search = { schema: this.schema.name, qualification, projection: { fields: [] } };
    let begun = false;

    for await (const { events } of watch(calls, search, this.ending.signal)) {
      // A change can have come between the fetch and the watch.
      const unheard = begun ? undefined : await calls.listEntries({ ...search, sort: [] });
      begun = true;
      await this.#inTurn(() => this.#hear(events, unheard ? (unheard.entries[0]?.version ?? Infinity) : 0));
    }
  }

  async #hear(events: readonly EntryEvent[], knownVersion: number): Promise<void> {
    const { entry, news } = this.standing.get();
    const last = events.at(-1);
    const changes = events.filter((it) => it.changedFields.length > 0 && !this.#ownVersions.has(it.entry.version));
    if (changes.length > 0) this.#note({ news: [...news, ...changes].slice(-mostNews) });

    if (last?.kind === 'deleted' || last?.kind === 'left')
      this.#note({ gone: last.kind === 'left' ? 'hidden' : 'deleted' });
    else if (Math.max(knownVersion, last?.entry.version ?? 0) > entry.version) await this.#reload();
  }
}
