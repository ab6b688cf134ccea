import { randomBytes } from 'node:crypto';
import type { Client } from '@redress/client';
import {
  quote,
  refusal,
  type Outcome,
  type Peer,
  type PeerCredentials,
  type PeerDraft,
  type RegisteredPeer,
} from '@redress/model';
import { Option, type Command } from 'commander';
import { clientCommand, commandGroup, withInput, type AccessOptions, type Result } from './client-command.js';
import { addKindCommands } from './definition-commands.js';
import { addPeerTestCommand } from './distributed/test-command.js';
import { bytesOf, nameOf } from './input/files.js';
import { collect } from './item-options.js';
import { safeLines } from './output/safe-text.js';

interface PeerOptions extends AccessOptions {
  readonly address?: string;
  readonly knownAs?: string;
  readonly read?: readonly string[];
  readonly write?: readonly string[];
  readonly close?: readonly string[];
  readonly readAs?: string;
  readonly tls?: boolean;
  readonly authorities?: string;
  readonly tlsServerName?: string;
  readonly clientCertificate?: string;
  readonly enabled?: boolean;
  readonly rename?: string;
}

interface SecretOptions extends AccessOptions {
  readonly generate?: boolean;
  readonly file?: string;
  readonly remove?: boolean;
}

const longestFile = 1024 * 1024;

async function textOf(path: string): Promise<string> {
  let bytes = Buffer.alloc(0);
  for await (const chunk of bytesOf(path)) {
    bytes = Buffer.concat([bytes, chunk]);
    if (bytes.length > longestFile) throw refusal('pastLimit', `${quote(nameOf(path))} is larger than 1 MB.`);
  }
  // Windows' shells save UTF-16.
  const text = new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(bytes).trim();
  if (text === '') throw refusal('badRequest', `${quote(nameOf(path))} is empty.`);
  return text;
}

/** An empty path clears. */
const pemAt = async (path: string | undefined) => path && `${await textOf(path)}\n`.replaceAll('\r\n', '\n');

/** Reads the files that the options name, and gives the changes that they mean for a peer. */
async function changesIn(options: PeerOptions): Promise<(before?: Peer) => PeerDraft> {
  const { read = [], write = [], close = [], tlsServerName } = options;
  const [authorities, clientCertificate] = [await pemAt(options.authorities), await pemAt(options.clientCertificate)];
  const impliesTls = [authorities, clientCertificate, tlsServerName].some(Boolean);

  return (before) => {
    const open = new Map(before?.openSchemas.map(({ schema, access }) => [schema, access]));
    for (const schema of close) {
      if (!open.delete(schema)) throw refusal('badRequest', `Schema ${quote(schema)} is not open to this peer.`);
    }
    for (const schema of read) open.set(schema, 'read');
    for (const schema of write) open.set(schema, 'write');
    return {
      name: options.rename,
      address: options.address,
      knownAs: options.knownAs,
      user: options.readAs,
      enabled: options.enabled,
      openSchemas: [...open].map(([schema, access]) => ({ schema, access })),
      tls: {
        enabled: options.tls ?? (impliesTls || before?.tls.enabled === true),
        authorities: authorities ?? before?.tls.authorities ?? '',
        serverName: tlsServerName ?? before?.tls.serverName ?? '',
        clientCertificate: clientCertificate ?? before?.tls.clientCertificate ?? '',
      },
    };
  };
}

const told = ({ messages, ...peer }: RegisteredPeer & Outcome, text: string): Result => ({
  data: { peer, messages },
  lines: () => safeLines(text),
});

const add = (name: string, options: PeerOptions) =>
  withInput(options, async () => {
    const changes = await changesIn(options);
    return async ({ peers }) =>
      told(
        await peers.create({ ...changes(), name }),
        `Added the peer ${quote(name)}. Give it a secret with "redress peer secret".`,
      );
  });

