import type { Destination, ListPendingOperations, PendingChoice } from '@redress/model';
import { allPages } from './pages.js';
import type { ClientCalls } from './session.js';

type EntryIds = string | readonly string[];

/** Ids, or what narrows all operations: `{}` is all of them. */
type Chosen = readonly string[] | Pick<PendingChoice, 'peer' | 'onlyFailed'>;

const listOf = (ids: EntryIds) => (typeof ids === 'string' ? [ids] : ids);

const choiceOf = (chosen: Chosen): PendingChoice =>
  'length' in chosen ? { ids: chosen } : { ...chosen, ids: [], all: true };

export const distributedOn = (calls: ClientCalls) => ({
  /** These three answer once the operations are queued. */
  transfer: (schema: string, ids: EntryIds, to: Destination = {}) =>
    calls.transferEntries({ ...to, schema, entryIds: listOf(ids) }),
  return: (schema: string, ids: EntryIds) => calls.returnEntries({ schema, entryIds: listOf(ids) }),
  deleteCopies: (schema: string, ids: EntryIds, at: Omit<Destination, 'mapping'> = {}) =>
    calls.deleteCopies({ ...at, schema, entryIds: listOf(ids) }),
  /** Undefined for an entry that has never been distributed. */
  custody: async (schema: string, entryId: string) => (await calls.getCustody({ schema, entryId })).custody,
  takeOver: (schema: string, entryId: string) => calls.takeOverEntry({ schema, entryId }),
  abandonPeer: (peer: string) => calls.abandonPeer({ peer }),
  pending: (among: Omit<ListPendingOperations, 'pageToken'> = {}) =>
    allPages(
      (pageToken) => calls.listPendingOperations({ ...among, pageToken }),
      (page) => page.operations,
    ),
  outcomes: async (ids: readonly string[]) => (await calls.getOperationOutcomes({ ids })).outcomes,
  /** Also runs scheduled updates now. */
  retry: (operations: Chosen) => calls.retryPendingOperations(choiceOf(operations)),
  cancel: (operations: Chosen) => calls.cancelPendingOperations(choiceOf(operations)),
  peerStates: async () => (await calls.listPeerStates({})).peers,
});
