import { Checkbox, Radio, SimpleGrid, Text, TextInput } from '@mantine/core';
import { ranges, transferModes, UnseenSchema, type Schema } from '@redress/model';
import { useMemo, useState } from 'react';
import { FormulaEditor } from '../../queries/formula-editor.js';
import { useSchema } from '../../server/definitions.js';
import { SchemaPicker } from '../../ui/pickers.js';
import { Loaded } from '../../ui/states.js';
import type { Drafts } from '../workflow/drafts.js';
import { Clause, Inputs } from '../workflow/editing/clause.js';
import type { FormProps } from '../workflow/editing/kind-pages.js';
import { Choice, DefinitionPicker, WholeInput } from '../workflow/inputs/plain-inputs.js';
import { intervalUnits, unitOf } from '../workflow/wording.js';
import { FieldMapInput } from './field-map-input.js';
import { modes } from './wording.js';

type Props = FormProps<Drafts['mapping']>;

const Route = ({ draft, change }: Props) => (
  <Clause title="Route">
    <Inputs>
      <SchemaPicker
        label="From the schema"
        required
        value={draft.fromSchema}
        onChange={(fromSchema = '') => change({ fromSchema })}
      />
      <DefinitionPicker
        kind="peer"
        label="To the peer"
        required
        value={draft.toServer}
        onChange={(peer) => change({ toServer: peer ?? '' })}
      />
      <TextInput
        label="Into its schema"
        placeholder={draft.fromSchema || 'The one of the same name'}
        value={draft.toSchema}
        onChange={({ target }) => change({ toSchema: target.value })}
      />
    </Inputs>
    <Checkbox
      label="The default for this schema and peer"
      description="It is taken when a transfer names no mapping."
      checked={draft.isDefault}
      onChange={({ target }) => change({ isDefault: target.checked })}
    />
  </Clause>
);

const Mode = ({ draft: { transferMode, update }, change }: Props) => (
  <Clause title="A transfer will">
    <Radio.Group
      aria-label="What a transfer does"
      value={transferMode}
      onChange={(chosen) => change({ transferMode: transferModes.find((mode) => mode === chosen) })}
    >
      <SimpleGrid cols={{ base: 1, sm: 2 }} mt={6}>
        {Object.entries(modes).map(([mode, { label, meaning }]) => (
          <Radio key={mode} value={mode} label={label} description={meaning} />
        ))}
      </SimpleGrid>
    </Radio.Group>
    {(transferMode === 'ownership' || transferMode === 'dataOnly') && (
      <Choice
        label={`Changes to the master reach the copy ${transferMode === 'ownership' ? 'here' : 'there'}`}
        maw={360}
        options={[
          ['immediately', 'At once'],
          ['hourly', 'Every hour'],
          ['daily', 'Every day'],
          ['onReturn', 'When it is returned'],
          ['never', 'Never'],
        ]}
        value={update}
        onChange={(next) => change({ update: next })}
      />
    )}
  </Clause>
);

function Fields({ draft, change, schema }: Props & { schema: Schema }) {
  const name = draft.toSchema || schema.name;
  const [atPeer, withAnyName] = useMemo(() => [new UnseenSchema(name), new UnseenSchema(name, true)], [name]);
  return (
    <>
      <Clause title="Fields" hint="The peer's fields cannot be checked from here">
        <FieldMapInput
          label="A field at the peer gets its value from"
          noun="rule"
          source={schema}
          value={draft.map}
          onChange={(map) => change({ map })}
        />
      </Clause>
      {(draft.transferMode === 'ownership' || draft.returnMap.kind === 'custom') && (
        <Clause title="Way back" hint="For updates and the return of an entry that was handed over">
          <FieldMapInput
            label="A field here gets its value from"
            noun="return rule"
            source={atPeer}
            target={schema}
            value={draft.returnMap}
            onChange={(returnMap) => change({ returnMap })}
          />
        </Clause>
      )}
      <Clause title="Duplicates">
        <FormulaEditor
          kind="qualification"
          scope={{ schema: withAnyName, current: schema, use: 'search' }}
          label="The peer has the entry already if"
          description="'Name' is a field at the peer, and $Name$ one here."
          placeholder="One of its entries has the same id"
          isPlain={() => true}
          value={draft.matchQualification ?? ''}
          onChange={(text) => change({ matchQualification: text || null })}
        />
        <Choice
          label="Then"
          maw={360}
          options={[
            ['error', 'The transfer fails'],
            ['overwrite', 'That entry is overwritten'],
            ['createNew', 'A new entry is made'],
          ]}
          value={draft.duplicateAction}
          onChange={(duplicateAction) => change({ duplicateAction })}
        />
      </Clause>
    </>
  );
}

function RetryTime({ draft: { retrySeconds: seconds }, change }: Props) {
  const [chosen, setChosen] = useState(seconds > 0 ? unitOf(seconds) : 'day');
  const unit = seconds % intervalUnits[chosen] === 0 ? chosen : unitOf(seconds);
  const count = seconds / intervalUnits[unit];
  function set(next: number, of: typeof unit) {
    const most = Math.floor(ranges.integer.max / intervalUnits[of]);
    setChosen(of);
    change({ retrySeconds: Math.min(Math.max(1, next), most) * intervalUnits[of] });
  }
  return (
    <Inputs>
      <Choice
        label="If the peer cannot be reached, keep trying"
        maw={360}
        options={[
          ['always', 'For ever'],
          ['day', 'For some days'],
          ['hour', 'For some hours'],
          ['minute', 'For some minutes'],
          ['second', 'For some seconds'],
        ]}
        value={seconds > 0 ? unit : 'always'}
        onChange={(next) => {
          if (next === 'always') change({ retrySeconds: 0 });
          else set(count, next);
        }}
      />
      {seconds > 0 && (
        <WholeInput label={`How many ${unit}s`} maw={160} min={1} value={count} onChange={(next) => set(next, unit)} />
      )}
    </Inputs>
  );
}

export function MappingForm(props: Props) {
  const { draft, change } = props;
  const from = useSchema(draft.fromSchema);
  return (
    <>
      <Route {...props} />
      <Mode {...props} />
      {draft.fromSchema ? (
        <Loaded query={from}>{(schema) => <Fields key={schema.name} {...props} schema={schema} />}</Loaded>
      ) : (
        <Clause title="Fields">
          <Text c="dimmed" mt={6}>
            Choose the schema to send from first.
          </Text>
        </Clause>
      )}
      <Clause title="Delivery">
        <RetryTime {...props} />
        <Checkbox
          label="The receiver checks its required fields"
          checked={draft.enforceRequired}
          onChange={({ target }) => change({ enforceRequired: target.checked })}
        />
        <Checkbox
          label="The receiver checks its patterns"
          checked={draft.enforcePatterns}
          onChange={({ target }) => change({ enforcePatterns: target.checked })}
        />
      </Clause>
    </>
  );
}
