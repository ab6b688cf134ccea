import { resolve } from 'node:path';
import { InvalidArgumentError, type Command } from 'commander';
import { commandGroup, reporting } from '../client-command.js';
import { become, daemonOn } from './daemon-commands.js';
import { noEffect } from './no-effect.js';

interface Options {
  readonly d?: boolean;
  readonly f?: string;
  readonly m?: boolean;
  readonly n?: string;
}

function count(text: string): string {
  if (!/^\d{1,9}$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return text;
}

const armaild = (address: string | undefined, interval: string | undefined, { d, f, m, n }: Options) =>
  reporting({}, (output) => {
    const { ARRPC, REDRESS_GRPC_PORT } = process.env;
    // Refuses a socket that no server has.
    daemonOn(ARRPC);
    if (ARRPC) output.messages([noEffect('ARRPC', 'the gateway chooses the server for each call')]);
    if (m) output.messages([noEffect('-m', 'debugging messages always go to standard output')]);
    const environment = {
      // The usual port is the gateway's.
      REDRESS_GRPC_PORT: REDRESS_GRPC_PORT || '0',
      ...(d && { REDRESS_LOG_LEVEL: 'debug' }),
      ...(f !== undefined && { REDRESS_MAIL_CONFIG: resolve(f) }),
      ...(n !== undefined && { REDRESS_MAIL_INTERVALS: n }),
      ...(address !== undefined && { REDRESS_MAIL_ADDRESS: address }),
      ...(interval !== undefined && { REDRESS_MAIL_POLL_SECONDS: interval }),
    };
    return become({ service: 'mail-daemon', environment });
  });

const help = `
It reads the mailbox that the file or REDRESS_MAILBOX names, or else the mbox
$MAIL/ADDRESS. It needs REDRESS_DATABASE_URL, REDRESS_CLUSTER_SECRET,
REDRESS_SERVER and REDRESS_ENTRY_SERVERS, and REDRESS_SMTP_URL for its replies.
"redress start" runs it too, if REDRESS_MAILBOX or REDRESS_MAIL_CONFIG is set.`;

export function addArmaild(program: Command): void {
  commandGroup(program, 'armaild')
    .description('run one mail daemon')
    .argument('[address]', 'in place of the setting Address')
    .argument('[seconds]', 'in place of the setting Poll-Interval', count)
    .option('-d', 'log at the level "debug"')
    .option('-f <file>', 'the configuration file')
    .option('-m', 'has no effect')
    .option('-n <intervals>', 'stop after so many looks at the mailbox', count)
    .addHelpText('after', help)
    .action(armaild);
}
