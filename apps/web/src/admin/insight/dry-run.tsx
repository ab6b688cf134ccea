import { Alert, Autocomplete, Box, Button, CloseButton, Group, Stack, Text } from '@mantine/core';
import { coreFields, valueTypeOf, type Field, type Schema, type Value, type Values } from '@redress/model';
import { IconAlertTriangle, IconFlask, IconPlayerPlay } from '@tabler/icons-react';
import { useMutation } from '@tanstack/react-query';
import { FieldInput } from '../../fields/field-input.js';
import { useSchema } from '../../server/definitions.js';
import { useCall } from '../../server/queries.js';
import { useIdentity } from '../../session/session.js';
import { Refused } from '../../ui/messages.js';
import { FieldPicker, SchemaPicker } from '../../ui/pickers.js';
import { Empty } from '../../ui/states.js';
import { Choice } from '../workflow/inputs/plain-inputs.js';
import { operationLabels, operationsOffered } from '../workflow/wording.js';
import classes from './dry-run.module.css';
import { needsEntry, rehearse, takesValues, type Rehearsal } from './rehearsal.js';
import { RehearsalResult } from './rehearsal-result.js';

interface DryRunProps {
  readonly value: Rehearsal;
  readonly onChange: (value: Rehearsal) => void;
  /** The filter that the user is working on. */
  readonly marked?: string;
}

function EntryInput({ value, onChange }: DryRunProps) {
  const { schema, operation, entryId } = value;
  const sort = [{ field: coreFields.entryId, descending: true }];
  const { data } = useCall('listEntries', { schema, sort, projection: { fields: [] }, pageSize: 50 });
  const descriptions = new Map(data?.entries.map(({ id, description }) => [id, description ?? '']));
  const matches = (id: string) => `${id} ${descriptions.get(id) ?? ''}`.toLowerCase().includes(entryId.toLowerCase());
  return (
    <Autocomplete
      label="Entry"
      required={needsEntry(operation)}
      placeholder="An id, or one of the latest"
      data={[...descriptions.keys()].filter((id) => descriptions.has(entryId) || matches(id))}
      filter={({ options }) => options}
      renderOption={({ option }) => (
        <Text truncate>
          <b>{option.value}</b> {descriptions.get(option.value)}
        </Text>
      )}
      value={entryId}
      onChange={(id) => onChange({ ...value, entryId: id })}
    />
  );
}

function ValueInputs({
  schema,
  values,
  onChange,
}: {
  schema: Schema;
  values: Values;
  onChange: (values: Values) => void;
}) {
  const isOffered = (field: Field) =>
    valueTypeOf(field) !== undefined && field.option !== 'system' && !values.has(field.id);
  const put = (id: number, value: Value) => onChange(new Map(values).set(id, value));
  return (
    <>
      {Array.from(values, ([id, value]) => {
        const field = schema.find(id);
        const remove = () => onChange(new Map([...values].filter(([other]) => other !== id)));
        return (
          field && (
            <Group key={id} gap={4} wrap="nowrap" align="start">
              <Box flex={1} miw={0}>
                <FieldInput
                  schema={schema}
                  field={field}
                  label={field.name}
                  value={value}
                  onChange={(next) => put(id, next)}
                />
              </Box>
              <CloseButton aria-label={`Do not send ${field.name}`} mt={28} onClick={remove} />
            </Group>
          )
        );
      })}
      <FieldPicker
        key={values.size}
        aria-label="Add a field to send"
        placeholder="Add a field to send"
        schema={schema}
        only={isOffered}
        value={undefined}
        onChange={(id) => id && put(id, null)}
      />
    </>
  );
}

/** A new entry starts with the fields that it cannot do without. */
function usualValues(schema: Schema | undefined, { operation }: Rehearsal): Values {
  const needed = operation === 'create' ? schema?.fields.filter((it) => it.option === 'required' && !it.default) : [];
  return new Map(needed?.map(({ id }) => [id, null]));
}

/** Tries an operation, and shows what the filters did. */
export default function DryRun({ value, onChange, marked }: DryRunProps) {
  const { administrator } = useIdentity();
  const { data: schema, error } = useSchema(value.schema);
  const { operation } = value;
  const values = value.values ?? usualValues(schema, value);
  const run = useMutation({ mutationFn: (rehearsal: Rehearsal) => rehearse(rehearsal, administrator) });

  return (
    <div className={classes.frame}>
      <div className={classes.halves}>
        <form
          onSubmit={(event) => {
            event.preventDefault();
            run.mutate({ ...value, values });
          }}
        >
          <Stack gap="sm">
            <Group gap="xs" align="start">
              <SchemaPicker
                label="Schema"
                flex="2 1 180px"
                value={value.schema}
                onChange={(name = '') => {
                  run.reset();
                  onChange({ ...value, schema: name, entryId: '', values: undefined });
                }}
              />
              <Choice
                label="Operation"
                flex="1 1 110px"
                options={operationsOffered.map((it) => [it, operationLabels[it]] as const)}
                value={operation}
                onChange={(next) => onChange({ ...value, operation: next })}
              />
            </Group>
            <Refused error={error} />
            {schema && operation !== 'create' && <EntryInput value={value} onChange={onChange} />}
            {schema && operation === 'merge' && (
              <Choice
                label="If the entry exists"
                options={[
                  ['update', 'Update it'],
                  ['overwrite', 'Overwrite it'],
                  ['newId', 'Make a new entry'],
                  ['error', 'Refuse'],
                ]}
                value={value.mode === 'alwaysNewId' ? 'newId' : value.mode}
                onChange={(mode) => onChange({ ...value, mode })}
              />
            )}
            {schema && takesValues(operation) && (
              <ValueInputs schema={schema} values={values} onChange={(next) => onChange({ ...value, values: next })} />
            )}
            {operation === 'get' && (
              <Alert color="yellow" icon={<IconAlertTriangle size={18} />} py="xs">
                A get is traced, but real: whatever its filters push or send does happen.
              </Alert>
            )}
            <Button
              type="submit"
              disabled={!schema}
              aria-busy={run.isPending}
              leftSection={<IconPlayerPlay size={16} />}
            >
              {run.isPending ? 'Running…' : 'Run'}
            </Button>
          </Stack>
        </form>
        <Stack gap="sm" miw={0}>
          <Refused error={run.error} />
          {run.data && schema && (
            <RehearsalResult
              key={run.submittedAt}
              schema={schema}
              operation={run.variables.operation}
              answer={run.data}
              marked={marked}
            />
          )}
          {run.isIdle && (
            <Empty icon={IconFlask} title="Nothing has been tried yet">
              A run shows each filter with the values that it saw, what it changed, and the entry as it would be.
            </Empty>
          )}
        </Stack>
      </div>
    </div>
  );
}
