import { once } from 'node:events';
import { readFile, writeFile } from 'node:fs/promises';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { passwordOf, reservePort, startInstall } from '@redress/testing';
import { Uint8ArrayReader, ZipReader } from '@zip.js/zip.js';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { connectTo } from './support/database.js';
import { noDovecot, startDovecot } from './support/dovecot.js';
import { composed, newMaildir, template, until } from './support/incoming-mail.js';
import { sendMail, startMailServer } from './support/mail-server.js';

const tickets = 'Help Desk Ticket';
const desk = 'arsystem@a.example';
const everyone = [{ group: 0, access: 'change' }];
const ann = { Schema: 'Order', Login: 'ann', Password: passwordOf('ann') };
let install, admin, agent, outside, port, database;

/** Resolves with the message's record, since SMTP's answer comes only after that is complete. */
async function send(mail) {
  const messageId = await sendMail(port, { to: desk, ...mail });
  const [record] = (await admin.calls.listMails({ mailbox: `smtp://127.0.0.1:${port}`, pageSize: 1 })).mails;
  return { ...record, messageId, entryId: record.entries[0]?.entryId };
}
const lettersTo = (address, count) =>
  until(() => {
    expect(outside.sentTo(address)).toHaveLength(count);
    return outside.sentTo(address);
  });
const answering = (letter) => ({
  inReplyTo: letter.messageId,
  references: [letter.references, letter.messageId].flat(),
});
const ticket = async (id) => (await admin.entries.get(tickets, id)).values;
const notesOf = async (id) => ((await ticket(id))['Work Log'] ?? []).map(({ text }) => text);
const fileIn = async (schema, id, field) => buffer((await admin.attachments.download(schema, id, field)).content);
async function heard(client, id) {
  await install.queuesDrained();
  return (await client.notifications.list()).filter(({ entryId }) => entryId === id).map(({ text }) => text);
}
async function daemonOn(maildir, env) {
  const daemon = await install.startService('mail-daemon', { ...maildir.env, ...env });
  onTestFinished(() => daemon.stop());
  return daemon;
}
const emptied = (maildir) => until(async () => expect(await maildir.waiting()).toBe(0));

beforeAll(async () => {
  [outside, port] = await Promise.all([startMailServer(), reservePort()]);
  const env = {
    REDRESS_MAILBOX: `smtp://127.0.0.1:${port}`,
    REDRESS_SMTP_URL: outside.url,
    REDRESS_LOG_LEVEL: 'debug',
  };
  install = await startInstall({ demo: true, env });
  ({ admin } = install);
  [database, agent] = await Promise.all([
    connectTo(install),
    install.addUser('agent', { groups: [7002] }),
    install.addUser('ann'),
  ]);
  await admin.schemas.create({
    name: 'Order',
    permissions: [{ group: 0 }],
    fields: [
      { id: 1, permissions: [{ group: 3, access: 'view' }] },
      { id: 2, permissions: everyone, default: { kind: 'keyword', keyword: 'USER' } },
      { id: 7, permissions: everyone },
      { id: 8, permissions: everyone },
      { id: 536870913, name: 'Details', type: { kind: 'character', maxLength: 200 }, permissions: everyone },
      { id: 536870914, name: 'Needed', type: { kind: 'date' }, permissions: everyone },
      { id: 536870915, name: 'Quote', type: { kind: 'attachment', maxBytes: 1000 }, permissions: everyone },
      { id: 536870916, name: 'Margin', type: { kind: 'integer' }, createMode: 'protected', permissions: [] },
    ],
  });
});

afterAll(async () => {
  await database?.end();
  await install?.stop();
  await outside?.stop();
});

