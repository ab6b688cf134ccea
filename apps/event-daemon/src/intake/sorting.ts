import { createHash, randomUUID } from 'node:crypto';
import type { Catalog } from '@redress/model';
import { translatorsOf, type Arrival, type Filled, type Translating } from '@redress/workflow';
import type { FieldValues, Step, Translated } from '../steps.js';
import type { Tally } from '../tally.js';

/** One event, or several in a row that are the same in every part. */
export interface Received extends Arrival {
  count: number;
  /** Is told whether the event is safe in the database. */
  readonly settle?: (isSafe: boolean) => void;
}

export interface Sorted {
  /** In the order in which they must be written. */
  readonly steps: readonly Step[];
  /** For the events that need a write. */
  readonly stepIds: ReadonlyMap<Received, string>;
}

interface Run {
  readonly id: string;
  readonly key: string;
  readonly by: Translating;
  readonly schemaId: number;
  readonly first: Arrival;
  last: Arrival;
  count: number;
}

const byId = ({ values }: Filled): FieldValues => [...values].map(([field, value]) => [field.id, value]);

function translated({ by, schemaId }: Run, arrival: Arrival): Translated {
  const { name, action, countField, openQualification } = by.translation;
  const [given, repeated] = [by.values(arrival), by.repeatValues(arrival)];
  return {
    event: arrival.event,
    time: arrival.time,
    translation: name,
    action: action === 'clear' ? 'clear' : 'create',
    schemaId,
    values: byId(given),
    repeatValues: byId(repeated),
    countField,
    openQualification,
    adjustments: [...new Set([...given.adjustments, ...repeated.adjustments])],
  };
}

/** Matches events, and folds the repeats among them. Those that need no write go into the tally. */
export function sorted(events: readonly Received[], catalog: Catalog, tally: Tally): Sorted {
  const runs: Run[] = [];
  const latest = new Map<string, Run>();
  const stepIds = new Map<Received, string>();

  for (const received of events) {
    const { event, time, count } = received;
    const by = translatorsOf(catalog).find((each) => each.matches(received));
    if (!by?.schema) {
      const noted = { time, source: event.source, event, count, translation: by?.translation.name };
      if (!by || by.translation.action === 'ignore') tally.note({ ...noted, outcome: by ? 'ignored' : 'unmatched' });
      else tally.note({ ...noted, outcome: 'failed', reason: 'The schema of its translation does not exist.' });
      continue;
    }

    const schemaId = by.schema.id;
    const key = createHash('sha256')
      .update(`${schemaId} ${by.keyOf(received)}`)
      .digest('base64');
    let run = latest.get(key);
    if (run?.by !== by) {
      run = { id: randomUUID(), key, by, schemaId, first: received, last: received, count: 0 };
      runs.push(run);
      latest.set(key, run);
    }
    run.count += count;
    run.last = received;
    stepIds.set(received, run.id);
  }

  const steps = runs.map((run): Step => {
    const { id, key, count, by } = run;
    const first = translated(run, run.first);
    const last = run.last === run.first ? first : translated(run, run.last);
    return { id, key, count, translationId: catalog.named('translation').idOf(by.translation.name) ?? 0, first, last };
  });
  return { steps, stepIds };
}
