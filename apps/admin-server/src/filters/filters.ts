import { accessOf, assertAdministers, assertAdministrator, type Principal } from '@redress/access';
import {
  collecting,
  quote,
  refusal,
  refuseOnError,
  type Catalog,
  type Described,
  type Filter,
  type FilterDraft,
  type Message,
} from '@redress/model';
import { schemasReached } from '@redress/workflow';
import type { Edit } from '../definitions/editor.js';
import type { Kind } from '../definitions/lifecycle.js';
import { filterFaults, filterFlaws } from './filter-rules.js';
import { actionsFrom, qualificationFrom } from './filter-text.js';
import { FilterScopes } from './scopes.js';

const usualOrder = 500;

/** A subadministrator sees the filters that run only on their own schemas. */
export const maySee = (principal: Principal, catalog: Catalog, filter: Filter): boolean =>
  principal.administrator ||
  filter.schemas.every((name) => {
    const schema = catalog.findSchema(name);
    return schema && accessOf(principal, schema).administers;
  });

export function filterNamed(principal: Principal, catalog: Catalog, name: string): Filter {
  if (!principal.subadministrator) assertAdministrator(principal, 'see filters');
  const filter = catalog.named('filter').find(name);
  if (!filter) throw refusal('noSuchFilter', `There is no filter ${quote(name)}.`);
  if (!maySee(principal, catalog, filter)) assertAdministrator(principal, `see filter ${quote(name)}`);
  return filter;
}

/** Filters run with every right, so a subadministrator's reach only the schemas that they administer. */
function assertWithinReach({ principal, draft }: Edit, schemas: Iterable<string>): void {
  if (principal.administrator) return;
  for (const name of schemas) assertAdministers(principal, draft.schema(name), 'have workflow reach it');
}

export class Filters implements Kind<Filter, FilterDraft> {
  readonly noun = 'a filter';
  readonly nameTaken = 'filterNameTaken';

  constructor(private readonly edit: Edit) {}

  /** A filter that the caller may change or delete. */
  own(name: string): Filter {
    const filter = filterNamed(this.edit.principal, this.edit.draft, name);
    assertWithinReach(this.edit, schemasReached(filter));
    return filter;
  }

  find(name: string): Filter | undefined {
    return this.edit.draft.named('filter').find(name);
  }

  revise(before: Filter | undefined, described: Described, changes: FilterDraft, problems: Message[]): Filter {
    const base: Filter = {
      ...described,
      schemas: changes.schemas ?? before?.schemas ?? [],
      operations: [...new Set(changes.operations ?? before?.operations)],
      order: changes.order ?? before?.order ?? usualOrder,
      enabled: changes.enabled ?? before?.enabled ?? true,
      qualification: before?.qualification,
      actions: before?.actions ?? [],
      elseActions: before?.elseActions ?? [],
    };
    const [first] = base.schemas;
    if (first === undefined) return base;
    assertWithinReach(this.edit, base.schemas);

    const scopes = new FilterScopes(this.edit.draft, this.edit.draft.schema(first));
    const { qualification = base.qualification, actions, elseActions } = changes;
    const filter = {
      ...base,
      qualification: collecting(problems, () => qualificationFrom(qualification ?? undefined, scopes.condition)),
      actions: actions ? actionsFrom(actions, scopes, problems) : base.actions,
      elseActions: elseActions ? actionsFrom(elseActions, scopes, problems) : base.elseActions,
    };
    assertWithinReach(this.edit, schemasReached(filter));
    // With parts missing, further checks would only report what follows from that.
    refuseOnError(problems);
    return filter;
  }

  faults(filter: Filter): Message[] {
    return filterFaults(filter);
  }

  flaws(filter: Filter): Message[] {
    return filterFlaws(filter, this.edit.draft);
  }

  put(filter: Filter, before: Filter | undefined): void {
    this.edit.draft.put('filter', (before ?? filter).name, filter);
  }
}
