import { printQualification } from '@redress/language';
import { isStored, limits, type Schema, type TranslationAction } from '@redress/model';
import { usuallyOpen } from '@redress/workflow';
import { useState } from 'react';
import { useSchema } from '../../server/definitions.js';
import { FieldPicker, SchemaPicker } from '../../ui/pickers.js';
import { Loaded } from '../../ui/states.js';
import { counted } from '../../ui/wording.js';
import { Clause, Inputs } from '../workflow/editing/clause.js';
import type { FormProps } from '../workflow/editing/kind-pages.js';
import { idIn } from '../workflow/inputs/assignment-list.js';
import { QualificationInput } from '../workflow/inputs/formula-inputs.js';
import { Choice, WholeInput } from '../workflow/inputs/plain-inputs.js';
import { AddButton } from '../workflow/inputs/row-list.js';
import { searchScope } from '../workflow/inputs/scopes.js';
import { ConditionList } from './condition-list.js';
import { missingValues, unusedBy, type Draft } from './drafting.js';
import { EventTemplateInput, FieldTemplates } from './template-inputs.js';

type Props = FormProps<Draft>;

const When = ({ draft, change }: Props) => (
  <Clause title="When">
    <Inputs>
      <Choice
        label="The event is"
        options={[
          ['trap', 'An SNMP trap'],
          ['alert', 'An alert from Alertmanager'],
        ]}
        value={draft.event}
        onChange={(event) => change({ event })}
      />
      <WholeInput
        label="Order (the lowest is tried first)"
        max={limits.filterOrder}
        value={draft.order}
        onChange={(order) => change({ order })}
      />
    </Inputs>
    <ConditionList kind={draft.event} value={draft.conditions} onChange={(conditions) => change({ conditions })} />
  </Clause>
);

function Then({ draft, change }: Props) {
  // Trying another action loses nothing.
  const [aside, setAside] = useState<Partial<Draft>>({});
  function choose(action: TranslationAction) {
    const { schema, key, values, openQualification, countField, repeatValues } = draft;
    const held = {
      ...aside,
      ...(draft.action !== 'ignore' && { schema, key, values, openQualification }),
      ...(draft.action === 'create' && { countField, repeatValues }),
    };
    setAside(held);
    change({ ...held, action, ...unusedBy[action] });
  }
  return (
    <Clause title="Then">
      <Inputs>
        <Choice
          label="Action"
          options={[
            ['create', 'Make an entry'],
            ['clear', 'Clear the open entry'],
            ['ignore', 'Ignore the event'],
          ]}
          value={draft.action}
          onChange={choose}
        />
        {draft.action !== 'ignore' && (
          <SchemaPicker
            label="In the schema"
            required
            value={draft.schema}
            onChange={(schema = '') => change({ schema })}
          />
        )}
      </Inputs>
    </Clause>
  );
}

const usualKeys = { trap: 'The source, the trap and its bindings', alert: 'All its labels' };

function Sameness({ draft, change, schema }: Props & { schema: Schema }) {
  const scope = searchScope(schema);
  const usual = usuallyOpen(schema);
  const clears = draft.action === 'clear';
  const needsKey = clears && draft.event === 'trap';
  return (
    <Clause title={clears ? 'Which entry' : 'Same event'}>
      <EventTemplateInput
        kind={draft.event}
        label="Key"
        description={
          clears
            ? 'It must come out the same as the key of the event that made the entry.'
            : 'Events with the same key share one entry while it is open.'
        }
        placeholder={needsKey ? 'Such as link $source$ $binding.1$' : usualKeys[draft.event]}
        value={draft.key}
        onChange={(key) => change({ key })}
      />
      <QualificationInput
        label="The entry is still open if"
        placeholder={usual ? printQualification(usual, scope) : 'Always, until it is cleared'}
        scope={scope}
        value={draft.openQualification ?? undefined}
        onChange={(written) => change({ openQualification: written || null })}
      />
    </Clause>
  );
}

function Writes(props: Props & { schema: Schema }) {
  const { draft, change, schema } = props;
  const shared = { kind: draft.event, schema, countField: draft.countField };
  const makes = draft.action === 'create';
  const missing = makes ? missingValues(draft, schema) : [];
  const addMissing = missing.length > 0 && (
    <AddButton onClick={() => change({ values: [...draft.values, ...missing] })}>
      Add {counted(missing.length, 'required field')}
    </AddButton>
  );
  const isSet = (id: number) => [...draft.values, ...draft.repeatValues].some(({ field }) => field === id);
  return (
    <>
      <Clause title="Fields" hint={makes ? 'What a new entry gets' : 'What the cleared entry gets, such as its status'}>
        <FieldTemplates
          {...shared}
          noun="field"
          more={addMissing}
          value={draft.values}
          onChange={(values) => change({ values })}
        />
      </Clause>
      <Sameness {...props} />
      {makes && (
        <Clause title="Repeats" hint="What they do to the open entry">
          <FieldPicker
            label="Count the events in"
            placeholder="No field"
            nothingFoundMessage="There is no such integer field"
            clearable
            maw={360}
            schema={schema}
            only={(field) => field.type.kind === 'integer' && isStored(field) && !isSet(field.id)}
            value={idIn(draft.countField)}
            onChange={(id) => change({ countField: id ?? null })}
          />
          <FieldTemplates
            {...shared}
            noun="repeat field"
            value={draft.repeatValues}
            onChange={(repeatValues) => change({ repeatValues })}
          />
        </Clause>
      )}
    </>
  );
}

export function TranslationForm(props: Props) {
  const target = useSchema(props.draft.schema);
  return (
    <>
      <When {...props} />
      <Then {...props} />
      {props.draft.schema !== '' && (
        <Loaded query={target}>{(schema) => <Writes key={schema.name} {...props} schema={schema} />}</Loaded>
      )}
    </>
  );
}
