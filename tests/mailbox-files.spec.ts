import { spawnSync } from 'node:child_process';
import {
  appendFile,
  cp,
  mkdir,
  mkdtemp,
  open,
  readdir,
  readFile,
  rename,
  rm,
  utimes,
  writeFile,
} from 'node:fs/promises';
import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { tryLock } from 'fs-native-extensions';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { failingOnce, gate, mail, reading } from './support/mailboxes.js';

let root, folder;
beforeAll(async () => void (root = await mkdtemp(join(tmpdir(), 'mailboxes-'))));
beforeEach(async () => void (folder = await mkdtemp(join(root, 'case-'))));
afterAll(() => rm(root, { recursive: true }));

describe('a Maildir', () => {
  beforeEach(() => Promise.all(['new', 'cur', 'tmp'].map((name) => mkdir(join(folder, name)))));
  async function deliver(path, content, second = 1000) {
    const draft = join(folder, 'tmp', 'draft');
    await writeFile(draft, content);
    await utimes(draft, second, second);
    await rename(draft, join(folder, path));
  }

  it('takes new and cur, oldest first, and leaves what is unfinished, hidden or trashed', async () => {
    await deliver('new/a', mail('3', 'x'.repeat(100_000)), 30);
    await deliver('cur/b:2,S', mail('1'), 10);
    await deliver('new/c', mail('2'), 20);
    for (const path of ['tmp/d', 'new/.e', 'cur/f:2,ST']) await deliver(path, mail('not this'));
    const { mailbox, taken, subjects } = reading(`maildir:${folder}`);

    await mailbox.poll();

    expect(subjects()).toEqual(['1', '2', '3']);
    expect(taken[2].content.toString()).toBe(mail('3', 'x'.repeat(100_000)));
    expect((await readdir(folder, { recursive: true })).sort()).toEqual([
      'cur',
      'cur/f:2,ST',
      'new',
      'new/.e',
      'tmp',
      'tmp/d',
    ]);
  });

  it('notices new mail, and tries a failed message again by itself', async () => {
    const { mailbox, subjects, logged } = reading(`maildir:${folder}`, { before: failingOnce('1') });
    mailbox.start();
    await expect.poll(() => mailbox.status().state).toBe('up');
    await deliver('new/a', mail('1'));

    await expect.poll(subjects).toEqual(['1']);
    expect(logged).toContainEqual(expect.stringContaining('stays for another try: The database is away'));
  });

  it('finishes the message in hand when it stops, takes no other, and can start again', async () => {
    await deliver('new/a', mail('1'), 10);
    await deliver('new/b', mail('2'), 20);
    const held = gate();
    const { mailbox, subjects } = reading(`maildir:${folder}`, { before: held.before });
    mailbox.start();
    await held.reached;

    const stopping = mailbox.stop();
    held.release();
    await stopping;
    expect(await readdir(join(folder, 'new'))).toEqual(['b']);
    expect(mailbox.status().state).toBe('idle');

    mailbox.start();
    await expect.poll(subjects).toEqual(['1', '2']);
  });

  it('reports an oversized message by its header, and keeps it', async () => {
    const large = mail('large', 'x'.repeat(200_000));
    await deliver('new/a', large);
    const { mailbox, taken } = reading(`maildir:${folder}`, { sizeLimit: 2000 });

    await mailbox.poll();
    await mailbox.poll();

    const kept = join(folder, '.Oversized/cur/a');
    expect(taken).toMatchObject([{ size: large.length, oversized: { limit: 2000, fate: `It is kept as ${kept}.` } }]);
    expect(taken[0].content.toString()).toBe('From: ann@example.com\r\nSubject: large\r\n');
    expect(await readFile(kept, 'utf8')).toBe(large);
  });

  it('is down until it exists', async () => {
    const { mailbox } = reading(`maildir:${folder}/later`);
    mailbox.start();
    await expect
      .poll(() => mailbox.status())
      .toMatchObject({ state: 'down', problem: expect.stringContaining('no Maildir') });
    await mkdir(join(folder, 'later/new'), { recursive: true });
    await expect.poll(() => mailbox.status()).toMatchObject({ state: 'up', problem: undefined });
  });
});

