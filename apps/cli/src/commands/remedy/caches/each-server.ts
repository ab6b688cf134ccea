import type { Client } from '@redress/client';
import { quote, refusal, Refusal, type Message } from '@redress/model';
import { signedIn } from '../../access/sign-in.js';
import type { AccessOptions } from '../../client-command.js';
import { failureOf, type Output } from '../../output/output.js';
import { safeLine } from '../../output/safe-text.js';
import { chosenServers } from '../chosen-servers.js';
import type { Effect } from './copies.js';

export interface ServerOptions extends AccessOptions {
  readonly s?: string;
  readonly d?: boolean;
}

/** Carries out one change. If it is refused, that is reported, and the next can follow. */
export type Attempt = (name: string, change: () => Promise<Effect>) => Promise<void>;

type Work = (client: Client, attempt: Attempt) => Promise<void>;

export const asAdministrator = (options: AccessOptions, work: (client: Client) => Promise<void>): Promise<void> =>
  signedIn(options, async (client) => {
    const { administrator, user } = await client.verify();
    if (!administrator) throw refusal('administratorsOnly', `${quote(user.login)} is not an administrator.`);
    await work(client);
  });

async function visit(server: string, options: ServerOptions, output: Output, work: Work) {
  const counts: Record<Effect, number> = { added: 0, updated: 0, unchanged: 0, deleted: 0 };
  const errors: Message[] = [];
  const step = (text: string) => options.d && output.remark(`${server}: ${text}`);
  const failed = (about: string) => (thrown: unknown) => {
    if (!(thrown instanceof Refusal)) throw thrown;
    for (const message of thrown.messages) errors.push({ ...message, text: `${about}: ${message.text}` });
  };
  const attempt: Attempt = (name, change) =>
    change().then(
      (effect) => {
        counts[effect]++;
        step(`${quote(name)} ${effect}`);
      },
      failed(`${server}, ${quote(name)}`),
    );

  step('connecting');
  await asAdministrator({ ...options, server }, (client) => work(client, attempt)).catch(failed(server));

  const done = Object.entries(counts).flatMap(([effect, count]) => (count > 0 ? [`${count} ${effect}`] : []));
  const summary = [...done, ...(errors.length > 0 ? [done.length > 0 ? 'some failed' : 'failed'] : [])].join(', ');
  await output.lines([safeLine(`${server}: ${summary || 'nothing to do'}.`)]);
  return { result: { server, ...counts, failed: errors.length > 0 }, errors };
}

/** One server after another, since each can ask for a password. One that fails does not stop the rest. */
export async function onEachServer(
  options: ServerOptions,
  output: Output,
  warnings: () => readonly Message[],
  work: Work,
): Promise<void> {
  // Each login listens for signals, so as to log out.
  process.setMaxListeners(0);
  const chosen = await chosenServers('AR', options.s === undefined ? undefined : [options.s], options);
  const visits = [];
  for (const server of chosen.servers) visits.push(await visit(server, options, output, work));

  const errors = visits.flatMap((it) => it.errors);
  const messages = [...errors, ...chosen.messages, ...warnings()];
  const data = { servers: visits.map(({ result }) => result), messages };
  if (errors.length > 0) process.exitCode = 1;
  await output.result(errors.length > 0 ? { ...data, ...failureOf(new Refusal(messages)) } : data, []);
}
