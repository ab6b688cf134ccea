import { link, open, readFile, rm, stat, utimes, writeFile, type FileHandle } from 'node:fs/promises';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { tryLock } from 'fs-native-extensions';
import { hasCode, unlessMissing } from './problems.js';

const patienceMs = 10_000;
/** The age at which delivery programs, too, take a lock file for abandoned. */
const staleMs = 5 * 60_000;

/** Runs `work` under both of the locks that delivery programs use: the file `NAME.lock`, and `fcntl`. */
export async function withMboxLocked(path: string, work: (mbox: FileHandle) => Promise<void>): Promise<void> {
  for (const deadline = Date.now() + patienceMs; Date.now() < deadline;) {
    if (await tryLocked(path, work)) return;
    await sleep(100);
  }
  throw new Error('Another program keeps the mbox locked.');
}

/** Holds neither lock while it waits for the other, since programs take them in either order. */
async function tryLocked(path: string, work: (mbox: FileHandle) => Promise<void>): Promise<boolean> {
  const lockFile = `${path}.lock`;
  if (!(await tryDotLock(lockFile))) return false;
  const freshening = setInterval(() => void utimes(lockFile, new Date(), new Date()).catch(() => undefined), 20_000);
  let mbox: FileHandle | undefined;
  try {
    mbox = await open(path, 'r+').catch(unlessMissing);
    if (!mbox) return true;
    if (!tryLock(mbox.fd)) return false;
    await work(mbox);
    return true;
  } finally {
    clearInterval(freshening);
    await rm(lockFile, { force: true });
    await mbox?.close();
  }
}

/** The lock appears whole, by a link. An empty one that a kill left behind would name no process to be found dead. */
async function tryDotLock(lockFile: string): Promise<boolean> {
  const draft = `${lockFile}.${hostname()}.redress`;
  try {
    await rm(draft, { force: true });
    await writeFile(draft, `${process.pid}:${hostname()}`, { flag: 'wx', mode: 0o644 });
    await link(draft, lockFile);
    return true;
  } catch (thrown) {
    if (!hasCode(thrown, 'EEXIST')) throw new Error('The mbox cannot be locked', { cause: thrown });
    if (await isAbandoned(lockFile).catch(unlessMissing)) await rm(lockFile, { force: true });
    return false;
  } finally {
    await rm(draft, { force: true });
  }
}

async function isAbandoned(lockFile: string): Promise<boolean> {
  const before = await stat(lockFile);
  if (Date.now() - before.mtimeMs > staleMs) return true;
  // A process id means something only on its own host.
  const [pid = '', host] = (await readFile(lockFile, 'utf8').catch(() => '')).trim().split(':');
  if (host !== hostname() || !/^[1-9]\d*$/.test(pid)) return false;
  try {
    process.kill(Number(pid), 0);
    return false;
  } catch (thrown) {
    return hasCode(thrown, 'ESRCH') && (await stat(lockFile)).ctimeMs === before.ctimeMs;
  }
}
