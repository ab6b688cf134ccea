import { randomUUID } from 'node:crypto';
import { mkdir, readdir, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import MailComposer from 'nodemailer/lib/mail-composer';
import { vi } from 'vitest';

export const until = (check) => vi.waitFor(check, { timeout: 60_000, interval: 50 });

export const composed = (mail) => new MailComposer({ to: 'arsystem@a.example', ...mail }).compile().build();

export const template = (headers, fields = {}) =>
  [
    '#AR-Message-Begin',
    ...Object.entries(headers).map(([label, value]) => `${label}: ${value}`),
    ...Object.entries(fields).map(([id, value]) => `Field !${id}!: ${value}`),
    '#AR-Message-End',
    '',
  ].join('\n');

/** A Maildir in the install's folder, and a configuration file that names it. */
export async function newMaildir(install, lines = []) {
  const path = join(install.folder, randomUUID());
  for (const part of ['new', 'cur', 'tmp']) await mkdir(join(path, part), { recursive: true });
  const config = `${path}.conf`;
  await writeFile(config, [`Mailbox: maildir:${path}`, 'Poll-Interval: 5', ...lines].join('\n'));
  let count = 0;

  return {
    config,
    env: { REDRESS_MAILBOX: undefined, REDRESS_MAIL_CONFIG: config },
    async deliver(mail) {
      const name = `${1_700_000_000 + count++}.test`;
      await writeFile(join(path, 'tmp', name), Buffer.isBuffer(mail) ? mail : await composed(mail));
      await rename(join(path, 'tmp', name), join(path, 'new', name));
    },
    waiting: async () => [...(await readdir(join(path, 'new'))), ...(await readdir(join(path, 'cur')))].length,
    status: async () => (await install.admin.mail.status()).mailboxes.find(({ name }) => name.endsWith(path)),
    /** Oldest first. */
    records: async () => (await install.admin.mail.list()).filter(({ mailbox }) => mailbox.endsWith(path)).reverse(),
  };
}
