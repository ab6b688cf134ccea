import { Checkbox } from '@mantine/core';

/** Which rows of a table are ticked. */
export interface Choice<Key> {
  readonly has: (key: Key) => boolean;
  readonly set: (keys: readonly Key[], chosen: boolean) => void;
}

export function withMembers<Key>(set: ReadonlySet<Key>, keys: readonly Key[], present: boolean): Set<Key> {
  const next = new Set(set);
  for (const key of keys) {
    if (present) next.add(key);
    else next.delete(key);
  }
  return next;
}

interface ChoiceBoxProps<Key> {
  readonly label: string;
  readonly choice: Choice<Key>;
  /** One for a row, and all for the heading. */
  readonly keys: readonly Key[];
}

export function ChoiceBox<Key>({ label, choice, keys }: ChoiceBoxProps<Key>) {
  const count = keys.filter(choice.has).length;
  return (
    <Checkbox
      size="xs"
      radius="sm"
      aria-label={label}
      disabled={keys.length === 0}
      checked={count > 0 && count === keys.length}
      indeterminate={count > 0 && count < keys.length}
      onChange={() => choice.set(keys, count < keys.length)}
    />
  );
}