const set = (name: string, options: PeerOptions) =>
  withInput(options, async () => {
    const changes = await changesIn(options);
    return async ({ peers }) =>
      told(await peers.set(name, changes(await peers.get(name))), `Changed the peer ${quote(name)}.`);
  });

const setting = (name: string, credentials: PeerCredentials, what: string) => async (client: Client) => {
  const deed = Object.values(credentials).includes('') ? 'Removed' : 'Set';
  return told(await client.peers.setCredentials(name, credentials), `${deed} the ${what} of the peer ${quote(name)}.`);
};

async function secretFrom({ file, remove }: SecretOptions): Promise<string> {
  if (remove) return '';
  const { canPrompt, prompt } = await import('./access/prompts.js');
  if (file !== undefined || !canPrompt()) return textOf(file ?? '-');
  const typed = (await prompt('Secret: ', { hidden: true })).trim();
  if (typed === '') throw refusal('badRequest', 'No secret was given.');
  return typed;
}

const setSecret = (name: string, options: SecretOptions) =>
  withInput(options, async () => {
    if (!options.generate) return setting(name, { secret: await secretFrom(options) }, 'secret');
    const secret = randomBytes(32).toString('base64url');
    return async (client, output) => {
      const { data } = await setting(name, { secret }, 'secret')(client);
      output.remark('Give this secret to the other install. It cannot be shown again.');
      return { data: { ...data, secret }, lines: () => [secret] };
    };
  });

const setKey = (name: string, { file = '-', ...options }: SecretOptions) =>
  withInput(options, async () => setting(name, { clientKey: options.remove ? '' : await textOf(file) }, 'client key'));

const withPeerOptions = (command: Command): Command =>
  command
    .option('--address <host:port>', "its gateway's gRPC port; none if only it calls us")
    .option('--known-as <name>', 'the name under which it has registered us, if not our server name')
    .option('--read <schema>', 'let it read a schema (can be repeated)', collect)
    .option('--write <schema>', 'let it read and write a schema (can be repeated)', collect)
    .option('--read-as <login>', 'let its look-ups see only what this user may')
    .option('--tls', 'call it over TLS, which the next three imply')
    .option('--authorities <file>', "the PEM certificates to trust, in place of the system's")
    .option('--tls-server-name <name>', 'the name in its certificate, if not its host')
    .option('--client-certificate <file>', 'the PEM certificate that we show it');

export function addPeerCommands(program: Command): void {
  const peer = commandGroup(program, 'peer').description('register the installs that this one exchanges entries with');
  withPeerOptions(clientCommand(peer, 'add <name>').description('register another install')).action(add);
  withPeerOptions(clientCommand(peer, 'set <name>').description('change a peer; an empty value clears a setting'))
    .option('--no-tls', 'call it without TLS')
    .option('--close <schema>', 'take its access to a schema away (can be repeated)', collect)
    .option('--enabled', 'call and answer it')
    .option('--no-enabled', 'neither call nor answer it')
    .option('--rename <name>', 'also in the mappings and workflow that name it')
    .action(set);
  clientCommand(peer, 'secret <name>')
    .description('set the secret that both sides hold; it is asked for, or read from standard input')
    .addOption(new Option('--generate', 'make one, and print it this once').conflicts(['file', 'remove']))
    .addOption(new Option('--file <file>', 'read it from a file').conflicts('remove'))
    .option('--remove', 'remove it')
    .action(setSecret);
  clientCommand(peer, 'key <name>')
    .description('set the PEM key of the client certificate; it is read from standard input')
    .addOption(new Option('--file <file>', 'read it from a file').conflicts('remove'))
    .option('--remove', 'remove it')
    .action(setKey);
  addPeerTestCommand(peer);
  addKindCommands(peer, 'peer');
  addKindCommands(
    commandGroup(program, 'mapping').description('list, show and delete distributed mappings'),
    'mapping',
  );
}
