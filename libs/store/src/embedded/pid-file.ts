import { readFile, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const pidFileIn = (data: string) => join(data, 'postmaster.pid');
const readOrEmpty = (path: string) => readFile(path, 'utf8').catch(() => '');

/** What PostgreSQL says of itself in its data folder. Unlike its log, this is the same in every language. */
export async function readPidFile(data: string): Promise<{ pid: number; ready: boolean }> {
  const lines = (await readOrEmpty(pidFileIn(data))).split('\n');
  return { pid: Number(lines[0]), ready: lines[7]?.trim() === 'ready' };
}

/** A setting that marks the command line of the server on this very folder, and not on a copy of it. */
export async function markOf(data: string): Promise<string> {
  const { dev, ino } = await stat(data, { bigint: true });
  return `--cluster_name=redress-${dev.toString(36)}-${ino.toString(36)}`;
}

/**
 * Clears what a killed start left: a server that is still up, or a pid file whose number now belongs to another
 * process, as after a reboot, which PostgreSQL would take for a running server.
 */
export async function clearLeftovers(data: string): Promise<void> {
  if (process.platform !== 'linux') return;
  const { pid } = await readPidFile(data);
  const mark = await markOf(data);
  const stillUp = async () => (await readOrEmpty(`/proc/${pid}/cmdline`)).split('\0').includes(mark);

  if (await stillUp()) askToStop(pid);
  const deadline = Date.now() + 60_000;
  while (await stillUp()) {
    if (Date.now() > deadline) throw new Error(`An earlier PostgreSQL (process ${pid}) on ${data} does not stop.`);
    await sleep(50);
  }
  await rm(pidFileIn(data), { force: true });
}

function askToStop(pid: number): void {
  try {
    process.kill(pid, 'SIGINT');
  } catch {
    // It has just stopped by itself.
  }
}
