import { Checkbox } from '@mantine/core';
import { limits, ranges, type AsWritten, type FieldChoice, type Schema } from '@redress/model';
import { FieldPicker, FieldsPicker } from '../../../ui/pickers.js';
import { Inputs } from '../editing/clause.js';
import { idIn } from '../inputs/assignment-list.js';
import { TemplateInput } from '../inputs/formula-inputs.js';
import { PairList } from '../inputs/pair-list.js';
import { Choice, WholeInput } from '../inputs/plain-inputs.js';
import type { ActionProps } from './action-kinds.js';

// The actions that tell a person or a program something.

export const MessageEditor = ({ action, onChange, place }: ActionProps<'message'>) => (
  <>
    <TemplateInput
      label="Text"
      placeholder="Type $ to put in a field or a keyword"
      multiline
      schema={place.schema}
      value={action.text}
      onChange={(text) => onChange({ ...action, text })}
    />
    <Inputs>
      <Choice
        label="Type"
        options={[
          ['note', 'Note'],
          ['warning', 'Warning'],
          ['error', 'Error, which stops the operation'],
        ]}
        value={action.type}
        onChange={(type) => onChange({ ...action, type })}
      />
      <WholeInput
        label="Number"
        max={ranges.integer.max}
        value={action.number}
        onChange={(number) => onChange({ ...action, number })}
      />
    </Inputs>
  </>
);

interface FieldChoiceProps {
  readonly schema: Schema;
  readonly value: FieldChoice<AsWritten>;
  readonly onChange: (value: FieldChoice<AsWritten>) => void;
}

const FieldChoiceInput = ({ schema, value, onChange }: FieldChoiceProps) => (
  <Inputs>
    <Choice
      label="Include the values of"
      options={[
        ['chosen', 'Chosen fields'],
        ['changed', 'The fields that changed'],
        ['all', 'All fields'],
      ]}
      value={typeof value === 'string' ? value : 'chosen'}
      onChange={(choice) => onChange(choice === 'chosen' ? [] : choice)}
    />
    {typeof value !== 'string' && (
      <FieldsPicker
        label="Fields"
        placeholder={value.length === 0 ? 'None' : undefined}
        schema={schema}
        value={value.flatMap((ref) => idIn(ref) ?? [])}
        onChange={onChange}
      />
    )}
  </Inputs>
);

export function NotifyEditor({ action, onChange, place: { schema } }: ActionProps<'notify'>) {
  const text = (key: 'recipients' | 'subject' | 'text') => ({
    schema,
    value: action[key],
    onChange: (value: string) => onChange({ ...action, [key]: value }),
  });
  return (
    <>
      <TemplateInput
        label="To"
        description="Logins, groups, mail addresses or a $Field$ that holds them, one on each line."
        multiline
        {...text('recipients')}
      />
      <TemplateInput label="Subject" {...text('subject')} />
      <TemplateInput label="Text" multiline {...text('text')} />
      <FieldChoiceInput schema={schema} value={action.fields} onChange={(fields) => onChange({ ...action, fields })} />
      <Inputs>
        <Choice
          label="Send by"
          options={[
            ['default', "Each recipient's choice"],
            ['notifier', 'The inbox'],
            ['email', 'Mail'],
          ]}
          value={action.mechanism}
          onChange={(mechanism) => onChange({ ...action, mechanism })}
        />
        <FieldPicker
          label="Unless this field says how"
          placeholder="No field"
          clearable
          schema={schema}
          value={idIn(action.mechanismField)}
          onChange={(mechanismField) => onChange({ ...action, mechanismField })}
        />
        <WholeInput
          label={`Priority, 0 to ${limits.notifyPriority}`}
          max={limits.notifyPriority}
          value={action.priority}
          onChange={(priority) => onChange({ ...action, priority })}
        />
      </Inputs>
    </>
  );
}

export const WebhookEditor = ({ action, onChange, place: { schema } }: ActionProps<'webhook'>) => (
  <>
    <TemplateInput
      label="URL"
      description="On a host that the operator allows. A $Field$ can stand in the path and the query."
      placeholder="https://"
      schema={schema}
      value={action.url}
      onChange={(url) => onChange({ ...action, url })}
    />
    <FieldChoiceInput schema={schema} value={action.fields} onChange={(fields) => onChange({ ...action, fields })} />
    <PairList
      label="Headers"
      noun="header"
      value={action.headers}
      onChange={(headers) => onChange({ ...action, headers })}
    />
    <Checkbox
      label="Post the body that Remedy's REST clients expect"
      checked={action.remedyBody ?? false}
      onChange={({ target }) => onChange({ ...action, remedyBody: target.checked || undefined })}
    />
  </>
);