describe('the help desk', () => {
  it("takes a ticket by mail, and keeps the conversation in the requester's thread", async () => {
    const from = 'Ada Lovelace <ada@example.org>';
    const attachments = [{ filename: 'log.txt', content: 'paper jam' }];
    const first = await send({ from, subject: 'Drucker stört', html: '<p>It <b>jams</b>.</p>', attachments });
    const id = first.entryId;
    expect(await ticket(id)).toMatchObject({
      ...{ Summary: 'Drucker stört', Description: 'It jams.', Status: 'New' },
      ...{ Submitter: 'Mailbox', 'Requester Email': 'ada@example.org' },
    });
    expect(String(await fileIn(tickets, id, 'Attachment 1'))).toBe('paper jam');

    await agent.entries.set(tickets, id, { 'Assigned To': 'agent', 'Internal Notes': 'She broke it.' });
    await agent.entries.set(tickets, id, { 'Work Log': 'Which tray?', Status: 'Waiting' });
    const letters = await lettersTo('ada@example.org', 2);
    for (const letter of letters) {
      expect(letter).toMatchObject({
        subject: 'Re: Drucker stört',
        inReplyTo: first.messageId,
        replyTo: { text: desk },
      });
      expect(letter.text).toContain(id);
    }
    const question = letters.find(({ text }) => text.includes('Which tray?'));

    const text = `The lower one.\n\nOn Monday, the desk wrote:\n${question.text.replace(/^/gm, '> ')}`;
    const reply = await send({ from, subject: 'Something else', text, ...answering(question) });
    expect(reply).toMatchObject({ outcome: 'noted', entryId: id, reply: 'none' });
    expect(await notesOf(id)).toEqual(['Which tray?', `Mail from ${from}:\n\nThe lower one.`]);
    expect((await ticket(id)).Status).toBe('In Progress');
    expect(await heard(agent, id)).toEqual(
      expect.arrayContaining([expect.stringContaining('The lower one.'), 'ada@example.org needs help: Drucker stört']),
    );
    expect(outside.sentTo('ada@example.org')).toHaveLength(2);

    await agent.entries.set(tickets, id, { Status: 'Resolved', Resolution: 'New roller.' });
    const all = await lettersTo('ada@example.org', 3);
    expect(all[2]).toMatchObject({ inReplyTo: reply.messageId, text: expect.stringContaining('New roller.') });
    expect(all[2].references).toContain(first.messageId);
    expect(all.map((letter) => letter.text).join()).not.toContain('broke');
  });

  it('knows a reply by its token alone, or by the id of its own mail, and by nothing forged or guessed', async () => {
    const first = await send({ from: 'bob@example.org', subject: 'Mouse', text: 'Dead.' });
    const [letter] = await lettersTo('bob@example.org', 1);
    const [token] = /rdr-\w+/.exec(letter.text);
    const forged = token.replace(/.$/, (digit) => (digit === '0' ? '1' : '0'));
    const subject = `Re: ${first.entryId} Mouse`;

    const outcomes = [];
    for (const mail of [
      { from: 'bob@home.example', text: `By token\n\n> ${token}` },
      { from: 'bob@example.org', text: 'By my id', references: first.messageId },
      { from: 'eve@example.org', text: "By Bob's id", references: first.messageId },
      { from: 'bob@example.org', text: `Forged ${forged}`, references: letter.messageId.replace(token, forged) },
    ]) {
      const { outcome, entryId } = await send({ subject, ...mail });
      outcomes.push([outcome, entryId === first.entryId]);
    }
    expect(outcomes).toEqual([
      ['noted', true],
      ['noted', true],
      ['created', false],
      ['created', false],
    ]);
  });

  it('makes a new ticket of a reply that its ticket refuses or has not lived to see', async () => {
    const from = 'cy@example.org';
    const { entryId, messageId: references } = await send({ from, subject: 'Keys', text: 'Lost.' });
    const refusing = `filter: No notes\nschemas: ${tickets}\noperations: [set]\nif: "'1' = \\"${entryId}\\""\nthen: [{ message: Sealed., type: error, number: 20001 }]`;
    await admin.importDefinitions([{ name: 'refusing.yaml', content: Buffer.from(refusing) }]);
    const refused = await send({ from, subject: 'Re: Keys', text: 'Found them.', references });
    await admin.entries.delete(tickets, entryId);
    const late = await send({ from, subject: 'Re: Keys', text: 'Lost again.', references });

    expect(refused).toMatchObject({ outcome: 'created', reason: expect.stringContaining('Sealed.') });
    expect((await ticket(refused.entryId)).Description).toMatch(new RegExp(`^Found them\\.[^]*answers ${entryId}`));
    expect((await ticket(late.entryId)).Description).toMatch(/^Lost again\./);
  });

  it('loses nothing of a long subject, or of more files than it has fields', async () => {
    const subject = `Long ${'ä '.repeat(200)}end`;
    const attachments = ['a', 'b', 'c', 'd', 'd'].map((name) => ({ filename: `${name}.txt`, content: name }));
    const { entryId, outcome } = await send({ from: 'di@example.org', subject, text: 'Body', attachments });

    const { Summary, Description } = await ticket(entryId);
    expect([outcome, Summary.at(-1)]).toEqual(['created', '…']);
    expect(Description).toBe(`Subject: ${subject}\n\nBody\n\n[attachments.zip holds "c.txt", "d.txt", "d.txt".]`);
    const archive = new ZipReader(new Uint8ArrayReader(new Uint8Array(await fileIn(tickets, entryId, 'Attachment 3'))));
    expect((await archive.getEntries()).map(({ filename }) => filename)).toEqual(['1 c.txt', '2 d.txt', '3 d.txt']);
  });

  it("takes a reply's pictures although its text names none, and loses no file to a retry", async () => {
    const from = 'pia@example.org';
    const { entryId, messageId: references } = await send({ from, subject: 'Screen', text: 'Odd.' });
    const pictures = ['1', '2', '3'].map((content) => ({
      filename: `${content}.png`,
      content,
      contentDisposition: 'inline',
    }));
    await send({ from, text: 'See.', references, attachments: pictures });
    expect(String(await fileIn(tickets, entryId, 'Attachment 3'))).toBe('3');

    const { id } = await send({ from, text: 'More.', references, attachments: [{ filename: 'x.log', content: 'x' }] });
    await admin.entries.set(tickets, entryId, { 'Attachment 3': null });
    await admin.mail.retry([id]);
    await until(async () => expect((await admin.mail.get(id)).mail.outcome).not.toBe('waiting'));
    expect(await admin.mail.get(id)).toMatchObject({
      mail: { outcome: 'kept', reason: expect.stringMatching(/^No field has room for "x.log". A retry cannot/) },
      content: { attachments: [{ name: 'x.log' }] },
    });
    expect(await notesOf(entryId)).toHaveLength(2);
  });

  it("takes each of a device's alarms, which have neither an id nor a date", async () => {
    const from = 'ups@example.org';
    const alarm = { raw: `From: ${from}\r\nSubject: On battery\r\n\r\nPower failed.`, envelope: { from, to: desk } };
    await send(alarm);
    await send(alarm);
    expect(await admin.entries.count(tickets, `'8' = "On battery"`)).toBe(2);
  });

  it('notifies no user or group that Requester Email names', async () => {
    const boss = await install.addUser('boss@example.org', { groups: [7003] });
    for (const email of ['Manager', '7003;', 'x@example.org>;Manager;<y@example.org', 'boss@example.org']) {
      const { id } = await agent.entries.create(tickets, {
        Summary: 'Call',
        Submitter: 'caller',
        'Requester Email': email,
      });
      await agent.entries.set(tickets, id, { 'Work Log': 'For the caller' });
      expect(await heard(boss, id)).toEqual([]);
    }
    expect(outside.sentTo('boss@example.org')).toHaveLength(1);
  });
});

