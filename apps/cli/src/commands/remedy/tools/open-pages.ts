import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { delimiter } from 'node:path';
import { connect } from '@redress/client';
import { warning, type Message } from '@redress/model';
import { show } from '../../client-command.js';
import type { Output } from '../../output/output.js';

const patience = 10_000;

function platformOpener(): string[] {
  if (process.platform === 'darwin') return ['open'];
  return process.platform === 'win32' ? ['rundll32', 'url.dll,FileProtocolHandler'] : ['xdg-open'];
}

/** BROWSER lists commands to try in turn. Each is a program, or words in which `%s` stands for the address. */
function openers(url: string): string[][] {
  const named = (process.env.BROWSER ?? '').split(delimiter).filter((command) => command.trim() !== '');
  const commands = named.flatMap((command) => [
    ...(command.includes('%s') ? [] : [[command]]),
    ...(/\s|%s/.test(command) ? [command.trim().split(/\s+/)] : []),
  ]);
  return (commands.length > 0 ? commands : [platformOpener()]).map((words) =>
    words.some((word) => word.includes('%s')) ? words.map((word) => word.replaceAll('%s', () => url)) : [...words, url],
  );
}

async function launch(url: string): Promise<boolean> {
  // A browser runs for long, and starts other programs.
  const env = { ...process.env, REDRESS_PASSWORD: undefined };
  for (const [program = '', ...args] of openers(url)) {
    const child = spawn(program, args, { env, stdio: 'ignore', detached: true });
    child.unref();
    const hasStarted = await once(child, 'spawn').then(
      () => true,
      () => false,
    );
    if (hasStarted) return true;
  }
  return false;
}

async function webAddressOf(server: string): Promise<string> {
  const client = connect({ server });
  try {
    return await client.connection.webAddress({ token: undefined, locale: {}, deadline: Date.now() + patience });
  } finally {
    client.close();
  }
}

/** Opens one page on each server, and prints the addresses. The user logs in there, and not here. */
export async function openPages(servers: readonly string[], path: string, said: readonly Message[], output: Output) {
  const urls = (await Promise.all(servers.map(webAddressOf))).map((origin) => origin + path);
  const opened = (await Promise.all(urls.map(launch))).every(Boolean);
  const advice = warning('notAvailable', 'No browser could be started. Open the address yourself, or set BROWSER.');
  const data = { urls, opened, messages: opened ? said : [...said, advice] };
  await show(output, { data, lines: () => urls });
}
