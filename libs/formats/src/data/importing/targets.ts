import { collecting, isKeyword, quote, refusal, type Field, type Keyword, type Schema } from '@redress/model';
import { OpenQuestion } from '../questions.js';
import { isLogColumn, type Column } from '../table.js';
import { FieldNames, looseName } from './field-names.js';
import type { Mapping } from './mapping.js';

export type Part =
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'column'; readonly at: number }
  | { readonly kind: 'keyword'; readonly keyword: Keyword };

/** A field, and what each row puts into it. */
export interface Target {
  readonly field: Field;
  readonly parts: readonly Part[];
}

const reference = /\$([^$]*)\$/g;

/** The names between dollar signs in a mapping. */
export const namesUsedBy = ({ fields = {} }: Mapping): string[] =>
  Object.values(fields).flatMap((template) => Array.from(template.matchAll(reference), ([, name = '']) => name));

function columnNamed(name: string, columns: readonly Column[]): number | undefined {
  const own = [...columns.entries()].filter(([, column]) => !isLogColumn(column.name));
  if (/^#\d+$/.test(name)) return own[Number(name.slice(1)) - 1]?.[0];
  const exact = own.filter(([, column]) => column.name === name || String(column.fieldId) === name);
  // Only its exact name lets a column hide a keyword.
  const loose = isKeyword(name) ? [] : own.filter(([, column]) => looseName(column.name) === looseName(name));
  const [first, second] = exact.length > 0 ? exact : loose;
  if (!second) return first?.[0];
  throw refusal('badMapping', `Several columns are called ${quote(name)}. Name one by its place, as in $#3$.`);
}

function partsOf(template: string, field: Field, columns: readonly Column[]): Part[] {
  return template.split(reference).flatMap((piece, index): Part | [] => {
    if (index % 2 === 0) return piece === '' ? [] : { kind: 'text', text: piece };
    if (piece === '') return { kind: 'text', text: '$' };
    const at = columnNamed(piece, columns);
    if (at !== undefined) return { kind: 'column', at };
    if (piece === 'NULL') return [];
    if (isKeyword(piece)) return { kind: 'keyword', keyword: piece };
    const known = columns.map(({ name }) => quote(name)).join(', ');
    throw refusal(
      'badMapping',
      `The mapping of field ${quote(field.name)} names ${quote(piece)}, which is neither a keyword nor one of the columns ${known}. A dollar sign is written $$.`,
    );
  });
}

/** How a mapping names a column. */
export function columnTemplate(columns: readonly Column[], at: number): string {
  const own = columns.filter(({ name }) => !isLogColumn(name));
  const column = columns[at] ?? { name: '' };
  const isPlain = !/^#|\$/.test(column.name) && own.filter(({ name }) => name === column.name).length === 1;
  return `$${isPlain ? column.name : `#${own.indexOf(column) + 1}`}$`;
}

/** The reverse of reading a template. */
export function templateOf({ parts }: Target, columns: readonly Column[]): string {
  const spelled = parts.map((part) => {
    if (part.kind === 'text') return part.text.replaceAll('$', '$$$$');
    if (part.kind === 'keyword') return `$${part.keyword}$`;
    return columnTemplate(columns, part.at);
  });
  return spelled.join('');
}

const settling = (field: Field, column: string) => `--map '${field.name}=$${column}$'`;

function mappedTargets(schema: Schema, names: FieldNames, columns: readonly Column[], { fields = {} }: Mapping) {
  const targets = new Map<Field, Target>();
  for (const [name, template] of Object.entries(fields)) {
    const [only, other] = names.find(name)?.fields ?? [];
    const field = only && !other ? only : schema.field(name);
    targets.set(field, { field, parts: partsOf(template, field, columns) });
  }
  return targets;
}

/** The mapping's own fields, and a field for each other column whose name, label or id finds one. */
export function targetsOf(
  schema: Schema,
  names: FieldNames,
  columns: readonly Column[],
  mapping: Mapping,
  ambiguity: 'refuse' | 'pass' = 'refuse',
): Target[] {
  const mapped = mappedTargets(schema, names, columns, mapping);
  // Mapping a column settles which of several fields it is for.
  const moved = [...mapped.values()].flatMap(({ parts: [part, more] }) =>
    part?.kind === 'column' && !more ? part.at : [],
  );
  const candidates = columns.flatMap(({ name, fieldId }, at) => {
    if (mapping.onlyMapped || isLogColumn(name)) return [];
    const [byName, byId] = [names.find(name), fieldId === undefined ? undefined : names.find(String(fieldId))];
    const match = byName?.rank === 0 ? byName : (byId ?? byName);
    return match && !(moved.includes(at) && match.fields.length > 1) ? { name, at, ...match } : [];
  });

  const matched = new Map<Field, (typeof candidates)[number]>();
  for (const candidate of candidates.toSorted((a, b) => a.rank - b.rank)) {
    const { name, at, rank } = candidate;
    const isOpen = (field: Field) => !mapped.has(field) && (matched.get(field)?.rank ?? rank) === rank;
    const [field, ...others] = candidate.fields.filter(isOpen);
    if (!field) continue;
    const rival = matched.get(field);
    if (others.length > 0 || rival) {
      if (ambiguity === 'pass') continue;
      const problem = rival
        ? `The columns ${quote(rival.name)} and ${quote(name)} both match ${schema.mention(field)}`
        : `The column ${quote(name)} matches the fields ${[field, ...others].map((it) => quote(it.name)).join(', ')}`;
      const pairing = (column: typeof candidate, { name }: Field) => ({
        column: column.name,
        field: name,
        template: columnTemplate(columns, column.at),
      });
      const pairings = rival
        ? [pairing(rival, field), pairing(candidate, field)]
        : [field, ...others].map((it) => pairing(candidate, it));
      const text = `${problem}. Settle it as in ${settling(field, `#${at + 1}`)}.`;
      throw new OpenQuestion({ about: 'column', pairings }, refusal('ambiguousData', text));
    }
    matched.set(field, candidate);
  }

  const automatic = [...matched]
    .sort(([, a], [, b]) => a.at - b.at)
    .map(([field, { at }]): Target => ({ field, parts: [{ kind: 'column', at }] }));
  return [...automatic, ...mapped.values()];
}

/** What goes into each field as far as that is clear, by the field's name. A faulty mapping gives its own fields. */
export function templatesFor(schema: Schema, columns: readonly Column[], mapping: Mapping): Record<string, string> {
  const targets = collecting([], () => targetsOf(schema, new FieldNames(schema), columns, mapping, 'pass'));
  return targets
    ? Object.fromEntries(targets.map((it) => [it.field.name, templateOf(it, columns)]))
    : { ...mapping.fields };
}
