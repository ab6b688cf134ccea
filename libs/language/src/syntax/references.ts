import {
  choicesOf,
  coreFields,
  isKeyword,
  keywordByNumber,
  labelOf,
  ranges,
  type Expression,
  type Field,
  type FieldOperand,
  type FieldSource,
  type PeerOperand,
  type Schema,
  type StatusHistoryOperand,
} from '@redress/model';

export type Reference = FieldOperand | StatusHistoryOperand;
type Entry = StatusHistoryOperand['source'];
type Find = (name: string) => Field | undefined;

const prefixes: Record<FieldSource, string> = { entry: '', current: '', transaction: 'TR.', stored: 'DB.' };
const usualHistoryNames = ['Status History', 'Status-History'];

const labelsBySchema = new WeakMap<Schema, Map<number | undefined, Map<string, Field | undefined>>>();

/** A label that several fields share means none of them. */
function labelsOf(schema: Schema, viewId: number | undefined): ReadonlyMap<string, Field | undefined> {
  const byView = labelsBySchema.get(schema) ?? new Map<number | undefined, Map<string, Field | undefined>>();
  labelsBySchema.set(schema, byView);
  let labels = byView.get(viewId);
  if (labels) return labels;
  byView.set(viewId, (labels = new Map<string, Field | undefined>()));
  for (const field of schema.fields.filter(({ type }) => type.kind !== 'layout')) {
    const label = (field.displays.find((display) => display.viewId === viewId) ?? field.displays[0])?.label;
    if (label) labels.set(label, labels.has(label) ? undefined : field);
  }
  return labels;
}

const visitOf = (status: number, part: string | undefined, source: Entry): Reference => ({
  kind: 'statusHistory',
  status,
  part: part?.toUpperCase() === 'USER' ? 'user' : 'time',
  source,
});

/** `Status History.Fixed.TIME`, or by numbers, `15.2.TIME`. Both the field's name and the label can hold dots. */
function findVisit(text: string, schema: Schema, source: Entry): Reference | undefined {
  const history = schema.find(coreFields.statusHistory);
  const [, path, part] = /^(.*)\.(user|time)$/is.exec(text) ?? [];
  if (!history || path === undefined) return undefined;

  const choices = choicesOf(schema.find(coreFields.status));
  const numbered = (digits: string | undefined) => choices.find(({ value }) => String(value) === digits);
  const named = (name: string) => {
    const label = path.startsWith(`${name}.`) ? path.slice(name.length + 1) : undefined;
    return choices.find((choice) => choice.label === label) ?? numbered(label);
  };
  const choice =
    numbered(/^0*15\.(-?\d+)$/.exec(path)?.[1]) ??
    [history.name, String(history.id), ...usualHistoryNames].map(named).find(Boolean);
  return choice && visitOf(choice.value, part, source);
}

function findField(text: string, source: Entry, find: Find): Reference | undefined {
  const whole = find(text);
  if (whole) return { kind: 'field', fieldId: whole.id, source };
  const prefixed = (['transaction', 'stored'] as const).find((candidate) => text.startsWith(prefixes[candidate]));
  const field = prefixed && find(text.slice(prefixes[prefixed].length));
  return field && { kind: 'field', fieldId: field.id, source: prefixed };
}

/** What a name means. A field's whole name wins over a prefix or a status history, and all those over a label. */
export function findReference(text: string, schema: Schema, source: Entry, viewId?: number): Reference | undefined {
  return (
    findField(text, source, (name) => schema.find(name)) ??
    findVisit(text, schema, source) ??
    findField(text, source, (label) => labelsOf(schema, viewId).get(label))
  );
}

/** What text between dollars means where the schema is unknown: `8`, or `15.2.TIME`. */
export function findNumbered(text: string): Reference | undefined {
  if (/^\d{1,10}$/.test(text)) return { kind: 'field', fieldId: Number(text), source: 'current' };
  const [, status, part] = /^15\.(-?\d{1,10})\.(user|time)$/i.exec(text) ?? [];
  return part === undefined ? undefined : visitOf(Number(status), part, 'current');
}

/** What text between single quotes means in a search at a peer. */
export function peerOperandNamed(name: string): PeerOperand {
  const numbered = findNumbered(name);
  const fits =
    numbered && Math.abs(numbered.kind === 'field' ? numbered.fieldId : numbered.status) <= ranges.integer.max;
  return fits ? { ...numbered, source: 'entry' } : { kind: 'peerName', name };
}

/** What text between dollars means, if not a field. Some clients write a backslash before a keyword. */
export function findKeyword(text: string): Expression | undefined {
  const name = text.replace(/^\\/, '');
  if (name === 'NULL' || name === '--1') return { kind: 'value', value: null };
  const keyword = /^-\d+$/.test(name) ? keywordByNumber(-Number(name)) : name;
  return keyword !== undefined && isKeyword(keyword) ? { kind: 'keyword', keyword } : undefined;
}

const sameReference = (a: Reference, b: Reference | undefined): boolean =>
  a.source === b?.source &&
  (a.kind === 'field'
    ? b.kind === 'field' && a.fieldId === b.fieldId
    : b.kind === 'statusHistory' && a.status === b.status && a.part === b.part);

function byNames(reference: Reference, schema: Schema): string | undefined {
  if (reference.kind === 'field') {
    const field = schema.find(reference.fieldId);
    return field && prefixes[reference.source] + field.name;
  }
  const history = schema.find(coreFields.statusHistory);
  const label = labelOf(schema.find(coreFields.status), reference.status);
  return history && label !== undefined ? `${history.name}.${label}.${reference.part.toUpperCase()}` : undefined;
}

function byNumbers(reference: Reference, schema: Schema | undefined): string {
  const prefix = prefixes[reference.source];
  let numbers =
    reference.kind === 'field'
      ? String(reference.fieldId)
      : `${coreFields.statusHistory}.${reference.status}.${reference.part.toUpperCase()}`;
  if (reference.kind === 'field' && prefix === '') return numbers;
  // A field can be named "TR.7", but no name stands in the way of all of "TR.07", "TR.007" and so on.
  while (schema?.find(prefix + numbers)) numbers = `0${numbers}`;
  return prefix + numbers;
}

/** Spells a reference by names if that reads back as the same one, and else by numbers. */
export function spellReference(reference: Reference, schema: Schema | undefined): string {
  const inDollars = reference.source === 'current';
  const names = schema && byNames(reference, schema);
  const readsBack =
    schema &&
    names !== undefined &&
    !(inDollars && (names.includes('$') || findKeyword(names))) &&
    sameReference(reference, findReference(names, schema, inDollars ? 'current' : 'entry'));
  const text = readsBack ? names : byNumbers(reference, schema);
  return inDollars ? `$${text}$` : `'${text.replaceAll("'", "''")}'`;
}
