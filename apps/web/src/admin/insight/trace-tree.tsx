import { ActionIcon, Badge, Code, Text, UnstyledButton } from '@mantine/core';
import type { TraceStep } from '@redress/model';
import { IconArrowRight, IconChevronDown, IconChevronRight } from '@tabler/icons-react';
import { useState } from 'react';
import { capitalised } from '../../ui/capitals.js';
import { counted } from '../../ui/wording.js';
import { DefinitionLink } from '../definition-link.js';
import { InPortions } from '../../ui/in-portions.js';
import { durationText } from '../figures.js';
import classes from './dry-run.module.css';

interface StepsProps {
  readonly steps: readonly TraceStep[];
  readonly marked: string | undefined;
}

const ShownValue = ({ value }: { value: string | undefined }) =>
  value === undefined ? (
    <Text span inherit c="dimmed" fs="italic">
      no value
    </Text>
  ) : (
    <span className="verbatim">{value === '' ? '""' : value}</span>
  );

const Particulars = ({ step: { kind, detail, seen, changes, error } }: { step: TraceStep }) => (
  <div className={classes.particulars}>
    {detail &&
      (kind === 'filter' ? (
        <Code className="verbatim">{detail}</Code>
      ) : (
        <span className="verbatim">{capitalised(detail)}</span>
      ))}
    {seen.length > 0 && (
      <div className={classes.seen}>
        {seen.map(({ name, value }) => (
          <span key={name}>
            <span className={classes.key}>{name} is</span> <ShownValue value={value} />
          </span>
        ))}
      </div>
    )}
    {changes.map(({ field, before, after }, at) => (
      <div key={at}>
        <span className={classes.key}>{field}</span> <ShownValue value={before} />{' '}
        <IconArrowRight size={12} role="img" aria-label="becomes" />{' '}
        <b>
          <ShownValue value={after} />
        </b>
      </div>
    ))}
    {error && (
      <Text inherit c="var(--mantine-color-error)" className="verbatim">
        {error}
      </Text>
    )}
  </div>
);

const hasFailed = (step: TraceStep): boolean => step.error !== undefined || step.steps.some(hasFailed);

function Step({ step, marked }: { step: TraceStep; marked: string | undefined }) {
  // The write repeats all that came before it.
  const [open, setOpen] = useState(!(step.kind === 'action' && step.name.startsWith('write ')) || hasFailed(step));
  const isFilter = step.kind === 'filter';
  const hasMore = Boolean(step.detail ?? step.error) || step.steps.length + step.changes.length > 0;
  return (
    <li data-marked={(isFilter && step.name === marked) || undefined}>
      <div className={classes.line}>
        {hasMore && (
          <ActionIcon
            size="sm"
            aria-label={`Details of ${step.name}`}
            aria-expanded={open}
            onClick={() => setOpen(!open)}
          >
            {open ? <IconChevronDown size={14} /> : <IconChevronRight size={14} />}
          </ActionIcon>
        )}
        <span className={classes.title}>
          {isFilter ? (
            <DefinitionLink kind="filter" name={step.name} />
          ) : (
            <Text span fw={step.kind === 'operation' ? 600 : undefined} className="verbatim">
              {capitalised(step.name)}
            </Text>
          )}
          {isFilter && step.matched !== undefined && (
            <Badge component="span" color={step.matched ? 'green' : 'gray'}>
              {step.matched ? 'Matched' : `Did not match${step.steps.length > 0 ? ': else actions' : ''}`}
            </Badge>
          )}
          {step.error !== undefined && (
            <Badge component="span" color="red">
              Failed
            </Badge>
          )}
        </span>
        <span className={classes.time}>{durationText(step.microseconds / 1000)}</span>
      </div>
      {open && hasMore && (
        <div className={classes.within}>
          <Particulars step={step} />
          <Steps steps={step.steps} marked={marked} />
        </div>
      )}
    </li>
  );
}

function PassedOver({ steps, marked }: StepsProps) {
  const [open, setOpen] = useState(false);
  return (
    <li>
      <UnstyledButton className={classes.passed} aria-expanded={open} onClick={() => setOpen(!open)}>
        {open ? <IconChevronDown size={14} /> : <IconChevronRight size={14} />}
        {counted(steps.length, 'filter')} did not match
      </UnstyledButton>
      {open && (
        <div className={classes.within}>
          <InPortions items={steps}>
            {(shown) => (
              <ol className={classes.steps}>
                {shown.map((step, at) => (
                  <Step key={at} step={step} marked={marked} />
                ))}
              </ol>
            )}
          </InPortions>
        </div>
      )}
    </li>
  );
}

function Steps({ steps, marked }: StepsProps) {
  const rows: (TraceStep | TraceStep[])[] = [];
  for (const step of steps) {
    const isIdle = step.matched === false && step.steps.length === 0 && !step.error && step.name !== marked;
    const last = rows.at(-1);
    if (isIdle && Array.isArray(last)) last.push(step);
    else rows.push(isIdle ? [step] : step);
  }
  if (rows.length === 0) return null;
  return (
    <InPortions items={rows}>
      {(shown) => (
        <ol className={classes.steps}>
          {shown.map((row, at) =>
            Array.isArray(row) ? (
              <PassedOver key={at} steps={row} marked={marked} />
            ) : (
              <Step key={at} step={row} marked={marked} />
            ),
          )}
        </ol>
      )}
    </InPortions>
  );
}

/** All that a call did. Filters that did nothing are folded away, but for the one that is `marked`. */
export const TraceTree = ({ trace, marked }: { trace: TraceStep; marked: string | undefined }) =>
  trace.steps.length === 0 ? (
    <Text c="dimmed">No filter was reached.</Text>
  ) : (
    <Steps steps={trace.steps} marked={marked} />
  );
