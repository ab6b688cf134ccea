import { sameValue } from '@redress/language';
import {
  character,
  coreFields,
  isStored,
  textIn,
  type DiaryItem,
  type Field,
  type Operation,
  type Origin,
  type Schema,
  type StoredEntry,
  type Value,
  type Values,
} from '@redress/model';

/** One operation on one entry, as it passes through the filters. */
export class Change {
  readonly #sent = new Map<number, Value>();
  readonly #setBy = new Map<number, Origin>();
  readonly #diaryItems = new Map<number, readonly DiaryItem[]>();

  constructor(
    readonly schema: Schema,
    readonly operation: Operation,
    /** Undefined for a new entry. */
    public stored: StoredEntry | undefined,
    readonly user: string,
    readonly time: number,
  ) {}

  /** The values of this transaction: what the caller sent, the defaults, and what filters have set. */
  get sent(): Values {
    return this.#sent;
  }

  /** The items to be added, by diary field. */
  get diaryItems(): ReadonlyMap<number, readonly DiaryItem[]> {
    return this.#diaryItems;
  }

  get entryId(): string | undefined {
    return this.stored?.id ?? textIn(this.#sent.get(coreFields.entryId));
  }

  /** The value sent if there is one, else the stored one. */
  value(fieldId: number): Value {
    const sent = this.#sent.get(fieldId);
    return sent === undefined ? this.storedValue(fieldId) : sent;
  }

  storedValue(fieldId: number): Value {
    return this.stored?.values.get(fieldId) ?? null;
  }

  values(): Values {
    return new Map([...(this.stored?.values ?? []), ...this.#sent]);
  }

  /** The workflow that last set a field, unless the value is the caller's. */
  setBy(fieldId: number): Origin | undefined {
    return this.#setBy.get(fieldId);
  }

  /** The stored fields that this change gives another value. */
  changedFields(): Field[] {
    return [...this.#sent].flatMap(([id, value]) => {
      const field = this.schema.field(id);
      return isStored(field) && !sameValue(value, this.storedValue(id)) ? field : [];
    });
  }

  /** Sets a value of the field's own type. Text for a diary is one more note, so a filter never erases the caller's. */
  set(field: Field, value: Value, origin?: Origin): void {
    if (origin) this.#setBy.set(field.id, origin);
    if (field.type.kind === 'diary' && this.operation !== 'get') this.#addToDiary(field.id, value);
    else this.#sent.set(field.id, value);
  }

  /** Takes over the values that a later change in the same call gave the entry. For reading only, once it is written. */
  catchUpWith(later: Change): void {
    for (const [id, value] of later.sent) if (!this.#diaryItems.has(id)) this.#sent.set(id, value);
  }

  /** Returns what puts the values back as they are now. */
  checkpoint(): () => void {
    const restorer = <Item>(map: Map<number, Item>) => {
      const kept = [...map];
      return () => {
        map.clear();
        for (const [id, item] of kept) map.set(id, item);
      };
    };
    const restorers = [restorer(this.#sent), restorer(this.#setBy), restorer(this.#diaryItems)];
    return () => restorers.forEach((restore) => restore());
  }

  /** Forgets the notes that this change was to add to a diary. */
  dropNotes(fieldId: number): void {
    this.#diaryItems.delete(fieldId);
    this.#sent.delete(fieldId);
  }

  #addToDiary(fieldId: number, value: Value): void {
    const text = textIn(value);
    const added = value?.type === 'diary' ? value.items : text ? [{ user: this.user, time: this.time, text }] : [];
    if (added.length === 0) return;

    const items = [...(this.#diaryItems.get(fieldId) ?? []), ...added];
    this.#diaryItems.set(fieldId, items);
    this.#sent.set(fieldId, character(items.map((item) => item.text).join('\n')));
  }
}