describe('template mail', () => {
  it('submits an exported template as its user, and answers with the id and the original', async () => {
    const exporter = await install.login('ann', passwordOf('ann'));
    const { files } = await exporter.exportDefinitions({ items: [{ kind: 'mailTemplate', name: 'Order' }] });
    const text = Buffer.from(files[0].content)
      .toString()
      .replace('Login: ', '$&ann')
      .replace('Password: ', `$&${passwordOf('ann')}`)
      .replace('!8!: ', '$&Two chairs')
      .replace('!536870913!: ', () => '!536870913!: [$$Red\nand blue$$]');
    const attachments = [{ filename: 'quote.txt', content: '90 each' }];
    const record = await send({
      from: 'ann@example.org',
      replyTo: 'orders@example.org',
      subject: 'Chairs',
      text,
      attachments,
    });

    expect(record.outcome).toBe('created');
    expect((await admin.entries.get('Order', record.entryId)).values).toMatchObject({
      ...{ Submitter: 'ann', 'Last Modified By': 'ann', 'Short Description': 'Two chairs' },
      ...{ Details: 'Red\nand blue', Quote: { name: 'quote.txt' } },
    });
    const [answer] = await lettersTo('orders@example.org', 1);
    expect(answer).toMatchObject({ subject: 'Re: Chairs', inReplyTo: record.messageId });
    expect(answer.text).toMatch(
      new RegExp(`^Entry ${record.entryId} was created[^]*Password: \\[removed\\][^]*Two chairs`),
    );

    // The thanks quote the template, which is not carried out again.
    await send({ from: 'ann@example.org', text: `Thanks!\n\n${text.replace(/^/gm, '> ')}`, ...answering(answer) });
    expect(await admin.entries.count('Order', `'8' = "Two chairs"`)).toBe(1);
  });

  it('answers queries, short and full, with only what the user may read', async () => {
    const { id } = await admin.entries.create('Order', { 2: 'ann', 8: 'Lamp', Details: 'Brass', Margin: 4711 });
    await admin.entries.create('Order', { 2: 'bob', 8: 'Lamp of Bob' });
    const query = { ...ann, Action: 'Query' };
    const text =
      template({ ...query, Qualification: `'8' LIKE "Lamp%"` }) + template({ ...query, Format: 'Full' }, { 1: id });
    expect((await send({ from: 'query@example.org', text })).outcome).toBe('queried');

    const [answer] = await lettersTo('query@example.org', 1);
    expect(answer.text).toMatch(
      new RegExp(`^Request 1: 1 entry matches[^]*${id} +Lamp\n[^]*Request 2[^]*Details: Brass`),
    );
    expect(answer.text).not.toMatch(/Bob|4711/);
  });

  it('gives the queries of one message the room of one answer', async () => {
    const { id } = await agent.entries.create(tickets, {
      Summary: 'Dump',
      Submitter: 'x',
      Description: '.'.repeat(700_000),
    });
    const query = { Schema: tickets, Login: 'agent', Password: passwordOf('agent'), Action: 'Query', Format: 'Full' };
    const record = await send({ from: 'greedy@example.org', text: template(query, { 1: id }).repeat(4) });
    expect(record.reason).toMatch(/^Request 4: Earlier requests have used up/);
  });

  it('gives a picture in the text to a free field', async () => {
    const attachments = [{ filename: 'photo.png', content: 'png', contentDisposition: 'inline' }];
    const { entryId } = await send({ from: 'photo@example.org', text: template(ann, { 8: 'Shelf' }), attachments });
    expect(String(await fileIn('Order', entryId, 'Quote'))).toBe('png');
  });

  it('keeps a template that is put right within the quote of its answer, and says so', async () => {
    const from = 'again@example.org';
    await send({ from, text: template({ ...ann, Action: 'Sumbit' }, { 8: 'Stool' }) });
    const [answer] = await lettersTo(from, 1);
    const text = answer.text.replace('Sumbit', 'Submit').replace(/^/gm, '> ');
    expect(await send({ from, text, ...answering(answer) })).toMatchObject({ outcome: 'kept', entries: [] });
    expect((await lettersTo(from, 2))[1].text).toContain('without quote marks');
  });

  it('masks passwords that are parts of each other, or of the mask', async () => {
    const blocks = ['open', 'open sesame', 'move'].map((Password) => template({ Password }, { 8: 'x' }));
    const record = await send({ from: 'masks@example.org', subject: 'Try open sesame', text: blocks.join('') });
    expect(record.subject).toBe('Try [removed]');
  });

  it('reports each request that fails, and on a retry makes only what is missing', async () => {
    const text = template(ann, { 8: 'First' }) + template({ ...ann, Login: 'newcomer' }, { 8: 'Second' });
    const record = await send({ from: 'two@example.org', text });
    expect(record).toMatchObject({ outcome: 'kept', reason: expect.stringMatching(/^Request 2: Logging in/) });
    expect((await lettersTo('two@example.org', 1))[0].text).toMatch(
      /Request 1: Entry[^]*Request 2: No entry[^]*Error 623/,
    );

    await install.addUser('newcomer', { Password: ann.Password });
    expect((await install.cli(['mail', 'retry', String(record.id)])).stdout).toBe('Queued 1 message.\n');
    await lettersTo('two@example.org', 2);
    expect((await admin.mail.get(record.id)).mail).toMatchObject({ outcome: 'created', entries: [{}, {}] });
    expect(await admin.entries.count('Order', `'8' = "First" OR '8' = "Second"`)).toBe(2);
  });

  it.each([
    ['the service user', { Schema: tickets, Login: 'Mailbox', Action: 'Query' }, /cannot act as "Mailbox"/],
    ['the user whom From names', { Schema: 'Order' }, /"Mailer daemon" failed/],
    ['another server', { ...ann, Server: 'elsewhere' }, /not "elsewhere"/],
  ])('does not act for %s', async (_, headers, reason) => {
    const record = await send({ from: 'ann <ann@example.org>', text: template(headers, { 8: 'Never' }) });
    expect(record).toMatchObject({ outcome: 'kept', entries: [], reason: expect.stringMatching(reason) });
  });

  it('shows a password nowhere, however the template comes', async () => {
    const from = 'careless@example.org';
    const secret = 'hunter2-Xq7';
    const text = template({ ...ann, Login: 'careless', Password: secret }, { 8: 'Desk' });
    const cutShort = `From: ${from}\r\nContent-Type: multipart/mixed; boundary=b\r\n\r\n--b\r\n\r\n${text}`;
    const records = [];
    for (const mail of [
      { text, subject: `It is ${secret}` },
      { text: `See this:\n${text.replace(/^/gm, '> ')}` },
      { text: `Hello ${text.replaceAll('\n', ' ')}` },
      {
        html: `<p>${text.replace('#AR-Message-Begin', 'Hello').replace(secret, `<b>${secret}</b>`).replaceAll('\n', '<br>')}</p>`,
      },
      { text: 'As a file', attachments: [{ filename: 'form.txt', content: text }] },
      { raw: cutShort, envelope: { from, to: desk } },
    ]) {
      records.push(await send({ from, ...mail }));
    }
    await until(async () => expect((await admin.mail.list()).map(({ reply }) => reply)).not.toContain('due'));
    await install.queuesDrained();

    const seen = JSON.stringify([
      await Promise.all(records.map(({ id }) => admin.mail.get(id))),
      await Promise.all(records.filter(({ entryId }) => entryId).map(({ entryId }) => ticket(entryId))),
      String(await fileIn(tickets, records[4].entryId, 'Attachment 1')),
      outside.sentTo(from).map(({ subject, text: body }) => [subject, body]),
      (await database.query(`SELECT m::text, encode(original, 'escape') FROM redress.mails m`)).rows,
      install.controller.output(),
    ]);
    expect(seen).toContain('Password: [removed]');
    expect(seen.match(/.{0,200}(hunter2|password of ann).{0,40}/g)).toBeNull();
  });
});

