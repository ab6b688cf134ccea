import { assertAdministrator } from '@redress/access';
import { services } from '@redress/api';
import { printQualification } from '@redress/language';
import type { FilterCalls } from '@redress/model';
import { Serves } from '@redress/service-kit';
import { Store } from '@redress/store';
import { Editor } from '../definitions/editor.js';
import { listPage, save } from '../definitions/lifecycle.js';
import { filterNamed, Filters, maySee } from './filters.js';
import { FilterScopes } from './scopes.js';

@Serves(services.FilterService)
export class FilterService implements FilterCalls {
  constructor(
    private readonly store: Store,
    private readonly editor: Editor,
  ) {}

  createFilter: FilterCalls['createFilter'] = (context, { filter }) =>
    this.editor.edit(context, {}, (edit) => ({ filter: save(edit, new Filters(edit), undefined, filter) }));

  getFilter: FilterCalls['getFilter'] = async (context, { name }) => {
    const { principal, catalog } = await this.store.callers.identify(context);
    const filter = filterNamed(principal, catalog, name);
    const scopes = new FilterScopes(catalog, catalog.schema(filter.schemas[0] ?? ''));
    return { filter, qualificationText: printQualification(filter.qualification, scopes.condition), messages: [] };
  };

  setFilter: FilterCalls['setFilter'] = (context, { name, changes }) =>
    this.editor.edit(context, {}, (edit) => {
      const filters = new Filters(edit);
      return { filter: save(edit, filters, filters.own(name), changes) };
    });

  deleteFilter: FilterCalls['deleteFilter'] = (context, { name }) =>
    this.editor.edit(context, {}, (edit) => {
      edit.draft.put('filter', new Filters(edit).own(name).name, null);
      return {};
    });

  listFilters: FilterCalls['listFilters'] = async (context, request) => {
    const { principal, catalog } = await this.store.callers.identify(context);
    if (!principal.subadministrator) assertAdministrator(principal, 'see filters');
    const schema = request.schema ? catalog.schema(request.schema).name : undefined;
    const filters = catalog
      .named('filter')
      .all()
      .filter((filter) => (!schema || filter.schemas.includes(schema)) && maySee(principal, catalog, filter));
    const { items, nextPageToken } = listPage(filters, request);
    return { filters: items, nextPageToken, messages: [] };
  };
}