describe('an mbox', () => {
  const entry = (subject, body = 'Hello.') =>
    `From bob@example.com Mon Jan  5 09:00:00 2026\nSubject: ${subject}\n\n${body}\n\n`;
  let path;
  beforeEach(() => void (path = join(folder, 'ARSystem')));

  /** As procmail does. */
  async function deliver(text) {
    while (await writeFile(`${path}.lock`, '', { flag: 'wx' }).catch(() => true)) await sleep(2);
    await appendFile(path, text.slice(0, 30));
    await appendFile(path, text.slice(30));
    await rm(`${path}.lock`);
  }

  it('gives each message with its sender and its own "From " lines, and ends up empty and unlocked', async () => {
    const { mailbox, taken } = reading(`mbox:${path}`);
    expect(await mailbox.poll()).toEqual({ taken: 0, failed: 0 });
    await writeFile(path, entry('1', '>From here\n>>From there\n\nFrom me') + entry('2'));

    await mailbox.poll();

    expect(taken.map(({ content }) => content.toString())).toEqual([
      'Subject: 1\n\nFrom here\n>From there\n\nFrom me\n',
      'Subject: 2\n\nHello.\n',
    ]);
    expect(taken[0].envelope.from).toBe('bob@example.com');
    expect(await readFile(path, 'utf8')).toBe('');
    expect(await readdir(folder)).toEqual(['ARSystem', 'ARSystem.redress']);
  });

  it('takes each of the messages that arrive while it works, once and in order', async () => {
    const numbers = Array.from({ length: 40 }, (_, at) => String(at));
    const { mailbox, subjects } = reading(`mbox:${path}`);
    mailbox.start();
    for (const number of numbers) {
      await deliver(entry(number));
      await sleep(3);
    }
    await expect.poll(subjects).toEqual(numbers);
  });

  it.each(['a lock file', 'fcntl'])('waits for a delivery that holds %s', async (kind) => {
    const agent = await open(path, 'a');
    if (kind === 'fcntl') tryLock(agent.fd);
    else await writeFile(`${path}.lock`, `${process.pid}:${hostname()}`);
    await agent.write(entry('1').slice(0, -5));
    const { mailbox, taken } = reading(`mbox:${path}`);

    mailbox.start();
    await sleep(300);
    await agent.write(entry('1').slice(-5));
    await agent.close();
    if (kind !== 'fcntl') await rm(`${path}.lock`);

    await expect.poll(() => taken.map(({ content }) => content.toString())).toEqual(['Subject: 1\n\nHello.\n']);
  });

  it('loses nothing if it is killed with a message in hand', async () => {
    await writeFile(path, entry('1') + entry('2'));
    const held = gate();
    const polling = reading(`mbox:${path}`, { before: held.before }).mailbox.poll();
    await held.reached;
    await cp(folder, `${folder}-killed`, { recursive: true, preserveTimestamps: true });
    held.release();
    await polling;

    await appendFile(`${folder}-killed/ARSystem`, entry('3'));
    const { mailbox, subjects } = reading(`mbox:${folder}-killed/ARSystem`);
    await mailbox.poll();
    expect(subjects()).toEqual(['1', '2', '3']);
  });

  it('loses nothing if it is killed while it copies, and breaks the lock that it left', async () => {
    await writeFile(path, entry('1') + entry('2'));
    await mkdir(`${path}.redress/tmp`, { recursive: true });
    await writeFile(`${path}.redress/tmp/half`, entry('1').slice(0, 60));
    await writeFile(`${path}.lock`, `${spawnSync('true').pid}:${hostname()}`);
    const { mailbox, subjects } = reading(`mbox:${path}`);

    await mailbox.poll();

    expect(subjects()).toEqual(['1', '2']);
    expect(await readdir(`${path}.redress/tmp`)).toEqual([]);
  });

  it('breaks an old lock, and keeps an oversized message in the spool', async () => {
    await writeFile(path, entry('large', 'x'.repeat(600_000)) + entry('small'));
    await writeFile(`${path}.lock`, '0');
    await utimes(`${path}.lock`, 1000, 1000);
    const { mailbox, taken } = reading(`mbox:${path}?spool=${folder}/spool`, { sizeLimit: 2000 });

    await mailbox.poll();

    expect(taken.map(({ content }) => content.toString())).toEqual(['Subject: large\n', 'Subject: small\n\nHello.\n']);
    expect(await readdir(`${folder}/spool/.Oversized/cur`)).toHaveLength(1);
  });

  it('leaves alone a file that is no mbox', async () => {
    await writeFile(path, 'Notes\n');
    await expect(reading(`mbox:${path}`).mailbox.poll()).rejects.toThrow('This is no mbox');
    expect(await readFile(path, 'utf8')).toBe('Notes\n');
  });
});