describe('a mailbox', () => {
  it.skipIf(noDovecot)('takes a ticket from IMAP, and then removes the message', async () => {
    const dovecot = await startDovecot();
    onTestFinished(() => dovecot.stop());
    await dovecot.deliver('desk', await composed({ from: 'ida@example.org', subject: 'Über IMAP', text: 'It jams.' }));

    await daemonOn({ env: { REDRESS_MAILBOX: dovecot.url('desk') } });

    await until(async () => expect(await dovecot.subjects('desk')).toEqual([]));
    expect(await admin.entries.count(tickets, `'8' = "Über IMAP"`)).toBe(1);
    const { mailboxes } = await admin.mail.status();
    expect(mailboxes.map(({ name }) => name)).toContain(`imap://desk@127.0.0.1:${dovecot.port}/INBOX`);
  });

  it('makes two tickets and one kept message of good, corrupt and good mail', async () => {
    const maildir = await newMaildir(install);
    const good = { from: 'eli@example.org', subject: 'Twins', messageId: '<same@example.org>' };
    const first = await composed({ ...good, text: 'One' });
    for (const mail of [first, Buffer.from([0, 255, 254, 1]), { ...good, text: 'Two' }, first])
      await maildir.deliver(mail);
    const metricsPort = await reservePort();
    await daemonOn(maildir, { REDRESS_METRICS_PORT: String(metricsPort) });
    await emptied(maildir);

    const records = await maildir.records();
    expect(records.map(({ outcome }) => outcome)).toEqual(['created', 'kept', 'created']);
    expect(await admin.entries.count(tickets, `'8' = "Twins"`)).toBe(2);
    expect(await maildir.status()).toMatchObject({ state: 'working', mailCount: 3, keptCount: 1 });
    const metrics = await (await fetch(`http://127.0.0.1:${metricsPort}/metrics`)).text();
    expect(metrics).toMatch(/redress_mail_messages_total\{outcome="created".*\} 2/);

    const { id } = records[1];
    const [status, list, show] = await Promise.all(
      [['status'], ['list', '--outcome', 'kept'], ['show', String(id)]].map((args) => install.cli(['mail', ...args])),
    );
    expect(status.stdout).toMatch(/maildir:.* working/);
    expect(list.stdout).toMatch(new RegExp(`${id} .* kept`));
    expect(show.stdout).toContain('kept: This is not a mail message');
    await expect(agent.mail.get(id)).rejects.toMatchObject({ number: 304 });
    await expect(admin.mail.discard([id, records[0].id])).rejects.toMatchObject({ number: 9273 });
    expect((await install.cli(['mail', 'discard', String(id)])).stdout).toBe('Discarded 1 message.\n');
    expect(await admin.mail.get(id)).toEqual({ mail: { ...records[1], outcome: 'discarded' }, messages: [] });
  });

  it('makes one ticket and one note although it is killed between the commit and the removal', async () => {
    const from = 'fay@example.org';
    const earlier = await send({ from, subject: 'Earlier', text: 'Hello' });
    const maildir = await newMaildir(install);
    // While no record can be completed, the daemon stays just past its commits.
    await database.query(
      `ALTER TABLE redress.mails ADD CONSTRAINT stuck CHECK (settle_time IS NULL OR subject <> 'Once') NOT VALID`,
    );
    const attachments = [{ filename: 'a.txt', content: 'a' }];
    await maildir.deliver({ from, subject: 'Once', text: 'A ticket', attachments });
    await maildir.deliver({ from, subject: 'Once', text: 'A note', attachments, references: earlier.messageId });

    const active = await daemonOn(maildir);
    await until(async () => expect(await notesOf(earlier.entryId)).toHaveLength(1));
    await daemonOn(maildir);
    await active.stop('SIGKILL');
    expect([await admin.entries.count(tickets, `'8' = "Once"`), await maildir.waiting()]).toEqual([1, 2]);

    await database.query('ALTER TABLE redress.mails DROP CONSTRAINT stuck');
    await emptied(maildir);
    expect((await maildir.records()).map(({ outcome }) => outcome)).toEqual(['created', 'noted']);
    expect(await admin.entries.count(tickets, `'8' = "Once"`)).toBe(1);
    expect(await ticket(earlier.entryId)).toMatchObject({ 'Work Log': [{}], 'Attachment 2': null });
  });

  it('mails no answer to what SMTP has refused as too large', async () => {
    const ownPort = await reservePort();
    const mailbox = `smtp://127.0.0.1:${ownPort}`;
    await daemonOn(await newMaildir(install, ['Size-Limit: 1 KB']), { REDRESS_MAILBOX: mailbox });
    const mail = { from: 'large@example.org', to: desk, text: 'word '.repeat(400) };
    await expect(sendMail(ownPort, mail)).rejects.toMatchObject({ responseCode: 552 });
    expect(await admin.mail.list({ mailbox })).toMatchObject([{ outcome: 'kept', reply: 'none' }]);
  });

  it('lets mail wait while the server is away, and tries an answer again', async () => {
    const [maildir, gatewayPort] = await Promise.all([newMaildir(install), reservePort()]);
    outside.refusals.set('gus@example.org', [451]);
    await maildir.deliver({ from: 'gus@example.org', text: template(ann, { 8: 'Patience' }) });
    await daemonOn(maildir, { REDRESS_SERVER: `127.0.0.1:${gatewayPort}` });
    await until(async () => expect((await maildir.status()).state).toBe('failing'));
    expect(await maildir.records()).toMatchObject([{ outcome: 'waiting', reason: expect.any(String) }]);

    const proxy = createServer((near) => {
      const far = connect(Number(install.grpc.split(':')[1]), '127.0.0.1');
      near
        .on('error', () => far.destroy())
        .pipe(far.on('error', () => near.destroy()))
        .pipe(near);
    });
    onTestFinished(() => void proxy.close());
    await once(proxy.listen(gatewayPort, '127.0.0.1'), 'listening');
    await until(async () => expect(await maildir.records()).toMatchObject([{ outcome: 'created', reply: 'sent' }]));
    expect(outside.sentTo('gus@example.org').map(({ accepted }) => accepted)).toEqual([false, true]);
  });

  it('fills the fields that are configured, as a service user, and keeps what does not fit', async () => {
    const maildir = await newMaildir(install, [
      ...['Ticket-Schema: Order', 'Ticket-User: Orders', 'Body-Field: Details', 'Sender-Address-Field: 2'],
      'Ticket-Value: Needed = 2030-01-31',
    ]);
    const namesake = await install.addUser('hal@example.org');
    const big = Buffer.alloc(2000, 7);
    await maildir.deliver({
      from: 'hal@example.org',
      text: 'word '.repeat(60),
      attachments: [{ filename: 'big.bin', content: big }],
    });
    await daemonOn(maildir);
    await emptied(maildir);
    const [{ id, reason }] = await maildir.records();
    expect(reason).toContain('There is no service user "Orders"');

    await install.addServiceUser('Orders');
    await admin.mail.retry([id]);
    const [record] = await until(async () => {
      expect(await maildir.records()).toMatchObject([{ outcome: 'kept', entries: [{}] }]);
      return maildir.records();
    });
    expect(record.reason).toBe('No field has room for "big.bin". No field has room for all of its text.');
    expect((await admin.entries.get('Order', record.entries[0].entryId)).values).toMatchObject({
      ...{ Submitter: '<hal@example.org> ', Needed: '2030-01-31', 'Last Modified By': 'Orders' },
      Details: expect.stringContaining(`kept message ${id}`),
    });
    expect(await namesake.entries.count('Order')).toBe(0);
    const saved = join(install.folder, 'saved.bin');
    await install.cli(['mail', 'save', String(id), '1', saved]);
    expect(await readFile(saved)).toEqual(big);
  });

  it("is read by armaild with the manual's flags and settings, which drops old records", async () => {
    const config = join(install.folder, 'armaild.conf');
    const settings = [
      'Default-User: ann',
      `Default-Password: ${ann.Password}`,
      'Default-Schema: Order',
      'Required-Schema: Order',
    ];
    await writeFile(
      config,
      [...settings, 'Include-Original-On-Success: F', 'Reply-Failure: postmaster@example.org'].join('\n'),
    );
    const texts = [template({}, { 8: 'By mbox', 536870914: '31.01.2030' }), template({ Schema: tickets }, { 8: 'No' })];
    const mails = await Promise.all(texts.map((text) => composed({ from: 'ivy@example.org', text })));
    await writeFile(
      join(install.folder, 'orders'),
      mails.map((mail) => `From ivy@example.org Mon Jan  1 00:00:00 2024\n${mail}\n\n`).join(''),
    );
    const old = [
      await send({ from: 'old@example.org', text: 'Done' }),
      await send({ from: 'old@example.org', text: template({}, { 8: 'x' }) }),
    ];
    await database.query(
      `UPDATE redress.mails SET receive_time = '2001-01-01', settle_time = '2001-01-01' WHERE sender = 'old@example.org'`,
    );
    const env = {
      ...{ ...install.servers, REDRESS_DATABASE_URL: install.databaseUrl, REDRESS_SMTP_URL: outside.url },
      ...{ MAIL: install.folder, ARDATE: '%d.%m.%Y', ARRPC: '390620' },
      REDRESS_CLUSTER_SECRET: await readFile(join(install.dataDir, 'cluster-secret'), 'utf8'),
    };

    const run = await install.cli(['armaild', '-d', '-m', '-n', '1', '-f', config, 'orders', '60'], { env });
    expect(run).toMatchObject({ code: 0, stdout: expect.stringContaining('Working a message') });
    expect(run.stdout + run.stderr).not.toContain(ann.Password);
    expect(await admin.entries.count('Order', `'8' = "By mbox" AND 'Needed' = "2030-01-31" AND '2' = "ann"`)).toBe(1);
    expect(outside.sentTo('ivy@example.org')).toMatchObject([
      { text: expect.stringMatching(/^Entry \d+ was created in "Order"\.\n$/) },
    ]);
    expect(outside.sentTo('postmaster@example.org')[0].text).toMatch(/must name "Order"[^]*> Schema: Help/);
    expect((await admin.mail.list()).filter(({ sender }) => sender === 'old@example.org')).toMatchObject([
      { id: old[1].id },
    ]);
    expect(await install.cli(['armaild'], { env: { ...env, ARRPC: '7' } })).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('socket'),
    });
  });
});

