import { checkLimits, convertForField } from '@redress/language';
import {
  character,
  choicesOf,
  collecting,
  isBlank,
  quote,
  refuseOnError,
  type CharacterType,
  type Field,
  type Locale,
  type Message,
  type Schema,
  type Value,
} from '@redress/model';

const encoder = new TextEncoder();

function cutToFit(text: string, { maxLength, lengthUnit }: CharacterType): string {
  if (!maxLength || text.length * 3 <= maxLength) return text;
  if (lengthUnit === 'bytes') return text.slice(0, encoder.encodeInto(text, new Uint8Array(maxLength)).read);
  return Array.from(text.slice(0, 2 * maxLength))
    .slice(0, maxLength)
    .join('');
}

/** Monitoring tools write `critical` where a form has `Critical`. */
function asLabelled(text: string, field: Field): string {
  const labels = choicesOf(field).map(({ label }) => label);
  return labels.includes(text) ? text : (labels.find((it) => it.toLowerCase() === text.trim().toLowerCase()) ?? text);
}

/** Text as a value that the field takes, or a refusal. Empty text is null. */
export function valueFor(text: string, schema: Schema, field: Field, locale: Locale): Value {
  if (text === '') return null;
  const value = convertForField(character(asLabelled(text, field)), schema, field, locale, { truncate: true });
  const fault = checkLimits(value, schema, field);
  refuseOnError(fault ? [fault] : []);
  return value;
}

/** What stands in a required field for which the event has nothing that fits. */
function standIn({ type }: Field, time: number): string {
  switch (type.kind) {
    case 'selection':
      return type.choices[0]?.label ?? '';
    case 'integer':
    case 'real':
    case 'decimal':
    case 'currency':
      return String(type.min ?? (Number(type.max) < 0 ? type.max : 0));
    case 'time':
      return new Date(time * 1000).toISOString();
    case 'date':
      return new Date(time * 1000).toISOString().slice(0, 10);
    case 'timeOfDay':
      return '00:00';
    default:
      return '-';
  }
}

export interface Filling {
  readonly schema: Schema;
  readonly locale: Locale;
  readonly time: number;
  readonly isNew: boolean;
  /** Gets a sentence for each value that is not what its template gave. */
  readonly adjustments: string[];
}

/** No text is a reason to lose an event, so this refuses none. Undefined leaves the field as it is, or to its default. */
export function fitted(text: string, field: Field, filling: Filling): Value | undefined {
  const { schema, locale, adjustments } = filling;
  const short = field.type.kind === 'character' ? cutToFit(text, field.type) : text;
  if (short.length < text.length) adjustments.push(`The text for ${schema.mention(field)} was cut to fit.`);

  const problems: Message[] = [];
  const value = collecting(problems, () => valueFor(short, schema, field, locale));
  if (!isBlank(value)) return value;
  const reason = problems[0]?.text;

  if (filling.isNew && field.option === 'required' && !field.default) {
    const filler = standIn(field, filling.time);
    const made = collecting([], () => valueFor(filler, schema, field, locale));
    const lack = reason ?? `The event has nothing for ${schema.mention(field)}.`;
    adjustments.push(made ? `${lack} The field is required, and got ${quote(filler)}.` : lack);
    return made;
  }
  if (reason) adjustments.push(`${reason} It was left out.`);
  return reason || filling.isNew || field.option === 'required' || field.type.kind === 'diary' ? undefined : null;
}
