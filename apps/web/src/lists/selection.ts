/** With `all`, every match is selected but those in `ids`, since the matches can be far too many to name. */
export interface Selection {
  readonly all: boolean;
  readonly ids: ReadonlySet<string>;
}

export const noEntries: Selection = { all: false, ids: new Set() };
export const allEntries: Selection = { all: true, ids: new Set() };

export const isSelected = ({ all, ids }: Selection, id: string): boolean => all !== ids.has(id);

export const sizeOf = ({ all, ids }: Selection, total: number): number =>
  all ? Math.max(0, total - ids.size) : ids.size;

export function withSelected(selection: Selection, changed: readonly string[], selected: boolean): Selection {
  const ids = new Set(selection.ids);
  for (const id of changed) {
    if (selected === selection.all) ids.delete(id);
    else ids.add(id);
  }
  return { ...selection, ids };
}