describe('automatic mail', () => {
  it('is filed, but gets no answer, takes up no ticket, and returns no quoted text', async () => {
    const headers = { 'Auto-Submitted': 'auto-generated' };
    const alarm = await send({ from: 'monitor@example.org', subject: 'Disk', text: 'Full', headers });
    const order = await send({ from: 'monitor@example.org', text: template(ann, { 8: 'Disk' }), headers });
    for (const record of [alarm, order]) {
      expect(record).toMatchObject({
        outcome: 'created',
        reply: 'withheld',
        replyReason: expect.stringContaining('Auto-Submitted'),
      });
    }

    const { entryId } = await send({ from: 'jo@example.org', subject: 'Phone', text: 'Mute' });
    const [letter] = await lettersTo('jo@example.org', 1);
    await agent.entries.set(tickets, entryId, { Status: 'Waiting' });
    await send({
      from: 'jo@example.org',
      text: 'On leave.',
      headers: { 'Auto-Submitted': 'auto-replied' },
      ...answering(letter),
    });
    const bounce = {
      from: 'MAILER-DAEMON@example.org',
      envelope: { from: '', to: desk },
      subject: 'Undeliverable',
      text: 'Private words',
    };
    await send({ ...bounce, ...answering(letter) });
    expect(await send(bounce)).toMatchObject({ outcome: 'kept', reply: 'withheld' });
    expect(
      await send({ from: 'redress@localhost', messageId: letter.messageId, text: letter.text, headers }),
    ).toMatchObject({ outcome: 'ignored' });

    expect(await notesOf(entryId)).toEqual([
      'Automatic mail from jo@example.org:\n\nOn leave.',
      expect.stringMatching(/^Automatic mail from mailer-daemon@example.org:\n\n(?![^]*Private)/),
    ]);
    expect((await ticket(entryId)).Status).toBe('Waiting');
    await install.queuesDrained();
    expect(['monitor', 'jo', 'MAILER-DAEMON'].map((name) => outside.sentTo(`${name}@example.org`).length)).toEqual([
      0, 1, 0,
    ]);
  });

  it('cuts off a responder that does not mark itself, and changes the tag of its address', async () => {
    const maildir = await newMaildir(install, ['Sender-Limit: 3 per hour']);
    await daemonOn(maildir);
    for (let round = 0; round < 4; round++) {
      if (round > 0) await lettersTo(`parrot+${round - 1}@example.org`, 1);
      await maildir.deliver({
        from: `parrot+${round}@example.org`,
        subject: 'Thank you for your mail',
        text: 'We will answer soon.',
      });
    }
    await emptied(maildir);
    await install.queuesDrained();
    expect(outside.sentTo('parrot+3@example.org')).toEqual([]);
    expect((await maildir.records())[3]).toMatchObject({
      outcome: 'kept',
      reply: 'withheld',
      reason: expect.stringContaining('Sender-Limit'),
    });
  });

  it('falls silent between two installs, even if each tells the other of every ticket', async () => {
    const otherPort = await reservePort();
    const config = join(install.folder, 'other.conf');
    await writeFile(
      config,
      `Mailbox: smtp://127.0.0.1:${otherPort}\nAddress: desk@b.example\nSender-Limit: 3 per hour`,
    );
    const env = { REDRESS_MAIL_CONFIG: config, REDRESS_SMTP_URL: outside.url, REDRESS_MAIL_FROM: 'desk@b.example' };
    const other = await startInstall({ demo: true, env });
    onTestFinished(() => other.stop());
    outside.relays.set(desk, port).set('desk@b.example', otherPort).set('desk+agents@b.example', otherPort);
    const passed = () => [...outside.relays.keys()].flatMap((address) => outside.sentTo(address)).length;
    // Each hop's mail is a job until the next install has made its ticket, so a round without mail is the end.
    async function silence() {
      for (let before; before !== passed();) {
        before = passed();
        for (const each of [install, other, install]) await each.queuesDrained();
      }
      return passed();
    }

    await send({ from: 'desk@b.example', subject: 'Ping', text: 'Hello' });
    expect(await silence()).toBe(1);
    expect(await other.admin.mail.list()).toMatchObject([{ outcome: 'created', reply: 'withheld' }]);

    const forwarding = (address) => ({ groups: [7002], 'Email Address': address, 108: 2 });
    await install.addUser('to b', forwarding('desk+agents@b.example'));
    onTestFinished(() => admin.entries.merge('User', { 7: 1 }, { mode: 'update', where: `'101' = "to b"` }));
    await other.addUser('to a', forwarding(desk));
    await send({ from: 'kim@example.org', subject: 'Pong', text: 'Hello' });
    expect(await silence()).toBeLessThan(10);
    expect((await other.admin.mail.list())[0]).toMatchObject({
      outcome: 'kept',
      reason: expect.stringContaining('Sender-Limit'),
    });
  });
});

it('says so if a daemon is not configured', async () => {
  const gateway = await install.startService('gateway', { ...install.servers, REDRESS_MAIL_SERVERS: undefined });
  const client = await install.login('admin', install.adminPassword, gateway.address);
  await expect(client.mail.status()).rejects.toMatchObject({
    number: 9271,
    message: expect.stringContaining('REDRESS_MAILBOX'),
  });
});
