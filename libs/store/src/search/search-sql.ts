import { allows, implies, role, type Roles, type SchemaAccess } from '@redress/access';
import type { Environment, Scope } from '@redress/language';
import {
  coreFields,
  isPassword,
  quote,
  refusal,
  reservedFields,
  weightField,
  type Expression,
  type Field,
  type Qualification,
} from '@redress/model';
import { diaryRows } from '../entries/selection.js';
import { expressionSql, Parameters, qualificationSql, type SqlScope } from '../sql/index.js';
import { columnName, isDiary, tablesOf } from '../tables/schema-tables.js';
import type { IndexedLikes } from '../text-search/indexed-likes.js';
import { joinRelation } from './join-sql.js';
import { systemRelation } from './system-sql.js';

/** The entries that a search ranges over. */
export interface Matches {
  readonly scope: Scope;
  readonly environment: Environment;
  readonly qualification: Qualification | undefined;
  /** Whose search it is. Workflow has none, and sees everything. */
  readonly viewer?: SchemaAccess;
  /** Only the entry with this id. */
  readonly entryId?: string;
  /** The LIKEs that full-text indexes answer. Every other is a plain one. */
  readonly indexed?: IndexedLikes;
}

/**
 * The parts of one SQL search. Entries that the viewer may not see are left out, and a field that they may not read on
 * some entry is null there, so no condition, order or statistic can depend on it.
 */
export class SearchSql implements SqlScope {
  readonly scope: Scope;
  readonly environment: Environment;
  readonly wordSearch: SqlScope['wordSearch'];
  #login?: string;
  #groups?: string;

  constructor(
    private readonly matches: Matches,
    readonly parameters = new Parameters(),
    /** For a join within a join: the fields that the outer condition needs. */
    private readonly raw: readonly Field[] = [],
  ) {
    this.scope = matches.scope;
    this.environment = matches.environment;
    const { indexed } = matches;
    this.wordSearch = indexed && {
      answers: (test) => indexed.answers(test, this.environment),
      sql: (test, isNegated) => indexed.conditionSql(test, isNegated, this),
    };
    const { name, definition } = this.scope.schema;
    if (definition.shape.kind === 'displayOnly') {
      throw refusal('unsupported', `Schema ${quote(name)} is display-only, and has no entries to search.`, {
        schema: name,
      });
    }
  }

  /** The FROM and WHERE clauses. */
  source(): string {
    const { qualification, viewer } = this.matches;
    const visible = viewer
      ? `${this.#holds(viewer, viewer.schemaGrant)} AND ${this.#holds(viewer, viewer.rowGrant)}`
      : 'true';
    // No qualification can raise an error on a row, so it does not matter which of the two the database tests first.
    const where = `${visible} AND ${qualificationSql(qualification, this)}`;
    return `FROM ${this.#relation()} e WHERE ${where}`;
  }

  /** The same, with the weight as a column. To be sorted by, it is worked out once for each match; else for each row shown. */
  weighedSource({ forSorting }: { forSorting: boolean }): string {
    const weight = this.matches.indexed?.weightSql(this) ?? 'NULL::int';
    const weighed = `SELECT e.*, ${weight} AS ${columnName(weightField.id)} ${this.source()}`;
    return `FROM (${weighed}${forSorting ? ' OFFSET 0' : ''}) e WHERE true`;
  }

  #relation(): string {
    const { parameters, environment, raw } = this;
    const { schema } = this.scope;
    const { viewer, entryId } = this.matches;
    if (schema.members) {
      const searchOf = (matches: Matches, needed: readonly Field[]) => new SearchSql(matches, parameters, needed);
      return joinRelation(schema, schema.members, {
        parameters,
        environment,
        principal: viewer?.principal,
        entryId,
        raw,
        searchOf,
      });
    }
    const { shape } = schema.definition;
    const entries = shape.kind === 'system' ? systemRelation(schema, shape.source, this) : tablesOf(schema.id).entries;
    return entryId === undefined
      ? entries
      : `(SELECT * FROM ${entries} t WHERE c1 = ${parameters.add(entryId, 'text')})`;
  }

  expression(expression: Expression): ReturnType<typeof expressionSql> {
    return expressionSql(expression, this);
  }

  column(field: Field): string {
    if (isPassword(field)) return 'NULL::text';
    const readable = field === weightField ? undefined : this.readable(field);
    const column = `e.${columnName(field.id)}`;
    return readable ? `(CASE WHEN ${readable} THEN ${column} END)` : column;
  }

  diaryRows(field: Field): string {
    return `${diaryRows(this.scope.schema, field)} AND ${this.readable(field) ?? 'true'}`;
  }

  diaryReadable(field: Field): string {
    const inMembers = this.scope.schema.members ? `e.${columnName(field.id)}` : 'true';
    return `(${inMembers} AND ${this.readable(field) ?? 'true'})`;
  }

  filled(field: Field): string {
    return isDiary(field) ? `(${this.diaryReadable(field)} IS TRUE)` : `(${this.column(field)} IS NOT NULL)`;
  }

  key(leaf: number): string {
    return this.scope.schema.members ? `e.k${leaf}` : `e.${columnName(coreFields.entryId)}`;
  }

  /** Undefined if the field is readable on every entry that is visible, which lets its indexes serve. */
  readable(field: Field): string | undefined {
    const { viewer } = this.matches;
    if (!viewer) return undefined;
    const grant = viewer.viewGrant(field);
    return implies(viewer.rowGrant, grant) || implies(viewer.schemaGrant, grant)
      ? undefined
      : this.#holds(viewer, grant);
  }

  #holds(viewer: SchemaAccess, grant: Roles): string {
    if (allows(grant, role.anyone)) return 'true';
    const login = () => (this.#login ??= this.parameters.add(viewer.principal.login, 'text'));
    const ways: string[] = [];
    const has = (id: number) =>
      viewer.schema.storedFields.some((field) => field.id === id && field.type.kind === 'character');
    if (allows(grant, role.submitter) && has(coreFields.submitter))
      ways.push(`e.${columnName(coreFields.submitter)} = ${login()}`);
    if (allows(grant, role.assignee) && has(coreFields.assignedTo))
      ways.push(`e.${columnName(coreFields.assignedTo)} = ${login()}`);

    if (allows(grant, role.assigneeGroup) && has(reservedFields.assigneeGroup)) {
      this.#groups ??= this.parameters.add([...viewer.groupItems], 'text[]');
      ways.push(`string_to_array(e.${columnName(reservedFields.assigneeGroup)}, ';') && ${this.#groups}`);
    }
    return `(${ways.join(' OR ') || 'false'})`;
  }
}
