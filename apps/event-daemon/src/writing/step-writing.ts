import type { Client } from '@redress/client';
import {
  character,
  coreFields,
  integer,
  messageNumbers,
  numberIn,
  ranges,
  refusal,
  Refusal,
  type Catalog,
  type Entry,
  type Qualification,
  type Schema,
} from '@redress/model';
import { usuallyOpen } from '@redress/workflow';
import type { Attempt, FieldValues } from '../steps.js';
import type { KeyEntry, TakenStep } from './step-rows.js';

export type Effect =
  | { readonly outcome: 'created' | 'repeated' | 'cleared'; readonly entry: KeyEntry }
  | { readonly outcome: 'ignored'; readonly entry?: undefined };

const mostRaces = 5;

const isOvertaken = (thrown: unknown) =>
  thrown instanceof Refusal &&
  (thrown.number === messageNumbers.changedSinceRead || thrown.number === messageNumbers.noSuchEntry);

/**
 * Makes a step's write once, however often it is tried. A create has an idempotency key. A change has the version that
 * it rests on, so of two that are sent only one can succeed.
 */
export class StepWriting {
  #attempt: Attempt | null;

  constructor(
    private readonly step: TakenStep,
    private readonly schema: Schema,
    private readonly catalog: Catalog,
    private readonly calls: Client['calls'],
    private readonly keep: (attempt: Attempt | null) => Promise<void>,
  ) {
    this.#attempt = step.attempt;
  }

  async run(): Promise<Effect> {
    const { entry, last } = this.step;
    if (entry && this.#attempt?.kind !== 'create') {
      const effect = await this.#change(entry);
      if (effect) return effect;
    }
    return last.action === 'clear' ? { outcome: 'ignored' } : this.#create();
  }

  async #create(): Promise<Effect> {
    const { id, translationId } = this.step;
    const values = this.#attempt?.kind === 'create' ? this.#attempt.values : this.#newValues();
    await this.#note({ kind: 'create', values });
    const { entryId } = await this.calls.createEntry({
      schema: this.schema.name,
      values: inputOf(values),
      idempotencyKey: `event ${id}`,
    });
    return { outcome: 'created', entry: { entryId, translationId } };
  }

  /** As if the first event had made the entry, and the others had followed. */
  #newValues(): FieldValues {
    const { first, last, count } = this.step;
    const values = new Map(first.values);
    for (const [id, value] of count > 1 ? last.repeatValues : []) {
      const isNoted = this.schema.find(id)?.type.kind === 'diary' && values.has(id);
      if (!isNoted) values.set(id, value);
    }
    return this.#withCount([...values], count);
  }

  /** Undefined if the entry is not open. */
  async #change(entry: KeyEntry): Promise<Effect | undefined> {
    const { first, last, count } = this.step;
    const clears = last.action === 'clear';
    const effect = { outcome: clears ? 'cleared' : 'repeated', entry } as const;

    for (let race = 0; race < mostRaces; race++) {
      const open = await this.#find(entry, this.#openness(entry));
      const earlier = this.#attempt;
      if (earlier?.kind === 'set' && (await this.#hasHappened(earlier, entry, open))) return effect;
      if (!open) return undefined;

      const total = this.#countIn(open) + count;
      const values = clears ? this.#withCount(first.values) : this.#withCount(last.repeatValues, total);
      if (values.length === 0) return effect;
      const { version } = open;
      await this.#note({ kind: 'set', version, ...(this.#counts() && { count: fitting(total) }) });
      try {
        await this.calls.setEntry({ schema: this.schema.name, entryId: open.id, version, values: inputOf(values) });
        return effect;
      } catch (thrown) {
        if (!isOvertaken(thrown)) throw thrown;
        // An earlier try at this version may be what overtook it.
        if (earlier?.kind !== 'set' || earlier.version !== version) await this.#note(null);
      }
    }
    throw refusal('busy', `Entry ${entry.entryId} keeps being changed by others.`);
  }

  async #hasHappened(attempt: Attempt & { kind: 'set' }, entry: KeyEntry, open: Entry | undefined): Promise<boolean> {
    const now = open ?? (await this.#find(entry));
    if (!now || now.version === attempt.version) return false;
    if (this.step.last.action === 'clear') return !open;
    return attempt.count === undefined || this.#countIn(now) === attempt.count;
  }

  #openness({ translationId }: KeyEntry): Qualification | undefined {
    const maker = this.catalog.named('translation').get(translationId);
    const inherited = this.step.last.action === 'clear' && maker?.schema === this.schema.name;
    return (
      this.step.last.openQualification ?? (inherited ? maker.openQualification : undefined) ?? usuallyOpen(this.schema)
    );
  }

  async #find({ entryId }: KeyEntry, condition?: Qualification): Promise<Entry | undefined> {
    const isIt: Qualification = {
      kind: 'comparison',
      operator: '=',
      left: { kind: 'field', fieldId: coreFields.entryId, source: 'entry' },
      right: { kind: 'value', value: character(entryId) },
    };
    const { entries } = await this.calls.listEntries({
      schema: this.schema.name,
      qualification: condition ? { kind: 'and', terms: [isIt, condition] } : isIt,
      sort: [],
      projection: { fields: [this.step.last.countField ?? coreFields.entryId], keyById: true },
    });
    return entries[0];
  }

  #counts(): boolean {
    const { countField } = this.step.last;
    return countField !== undefined && this.schema.find(countField) !== undefined;
  }

  #countIn({ values }: Entry): number {
    return numberIn(values.get(String(this.step.last.countField))) ?? 0;
  }

  /** A field can be deleted while an event waits. */
  #withCount(values: FieldValues, count?: number): FieldValues {
    const { countField } = this.step.last;
    const counted: FieldValues = countField && count !== undefined ? [[countField, integer(fitting(count))]] : [];
    return [...values, ...counted].filter(([id]) => this.schema.find(id));
  }

  async #note(attempt: Attempt | null): Promise<void> {
    await this.keep(attempt);
    this.#attempt = attempt;
  }
}

const fitting = (count: number) => Math.min(count, ranges.integer.max);

const inputOf = (values: FieldValues) => new Map(values.map(([id, value]) => [String(id), value]));
