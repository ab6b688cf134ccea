import { Select } from '@mantine/core';
import type { PushFieldsAction, Schema } from '@redress/model';
import type { ReactNode } from 'react';
import { FieldPicker } from '../../../ui/pickers.js';
import { Loaded } from '../../../ui/states.js';
import { Inputs } from '../editing/clause.js';
import { AssignmentList, idIn } from '../inputs/assignment-list.js';
import { QualificationInput } from '../inputs/formula-inputs.js';
import { Choice } from '../inputs/plain-inputs.js';
import { searchScope, useTarget } from '../inputs/scopes.js';
import { TargetPicker } from '../inputs/target-picker.js';
import type { ActionProps } from './action-kinds.js';

// The actions that reach another schema.

type Reaching = ActionProps<'pushFields' | 'service' | 'openWindow'>;

function WithTarget({ action, place, children }: Reaching & { children: (target: Schema) => ReactNode }) {
  const query = useTarget(action.schema, place.schema);
  return action.schema !== '' && <Loaded query={query}>{children}</Loaded>;
}

const SchemaInput = ({ action, onChange }: Reaching) => (
  <TargetPicker label="Schema" value={action.schema} onChange={(schema) => onChange({ ...action, schema })} />
);

function Where(props: ActionProps<'pushFields' | 'openWindow'> & { target: Schema; placeholder: string }) {
  const { action, onChange, place, target, placeholder } = props;
  return (
    <QualificationInput
      label="Entries where"
      description={`'Field' is a field of ${target.name}, and $Field$ one of the current entry.`}
      placeholder={placeholder}
      scope={searchScope(target, place.schema)}
      value={action.qualification}
      onChange={(qualification) => onChange({ ...action, qualification })}
    />
  );
}

function Exchange(props: ActionProps<'service' | 'openWindow'> & { target: Schema; withOutputs: boolean }) {
  const { action, onChange, place, target, withOutputs } = props;
  const canPick = place.kind === 'activeLink';
  return (
    <>
      <AssignmentList
        label={`Inputs: fields of ${target.name}, from the current entry`}
        noun="input"
        target={target}
        source={place.schema}
        canPick={canPick}
        value={action.inputs}
        onChange={(inputs) => onChange({ ...action, inputs })}
      />
      {withOutputs && (
        <AssignmentList
          label={`Outputs: fields of the current entry, from ${target.name}`}
          noun="output"
          target={place.schema}
          source={target}
          canPick={canPick}
          value={action.outputs}
          onChange={(outputs) => onChange({ ...action, outputs })}
        />
      )}
    </>
  );
}

export function PushFieldsEditor(props: ActionProps<'pushFields'>) {
  const { action, onChange, place } = props;
  const canPick = place.kind === 'activeLink';
  return (
    <>
      <SchemaInput {...props} />
      <WithTarget {...props}>
        {(target) => (
          <>
            <Where {...props} target={target} placeholder="No entry matches" />
            <Inputs>
              <Choice
                label="If none matches"
                options={[
                  ['create', 'Create an entry'],
                  ['nothing', 'Do nothing'],
                  ['error', 'Stop with an error'],
                ]}
                value={action.noMatch}
                onChange={(noMatch) => onChange({ ...action, noMatch })}
              />
              <Choice<PushFieldsAction['matches']>
                label="If some match"
                options={[
                  ['first', 'Change the first'],
                  ['all', 'Change all of them'],
                  ['error', 'Change one, but refuse several'],
                  ['nothing', 'Do nothing'],
                  ...(canPick ? [['pick', 'Let the user pick one'] as const] : []),
                ]}
                value={action.matches}
                onChange={(matches) => onChange({ ...action, matches })}
              />
            </Inputs>
            <AssignmentList
              label={`Set in ${target.name}`}
              target={target}
              source={place.schema}
              canPick={canPick}
              value={action.assignments}
              onChange={(assignments) => onChange({ ...action, assignments })}
            />
          </>
        )}
      </WithTarget>
    </>
  );
}

export function ServiceEditor(props: ActionProps<'service'>) {
  const { action, onChange, place } = props;
  return (
    <>
      <Inputs>
        <SchemaInput {...props} />
        <FieldPicker
          label="Start from the entry whose id is in"
          placeholder="No entry"
          clearable
          schema={place.schema}
          value={idIn(action.entryIdField)}
          onChange={(entryIdField) => onChange({ ...action, entryIdField })}
        />
      </Inputs>
      <WithTarget {...props}>{(target) => <Exchange {...props} target={target} withOutputs />}</WithTarget>
    </>
  );
}

export function OpenWindowEditor(props: ActionProps<'openWindow'>) {
  const { action, onChange, place } = props;
  const views = useTarget(action.schema, place.schema).data?.definition.views ?? [];
  // A part that the mode does not use still shows while it holds something.
  const searches = !['dialog', 'submit'].includes(action.mode) || action.qualification !== undefined;
  return (
    <>
      <Inputs>
        <SchemaInput {...props} />
        <Choice
          label="Open it"
          options={[
            ['dialog', 'As a dialog'],
            ['submit', 'To submit an entry'],
            ['search', 'To search'],
            ['modify', 'To modify entries'],
            ['display', 'To display entries'],
            ['report', 'As a report'],
          ]}
          value={action.mode}
          onChange={(mode) => onChange({ ...action, mode })}
        />
        <Select
          label="View"
          placeholder="The default"
          clearable
          data={[...new Set([...views.map(({ name }) => name), action.view ?? ''])].filter(Boolean)}
          value={action.view || null}
          onChange={(view) => onChange({ ...action, view: view ?? undefined })}
        />
      </Inputs>
      <WithTarget {...props}>
        {(target) => (
          <>
            {searches && <Where {...props} target={target} placeholder="Any entry" />}
            <Exchange {...props} target={target} withOutputs={action.mode === 'dialog' || action.outputs.length > 0} />
          </>
        )}
      </WithTarget>
    </>
  );
}
