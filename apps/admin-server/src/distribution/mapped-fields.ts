import { operandsOf } from '@redress/language';
import { collecting, isKeyword, rulesOf, type DistributedMapping, type Field, type Schema } from '@redress/model';
import { matchOf } from './mappings.js';

/** Whether a mapping's rules or its match name a field of the schema that it sends from. */
export function mapsField(mapping: DistributedMapping, schema: Schema, { id }: Field): boolean {
  const trees = [collecting([], () => matchOf(mapping, schema)), ...rulesOf(mapping.map).map(({ value }) => value)];
  return (
    rulesOf(mapping.returnMap).some(({ target }) => target === id) ||
    trees.some((tree) =>
      [...operandsOf(tree)].some((it) => it.kind === 'field' && it.source === 'current' && it.fieldId === id),
    )
  );
}

/** Rules hold ids, but the match is text, which only the peer can resolve. */
export function withMatchRenamed(
  mapping: DistributedMapping,
  schema: Schema,
  from: string,
  to: string,
): DistributedMapping {
  const { matchQualification: match } = mapping;
  if (match === undefined || isKeyword(from)) return mapping;
  const isMisread = /\$|^-?\d+$/.test(to) || isKeyword(to);
  const spelling = isMisread ? (schema.find(from)?.id ?? to) : to;
  const renamed = match.replace(/"[^"]*"|'[^']*'|\$[^$]*\$/g, (it) => (it === `$${from}$` ? `$${spelling}$` : it));
  return { ...mapping, matchQualification: renamed };
}
