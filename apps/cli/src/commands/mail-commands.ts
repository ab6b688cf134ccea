import { writeFile } from 'node:fs/promises';
import {
  mailOutcomes,
  refusal,
  type Mail,
  type MailboxStatus,
  type MailContent,
  type MailOutcome,
} from '@redress/model';
import { InvalidArgumentError, Option, type Command } from 'commander';
import {
  clientCommand,
  commandGroup,
  loadLayout,
  withClient,
  withInput,
  type AccessOptions,
} from './client-command.js';
import { safeLines } from './output/safe-text.js';
import { counted } from './output/wording.js';

function wholeNumber(text: string): number {
  if (!/^[1-9]\d{0,14}$/.test(text)) throw new InvalidArgumentError('It must be a whole number, from 1 up.');
  return Number(text);
}

const mailIds = (text: string, earlier: readonly number[] = []) => [...earlier, wholeNumber(text)];

async function statusLines(mailboxes: readonly MailboxStatus[]): Promise<string[]> {
  const { table, timeText } = await loadLayout();
  const when = (time?: number) => (time === undefined ? '' : timeText(time));
  const rows = mailboxes.map((it) => [
    ...[it.name, it.state, when(it.readTime), when(it.mailTime)],
    ...[String(it.mailCount), String(it.keptCount), it.reason ?? ''],
  ]);
  return table(['Mailbox', 'State', 'Last read', 'Last mail', 'Messages', 'Kept', 'Reason'], rows);
}

async function listLines(mails: readonly Mail[]): Promise<string[]> {
  const { table, timeText } = await loadLayout();
  const rows = mails.map((it) => [
    ...[String(it.id), timeText(it.receiveTime), it.sender, it.subject, it.outcome],
    ...[it.entries.map(({ entryId }) => entryId).join(', '), it.reason ?? it.replyReason ?? ''],
  ]);
  return table(['Message', 'Received', 'From', 'Subject', 'Outcome', 'Entries', 'Reason'], rows);
}

async function mailLines(mail: Mail, content: MailContent | undefined): Promise<string[]> {
  const { timeText } = await loadLayout();
  const explained = (word: string, reason?: string) => (reason ? `${word}: ${reason}` : word);
  const facts = [
    ['Mailbox', mail.mailbox],
    ['Received', timeText(mail.receiveTime)],
    ['From', mail.sender],
    ['Subject', mail.subject],
    ['Outcome', explained(mail.outcome, mail.reason)],
    ...mail.entries.map(({ schema, entryId }) => ['Entry', `${entryId} in ${schema}`]),
    ['Reply', explained(mail.reply, mail.replyReason)],
    ...(content?.attachments ?? []).map(({ name, size }, at) => [
      `File ${at + 1}`,
      `${name} (${counted(size, 'byte')})`,
    ]),
  ];
  const lines = facts.map(([label = '', text = '']) => `${label.padEnd(10)}${text}`);
  return safeLines([...lines, ...(content ? ['', content.text] : [])].join('\n'));
}

const status = (options: AccessOptions) =>
  withClient(options, async (client) => {
    const data = await client.mail.status();
    return { data: { ...data }, lines: () => statusLines(data.mailboxes) };
  });

const list = (options: AccessOptions & { outcome?: MailOutcome; mailbox?: string; limit: number }) =>
  withClient(options, async (client, output) => {
    const { outcome, mailbox, limit } = options;
    const { mails, nextPageToken, messages } = await client.calls.listMails({ outcome, mailbox, pageSize: limit });
    if (mails.length === 0) output.remark('There are no such messages.');
    if (nextPageToken) output.remark(`These are the newest ${limit}. A higher --limit shows more.`);
    return { data: { mails, messages }, lines: () => listLines(mails) };
  });

const show = (id: number, options: AccessOptions) =>
  withClient(options, async (client) => {
    const data = await client.mail.get(id);
    return { data: { ...data }, lines: () => mailLines(data.mail, data.content) };
  });

const save = (id: number, file: number, path: string, options: AccessOptions) =>
  withClient(options, async (client) => {
    const { name, content, messages } = await client.mail.attachment(id, file - 1);
    await writeFile(path, content, { flag: 'wx' }).catch((thrown: unknown) => {
      const code = thrown instanceof Error && 'code' in thrown ? String(thrown.code) : 'unknown';
      throw refusal('badRequest', `"${path}" ${code === 'EEXIST' ? 'exists' : `cannot be written (${code})`}.`);
    });
    return { data: { name, size: content.length, messages }, lines: () => safeLines(`Saved ${name} as ${path}.`) };
  });

const change =
  (action: 'retry' | 'discard', done: string) =>
  (ids: number[] | undefined, options: AccessOptions & { all?: boolean }) =>
    withInput(options, () => {
      if (Boolean(ids?.length) === Boolean(options.all)) {
        const text = `Give either the numbers of the messages to ${action}, or --all for all that are kept.`;
        throw refusal('badRequest', text);
      }
      return async (client) => {
        const data = await client.mail[action](options.all ? 'allKept' : (ids ?? []));
        return { data: { ...data }, lines: () => [`${done} ${counted(data.count, 'message')}.`] };
      };
    });

export function addMailCommands(program: Command): void {
  const mail = commandGroup(program, 'mail').description('see what became of incoming mail, and retry what was kept');
  clientCommand(mail, 'status').description('show the state of each mailbox').action(status);
  clientCommand(mail, 'list')
    .description('list messages, newest first')
    .addOption(new Option('--outcome <word>', 'only those with this outcome').choices(mailOutcomes))
    .option('--mailbox <name>', 'only those of this mailbox')
    .option('--limit <count>', 'how many', wholeNumber, 50)
    .action(list);
  clientCommand(mail, 'show')
    .description('show what became of a message and, if it is kept, its text')
    .argument('<message>', 'its number', wholeNumber)
    .action(show);
  clientCommand(mail, 'save')
    .description('save a file that is attached to a kept message')
    .argument('<message>', 'its number', wholeNumber)
    .argument('<file>', 'the number that "show" gives the file', wholeNumber)
    .argument('<path>', 'a new file')
    .action(save);
  clientCommand(mail, 'retry')
    .description('work kept messages again')
    .argument('[messages...]', 'their numbers', mailIds)
    .option('--all', 'all that are kept')
    .action(change('retry', 'Queued'));
  clientCommand(mail, 'discard')
    .description('drop the content of kept messages for good')
    .argument('[messages...]', 'their numbers', mailIds)
    .option('--all', 'all that are kept')
    .action(change('discard', 'Discarded'));
}
