import { limits, type NotifyMechanism } from '@redress/model';
import { Option, type Command } from 'commander';
import { clientCommand, reporting, withClient, type AccessOptions } from './client-command.js';
import { count } from './input/option-values.js';
import type { NotifierOptions } from './notifier.js';
import { counted } from './output/wording.js';

interface NotifyOptions extends AccessOptions {
  readonly to?: string[];
  readonly subject?: string;
  readonly priority?: number;
  readonly mechanism?: NotifyMechanism;
  readonly code?: number;
  readonly codeText?: string;
  readonly idempotencyKey?: string;
}

const repeated = (value: string, earlier: readonly string[] = []) => [...earlier, value];

const notify = (recipient: string, words: string[], options: NotifyOptions) =>
  withClient(options, async (client) => {
    const { to = [], subject, priority, mechanism, code, codeText, idempotencyKey } = options;
    const rest = { subject, priority, mechanism, code, codeText, idempotencyKey };
    const sent = await client.notifications.send([recipient, ...to], words.join(' '), rest);
    return { data: { ...sent }, lines: () => [`Sent to ${counted(sent.recipientCount, 'recipient')}.`] };
  });

const notifier = (options: NotifierOptions) =>
  reporting(options, async (output) => (await import('./notifier.js')).runNotifier(options, output));

export function addNotificationCommands(program: Command): void {
  clientCommand(program, 'notify <recipient> <text...>')
    .description('send a notification to a user, or as an administrator to a group or a mail address')
    .option('--to <recipient>', 'another recipient; can be repeated', repeated)
    .option('--subject <text>', 'a heading, and the subject of mail')
    .option('--priority <n>', `from 0 to ${limits.notifyPriority}`, count)
    .addOption(new Option('--mechanism <how>', 'notifier unless given').choices(['notifier', 'email', 'default']))
    .option('--code <n>', 'a number for the receiver; 1 unless given', count)
    .option('--code-text <text>', 'text that goes with the code')
    .option('--idempotency-key <key>', 'a repeat with the same key reaches nobody twice')
    .action(notify);

  clientCommand(program, 'notifier')
    .description('show your notifications as they come, and acknowledge them')
    .option('--once', 'show those that are waiting, and exit')
    .option('--keep', 'do not acknowledge')
    .option('-x, --connect <host:port>', 'listen here in place of --server; can be repeated', repeated)
    .option('-d, --debug', 'report each registration and acknowledgement')
    // These two of ntclientd are about pipes and a lock file, and have nothing to do here.
    .addOption(new Option('-p <pipes>').hideHelp())
    .addOption(new Option('-s').hideHelp())
    .addHelpText('after', '\nWith --json, each notification is one JSON object on a line of its own.')
    .action(notifier);
}
