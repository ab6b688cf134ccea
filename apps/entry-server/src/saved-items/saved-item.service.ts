import { accessOf, assertAdministrator, requireAccess } from '@redress/access';
import { services } from '@redress/api';
import {
  excerpt,
  limits,
  pageSizeOf,
  refusal,
  secondsNow,
  type SavedItem,
  type SavedItemAddress,
  type SavedItemCalls,
  type Schema,
} from '@redress/model';
import { Serves } from '@redress/service-kit';
import {
  dropItem,
  lockItems,
  noSchemaId,
  putItem,
  readItem,
  readItems,
  Store,
  type Caller,
  type StoredItem,
} from '@redress/store';
import { assertMaySave, assertValid, assertVersion, mention, notForGuests } from './item-checks.js';
import { keyIn, tokenAfter } from './item-page-tokens.js';

// With the rest of a page, this stays below the 4 MB that gRPC clients accept unless told otherwise.
const pageBytes = 3 * limits.savedItemBytes;

const usableSchema = ({ principal, catalog }: Caller, name: string | undefined): Schema | undefined =>
  name ? requireAccess(principal, catalog.schema(name)).schema : undefined;

const noSuchItem = (address: SavedItemAddress) =>
  refusal('noSuchSavedItem', `There is no ${mention(address)}.`, { value: excerpt(address.name) });

function shown({ principal, catalog }: Caller, { schemaId, ...item }: StoredItem): SavedItem {
  const whole = principal.administrator || item.owner === principal.login;
  const groups = whole ? item.groups : item.groups.filter((id) => principal.isIn(id));
  return { ...item, groups, schema: catalog.schemas.get(schemaId)?.name };
}

@Serves(services.SavedItemService)
export class SavedItemService implements SavedItemCalls {
  constructor(private readonly store: Store) {}

  saveItem: SavedItemCalls['saveItem'] = (context, { item, version }) =>
    this.store.callers.serve(context, 'calls', async (caller, work) => {
      const schema = usableSchema(caller, item.schema);
      assertMaySave(caller.principal, item, schema);
      await assertValid(work, item);

      const { kind, name, content } = item;
      const key = { owner: caller.principal.login, kind, schemaId: schema?.id ?? noSchemaId, name };
      const before = await lockItems(work, key);
      if (!before) throw notForGuests();
      assertVersion(item, before.version, version);
      if (before.version === 0 && before.count >= limits.savedItems) {
        throw refusal('pastLimit', `A user can keep ${limits.savedItems} saved items. Delete one first.`);
      }

      const groups = [...new Set(item.groups)];
      const stored = { ...key, groups, content, version: before.version + 1, modifiedTime: secondsNow() };
      await putItem(work, stored);
      return { item: shown(caller, stored), messages: [] };
    });

  getSavedItem: SavedItemCalls['getSavedItem'] = (context, address) =>
    this.store.callers.serve(context, 'calls', async (caller, work) => {
      const schemaId = usableSchema(caller, address.schema)?.id ?? noSchemaId;
      const stored = await readItem(work, caller.principal, { ...address, schemaId });
      if (!stored) throw noSuchItem(address);
      return { item: shown(caller, stored), messages: [] };
    });

  listSavedItems: SavedItemCalls['listSavedItems'] = (context, { kind, schema, pageSize, pageToken }) =>
    this.store.callers.serve(context, 'searches', async (caller, work) => {
      const { principal, catalog } = caller;
      const only = usableSchema(caller, schema);
      const usable = catalog.schemas.all().filter((each) => accessOf(principal, each).usable);

      const { items, more } = await readItems(work, principal, {
        kind,
        schemaIds: only ? [only.id] : [noSchemaId, ...usable.map(({ id }) => id)],
        after: pageToken ? keyIn(pageToken) : undefined,
        limit: pageSizeOf(pageSize, 1000),
        bytes: pageBytes,
      });
      const last = more ? items.at(-1) : undefined;
      return { items: items.map((item) => shown(caller, item)), nextPageToken: last && tokenAfter(last), messages: [] };
    });

  deleteSavedItem: SavedItemCalls['deleteSavedItem'] = (context, address) =>
    this.store.callers.serve(context, 'calls', async ({ principal, catalog }, work) => {
      const { owner = principal.login, schema } = address;
      if (owner !== principal.login) assertAdministrator(principal, "delete another user's saved item");
      // Someone who has lost their access to a schema can still clear away their items of it.
      const schemaId = schema ? catalog.schema(schema).id : noSchemaId;
      if (!(await dropItem(work, { ...address, owner, schemaId }))) throw noSuchItem(address);
      return { messages: [] };
    });
}
