import { literalPattern, qualificationFromExample } from '@redress/forms';
import { checkQualification, parseQualification, printQualification } from '@redress/language';
import {
  character,
  coreFields,
  refuseOnError,
  textIn,
  type Field,
  type Qualification,
  type Schema,
} from '@redress/model';
import type { Filling } from './filling.js';
import type { QueryStep } from './macro.js';
import { templateParts, type Names } from './templates.js';

const doubled = (text: string) => text.replaceAll('"', '""');
const withoutWildcards = (text: string) => text.replace(/[%_[]/g, '[$&]');
const isPlainNumber = (text: string) => /^-?\d+(\.\d+)?$/.test(text) && String(Number(text)) === text;

/** A field's name, a text, or what stands between dollars. One that is never closed is left to the parser. */
const enclosed = /'(?:[^']|'')*'|"(?:[^"]|"")*"|\$[^$]*\$/g;

function filledText(text: string, valueOf: (name: string) => string | undefined): string {
  const [first = '', ...rest] = text.split('$');
  let filled = first;
  for (let at = 0; at < rest.length; at++) {
    const piece = rest[at] ?? '';
    const value = at + 1 < rest.length ? valueOf(piece) : undefined;
    filled += value === undefined ? `$${piece}` : value + (rest[++at] ?? '');
  }
  return filled;
}

/**
 * Puts values in the place of `$name$`, each as one literal or as a part of one, so that none can change the shape of
 * the search. Within a pattern in quotes, a value's wildcards match only themselves.
 */
export function withValues(qualification: string, valueOf: (name: string) => string | undefined): string {
  return qualification.replace(enclosed, (token, at: number) => {
    if (token.startsWith("'")) return token;
    const before = qualification.slice(0, at).trimEnd().slice(-4);
    if (token.startsWith('"')) {
      const isPattern = before.toUpperCase() === 'LIKE';
      return filledText(token, (name) => {
        const value = valueOf(name);
        return value && doubled(isPattern ? withoutWildcards(value) : value);
      });
    }
    const value = valueOf(token.slice(1, -1));
    if (value === undefined) return token;
    if (value === '') return '$NULL$';
    const neighbours =
      before.slice(-1) +
      qualification
        .slice(at + token.length)
        .trimStart()
        .charAt(0);
    // The blanks keep the quotes from joining those of a text beside it.
    return isPlainNumber(value) && /[-+*/%]/.test(neighbours) ? `(${value})` : ` "${doubled(value)}" `;
  });
}

/** What stands between dollars outside quotes, and is none of `known`. */
export const otherReferences = (qualification: string, known: Names): string[] =>
  Array.from(qualification.matchAll(enclosed), ([token]) => token)
    .filter((token) => token.startsWith('$'))
    .map((token) => token.slice(1, -1))
    .filter((name) => !known.has(name));

/** Holds the place of a value while an example is read. It is a noncharacter, and has no other case. */
const placeholder = '\ufdd0';

function withPlaceholdersFilled(tree: Qualification, values: readonly string[]): Qualification {
  if (tree.kind === 'not') return { ...tree, term: withPlaceholdersFilled(tree.term, values) };
  if (tree.kind !== 'comparison' || tree.right.kind !== 'value') return tree;
  const spelled = tree.operator === 'LIKE' ? values.map(literalPattern) : [...values];
  const text = textIn(tree.right.value)?.replaceAll(placeholder, () => spelled.shift() ?? '');
  return text === undefined ? tree : { ...tree, right: { kind: 'value', value: character(text) } };
}

/** Operators and wildcards count in the template only. An empty value asks for an empty field, not for any. */
function exampleTerm(schema: Schema, field: Field, template: string, filling: Filling): Qualification | undefined {
  const read = (text: string) => qualificationFromExample(schema, new Map([[field.id, text]]), filling.locale);
  const parts = templateParts(template, filling.values);
  const given = parts.filter((part) => part.kind !== 'text').map((part) => filling.textOf(part));
  if (given.length === 0) return read(filling.text(template));

  const outline = parts.map((part) => (part.kind === 'text' ? part.text : placeholder)).join('');
  const [sign = ''] = /^\s*(<=|>=|!=|<>|[<>=])/.exec(outline) ?? [];
  const operand = filling.text(template).slice(sign.length).trim();
  const isText = ['character', 'diary', 'attachment'].includes(field.type.kind);
  const isShortId = field.id === coreFields.entryId && /^\d+$/.test(operand);
  if (!isText || isShortId || operand === '') return read(`${sign || '='} ${operand}`);
  const tree = read(outline);
  return tree && withPlaceholdersFilled(tree, given);
}

/** A query's search as text, checked against its schema. Empty matches every entry. */
export function searchOf(step: QueryStep, schema: Schema, filling: Filling): string {
  const scope = { schema, use: 'search', locale: filling.locale } as const;
  const text = withValues(step.qualification, (name) => filling.inSearch(name));
  const terms = [
    parseQualification(text, scope),
    ...step.example.map(({ field, text }) => exampleTerm(schema, schema.field(field), text, filling)),
  ].filter((term) => term !== undefined);
  const whole = terms.length > 1 ? ({ kind: 'and', terms } as const) : terms[0];
  refuseOnError(checkQualification(whole, scope));
  return printQualification(whole, scope);
}

const idAfter = (id: string) =>
  id.replace(
    /^(\D*)(\d+)$/,
    (_, prefix: string, digits: string) => prefix + String(BigInt(digits) + 1n).padStart(digits.length, '0'),
  );

/** A search for just these ids. Three or more in a row become a range. */
export function searchForIds(ids: readonly string[]): string {
  const runs: string[][] = [];
  for (const id of ids) {
    const run = runs.at(-1);
    const last = run?.at(-1);
    if (run && last?.length === id.length && idAfter(last) === id) run.push(id);
    else runs.push([id]);
  }
  const term = (operator: string, id = '') => `'${coreFields.entryId}' ${operator} "${doubled(id)}"`;
  const terms = runs.flatMap((run) =>
    run.length > 2 ? `(${term('>=', run[0])} AND ${term('<=', run.at(-1))})` : run.map((id) => term('=', id)),
  );
  return terms.join(' OR ') || `'${coreFields.entryId}' = $NULL$`;
}
