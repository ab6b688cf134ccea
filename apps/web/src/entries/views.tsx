import { Select } from '@mantine/core';
import { defaultViewOf, layoutOf, viewNamed, type Layout } from '@redress/forms';
import type { Schema } from '@redress/model';
import { IconLayout } from '@tabler/icons-react';
import { useMemo } from 'react';
import { useQueryPart } from '../ui/page-query.js';

/** No view has an empty name. */
const own = '';

/** The view that the address names, else the user's own, else the schema's default. */
export function useView(schema: Schema, ownLayout: Layout | undefined) {
  const [name, setName] = useQueryPart('view');
  const named = name ? viewNamed(schema, name) : undefined;
  const view = named ?? defaultViewOf(schema);
  const isOwn = !named && ownLayout !== undefined;
  const layout = useMemo(() => (isOwn ? ownLayout : layoutOf(schema, view?.id)), [isOwn, ownLayout, schema, view]);

  const options = [
    ...(ownLayout ? [{ value: own, label: 'My view' }] : []),
    ...schema.definition.views.map((it) => ({ value: `${it.id}`, label: it.label.trim() || it.name })),
  ];

  function choose(id: string | null) {
    const chosen = schema.definition.views.find((it) => `${it.id}` === id);

    // Views can share a name.
    setName(chosen && (viewNamed(schema, chosen.name) === chosen ? chosen.name : `${chosen.id}`));
  }

  const switcher = options.length > 1 && (
    <Select
      aria-label="View"
      w={190}
      leftSection={<IconLayout size={16} />}
      allowDeselect={false}
      data={options}
      value={isOwn ? own : `${view?.id ?? ''}`}
      onChange={choose}
    />
  );
  return { view, layout, isOwn, switcher };
}
