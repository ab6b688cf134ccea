import type { Command } from 'commander';
import { clientCommand, commandGroup, reporting, type AccessOptions } from '../client-command.js';
import { addHookUpCommand } from '../events/event-commands.js';
import { become } from './daemon-commands.js';
import { noEffect } from './no-effect.js';

/** Each product had a daemon and an editor of its own, and a user who submitted its entries. */
const products = [
  { prefix: 'arov', user: 'HP OpenView' },
  { prefix: 'arnv', user: 'IBM NetView/6000' },
  { prefix: 'arsnm', user: 'SunNet Manager' },
];

const settingsHelp = `
It takes its settings from the environment: REDRESS_DATABASE_URL, REDRESS_CLUSTER_SECRET,
REDRESS_SERVER, REDRESS_ENTRY_SERVERS, REDRESS_GRPC_PORT, and those of a listener, such as
REDRESS_SNMP_PORT with REDRESS_SNMP_COMMUNITIES.`;

const runDaemon = (user: string, { debug, p }: { debug?: boolean; p?: string }) =>
  become({
    service: 'event-daemon',
    environment: {
      REDRESS_EVENT_USER: user,
      ...(p !== undefined && { REDRESS_EVENT_PASSWORD: p }),
      ...(debug && { REDRESS_LOG_LEVEL: 'debug' }),
    },
  });

const openEditor = (options: AccessOptions & { p?: string }) =>
  reporting(options, async (output) => {
    const [{ openPages }, { serversOf }] = await Promise.all([
      import('./tools/open-pages.js'),
      import('./tools/tool-options.js'),
    ]);
    const { servers, messages } = await serversOf(options);
    const unused = options.p === undefined ? [] : [noEffect('-p', 'an administrator logs in in the browser')];
    await openPages(servers, '/admin/translations', [...unused, ...messages], output);
  });

export function addNetworkCommands(program: Command): void {
  for (const { prefix, user } of products) {
    commandGroup(program, `${prefix}d`)
      .description(`run one event daemon, as "${user}"`)
      .option('-d, --debug', 'print how each event is translated')
      .option('-p <password>', "that user's password, if it has one")
      .addHelpText('after', settingsHelp)
      .action((options: { debug?: boolean; p?: string }) => runDaemon(user, options));
    clientCommand(program, `${prefix}ui`)
      .description('open the editor of translations in the browser')
      .option('-p <password>', 'has no effect')
      .action(openEditor);
  }
  addHookUpCommand(program, 'addsnm').summary('the same as "events hook-up"');
}
