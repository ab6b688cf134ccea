import { MultiSelect } from '@mantine/core';
import { character, groupListItems, groupListOf, loginItem, reservedFields, roleGroups, textIn } from '@redress/model';
import { useState } from 'react';
import { useGroups } from '../server/definitions.js';
import type { KindProps } from './input-props.js';
import { groupItemText } from './value-text.js';

/** Group List, or Assignee Group, which takes logins too. */
export function GroupListInput({ field, value, onChange, framing, placeholder }: KindProps) {
  const [search, setSearch] = useState('');
  const groups = useGroups().data?.groups ?? [];
  const chosen = groupListItems(textIn(value));
  const offered = groups.filter(({ id }) => !roleGroups.includes(id)).map(({ id }) => String(id));
  const login = field.id === reservedFields.assigneeGroup && /^[^;]+$/.test(search) ? [loginItem(search)] : [];

  return (
    <MultiSelect
      {...framing}
      placeholder={placeholder}
      searchable
      searchValue={search}
      onSearchChange={setSearch}
      limit={200}
      hidePickedOptions
      nothingFoundMessage="No group matches"
      comboboxProps={{ keepMounted: false, shadow: 'md' }}
      data={[...new Set([...offered, ...chosen, ...login])].map((item) => ({
        value: item,
        label: groupItemText(item, groups),
      }))}
      value={chosen}
      onChange={(items) => onChange(items.length > 0 ? character(groupListOf(items)) : null)}
    />
  );
}
