import { Select } from '@mantine/core';
import { ownSchema } from '@redress/workflow';
import { useSchemas } from '../../../server/definitions.js';

/** A schema for workflow to reach: any by name, or the one that it is running on. */
export function TargetPicker({
  label,
  value,
  onChange,
}: {
  label: string;
  value: string;
  onChange: (name: string) => void;
}) {
  const names = (useSchemas(true).data ?? []).map(({ name }) => name);
  const data = [...new Set([ownSchema, ...names, value])]
    .filter(Boolean)
    .map((name) => ({ value: name, label: name === ownSchema ? 'The schema that this runs on' : name }));
  return (
    <Select
      label={label}
      searchable
      limit={200}
      allowDeselect={false}
      nothingFoundMessage="Nothing matches"
      data={data}
      value={value || null}
      onChange={(name) => name && onChange(name)}
    />
  );
}
