import type { Method, Service } from '@redress/api';
import type { Counts, ServerStatistic } from '@redress/model';

const entryCalls = {
  getEntry: 'GET_E',
  setEntry: 'SET_E',
  createEntry: 'CREATE_E',
  deleteEntry: 'DELETE_E',
  mergeEntry: 'MERGE_E',
  mergeEntries: 'MERGE_E',
  listEntries: 'GETLIST_E',
  streamEntries: 'GETLIST_E',
  getStatistics: 'E_STATS',
} as const;

const entryServices = ['EntryService', 'BulkService', 'SearchService', 'AttachmentService'];
const restructuring = /^(create|set|delete|import|roll)/;

function shareOf({ name, app }: Service, method: Method): ServerStatistic {
  if (entryServices.includes(name)) return 'ENTRY_TIME';
  const definesThings = app === 'admin-server' && name !== 'SettingsService' && name !== 'ServerService';
  return definesThings && restructuring.test(method.name) ? 'RESTRUCT_TIME' : 'OTHER_TIME';
}

/** Works out once what each call of a method adds to the statistics. */
export function counterFor(service: Service, method: Method): (counts: Counts, milliseconds: number) => void {
  const own = Object.entries(entryCalls).find(([name]) => name === method.name)?.[1];
  const tallies: ServerStatistic[] = [];
  const clocks: ServerStatistic[] = [];

  if (service.name === 'EscalationWorkService') clocks.push('ESCL_TIME');
  if (!service.internal) tallies.push('API_REQUESTS');
  // Most of an endless stream's time is spent waiting.
  if (!service.internal && !method.endless) clocks.push('API_TIME', shareOf(service, method));
  if (own) {
    tallies.push(`${own}_COUNT`);
    clocks.push(`${own}_TIME`);
  }
  return (counts, milliseconds) => {
    for (const name of tallies) counts[name]++;
    for (const name of clocks) counts[name] += milliseconds;
  };
}
