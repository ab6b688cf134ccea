import type { Client } from '@redress/client';
import { refusal, Refusal, type Outcome } from '@redress/model';
import { Help, Option, type Command, type HelpConfiguration } from 'commander';
import { failureOf, Output } from './output/output.js';
import { safeJson, safeLines } from './output/safe-text.js';

export const defaultServer = '127.0.0.1:8009';

export interface AccessOptions {
  readonly server?: string;
  readonly user?: string;
  readonly password?: string;
  readonly json?: boolean;
}

/** What a command has to show: `data` for programs, and safe lines for people. */
export interface Result {
  readonly data: Outcome & Record<string, unknown>;
  readonly lines: () => readonly string[] | Promise<readonly string[]>;
}

/** Tables and dates. They are loaded on demand, since their libraries are slow to load. */
export const loadLayout = () => import('./output/layout.js');

/** A mistake in the arguments can come before `--json` has been read. */
function showUsageError(text: string, write: (text: string) => void): void {
  const failure = failureOf(refusal('badRequest', text.replace(/^error: /, '').trim()));
  if (process.argv.includes('--json')) process.stdout.write(`${safeJson(failure)}\n`);
  else write(safeLines(text).join('\n'));
}

export const commandGroup = (parent: Command, name: string): Command =>
  parent.command(name).configureOutput({ outputError: showUsageError });

// Groups appear in the order in which they were added, and the shared options are added first.
const ownOptionsFirst: HelpConfiguration = {
  groupItems: (added, visible, groupOf) => new Help().groupItems(added.toReversed(), visible, groupOf),
};

/** A command that calls a server, with the options that all such commands have. */
export function clientCommand(parent: Command, usage: string): Command {
  const shared = (option: Option) => option.helpGroup('Options of all client commands:');
  return commandGroup(parent, usage)
    .configureHelp(ownOptionsFirst)
    .addOption(
      shared(new Option('--server <host:port>', `gRPC address, if not the last login's or ${defaultServer}`)).env(
        'REDRESS_SERVER',
      ),
    )
    .addOption(shared(new Option('--user <name>', "login name, if not the saved login's")).env('REDRESS_USER'))
    .addOption(shared(new Option('--password <text>', 'asked for if needed')).env('REDRESS_PASSWORD'))
    .addOption(shared(new Option('--json', 'print the result, or the failure, as one JSON object')));
}

export const show = async (output: Output, { data, lines }: Result): Promise<void> =>
  output.result(data, output.json ? [] : await lines());

/** Runs a command's work, and turns any failure into a message and an exit code. */
export async function reporting(options: AccessOptions, work: (output: Output) => Promise<void>): Promise<void> {
  const output = new Output(options.json ?? false);
  try {
    await work(output);
  } catch (thrown) {
    await output.failure(thrown instanceof Refusal ? thrown : refusal('internalError', String(thrown)));
  }
}

type Work = (client: Client, output: Output) => Promise<Result>;

/** `prepare` reads and checks the input, before anyone is asked for a password. */
export const withInput = (options: AccessOptions, prepare: () => Work | Promise<Work>): Promise<void> =>
  reporting(options, async (output) => {
    const work = await prepare();
    const { signedIn } = await import('./access/sign-in.js');
    await signedIn(options, async (client, greeting) => {
      const { data, lines } = await work(client, output);
      await show(output, { data: { ...data, messages: [...greeting, ...data.messages] }, lines });
    });
  });

export const withClient = (options: AccessOptions, work: Work): Promise<void> => withInput(options, () => work);
