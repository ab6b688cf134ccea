import { character, choicesOf, coreFields, labelOf, refusal, time, type ScalarValue, type Value } from '@redress/model';
import type { Environment } from '../scope.js';
import type { Origin, Term, TermOf } from '../typing/terms.js';
import { formatValue } from '../values/format.js';
import { isScalar } from '../values/types.js';

export type Read = (environment: Environment) => ScalarValue | null;

/** A selection gets its label, for when it becomes text. A value of several parts becomes text at once. */
function asScalar(read: (environment: Environment) => Value, origin: Origin | undefined): Read {
  const field = origin?.field;
  if (field?.type.kind === 'selection') {
    const labelled = new Map(
      choicesOf(field).map((choice) => [choice.value, { type: 'selection', ...choice } as const]),
    );
    return (environment) => {
      const value = read(environment);
      if (value?.type === 'selection') return labelled.get(value.value) ?? value;
      return isScalar(value) ? value : null;
    };
  }
  return (environment) => {
    const value = read(environment);
    if (value === null || isScalar(value)) return value;
    const text = formatValue(withLabels(value, origin), field, environment.locale);
    return text === '' ? null : character(text);
  };
}

function withLabels(value: NonNullable<Value>, origin: Origin | undefined): Value {
  if (value.type !== 'statusHistory') return value;
  const status = origin?.schema.find(coreFields.status);
  return { ...value, visits: value.visits.map((visit) => ({ ...visit, label: labelOf(status, visit.status) })) };
}

export function readField({ origin, source }: TermOf<'field'>): Read {
  const { id } = origin.field;
  return asScalar((environment) => environment.field(id, source), origin);
}

export function readStatusHistory({ status, part, source }: TermOf<'statusHistory'>): Read {
  return (environment) => {
    const history = environment.field(coreFields.statusHistory, source);
    const visit = history?.type === 'statusHistory' && history.visits.find((candidate) => candidate.status === status);
    if (!visit) return null;
    return part === 'user' ? character(visit.user) : time(visit.time);
  };
}

/** What a field holds or a fetch has found, with all its parts. */
export function readWhole(term: Term): (environment: Environment) => Value {
  if (term.kind === 'field') return (environment) => environment.field(term.origin.field.id, term.source);
  if (term.kind !== 'fetched') throw new Error(`A term of the kind "${term.kind}" holds no whole value.`);
  return (environment) => {
    if (!environment.lookup) throw refusal('unsupported', 'A look-up, a process or an SQL query cannot be used here.');
    return environment.lookup(term.node);
  };
}

export function readFetched(term: TermOf<'fetched'>): Read {
  const { node, origin } = term;
  const read = asScalar(readWhole(term), origin);
  if (node.kind !== 'process') return read;
  // A special command can give a time or a number. Its digits read back as the same value in every zone.
  return (environment) => {
    const value = read(environment);
    return value && character(String(value.value));
  };
}

/** The text of each item of a diary, or of the one new note. */
export function readNotes({ origin, source }: TermOf<'field'>): (environment: Environment) => readonly ScalarValue[] {
  const { id } = origin.field;
  return (environment) => {
    const value = environment.field(id, source);
    if (value?.type === 'diary') return value.items.map(({ text }) => character(text));
    return isScalar(value) ? [value] : [];
  };
}
