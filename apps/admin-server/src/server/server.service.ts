import { assertAdministrator } from '@redress/access';
import { services } from '@redress/api';
import {
  ranges,
  refusal,
  seatSettings,
  serverInfo,
  serverStatistics,
  statisticIn,
  type LicenceKind,
  type Licences,
  type ServerCalls,
} from '@redress/model';
import { Serves } from '@redress/service-kit';
import {
  AdministratorSql,
  countFixedUsers,
  readInstallFacts,
  readSeatHolders,
  readStatistics,
  Store,
} from '@redress/store';
import { SettingsEditor } from '../settings/settings-editor.js';
import { getFullTextInfo, setFullTextInfo } from './full-text-info.js';
import { chosen, setItems, shown } from './item-changes.js';
import { Machine } from './machine.js';

@Serves(services.ServerService)
export class ServerService implements ServerCalls {
  constructor(
    private readonly store: Store,
    private readonly editor: SettingsEditor,
    private readonly sql: AdministratorSql,
    private readonly machine: Machine,
  ) {}

  getServerInfo: ServerCalls['getServerInfo'] = async (context, request) => {
    const { catalog } = await this.store.callers.identify(context);
    const items = chosen(serverInfo, request.items);
    const facts = items.some((item) => 'fact' in item)
      ? { ...this.machine.facts, ...(await this.store.database.work(readInstallFacts)) }
      : undefined;
    return { items: items.map((item) => shown(item, catalog.settings, facts)), messages: [] };
  };

  setServerInfo: ServerCalls['setServerInfo'] = (context, { changes }) =>
    this.editor.edit(context, (draft) => setItems(serverInfo, changes, draft));

  getFullTextInfo: ServerCalls['getFullTextInfo'] = (context, { items }) => getFullTextInfo(this.store, context, items);

  setFullTextInfo: ServerCalls['setFullTextInfo'] = (context, { changes }) =>
    setFullTextInfo(this.store, this.editor, context, changes);

  getServerStatistics: ServerCalls['getServerStatistics'] = async (context, request) => {
    const { settings } = (await this.store.callers.identify(context)).catalog;
    const items = chosen(serverStatistics, request.items);
    const counts = await this.store.database.work((work) => readStatistics(work, settings));
    return { items: items.map((item) => ({ ...item, value: statisticIn(counts, item.name) })), messages: [] };
  };

  listSql: ServerCalls['listSql'] = async (context, { sql, limit, count }) => {
    assertAdministrator((await this.store.callers.identify(context)).principal, 'run SQL');
    if (sql.trim() === '') throw refusal('badRequest', 'The SQL statement is empty.');
    // The database is asked for one row more, in 32 bits.
    const most = Math.min(limit === undefined || limit === 0 ? Infinity : limit, ranges.integer.max - 1);
    const { rows, ...rest } = await this.sql.query({ sql, parameters: [] }, { limit: most, readOnly: false, count });
    return { ...rest, rows: rows.map((values) => ({ values })), messages: [] };
  };

  getLicences: ServerCalls['getLicences'] = (context) =>
    this.store.callers.serve(context, 'calls', async ({ principal, catalog: { settings } }, work) => {
      assertAdministrator(principal, 'see the licences');
      const fixedUsers = await countFixedUsers(work);
      const licencesOf = async (kind: LicenceKind): Promise<Licences> => {
        const { fixed, floating, hours } = seatSettings(settings, kind);
        const holders = await readSeatHolders(work, kind, settings);
        return {
          fixed: { seats: fixed, used: fixedUsers[kind] },
          floating: { seats: floating, used: holders.length },
          floatingTimeoutHours: hours,
          holders,
        };
      };
      return { ...(await licencesOf('write')), fullText: await licencesOf('fullText'), messages: [] };
    });
}
