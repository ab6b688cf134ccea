import { quote, refusal, type CustodyRole, type EntryCustody, type PeerEntry, type PeerState } from '@redress/model';
import type { Command } from 'commander';
import {
  clientCommand,
  commandGroup,
  loadLayout,
  withClient,
  withInput,
  type AccessOptions,
} from '../client-command.js';
import { safeLine } from '../output/safe-text.js';
import { counted } from '../output/wording.js';
import { addEntryOperations } from './entry-operations.js';
import { operationLines } from './operations.js';

interface Options extends AccessOptions {
  readonly peer?: string;
  readonly schema?: string;
  readonly entry?: string;
  readonly failed?: boolean;
  readonly all?: boolean;
  readonly force?: boolean;
}

const pending = ({ peer, schema, entry: entryId, failed: onlyFailed, ...options }: Options) =>
  withClient(options, async ({ distributed }, output) => {
    const operations = await distributed.pending({ peer, schema, entryId, onlyFailed });
    if (operations.length === 0) output.remark(onlyFailed ? 'No operation has failed.' : 'Nothing is pending.');
    return { data: { operations, messages: operations.messages }, lines: () => operationLines(operations) };
  });

const change = (action: 'retry' | 'cancel', done: string) => (ids: string[], options: Options) =>
  withInput(options, () => {
    const { all, peer, failed: onlyFailed } = options;
    if (ids.length > 0 === (all === true || onlyFailed === true || peer !== undefined))
      throw refusal('badRequest', `Give either the operations to ${action}, or any of --all, --peer and --failed.`);
    if (peer?.trim() === '') throw refusal('badRequest', 'The name of the peer is empty.');
    return async ({ distributed }) => {
      const data = await distributed[action](ids.length > 0 ? ids : { peer, onlyFailed });
      return { data: { ...data }, lines: () => [`${done} ${counted(data.count, 'operation')}.`] };
    };
  });

async function stateLines(peers: readonly PeerState[]): Promise<string[]> {
  const { table, timeText } = await loadLayout();
  const when = (time: number | undefined) => (time === undefined ? '' : timeText(time));
  const rows = peers.map((it) => [
    ...[it.peer, it.state, when(it.lastContactTime), String(it.waiting), when(it.oldestTime), String(it.failed)],
    it.reason ?? '',
  ]);
  return table(['Peer', 'State', 'Last contact', 'Waiting', 'Since', 'Failed', 'Reason'], rows);
}

const status = (options: Options) =>
  withClient(options, async ({ calls }, output) => {
    const data = await calls.listPeerStates({});
    if (data.peers.length === 0) output.remark('No peer is registered.');
    return { data: { ...data }, lines: () => stateLines(data.peers) };
  });

const roles: Record<CustodyRole, string> = {
  master: 'This is the master.',
  copy: 'This is a read-only copy.',
  handingOver: 'This entry is being handed over, and nobody can change it.',
};

function custodyLines(custody: EntryCustody | undefined): string[] {
  if (!custody) return ['This entry has never been distributed.'];
  const { role, epoch, masterAt, source, returnsTo, copies } = custody;
  const line = (lead: string, it: PeerEntry) => `${lead}: ${it.entryId} in ${quote(it.schema)} on ${it.peer}`;
  return [
    roles[role],
    `Epoch: ${epoch}`,
    ...(masterAt === undefined ? [] : [`${role === 'handingOver' ? 'Going to' : 'Master at'}: ${masterAt}`]),
    ...(source ? [line('Follows', source)] : []),
    ...(returnsTo ? [line('Returns to', returnsTo)] : []),
    ...copies.map((copy) => line('Followed by', copy)),
  ].map(safeLine);
}

const custody = (schema: string, entryId: string, options: Options) =>
  withClient(options, async ({ calls }) => {
    const data = await calls.getCustody({ schema, entryId });
    return { data: { ...data }, lines: () => custodyLines(data.custody) };
  });

function assertForced({ force }: Options): void {
  if (force) return;
  throw refusal('badRequest', 'If a master still exists at the peer, there will be two. Give --force to go on.');
}

const takeOver = (schema: string, entryId: string, options: Options) =>
  withInput(options, () => {
    assertForced(options);
    return async ({ distributed }) => ({
      data: { ...(await distributed.takeOver(schema, entryId)) },
      lines: () => [safeLine(`Entry ${entryId} is now the master.`)],
    });
  });

const abandon = (peer: string, options: Options) =>
  withInput(options, () => {
    assertForced(options);
    return async ({ distributed }) => {
      const data = await distributed.abandonPeer(peer);
      const text = `Took over ${counted(data.takenOver, 'entry', 'entries')}, and dropped ${counted(data.dropped, 'operation')}.`;
      return { data: { ...data }, lines: () => [text] };
    };
  });

const onOperations = (dso: Command, verb: string): Command =>
  clientCommand(dso, `${verb} [operations...]`)
    .option('--all', 'all that are pending')
    .option('--peer <name>', 'those for this peer')
    .option('--failed', 'those that have failed or timed out');

export function addDsoCommands(program: Command): void {
  const dso = commandGroup(program, 'dso').description('move entries between installs, and see how that goes');
  addEntryOperations(dso);
  clientCommand(dso, 'pending')
    .description('list what is still to be done at peers, oldest first')
    .option('--peer <name>', 'only for this peer')
    .option('--schema <name>', 'only for this schema')
    .option('--entry <id>', 'only for this entry')
    .option('--failed', 'only what has failed or timed out')
    .action(pending);
  onOperations(dso, 'retry')
    .description('try operations now, scheduled updates too')
    .action(change('retry', 'Retrying'));
  onOperations(dso, 'cancel')
    .description('drop operations; a hand-over that has begun is undone, unless the peer has the entry')
    .action(change('cancel', 'Cancelled'));
  clientCommand(dso, 'status').description('show how each peer last answered, and what waits for it').action(status);
  clientCommand(dso, 'custody <schema> <id>')
    .description("show where an entry's master and copies are")
    .action(custody);
  clientCommand(dso, 'take-over <schema> <id>')
    .description('make an entry the master without asking any peer')
    .option('--force', 'needed, since a master may still exist elsewhere')
    .action(takeOver);
  clientCommand(dso, 'abandon <peer>')
    .description('take over all that depends on a disabled peer that is gone for ever')
    .option('--force', 'needed, since its masters may still exist')
    .action(abandon);
}
