import { Badge, Group, Tabs, Text, Title } from '@mantine/core';
import { isBlank, type Entry, type Operation, type Schema, type TraceStep } from '@redress/model';
import { Fragment } from 'react';
import { ValueText } from '../../fields/value-text.js';
import { MessageList } from '../../ui/messages.js';
import { counted } from '../../ui/wording.js';
import { DefinitionLink } from '../definition-link.js';
import { InPortions } from '../../ui/in-portions.js';
import { durationText } from '../figures.js';
import { operationLabels } from '../workflow/wording.js';
import classes from './insight.module.css';
import type { rehearse } from './rehearsal.js';
import { TraceTree } from './trace-tree.js';

const stepsIn = (step: TraceStep): TraceStep[] => [step, ...step.steps.flatMap(stepsIn)];

const afterCommit = /^after the commit[,:] /;

/** What the workflow left for after the commit, each with the filter that asked for it. */
function tasksIn(step: TraceStep, filter?: string): { step: TraceStep; filter?: string }[] {
  if (step.kind === 'action' && afterCommit.test(step.detail ?? '')) return [{ step, filter }];
  return step.steps.flatMap((each) => tasksIn(each, step.kind === 'filter' ? step.name : filter));
}

const EntryValues = ({ schema, entry }: { schema: Schema; entry: Entry }) => (
  <dl className={classes.uses}>
    {schema.fields.map((field) => {
      const value = entry.values.get(String(field.id)) ?? null;
      return (
        !isBlank(value) && (
          <Fragment key={field.id}>
            <dt>{field.name}</dt>
            <dd>
              <ValueText value={value} field={field} />
            </dd>
          </Fragment>
        )
      );
    })}
  </dl>
);

interface RehearsalResultProps {
  readonly schema: Schema;
  readonly operation: Operation;
  readonly answer: Awaited<ReturnType<typeof rehearse>>;
  readonly marked: string | undefined;
}

export function RehearsalResult({ schema, operation, answer, marked }: RehearsalResultProps) {
  const { trace, refused, messages } = answer;
  const entry = refused ? undefined : answer.entry;
  const filters = trace ? stepsIn(trace).filter(({ kind }) => kind === 'filter') : [];
  const tasks = trace && !refused ? tasksIn(trace) : [];
  return (
    <>
      <Group gap="xs" role="status">
        <Title order={2}>{operationLabels[operation]}</Title>
        <Badge color={refused ? 'red' : 'green'}>{refused ? 'Refused' : 'Accepted'}</Badge>
        <Text c="dimmed" size="xs">
          {trace
            ? `${filters.filter(({ matched }) => matched).length} of ${counted(filters.length, 'filter')} matched, in ${durationText(trace.microseconds / 1000)}`
            : 'Only administrators get the trace.'}
        </Text>
      </Group>
      <MessageList messages={messages} />
      <Tabs defaultValue={trace ? 'trace' : 'entry'}>
        <Tabs.List mb="sm">
          {trace && <Tabs.Tab value="trace">Trace</Tabs.Tab>}
          {entry && <Tabs.Tab value="entry">Resulting entry</Tabs.Tab>}
          {tasks.length > 0 && <Tabs.Tab value="tasks">After the commit ({tasks.length})</Tabs.Tab>}
        </Tabs.List>
        {trace && (
          <Tabs.Panel value="trace">
            <TraceTree trace={trace} marked={marked} />
          </Tabs.Panel>
        )}
        {entry && (
          <Tabs.Panel value="entry">
            <EntryValues schema={schema} entry={entry} />
          </Tabs.Panel>
        )}
        {tasks.length > 0 && (
          <Tabs.Panel value="tasks">
            <InPortions items={tasks}>
              {(shown) => (
                <ul className={`${classes.rows} ${classes.padded}`}>
                  {shown.map(({ step, filter }, at) => (
                    <li key={at}>
                      {filter && <DefinitionLink kind="filter" name={filter} />}
                      <Text className="verbatim">
                        {step.name}: {step.detail?.replace(afterCommit, '')}
                      </Text>
                    </li>
                  ))}
                </ul>
              )}
            </InPortions>
          </Tabs.Panel>
        )}
      </Tabs>
    </>
  );
}
