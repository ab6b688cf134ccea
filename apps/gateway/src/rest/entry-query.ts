import { quote, ranges, refusal, type FieldRef, type Projection, type SortKey } from '@redress/model';
import type { FastifyRequest } from 'fastify';
import { headerOf } from '../http/call-context.js';
import { queryOf, type Parameters } from './parameters.js';

const badParameter = (name: string, value: string, wanted: string) =>
  refusal('badRequest', `The parameter "${name}" must be ${wanted}, not ${quote(value)}.`);

export const namesIn = (list: string) =>
  list
    .split(',')
    .map((name) => name.trim())
    .filter((name) => name !== '');

/** Undefined if `fields` is not given. No schema has associations, so asking for them adds nothing. */
export function projectionIn(query: Parameters): Projection | undefined {
  const given = query.get('fields')?.trim();
  if (!given) return undefined;
  // Names can hold brackets, so the list is not simply cut at the first one.
  const [values = ''] = given.split(/(?:^|(?<=\))\s*,\s*)assoc(?:\(|$)/, 1);
  if (values === '') return { fields: 'all' };
  if (values.startsWith('values(') && values.endsWith(')')) return { fields: namesIn(values.slice(7, -1)) };
  throw badParameter('fields', given, 'written as values(Name,Other Name)');
}

/** What a create and a merge both take. */
export const creationOptionsOf = (request: FastifyRequest) => ({
  returning: projectionIn(queryOf(request)),
  idempotencyKey: headerOf(request, 'idempotency-key'),
});

export const sortIn = (query: Parameters): SortKey<FieldRef>[] =>
  namesIn(query.get('sort') ?? '').map((key) => ({
    field: key.replace(/\.(asc|desc)$/i, ''),
    descending: /\.desc$/i.test(key),
  }));

export function countIn(query: Parameters, name: string): number | undefined {
  const given = query.get(name);
  if (!given) return undefined;
  if (/^\d+$/.test(given) && Number(given) <= ranges.integer.max) return Number(given);
  throw badParameter(name, given, `a whole number from 0 to ${ranges.integer.max}`);
}

/** A flag with no value is set. */
export function flagIn(query: Parameters, name: string): boolean {
  const given = query.get(name) ?? 'false';
  if (/^(true|1|)$/i.test(given)) return true;
  if (/^(false|0)$/i.test(given)) return false;
  throw badParameter(name, given, 'true or false');
}

/** They are about associations and the members of joins, and change nothing here. */
export function checkDeleteOptions(query: Parameters): void {
  const given = query.get('options') ?? '';
  if (!namesIn(given).every((option) => /^(NONE|FORCE|NOCASCADE)$/i.test(option))) {
    throw badParameter('options', given, 'NONE, FORCE or NOCASCADE');
  }
}
