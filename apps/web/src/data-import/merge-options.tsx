import { Checkbox, Radio, Stack } from '@mantine/core';
import type { DataImport, Mapping } from '@redress/formats/data';
import { coreFields, warning, type Schema } from '@redress/model';
import { useCall } from '../server/queries.js';
import { MessageList } from '../ui/messages.js';
import { Panel } from '../ui/panel.js';
import { FolderChoice, type Folder } from './attachment-folder.js';

const modes: readonly { value: NonNullable<Mapping['mode']>; label: string; description?: string }[] = [
  { value: 'error', label: 'Reject the row' },
  { value: 'update', label: 'Update the entry', description: 'Only the fields that the file has are changed' },
  {
    value: 'overwrite',
    label: 'Replace the entry',
    description: 'What the file lacks is emptied, or gets its default',
  },
  { value: 'new-id', label: 'Give the row a new id' },
  { value: 'always-new-id', label: 'Give every row a new id', description: 'Whether its id is taken or not' },
];

const skips = [
  ['skipRequired', 'Accept rows that lack required values'],
  ['skipPatterns', 'Accept values that do not fit their patterns'],
  ['skipFilters', 'Run no filters'],
] as const;

interface Props {
  readonly schema: Schema;
  readonly data: DataImport;
  readonly mapping: Mapping;
  readonly onChange: (changes: Mapping) => void;
  readonly folder: Folder | undefined;
  readonly onFolder: (folder: Folder) => void;
}

export function MergeOptions({ schema, data, mapping, onChange, folder, onFolder }: Props) {
  const administers = useCall('getSchemaAccess', { schema: schema.name }).data?.access.administers;
  const { mode = 'error' } = mapping;
  const hasIds = data.fields.some(({ id }) => id === coreFields.entryId);
  const unfilled = schema.storedFields.filter(
    (field) => field.option === 'required' && !field.default && !data.fields.includes(field),
  );
  const lacking = `Nothing goes into these required fields: ${unfilled.map(({ name }) => name).join(', ')}. New entries are rejected unless a filter fills them in.`;
  // A mapping that was loaded can have these on, and anyone must be able to turn them off.
  const offered = skips.filter(([key]) => administers || mapping[key]);
  return (
    <>
      <MessageList messages={unfilled.length > 0 && !mapping.skipRequired ? [warning('dataLeftOut', lacking)] : []} />
      <Panel
        title="If a row’s id is taken"
        description={!hasIds && 'No column holds entry ids, so every row becomes a new entry.'}
      >
        {hasIds && (
          <Radio.Group aria-label="If a row’s id is taken" value={mode}>
            <Stack gap="xs">
              {modes.map((option) => (
                <Radio key={option.value} {...option} onChange={() => onChange({ mode: option.value })} />
              ))}
            </Stack>
          </Radio.Group>
        )}
      </Panel>
      {data.fields.some(({ type }) => type.kind === 'attachment') && (
        <Panel title="Attachments" description="The cells name files in a folder. Only those files are uploaded.">
          <FolderChoice folder={folder} onChange={onFolder} />
        </Panel>
      )}
      {offered.length > 0 && (
        <Panel
          title="For administrators"
          description="For entries from an older system, which today’s rules would refuse."
        >
          <Stack gap="xs">
            {offered.map(([key, label]) => (
              <Checkbox
                key={key}
                label={label}
                checked={mapping[key] ?? false}
                onChange={({ target }) => onChange({ [key]: target.checked || undefined })}
              />
            ))}
          </Stack>
        </Panel>
      )}
    </>
  );
}
