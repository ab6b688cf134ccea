import { Avatar, Badge, Button, Text, Title } from '@mantine/core';
import { isBlank, type Field } from '@redress/model';
import { IconArrowRight } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { useMemo, useState, type ReactNode } from 'react';
import { isMasked } from '../../fields/field-input.js';
import { ValueText } from '../../fields/value-text.js';
import { Refused } from '../../ui/messages.js';
import { counted, Time } from '../../ui/wording.js';
import { usePresentation } from '../form/presentation.js';
import type { EntryWindow } from '../windows/entry-window.js';
import { historyQuery } from './history.js';
import { momentsOf, type Moment } from './moments.js';
import classes from './timeline.module.css';

const shownAtFirst = 40;
const shownPerStep = 200;
const deeds = { create: 'submitted this', merge: 'imported this', set: '' };

function Change({ change: { fieldId, before, after } }: { change: Moment['changes'][number] }) {
  const form = usePresentation();
  const field = form.field(fieldId);
  const isSecret = isMasked({ field, look: form.lookOf(field) });
  return (
    <div className={classes.change}>
      <span className={classes.faint}>{form.labelOf(field)}</span>{' '}
      {!isSecret && !isBlank(before) && (
        <span className={classes.value}>
          <ValueText value={before} field={field} />{' '}
        </span>
      )}
      <IconArrowRight size={12} role="img" aria-label="changed to" />{' '}
      <span className={classes.value}>
        {isBlank(after) ? <i>empty</i> : isSecret ? <i>changed</i> : <ValueText value={after} field={field} />}
      </span>
    </div>
  );
}

function MomentItem({ moment, diaries }: { moment: Moment; diaries: readonly Field[] }) {
  const form = usePresentation();
  const { user, time, operation, notes, changes } = moment;
  return (
    <li className={classes.moment}>
      <Avatar size={26} name={user || '?'} color={notes.length > 0 ? 'indigo' : 'gray'} aria-hidden />
      <div className={classes.story}>
        <div className={classes.stamp}>
          <span>
            <b>{user || 'Someone'}</b> {operation && deeds[operation]}
          </span>
          <Text span size="xs" c="dimmed">
            <Time seconds={time} />
          </Text>
        </div>
        {notes.map(({ fieldId, text }, at) => (
          <div key={at} className={classes.note} data-aside={fieldId !== diaries[0]?.id || undefined}>
            {diaries.length > 1 && (
              <Badge
                color="yellow"
                variant={fieldId === diaries[0]?.id ? 'default' : 'light'}
                size="sm"
                mb={4}
                display="grid"
              >
                {form.labelOf(form.field(fieldId))}
              </Badge>
            )}
            <div className="verbatim">{text}</div>
          </div>
        ))}
        {changes.map((change) => (
          <Change key={change.fieldId} change={change} />
        ))}
      </div>
    </li>
  );
}

interface TimelineProps {
  readonly window: EntryWindow;
  readonly diaries: readonly Field[];
  /** Where the next note is written. */
  readonly children: ReactNode;
}

export function Timeline({ window, diaries, children }: TimelineProps) {
  const form = usePresentation();
  const { schema, entryId } = window;
  const [most, setMost] = useState(shownAtFirst);
  const history = useQuery({
    ...historyQuery(schema.name, entryId),
    enabled: schema.isRegular && schema.definition.history && !window.standing.get().gone,
  });

  const { base } = form.state;
  const shown = schema.fields.flatMap(({ id }) => (form.shows(id) ? [id] : [])).join();
  const items = useMemo(() => {
    const ids = new Set(shown.split(',').map(Number));
    return momentsOf(base, history.data ?? [], (id) => ids.has(id));
  }, [base, history.data, shown]);
  const earlier = Math.max(items.length - most, 0);

  return (
    <section aria-label="Timeline" aria-busy={history.isLoading} className={classes.timeline}>
      <Title order={2} size="h3">
        Timeline
      </Title>
      {earlier > 0 && (
        <Button variant="default" size="xs" onClick={() => setMost(most + shownPerStep)}>
          Show {counted(Math.min(earlier, shownPerStep), 'earlier event')}
        </Button>
      )}
      {items.length === 0 && !history.isLoading && <Text c="dimmed">Nothing has been recorded yet.</Text>}
      <ol className={classes.moments}>
        {items.slice(earlier).map((moment, at) => (
          <MomentItem key={earlier + at} moment={moment} diaries={diaries} />
        ))}
      </ol>
      {!window.standing.get().gone && <Refused error={history.error} />}
      {children}
    </section>
  );
}
