import { ActionIcon, TextInput } from '@mantine/core';
import { IconArrowUpRight, IconTag } from '@tabler/icons-react';
import { Link } from 'wouter';
import { capitalised } from '../../ui/capitals.js';
import { GroupsPicker, SchemasPicker } from '../../ui/pickers.js';
import type { Drafts } from './drafts.js';
import { Clause, Inputs } from './editing/clause.js';
import { DefinitionPages } from './editing/definition-pages.js';
import type { FormProps, KindPages } from './editing/kind-pages.js';
import { Choice, DefinitionPicker } from './inputs/plain-inputs.js';
import { AddButton, Row, RowList } from './inputs/row-list.js';
import { editorPath, kinds } from '../kinds.js';
import { schemasColumn } from './workflow-form.js';

function Steps({ draft, change }: FormProps<Drafts['guide']>) {
  const { icon: Icon } = kinds[draft.type];
  return (
    <RowList
      items={draft.steps}
      onChange={(steps) => change({ steps })}
      noun="step"
      ordered
      adder={(add) => (
        <>
          <AddButton onClick={() => add({ kind: 'member', name: '' })}>
            Add {draft.type === 'filter' ? 'a filter' : 'an active link'}
          </AddButton>
          <AddButton onClick={() => add({ kind: 'label', name: '' })}>Add a label</AddButton>
        </>
      )}
    >
      {({ item, name, change: changeStep, controls }) => (
        <Row controls={controls}>
          {item.kind === 'label' ? (
            <TextInput
              aria-label={`Label at ${name}`}
              placeholder="A label that members can go to"
              flex={1}
              leftSection={<IconTag size={16} />}
              value={item.name}
              onChange={({ target }) => changeStep({ ...item, name: target.value })}
            />
          ) : (
            <DefinitionPicker
              kind={draft.type}
              aria-label={capitalised(name)}
              flex={1}
              leftSection={<Icon size={16} />}
              only={({ schemas }) => draft.schemas.length === 0 || schemas.some((it) => draft.schemas.includes(it))}
              value={item.name}
              onChange={(member) => changeStep({ ...item, name: member ?? '' })}
            />
          )}
          {item.kind === 'member' && item.name && (
            <ActionIcon
              component={Link}
              href={editorPath(draft.type, item.name)}
              mt={4}
              aria-label={`Open ${item.name}`}
            >
              <IconArrowUpRight size={16} />
            </ActionIcon>
          )}
        </Row>
      )}
    </RowList>
  );
}

const GuideForm = ({ draft, change }: FormProps<Drafts['guide']>) => (
  <>
    <Clause title="Where">
      <Inputs>
        <Choice
          label="A guide of"
          options={[
            ['filter', 'Filters'],
            ['activeLink', 'Active links'],
          ]}
          value={draft.type}
          onChange={(type) => change({ type })}
        />
        <SchemasPicker label="On the schemas" value={draft.schemas} onChange={(schemas) => change({ schemas })} />
      </Inputs>
      {draft.type === 'activeLink' && (
        <GroupsPicker
          label="For the groups"
          description="With none, it runs for administrators only."
          value={draft.groups}
          onChange={(groups) => change({ groups })}
        />
      )}
    </Clause>
    <Clause title="Steps" hint="They run in this order, whatever their own">
      <Steps draft={draft} change={change} />
    </Clause>
  </>
);

const pages: KindPages<'guide'> = {
  kind: 'guide',
  purpose: 'Filters or active links that run in a row when an action calls for them.',
  columns: [
    { title: 'Made of', value: ({ type }) => `${capitalised(kinds[type].noun)}s` },
    schemasColumn,
    { title: 'Steps', value: ({ steps }) => steps.length },
  ],
  Form: GuideForm,
};

export default function GuidesPage() {
  return <DefinitionPages pages={pages} />;
}
