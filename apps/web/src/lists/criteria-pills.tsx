import { Pill } from '@mantine/core';
import { labelOf } from '@redress/forms';
import { filterChoices } from './choice-filter.js';
import type { Criteria } from './criteria.js';
import type { ListState } from './list-state.js';

const without = <Value,>(map: ReadonlyMap<number, Value>, id: number) =>
  new Map([...map].filter(([key]) => key !== id));

/** What narrows the list besides the query bar, so that nothing does so unseen. */
export function CriteriaPills({ list: { schema, criteria, change } }: { list: ListState }) {
  const { example, only } = criteria;

  function pill(kind: string, id: number, text: string, rest: Partial<Criteria>) {
    const field = schema.find(id);
    const label = `${field ? labelOf(field) : id}: ${text}`;
    return (
      <Pill
        key={`${kind} ${id}`}
        maw={280}
        title={label}
        withRemoveButton
        removeButtonProps={{ 'aria-label': `Remove ${label}`, 'aria-hidden': false, tabIndex: 0 }}
        onRemove={() => change({ criteria: { ...criteria, ...rest } })}
      >
        {label}
      </Pill>
    );
  }

  return [
    ...Array.from(example, ([id, text]) => pill('example', id, text, { example: without(example, id) })),
    ...Array.from(only, ([id, chosen]) => {
      const field = schema.find(id);
      const labels = (field ? filterChoices(field) : []).filter(({ value }) => chosen.includes(value));
      return pill('only', id, labels.map(({ label }) => label).join(', '), { only: without(only, id) });
    }),
  ];
}
