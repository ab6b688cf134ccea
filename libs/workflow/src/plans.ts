import { compileCondition, type Environment, type Scope } from '@redress/language';
import type {
  Action,
  Catalog,
  Escalation,
  Field,
  Filter,
  Named,
  Operation,
  Origin,
  Qualification,
  Schema,
  Workflow,
} from '@redress/model';
import { compileAction } from './actions/compile-action.js';
import { byOrderThenName } from './flow.js';
import { namesIn } from './references/names.js';
import { fieldReferences } from './references/parts.js';
import { ownSchema, Scopes } from './scopes.js';
import type { Step } from './step.js';

export interface CompiledAction {
  readonly action: Action;
  readonly step: Step;
}

/** A filter or an escalation, compiled for one schema. */
export interface Compiled {
  readonly origin: Origin;
  readonly order: number;
  readonly errorHandler: string | undefined;
  readonly qualification: Qualification | undefined;
  readonly scope: Scope;
  readonly matches: (environment: Environment) => boolean;
  readonly actions: readonly CompiledAction[];
  readonly elseActions: readonly CompiledAction[];
}

/** What has to run, in order, and what it needs. */
export interface Plan {
  readonly workflow: readonly Compiled[];
  /** How many more filters there would be if all were enabled. */
  readonly disabled: number;
  /** The diaries whose stored items it may read. The others need not be loaded. */
  readonly diaries: readonly Field[];
  /** The ids of the fields that it may set. */
  readonly settable: ReadonlySet<number>;
}

/** The server's workflow on one schema, compiled as it is needed, once for each version of the definitions. */
export class SchemaWorkflow {
  static readonly #all = new WeakMap<Catalog, Map<Schema, SchemaWorkflow>>();
  readonly #scopes: Scopes;
  readonly #filters: ReadonlyMap<string, Filter>;
  readonly #disabled: readonly Filter[];
  readonly #compiled = new Map<Workflow, Compiled>();
  readonly #plans = new Map<Operation | Escalation, Plan>();

  private constructor(
    private readonly catalog: Catalog,
    private readonly schema: Schema,
  ) {
    this.#scopes = new Scopes(catalog, schema);
    const filters = catalog
      .named('filter')
      .all()
      .filter((filter) => filter.schemas.includes(schema.name))
      .sort(byOrderThenName);
    this.#filters = new Map(filters.filter(({ enabled }) => enabled).map((filter) => [filter.name, filter]));
    this.#disabled = filters.filter(({ enabled }) => !enabled);
  }

  static of(catalog: Catalog, schema: Schema): SchemaWorkflow {
    let bySchema = this.#all.get(catalog);
    if (!bySchema) this.#all.set(catalog, (bySchema = new Map<Schema, SchemaWorkflow>()));
    let workflow = bySchema.get(schema);
    if (!workflow) bySchema.set(schema, (workflow = new SchemaWorkflow(catalog, schema)));
    return workflow;
  }

  /** The plan of the filters on an operation, or that of an escalation. */
  plan(what: Operation | Escalation): Plan {
    let plan = this.#plans.get(what);
    if (plan) return plan;
    const chosen: Named<'filter' | 'escalation'>[] =
      typeof what === 'string'
        ? [...this.#filters.values()]
            .filter(({ operations }) => operations.includes(what))
            .map((body) => ({ kind: 'filter', body }))
        : [{ kind: 'escalation', body: what }];
    const disabled = this.#disabled.filter(({ operations }) => operations.some((it) => it === what)).length;
    plan = { workflow: chosen.map((named) => this.#compile(named)), disabled, ...this.#needs(chosen) };
    this.#plans.set(what, plan);
    return plan;
  }

  /** Undefined if the filter is missing, disabled, or not on this schema. */
  filter(name: string): Compiled | undefined {
    const body = this.#filters.get(name);
    return body && this.#compile({ kind: 'filter', body });
  }

  #compile(named: Named<'filter' | 'escalation'>): Compiled {
    const { kind, body } = named;
    const known = this.#compiled.get(body);
    if (known) return known;

    const { assignment, condition } = this.#scopes;
    const site = { origin: { kind, name: body.name }, scope: assignment, shared: body.schemas.length > 1 };
    const compileAll = (actions: readonly Action[]) =>
      actions.map((action) => ({ action, step: compileAction(action, site, this.#scopes) }));
    const compiled: Compiled = {
      origin: site.origin,
      order: named.kind === 'filter' ? named.body.order : 0,
      errorHandler: named.kind === 'filter' ? named.body.errorHandler : undefined,
      qualification: body.qualification,
      scope: condition,
      // An escalation's qualification must select the entries that the database selected for it.
      matches: compileCondition(body.qualification, condition, kind === 'filter' ? 'workflow' : 'search'),
      actions: compileAll(body.actions),
      elseActions: compileAll(body.elseActions),
    };
    this.#compiled.set(body, compiled);
    return compiled;
  }

  /** Takes in the error handlers and the members of guides that the chosen workflow can reach. */
  #needs(chosen: readonly Named<'filter' | 'escalation'>[]): Omit<Plan, 'workflow' | 'disabled'> {
    const reached = new Map(chosen.map((named) => [named.body, named]));
    for (const named of reached.values()) {
      const guides = [...namesIn(named, 'guide')].flatMap((name) => this.catalog.named('guide').find(name) ?? []);
      const names = [...namesIn(named, 'filter'), ...guides.flatMap(({ steps }) => steps.map(({ name }) => name))];
      for (const body of names.flatMap((name) => this.#filters.get(name) ?? [])) {
        if (!reached.has(body)) reached.set(body, { kind: 'filter', body });
      }
    }

    const own = [...reached.keys()]
      .flatMap((body) => [...fieldReferences(body)])
      .filter(({ schema }) => schema === ownSchema);
    const read = own.flatMap(({ fieldId, use }) => (use === 'read' && this.schema.find(fieldId)) || []);
    return {
      diaries: [...new Set(read)].filter((field) => field.type.kind === 'diary'),
      settable: new Set(own.filter(({ use }) => use === 'set').map(({ fieldId }) => fieldId)),
    };
  }
}

export const planFor = (catalog: Catalog, schema: Schema, what: Operation | Escalation): Plan =>
  SchemaWorkflow.of(catalog, schema).plan(what);
