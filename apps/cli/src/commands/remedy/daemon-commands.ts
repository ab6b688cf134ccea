import { pathToFileURL } from 'node:url';
import { refusal } from '@redress/model';
import { Option, type Command } from 'commander';
import { addStartCommand } from '../../start/start-command.js';
import { clientCommand, commandGroup, reporting, type AccessOptions } from '../client-command.js';
import { noEffect } from './no-effect.js';

interface Daemon {
  readonly service: string;
  readonly environment?: NodeJS.ProcessEnv;
}

const entryServer = (role: string): Daemon => ({ service: 'entry-server', environment: { REDRESS_ENTRY_ROLE: role } });

/** In Remedy a server's socket decides what it does. */
const sockets = [
  { first: 390_600, last: 390_600, what: 'the admin server', daemon: { service: 'admin-server' } },
  { first: 390_603, last: 390_603, what: 'the escalation daemon', daemon: { service: 'escalation-daemon' } },
  { first: 390_620, last: 390_634, what: 'an entry server for all but searches', daemon: entryServer('fast') },
  { first: 390_635, last: 390_669, what: 'an entry server for searches', daemon: entryServer('list') },
  { first: 390_680, last: 390_694, what: 'an entry server for all calls', daemon: entryServer('all') },
];

const socketLines = sockets.map(({ first, last, what }) => `${first}${last > first ? `-${last}` : ''} for ${what}`);

export function daemonOn(socket: string | undefined): Daemon {
  if (!socket) return { service: 'entry-server' };
  const found = sockets.find(({ first, last }) => first <= Number(socket) && Number(socket) <= last);
  if (found) return found.daemon;
  throw refusal('badRequest', `No server has the RPC socket "${socket}". Use ${socketLines.join(', ')}.`);
}

/** The service takes over this process, so that its signals and its exit code are the command's. */
export async function become({ service, environment }: Daemon): Promise<void> {
  const { built } = await import('../../start/launchers.js');
  Object.assign(process.env, environment);
  await import(pathToFileURL(built(`${service}.js`)).href);
}

const arserverd = ({ socket }: { socket?: string }) => reporting({}, () => become(daemonOn(socket)));

const ntserverd = ({ debug }: { debug?: boolean }) =>
  become({ service: 'ntserverd', environment: debug ? { REDRESS_LOG_LEVEL: 'debug' } : {} });

const arservdsd = ({ debug, socket }: { debug?: boolean; socket?: string }) =>
  reporting({}, (output) => {
    if (socket) output.messages([noEffect('-r', 'REDRESS_ENTRY_SERVERS says which entry servers it calls')]);
    return become({ service: 'dso-server', environment: debug ? { REDRESS_LOG_LEVEL: 'debug' } : {} });
  });

interface ClientDaemonOptions extends AccessOptions {
  readonly debug?: boolean;
  readonly p?: string;
  readonly s?: boolean;
  readonly x?: string[];
}

const ntclientd = ({ p, s, x, ...options }: ClientDaemonOptions) =>
  reporting(options, async (output) => {
    const { chosenServers } = await import('./chosen-servers.js');
    const { servers, messages } = await chosenServers('NT', x, options);
    output.messages([
      ...messages,
      ...(p === undefined ? [] : [noEffect('-p', 'notifications come through a stream, not through pipes')]),
      ...(s ? [noEffect('-s', 'any number of copies can run')] : []),
    ]);
    const { runNotifier } = await import('../notifier.js');
    // Nobody may be reading a daemon's output, so it acknowledges nothing.
    await runNotifier({ ...options, keep: true, connect: servers }, output);
  });

const settingsHelp = `
It takes its settings from the environment, at least REDRESS_DATABASE_URL and
REDRESS_CLUSTER_SECRET. "redress arservtcd" runs all servers, and needs neither.`;

export function addDaemonCommands(program: Command): void {
  addStartCommand(program, 'arservtcd').summary('the same as "start"');

  commandGroup(program, 'arserverd')
    .description('run one entry server, or the server that -r names')
    .addOption(new Option('-r, --socket <number>', 'which server to run').env('ARRPC'))
    .addHelpText('after', `\nSockets:\n  ${socketLines.join('\n  ')}\n${settingsHelp}`)
    .action(arserverd);

  commandGroup(program, 'arservdsd')
    .description('run one distributed server')
    .option('-d, --debug', 'log at the level "debug"')
    .option('-r, --socket <number>', 'has no effect')
    .addHelpText('after', `${settingsHelp}\nIt also needs REDRESS_ENTRY_SERVERS.`)
    .action(arservdsd);

  commandGroup(program, 'ntserverd')
    .description('run one notification server')
    .option('-d, --debug', 'log at the level "debug"')
    .addHelpText('after', settingsHelp)
    .action(ntserverd);

  commandGroup(program, 'arservftd')
    .description('run one full-text indexer')
    .addHelpText('after', settingsHelp)
    .action(() => become({ service: 'fulltext-indexer' }));

  clientCommand(program, 'ntclientd')
    .description('print your notifications, and leave them unread')
    .option('-d, --debug', 'report each registration')
    .option('-p <pipes>', 'has no effect')
    .option('-s', 'has no effect')
    .option(
      '-x <server>',
      'listen here, not at the NT servers of the ar file; can be repeated',
      (name: string, earlier?: string[]) => [...(earlier ?? []), name],
    )
    .action(ntclientd);
}
