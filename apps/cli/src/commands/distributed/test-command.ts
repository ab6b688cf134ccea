import type { Client } from '@redress/client';
import { quote, type PeerTest } from '@redress/model';
import type { Command } from 'commander';
import { clientCommand, withClient, type AccessOptions } from '../client-command.js';
import { safeLine } from '../output/safe-text.js';

function linesOf({ text, greeting, milliseconds }: PeerTest): string[] {
  if (!greeting) return [text];
  const open = greeting.openSchemas.map(({ schema, access }) => `${quote(schema)} (${access})`);
  return [
    text,
    `  It is ${quote(greeting.serverName)}, version ${greeting.version}, and took ${milliseconds} ms.`,
    `  Open to this install: ${open.join(', ') || 'nothing'}`,
  ];
}

const callable = async ({ peers }: Client) =>
  (await peers.list()).filter(({ enabled, address }) => enabled && address !== '').map(({ name }) => name);

const test = (given: string[], options: AccessOptions) =>
  withClient(options, async (client, output) => {
    const names = given.length > 0 ? given : await callable(client);
    if (names.length === 0) output.remark('No peer is enabled and has an address.');
    const answers = await Promise.all(names.map((name) => client.calls.testPeer({ name })));
    const tests = answers.map((answer, at) => ({ peer: names[at], ...answer.test }));
    if (tests.some(({ problem }) => problem)) process.exitCode = 1;
    const messages = answers.flatMap((answer) => answer.messages);
    return { data: { tests, messages }, lines: () => tests.flatMap(linesOf).map(safeLine) };
  });

export function addPeerTestCommand(peer: Command): void {
  clientCommand(peer, 'test [names...]')
    .description('call peers, or all, and say what is wrong: the address, TLS or the credentials')
    .action(test);
}
