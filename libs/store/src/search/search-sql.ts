import { allows, implies, role, type Roles, type SchemaAccess } from '@redress/access';
import type { Environment, Scope } from '@redress/language';
import {
  coreFields,
  isPassword,
  isStored,
  reservedFields,
  type Expression,
  type Field,
  type Qualification,
} from '@redress/model';
import { diaryRows } from '../entries/selection.js';
import { expressionSql, Parameters, qualificationSql, type SqlScope } from '../sql/index.js';
import { columnName, tablesOf } from '../tables/schema-tables.js';

/** The entries that a search ranges over. */
export interface Matches {
  readonly scope: Scope;
  readonly environment: Environment;
  readonly qualification: Qualification | undefined;
  /** Whose search it is. Workflow has none, and sees everything. */
  readonly viewer?: SchemaAccess;
}

/**
 * The parts of one SQL search. Entries that the viewer may not see are left out, and a field that they may not read on
 * some entry is null there, so no condition, order or statistic can depend on it.
 */
export class SearchSql implements SqlScope {
  readonly parameters = new Parameters();
  readonly scope: Scope;
  readonly environment: Environment;
  #login?: string;
  #groups?: string;

  constructor(private readonly matches: Matches) {
    this.scope = matches.scope;
    this.environment = matches.environment;
  }

  /** The FROM and WHERE clauses. */
  source(): string {
    const { qualification, viewer } = this.matches;
    const visible = viewer
      ? `${this.#holds(viewer, viewer.schemaGrant)} AND ${this.#holds(viewer, viewer.rowGrant)}`
      : 'true';
    // No qualification can raise an error on a row, so it does not matter which of the two the database tests first.
    const where = `${visible} AND ${qualificationSql(qualification, this)}`;
    return `FROM ${tablesOf(this.scope.schema.id).entries} e WHERE ${where}`;
  }

  expression(expression: Expression): ReturnType<typeof expressionSql> {
    return expressionSql(expression, this);
  }

  column(field: Field): string {
    if (isPassword(field)) return 'NULL::text';
    const readable = this.#readable(field);
    const column = `e.${columnName(field.id)}`;
    return readable ? `(CASE WHEN ${readable} THEN ${column} END)` : column;
  }

  diaryRows(field: Field): string {
    return `${diaryRows(this.scope.schema, field)} AND ${this.#readable(field) ?? 'true'}`;
  }

  /** Undefined if the field is readable on every entry that is visible, which lets its indexes serve. */
  #readable(field: Field): string | undefined {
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
    if (allows(grant, role.submitter)) ways.push(`e.${columnName(coreFields.submitter)} = ${login()}`);
    if (allows(grant, role.assignee)) ways.push(`e.${columnName(coreFields.assignedTo)} = ${login()}`);

    const assigneeGroup = viewer.schema.find(reservedFields.assigneeGroup);
    if (allows(grant, role.assigneeGroup) && assigneeGroup && isStored(assigneeGroup)) {
      this.#groups ??= this.parameters.add([...viewer.groupItems], 'text[]');
      ways.push(`string_to_array(e.${columnName(assigneeGroup.id)}, ';') && ${this.#groups}`);
    }
    return `(${ways.join(' OR ') || 'false'})`;
  }
}
