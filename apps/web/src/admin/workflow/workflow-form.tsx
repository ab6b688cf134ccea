import { Text } from '@mantine/core';
import { limits, type Workflow, type WorkflowDraft, type WorkflowKind } from '@redress/model';
import type { ReactNode } from 'react';
import { useSchema } from '../../server/definitions.js';
import { SchemasPicker } from '../../ui/pickers.js';
import { Loaded } from '../../ui/states.js';
import type { DefinitionColumn } from '../definition-list.js';
import { ActionList } from './actions/action-list.js';
import { Clause } from './editing/clause.js';
import type { FormProps } from './editing/kind-pages.js';
import { QualificationInput } from './inputs/formula-inputs.js';
import { WholeInput } from './inputs/plain-inputs.js';
import { conditionScope, searchScope } from './inputs/scopes.js';

const words = {
  filter: {
    condition: "'TR.Field' is the value sent, 'DB.Field' the stored one, and 'Field' the first of these that there is.",
    always: 'Always',
    then: undefined,
    otherwise: undefined,
  },
  activeLink: {
    condition: "'Field' is the value in the window.",
    always: 'Always',
    then: undefined,
    otherwise: undefined,
  },
  escalation: {
    condition: "A search, such as 'Modified Date' < $TIMESTAMP$ - 86400.",
    always: 'Every entry',
    then: 'For each entry that matches',
    otherwise: 'Once, if no entry matches',
  },
} satisfies Record<WorkflowKind, unknown>;

interface WorkflowFormProps extends FormProps<Required<WorkflowDraft>> {
  readonly kind: WorkflowKind;
  /** What sets the workflow off. */
  readonly children: ReactNode;
}

/** When, if, then, otherwise: what filters, active links and escalations share. */
export function WorkflowForm({ kind, draft, change, children }: WorkflowFormProps) {
  const [first = ''] = draft.schemas;
  const query = useSchema(first);
  const { condition, always, then, otherwise } = words[kind];
  return (
    <>
      <Clause title="When">
        <SchemasPicker
          label="On the schemas"
          description={draft.schemas.length > 1 && `Field names are those of ${first}. The others match them by id.`}
          value={draft.schemas}
          onChange={(schemas) => change({ schemas })}
        />
        {children}
      </Clause>
      {first === '' ? (
        <Clause title="Then">
          <Text c="dimmed" pt={7}>
            Choose a schema, to write a condition and actions with its fields.
          </Text>
        </Clause>
      ) : (
        <Loaded query={query}>
          {(schema) => (
            <>
              <Clause title="If">
                <QualificationInput
                  label="Condition"
                  description={condition}
                  placeholder={always}
                  scope={kind === 'escalation' ? searchScope(schema) : conditionScope(schema)}
                  value={draft.qualification ?? undefined}
                  onChange={(qualification) => change({ qualification: qualification ?? null })}
                />
              </Clause>
              <Clause title="Then" hint={then}>
                <ActionList
                  noun="action"
                  place={{ kind, schema }}
                  value={draft.actions}
                  onChange={(actions) => change({ actions })}
                />
              </Clause>
              <Clause title="Otherwise" hint={otherwise}>
                <ActionList
                  noun="else action"
                  place={{ kind, schema }}
                  value={draft.elseActions}
                  onChange={(elseActions) => change({ elseActions })}
                />
              </Clause>
            </>
          )}
        </Loaded>
      )}
    </>
  );
}

export const OrderInput = ({ draft, change }: FormProps<{ order: number }>) => (
  <WholeInput
    label="Order"
    description={`From 0 to ${limits.filterOrder}. The lowest runs first.`}
    max={limits.filterOrder}
    value={draft.order}
    onChange={(order) => change({ order })}
  />
);

export const orderColumn: DefinitionColumn<{ order: number }> = { title: 'Order', value: ({ order }) => order };

export const schemasColumn: DefinitionColumn<Pick<Workflow, 'schemas'>> = {
  title: 'Schemas',
  value: ({ schemas }) => schemas.join(', '),
};
