import type { PlainEvent } from '@redress/client';
import type { Command } from 'commander';
import { clientCommand, loadLayout, reporting, type AccessOptions } from './client-command.js';
import { names } from './input/option-values.js';
import { Output } from './output/output.js';
import { safeJson, safeLine } from './output/safe-text.js';

interface WatchOptions extends AccessOptions {
  readonly where?: string;
  readonly plainLike?: boolean;
  readonly fields?: string[];
  readonly cursor?: string;
}

async function eventPrinter(): Promise<(event: PlainEvent) => string> {
  const { timeText } = await loadLayout();
  return ({ time, kind, entry, user, changedFields }) => {
    const shown = changedFields.filter((field) => Object.hasOwn(entry.values, field));
    const values = shown.map((field) => `${field}=${JSON.stringify(entry.values[field])}`);
    return safeLine([timeText(time.getTime() / 1000), kind.padEnd(7), entry.id, user, ...values].join('  ').trimEnd());
  };
}

const watch = (schema: string, options: WatchOptions) =>
  reporting(options, async (output) => {
    const { signedIn } = await import('./access/sign-in.js');
    // Lines of JSON are printed as lines.
    const screen = options.json ? new Output(false) : output;
    const lineOf = await eventPrinter();

    await signedIn(options, async (client) => {
      const { where, plainLike, fields } = options;
      let { cursor } = options;
      let begun = false;
      const stop = new AbortController();
      stop.signal.onabort = () => cursor && output.remark(`To go on from here, add --cursor ${cursor}`);
      for (const [signal, code] of Object.entries({ SIGINT: 130, SIGTERM: 143 })) {
        process.once(signal, () => {
          process.exitCode = code;
          stop.abort();
        });
      }

      const watching = { where, plainLike, fields, cursor, signal: stop.signal };
      for await (const batch of client.entries.watch(schema, watching)) {
        if (!begun) output.remark(`Watching ${schema}. Ctrl-C ends.`);
        begun = true;
        output.messages(batch.messages);
        ({ cursor } = batch);
        await screen.lines(options.json ? [safeJson(batch)] : batch.events.map(lineOf));
        if (screen.closed) return;
      }
    });
  });

export function addWatchCommand(entry: Command): void {
  clientCommand(entry, 'watch <schema>')
    .description('show changes to entries as they are committed')
    .option('--where <qualification>', 'only the entries that match, or that matched until the change')
    .option('--plain-like', 'match full-text fields as a whole; a watch cannot match them word by word')
    .option('--fields <names>', 'only these values, with commas between them', names)
    .option('--cursor <cursor>', 'go on from where an earlier watch ended')
    .addHelpText('after', '\nWith --json, each batch of events is one JSON object on a line, with its cursor.')
    .action(watch);
}
