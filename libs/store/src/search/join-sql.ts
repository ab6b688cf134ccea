import { accessOf, type Principal } from '@redress/access';
import { mapExpression, operandsOf, type Environment } from '@redress/language';
import {
  coreFields,
  joinMembers,
  leavesOf,
  memberIds,
  originOf,
  Schema,
  type Expression,
  type Field,
  type JoinMember,
  type Qualification,
} from '@redress/model';
import { qualificationSql, type Parameters } from '../sql/index.js';
import { columnName, isDiary } from '../tables/schema-tables.js';
import type { Matches, SearchSql } from './search-sql.js';

/** What a join's relation is built with. */
export interface Joining {
  readonly parameters: Parameters;
  readonly environment: Environment;
  /** Whose search it is. Each member shows them only what its own permissions allow. */
  readonly principal: Principal | undefined;
  readonly entryId: string | undefined;
  /** The fields that an outer join's condition needs, as they are stored. */
  readonly raw: readonly Field[];
  searchOf(matches: Matches, raw: readonly Field[]): SearchSql;
}

const aliases = { primary: 'p', secondary: 's' } as const;

/**
 * A join as a relation with the columns of a schema's table. Beside them it has `k0`, `k1`… with the ids of its leaves,
 * and `rID` for each field of `raw`. A diary's column says whether the diary may be read.
 */
export function joinRelation(join: Schema, members: Record<JoinMember, Schema>, joining: Joining): string {
  const { shape } = join.definition;
  const { qualification, outer } = shape.kind === 'join' ? shape : { qualification: undefined, outer: false };
  const condition = new JoinCondition(join, members, qualification);
  const ids = joining.entryId === undefined ? undefined : memberIds(join, joining.entryId);

  const [primary, secondary] = joinMembers.map((member) => {
    const standFor = (fields: readonly Field[]) =>
      fields.flatMap((field) =>
        originOf(field)?.member === member ? members[member].field(field.origin?.fieldId ?? 0) : [],
      );
    const raw = [...condition.fieldsOf(member), ...standFor(joining.raw)];
    return `(${memberSql(members[member], standFor(join.storedFields), raw, ids?.[member], joining)}) ${aliases[member]}`;
  });

  const keys = joinMembers.flatMap((member) => leavesOf(members[member]).map((_, at) => `${aliases[member]}.k${at}`));
  const id = `rtrim(${keys.map((key) => `coalesce(${key}, '')`).join(` || '|' || `)}, '|')`;
  const from = (prefix: string) => (field: Field) => {
    const origin = originOf(field);
    const name = `${prefix}${field.id}`;
    return origin ? `${aliases[origin.member]}.${prefix}${origin.fieldId} AS ${name}` : `${id} AS ${name}`;
  };
  const columns = [
    'p.version + coalesce(s.version, 0) AS version',
    ...keys.map((key, at) => `${key} AS k${at}`),
    ...join.storedFields.map(from('c')),
    ...joining.raw.map(from('r')),
  ];
  // An id that names a secondary finds nothing without it.
  const kind = outer && !ids?.secondary ? 'LEFT JOIN' : 'JOIN';
  return `(SELECT ${columns.join(', ')} FROM ${primary ?? ''} ${kind} ${secondary ?? ''} ON ${condition.sql(joining)})`;
}

function memberSql(
  member: Schema,
  shown: readonly Field[],
  needed: readonly Field[],
  entryId: string | undefined,
  joining: Joining,
) {
  const { environment, principal } = joining;
  const raw = [...new Set(needed)];
  const viewer = principal && accessOf(principal, member);
  const search = joining.searchOf(
    { scope: { schema: member, use: 'search' }, environment, qualification: undefined, viewer, entryId },
    raw,
  );

  const columns = [
    'e.version',
    ...(member.members ? leavesOf(member).map((_, at) => `e.k${at}`) : [`e.${columnName(coreFields.entryId)} AS k0`]),
    ...[...new Set(shown)].map(
      (field) => `${isDiary(field) ? search.diaryReadable(field) : search.column(field)} AS c${field.id}`,
    ),
    ...raw.map(({ id }) => `e.${member.members ? `r${id}` : columnName(id)} AS r${id}`),
  ];
  return `SELECT ${columns.join(', ')} ${search.source()}`;
}

/**
 * The compiler knows one schema at a time, so it is given one that has the fields of both members under new ids. The
 * condition sees stored values: which entries belong together is for the administrator to say, not for permissions.
 */
class JoinCondition {
  readonly #fields = new Map<number, { member: JoinMember; field: Field }>();
  readonly #qualification: Qualification | undefined;

  constructor(
    private readonly join: Schema,
    members: Record<JoinMember, Schema>,
    qualification: Qualification | undefined,
  ) {
    const newIds = new Map<Expression, number>();
    for (const operand of operandsOf(qualification)) {
      if (operand.kind !== 'field') continue;
      const member = operand.source === 'current' ? 'primary' : 'secondary';
      const id = 1000 + this.#fields.size;
      newIds.set(operand, id);
      this.#fields.set(id, { member, field: members[member].field(operand.fieldId) });
    }
    const renumber = (node: Expression): Expression =>
      node.kind === 'field' ? { kind: 'field', fieldId: newIds.get(node) ?? 0, source: 'entry' } : node;
    const within = (node: Qualification): Qualification => {
      if (node.kind === 'comparison')
        return { ...node, left: mapExpression(node.left, renumber), right: mapExpression(node.right, renumber) };
      return node.kind === 'not' ? { ...node, term: within(node.term) } : { ...node, terms: node.terms.map(within) };
    };
    this.#qualification = qualification && within(qualification);
  }

  fieldsOf(member: JoinMember): Field[] {
    return [...this.#fields.values()].filter((it) => it.member === member).map(({ field }) => field);
  }

  sql({ parameters, environment }: Joining): string {
    const fields = [...this.#fields].map(([id, { field }]) => ({ ...field, id, name: String(id) }));
    const schema = new Schema(0, { ...this.join.definition, shape: { kind: 'regular' } }, fields);
    const column = ({ id }: Field) => {
      const { member = 'primary', field } = this.#fields.get(id) ?? {};
      return `${aliases[member]}.r${field?.id ?? 0}`;
    };
    const diaryRows = () => {
      throw new Error("A join's condition has no diaries");
    };
    return qualificationSql(this.#qualification, {
      scope: { schema, use: 'search' },
      environment,
      parameters,
      column,
      diaryRows,
    });
  }
}
