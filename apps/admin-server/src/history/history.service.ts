import { assertAdministrator } from '@redress/access';
import { services } from '@redress/api';
import {
  badPageToken,
  pageSizeOf,
  quote,
  ranges,
  refusal,
  type CallContext,
  type Catalog,
  type ChangedDefinition,
  type DefinitionRef,
  type HistoryCalls,
  type Settings,
} from '@redress/model';
import { Serves } from '@redress/service-kit';
import { catalogAt, readGroups, readVersions, Store, type RecordedObject } from '@redress/store';
import { Editor } from '../definitions/editor.js';
import { Differences, diffOf } from '../differences/differences.js';
import { nounOf } from '../differences/objects.js';
import { preview } from '../differences/preview.js';
import { Rollback } from './rollback.js';

const usualPage = 100;
const listedEach = 20;

function titleOf({ kind, id, name, change }: RecordedObject, catalog: Catalog): ChangedDefinition {
  if (kind === 'settings') return { kind, name: '', change: 'changed' };
  return { kind: nounOf(kind), name: name ?? catalog.schemas.get(id)?.name ?? '', change };
}

const settingsText = (settings: Settings): string =>
  Object.entries(settings)
    .map(([name, value]) => `${name}: ${JSON.stringify(value)}\n`)
    .sort()
    .join('');

function assertExists(version: number, catalog: Catalog): void {
  if (version >= 1 && version <= catalog.version) return;
  throw refusal(
    'noSuchVersion',
    `There is no version ${version} of the definitions. They go from 1 to ${catalog.version}.`,
  );
}

const mention = ({ kind, name }: DefinitionRef) => `${nounOf(kind)} ${quote(name)}`;

@Serves(services.DefinitionHistoryService)
export class HistoryService implements HistoryCalls {
  constructor(
    private readonly store: Store,
    private readonly editor: Editor,
  ) {}

  listDefinitionVersions: HistoryCalls['listDefinitionVersions'] = async (context, { only, pageSize, pageToken }) => {
    const catalog = await this.#catalogFor(context);
    if (pageToken && !/^\d{1,15}$/.test(pageToken)) throw badPageToken();
    const size = pageSizeOf(pageSize, usualPage);
    const choice = { upTo: Number(pageToken || catalog.version), limit: size + 1, objectsEach: listedEach, only };
    const found = await this.store.database.work((work) => readVersions(work, choice));
    if (only && !pageToken && found.length === 0)
      throw refusal('noSuchItem', `There has never been a ${mention(only)}.`);

    const versions = found.slice(0, size).map(({ objects, count, ...made }) => ({
      ...made,
      changes: objects.map((object) => titleOf(object, catalog)),
      changeCount: count,
    }));
    return { versions, nextPageToken: found[size]?.version.toString(), messages: [] };
  };

  getDefinitionVersion: HistoryCalls['getDefinitionVersion'] = async (context, { version, only }) => {
    const catalog = await this.#catalogFor(context);
    assertExists(version, catalog);
    return this.store.database.work(async (work) => {
      const [found] = await readVersions(work, { upTo: version, limit: 1, objectsEach: ranges.integer.max, only });
      if (found?.version !== version) {
        throw refusal(
          'noSuchVersion',
          `Version ${version} did not change ${only ? `the ${mention(only)}` : 'anything'}.`,
        );
      }
      const after = await catalogAt(work, catalog, version);
      const before = await catalogAt(work, after, version - 1);
      const differences = new Differences(before, after, new Map((await readGroups(work)).map((it) => [it.id, it])));

      const { objects, count, ...made } = found;
      const changes = objects.map((object) =>
        object.kind === 'settings'
          ? {
              ...titleOf(object, after),
              difference: diffOf(settingsText(before.settings), settingsText(after.settings)),
            }
          : differences.of({ kind: object.kind, id: object.id }),
      );
      return { version: { ...made, changes, changeCount: count }, messages: differences.warnings };
    });
  };

  rollBackDefinitions: HistoryCalls['rollBackDefinitions'] = async (context, request) => {
    const { version, only, dryRun = false, discardData } = request;
    const catalog = await this.#catalogFor(context);
    assertExists(version, catalog);
    const past = await this.store.database.work((work) => catalogAt(work, catalog, version));

    const { edit, messages } = await this.editor.edit(
      context,
      { dryRun, discardData: dryRun || discardData },
      (drafting) => {
        new Rollback(drafting, past).run(only);
        return { edit: drafting };
      },
    );
    const { changes, messages: warnings } = await preview(this.store, edit, dryRun);
    const made = dryRun || changes.length === 0 ? undefined : edit.draft.version;
    return { version: made, changes, messages: [...warnings, ...messages] };
  };

  async #catalogFor(context: CallContext): Promise<Catalog> {
    const { principal, catalog } = await this.store.callers.identify(context);
    assertAdministrator(principal, 'use the history of definitions');
    return catalog;
  }
}
