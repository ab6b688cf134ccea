import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { chmod, mkdir, mkdtemp, open, readdir, rename, rm, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { dataPathFor, handOver, type Account } from './account.js';
import { environment, type Programs } from './programs.js';

export const superuser = 'redress';
export const dataIn = (folder: string): string => join(folder, 'data');
export const passwordIn = (folder: string): string => join(folder, 'password');

/** Builds the cluster beside its place and then moves it there, so that an interrupted first start leaves no half. */
export async function createCluster(folder: string, programs: Programs, account: Account): Promise<void> {
  const draft = await freshDraft(folder);
  const data = dataIn(draft);
  await mkdir(data, { mode: 0o700 });
  await writeFile(passwordIn(draft), randomBytes(24).toString('hex'), { mode: 0o600, flush: true });
  await Promise.all([handOver(data, account), handOver(passwordIn(draft), account), chmod(draft, 0o711)]);

  const options = [
    `--pgdata=${dataPathFor(account, data)}`,
    `--username=${superuser}`,
    `--pwfile=${passwordIn('..')}`,
    '--auth=scram-sha-256',
    '--encoding=UTF8',
    '--locale=C',
    '--locale-provider=icu',
    '--icu-locale=und',
  ];
  try {
    await promisify(execFile)(programs.initdb, options, { ...account, cwd: data, env: environment });
  } catch (cause) {
    await rm(draft, { recursive: true, force: true });
    const said = String(cause).split('\n');
    const reason = said.find((line) => /FATAL|error:/.test(line)) ?? said[0];
    throw new Error(`The database could not be created in ${folder}: ${reason ?? ''}`, { cause });
  }
  await rename(draft, folder);
  await flush(dirname(folder));
}

async function freshDraft(folder: string): Promise<string> {
  const parent = dirname(folder);
  const prefix = `${basename(folder)}.draft-`;
  await mkdir(parent, { recursive: true, mode: 0o700 });
  const abandoned = (await readdir(parent)).filter((name) => name.startsWith(prefix));
  // The initdb of a killed start may still be writing to one, so removing it can fail.
  await Promise.allSettled(abandoned.map((name) => rm(join(parent, name), { recursive: true, force: true })));
  return mkdtemp(join(parent, prefix));
}

async function flush(folder: string): Promise<void> {
  const handle = await open(folder);
  await handle.sync().finally(() => handle.close());
}
