import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { connect } from '@redress/client';
import { builtFile, hasRemedyExports, passwordOf, remedyExport, startInstall } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { sql } from './support/database.js';
import { change, groups, newFilter, newSchema, text, usableBy, view } from './support/definitions.js';
import { startMailServer } from './support/mail-server.js';
import { numberOf, refusalOf } from './support/outcomes.js';

let install, admin, mail, replica;
let count = 0;

beforeAll(async () => {
  mail = await startMailServer();
  const env = {
    REDRESS_SMTP_URL: mail.url,
    REDRESS_MAIL_FROM: 'Help Desk <desk@example.org>',
    REDRESS_JOB_ATTEMPTS: '3',
    REDRESS_JOB_BACKOFF_MS: '20',
  };
  install = await startInstall({ separate: true, env });
  ({ admin } = install);
  replica = await install.startService('ntserverd');
});

afterAll(async () => {
  await install?.stop();
  await mail?.stop();
});

const eventually = (check) => vi.waitFor(check, { timeout: 40_000, interval: 50 });
const texts = (notifications) => notifications.map((it) => it.text);
const inboxOf = async (user) => texts(await user.notifications.list());

async function newUser(fields = {}) {
  const name = `user${++count}`;
  const address = `${name}@example.org`;
  return Object.assign(await install.addUser(name, { 'Email Address': address, ...fields }), { name, address });
}

const entryOf = async ({ name }) => (await sql(install, 'SELECT c1 FROM entries.s1 WHERE c101 = $1', [name]))[0].c1;

async function newGroup() {
  const id = 1000 + ++count;
  await install.addGroup(`Team ${id}`, id);
  return { id, name: `Team ${id}` };
}

/** A schema that notifies whoever is in `To`. The function makes an entry, and waits for what follows. */
async function notifying(action = {}, fields = [], rest = {}) {
  const schema = await newSchema(admin, [text('To'), text('Text'), ...fields], rest);
  const usual = { kind: 'notify', recipients: '$To$', text: '$Text$', mechanism: 'notifier', fields: [] };
  await newFilter(admin, schema, ['create'], [{ ...usual, ...action }]);
  const create = async (To, Text = 'Hello', values = {}) => {
    const created = await admin.entries.create(schema, { To, Text, ...values });
    await install.queuesDrained();
    return created;
  };
  return Object.assign(create, { schema });
}

const parkedIn = async (schema) => (await admin.jobs.list()).filter((job) => job.schema === schema);

/** Resolves once registered. `ended` gives the failure that ended the listening, if any. */
async function listening(client, options = {}) {
  const stop = new AbortController();
  const heard = [];
  let ended;
  await new Promise((onRegistered, failed) => {
    const batches = client.notifications.listen({ ...options, signal: stop.signal, onRegistered });
    ended = (async () => {
      for await (const batch of batches) heard.push(...batch);
    })().catch((thrown) => (failed(thrown), thrown));
  });
  const close = () => (stop.abort(), ended);
  onTestFinished(close);
  return { heard, ended, close };
}

/** The same token, with no password to renew it, at the gateway or at a replica. */
function withTokenOf(user, server = install.grpc) {
  const client = connect({ server, token: user.token });
  onTestFinished(() => client.close());
  return client;
}

describe('recipients', () => {
  it('are logins, groups and stored group lists, each person once', async () => {
    const [team, other] = [await newGroup(), await newGroup()];
    const ada = await newUser({ groups: [team.id, other.id] });
    const bob = await newUser({ groups: [team.id] });
    const cy = await newUser();
    const notify = await notifying();

    await notify(`${team.name}\n${ada.name}\n${other.name}`, 'lines');
    await notify(`${cy.name}, ${other.name}; ${cy.name}`, 'commas');
    await notify(`${other.id};'${bob.name}';`, 'stored');

    expect(await inboxOf(ada)).toEqual(['lines', 'commas', 'stored']);
    expect(await inboxOf(bob)).toEqual(['lines', 'stored']);
    expect(await inboxOf(cy)).toEqual(['commas']);
    expect(await parkedIn(notify.schema)).toEqual([]);
  });

  it("are the holders of the entry's roles, or everyone", async () => {
    const team = await newGroup();
    const [ada, bob, cy] = [await newUser(), await newUser(), await newUser({ groups: [team.id] })];
    const notify = await notifying({}, [text('Assignee Group', { id: 112 })]);
    const roles = { Submitter: ada.name, 'Assigned To': bob.name, 'Assignee Group': `${team.id};7;` };

    for (const group of ['Submitter', 'Assignee', 'Assignee Group', 'Public']) await notify(group, group, roles);

    expect(await inboxOf(ada)).toEqual(['Submitter', 'Public']);
    expect(await inboxOf(bob)).toEqual(['Assignee', 'Public']);
    expect(await inboxOf(cy)).toEqual(['Assignee Group', 'Public']);
  });

  it('are reached as each prefers, and not at all while disabled', async () => {
    const users = [];
    for (const it of ['Notifier', 'Email', 'None', 'Email'])
      users.push(await newUser({ 'Default Notify Mechanism': it }));
    const disabled = users[3];
    await admin.entries.set('User', await entryOf(disabled), { Status: 'Disabled' });
    const notify = await notifying({ mechanism: 'default' });

    await notify([...users.map(({ name }) => name), disabled.address].join('\n'));

    expect(await Promise.all(users.slice(0, 3).map(inboxOf))).toEqual([['Hello'], [], []]);
    expect(users.map(({ address }) => mail.sentTo(address).length)).toEqual([0, 1, 0, 0]);
    expect(await parkedIn(notify.schema)).toEqual([]);
  });

  it('who cannot be served park the task, and a retry serves only them', async () => {
    const [ada, bob] = [await newUser(), await newUser({ 'Email Address': null })];
    const notify = await notifying({ mechanism: 'email' });

    await notify(`newcomer\n${ada.name}\n${bob.name}`);
    const [job, ...others] = await parkedIn(notify.schema);
    expect(others).toEqual([]);
    expect(job).toMatchObject({ kind: 'notify', attempts: 1 });
    expect(job.reason).toBe(`There is no user or group "newcomer". User "${bob.name}" has no Email Address.`);
    expect(mail.sentTo(ada.address)).toHaveLength(1);

    await install.addUser('newcomer', { 'Email Address': 'newcomer@example.org' });
    await admin.jobs.retry([job.id]);
    await install.queuesDrained();
    expect(mail.sentTo('newcomer@example.org')).toHaveLength(1);
    expect(mail.sentTo(ada.address)).toHaveLength(1);
    expect(await parkedIn(notify.schema)).toMatchObject([{ reason: `User "${bob.name}" has no Email Address.` }]);
  });

  it('get only the fields that they may read on that entry', async () => {
    const team = await newGroup();
    const [submitter, agent, other] = [await newUser(), await newUser({ groups: [team.id] }), await newUser()];
    const fields = [
      text('Open', { permissions: view(groups.public) }),
      text('Own', { permissions: view(groups.submitter) }),
      text('Secret', { permissions: change(team.id) }),
    ];
    const action = { fields: ['Open', 'Own', 'Secret'], priority: 7, subject: 'About $Open$' };
    const notify = await notifying(action, fields, { permissions: usableBy(groups.public) });
    const to = [submitter.name, agent.name, other.name, 'stranger@example.org'].join('\n');

    const { id } = await notify(to, 'Hello', { Submitter: submitter.name, Open: 'a', Own: 'b', Secret: 'c' });

    const shown = async (user) => (await user.notifications.list())[0].fields.map((it) => `${it.name}=${it.text}`);
    expect(await shown(submitter)).toEqual(['Open=a', 'Own=b']);
    expect(await shown(agent)).toEqual(['Open=a', 'Secret=c']);
    expect(await shown(other)).toEqual(['Open=a']);
    expect(await other.notifications.list()).toMatchObject([
      { schema: notify.schema, entryId: id, priority: 7, subject: 'About a', code: 2, acknowledged: false },
    ]);
    expect(mail.sentTo('stranger@example.org').map((it) => it.text.trim())).toEqual(['Hello\n\nOpen: a']);
  });

  it('hold no role if they are no user', async () => {
    const fields = [
      text('Open', { permissions: view(groups.public) }),
      text('Own', { permissions: view(groups.assignee) }),
    ];
    const notify = await notifying({ fields: ['Open', 'Own'] }, fields, { permissions: usableBy(groups.public) });
    await notify('outsider@example.org', 'Hello', { Open: 'a', Own: 'b' });

    expect(mail.sentTo('outsider@example.org').map((it) => it.text.trim())).toEqual(['Hello\n\nOpen: a']);
  });

  it.each([
    ['notifier', 0],
    ['default', 0],
    ['email', 1],
  ])('can be an address in a role field only for mail: %s', async (mechanism, mails) => {
    const address = `by-${mechanism}@example.org`;
    const notify = await notifying({ mechanism });
    await notify('Submitter\nAssignee', 'Hello', { Submitter: address, 'Assigned To': address });

    expect(mail.sentTo(address)).toHaveLength(mails);
    expect(await parkedIn(notify.schema)).toMatchObject(mails ? [] : [{ reason: `There is no user "${address}".` }]);
  });

  it('learn nothing of an entry that they may not see', async () => {
    const ada = await newUser();
    const notify = await notifying({ fields: 'all' }, [text('Open', { permissions: view(groups.public) })]);
    await notify(ada.name, 'Hello', { Open: 'a' });

    const [{ text: said, schema, entryId, sender, fields }] = await ada.notifications.list();
    expect([said, schema, entryId, sender, fields]).toEqual(['Hello', undefined, undefined, undefined, []]);
  });
});

describe('mail', () => {
  it("is marked as automatic, and users' text adds no header or recipient", async () => {
    const ada = await newUser();
    const notify = await notifying({ mechanism: 'email', subject: '$Text$' });
    const words = 'Grüße\r\nBcc: eve@example.org\r\n\r\n.\r\nRCPT TO:<eve@example.org>';
    await notify(ada.name, words);

    const [letter] = mail.sentTo(ada.address);
    expect(letter.recipients).toEqual([ada.address]);
    expect(letter.from.value).toEqual([{ name: 'Help Desk', address: 'desk@example.org' }]);
    expect(letter.headers.get('auto-submitted')).toBe('auto-generated');
    expect(letter.headers.has('bcc')).toBe(false);
    expect(letter.subject).toBe('Grüße Bcc: eve@example.org . RCPT TO:<eve@example.org>');
    expect(letter.text.trim()).toBe(words.replaceAll('\r', ''));
    expect(mail.sentTo('eve@example.org')).toEqual([]);
  });

  it('is tried again under the same Message-ID, and parked if it keeps failing or is refused for good', async () => {
    mail.refusals.set('late@example.org', [451, 451]);
    mail.refusals.set('full@example.org', [452, 452, 452]);
    mail.refusals.set('gone@example.org', [550]);
    const notify = await notifying({ mechanism: 'email' });
    await notify('late@example.org, full@example.org, gone@example.org');

    const tries = mail.sentTo('late@example.org');
    expect(tries.map(({ accepted }) => accepted)).toEqual([false, false, true]);
    expect(new Set(tries.map(({ messageId }) => messageId)).size).toBe(1);
    expect(mail.sentTo('gone@example.org')[0].messageId).not.toBe(tries[0].messageId);
    expect(await parkedIn(notify.schema)).toMatchObject([
      { kind: 'mail', attempts: 3, reason: expect.stringMatching(/full@example.org.*452/) },
      { kind: 'mail', attempts: 1, reason: expect.stringMatching(/refused.*gone@example.org.*550/) },
    ]);
  });
});

describe('delivery', () => {
  it('happens once however often a task is handed over, also after the acknowledgement', async () => {
    const ada = await newUser();
    const origin = { kind: 'filter', name: 'Repeated' };
    const task = JSON.stringify({
      ...{
        kind: 'notify',
        id: randomUUID(),
        recipients: `${ada.name}\nonce@example.org\nnobody`,
        mechanism: 'notifier',
      },
      ...{ priority: 0, subject: '', text: 'Once', schemaId: 0, fields: [], roles: [] },
      source: { origin, schema: 'Repeats', operation: 'create', user: 'admin', time: 0 },
    });
    const handOver = async () => {
      const insert = `INSERT INTO redress.outbox (queue, created, kinds, tasks) VALUES ('filters', now(), $1, $2)`;
      await sql(install, insert, [Array(2).fill('notify'), Array(2).fill(task)]);
      await install.queuesDrained();
    };

    await handOver();
    await ada.notifications.acknowledge(1);
    await handOver();

    expect(await ada.notifications.list()).toMatchObject([{ text: 'Once', acknowledged: true }]);
    expect(mail.sentTo('once@example.org')).toHaveLength(1);
    expect(await parkedIn('Repeats')).toHaveLength(1);
  });

  it('holds what is not acknowledged, in order, for each registration', async () => {
    const ada = await newUser();
    for (const word of ['one', 'two', 'three']) await admin.notifications.send(ada.name, word);

    const first = await listening(ada);
    await eventually(() => expect(texts(first.heard)).toEqual(['one', 'two', 'three']));
    expect(await ada.notifications.acknowledge(first.heard[1].id)).toMatchObject({ unreadCount: 2 });
    await first.close();

    const second = await listening(ada);
    await eventually(() => expect(texts(second.heard)).toEqual(['one', 'three']));
  });

  it('reaches every place on every replica, in one order with no gap, whoever acknowledges', async () => {
    const ada = await newUser();
    const places = [await listening(ada, { place: 'desk' })];
    places.push(await listening(withTokenOf(ada, replica.address), { place: 'laptop' }));
    expect((await admin.notifications.registrations(ada.name)).map(({ place }) => place)).toEqual(['desk', 'laptop']);

    const senders = [admin, withTokenOf(admin, replica.address)];
    const words = Array.from({ length: 60 }, (_, at) => `word ${at}`);
    await Promise.all(
      words.map(async (word, at) => {
        await senders[at % 2].notifications.send(ada.name, word);
        await ada.notifications.acknowledge({ throughId: words.length });
      }),
    );

    const stored = await ada.notifications.list();
    expect(stored.map(({ id }) => id)).toEqual(words.map((_, at) => at + 1));
    expect(texts(stored).sort()).toEqual(words.toSorted());
    for (const { heard } of places) await eventually(() => expect(texts(heard)).toEqual(texts(stored)));

    await places[0].close();
    await eventually(async () => expect(await ada.notifications.registrations()).toMatchObject([{ place: 'laptop' }]));
  });

  it('ends after 30 days', async () => {
    const ada = await newUser();
    for (const word of ['stale', 'aged']) await admin.notifications.send(ada.name, word);
    const age = `UPDATE redress.notifications SET time = now() - $2::interval WHERE content->>'text' = $1`;
    await sql(install, age, ['stale', '30 days 1 minute']);
    await sql(install, age, ['aged', '29 days 23 hours']);

    expect(await ada.notifications.page()).toMatchObject({ notifications: [{ text: 'aged' }], unreadCount: 1 });
    const { heard } = await listening(ada);
    await eventually(() => expect(texts(heard)).toEqual(['aged']));

    const starting = await install.startService('ntserverd');
    const old = `SELECT content->>'text' AS text FROM redress.notifications WHERE time < now() - interval '1 day'`;
    await eventually(async () => expect(await sql(install, old)).toEqual([{ text: 'aged' }]));
    expect(await starting.stop()).toBe(0);
  });

  it('survives a kill of the server, and the listener comes back by itself', async () => {
    const ada = await newUser();
    const notify = await notifying();
    const onInterrupted = vi.fn();
    const { heard } = await listening(ada, { onInterrupted });
    await notify(ada.name, 'before');
    await eventually(() => expect(heard).toHaveLength(1));

    install.kill('ntserverd');
    await notify(ada.name, 'meanwhile');

    await eventually(() => expect(texts(heard)).toEqual(['before', 'meanwhile']));
    expect(onInterrupted).toHaveBeenCalled();
    expect(await inboxOf(ada)).toEqual(['before', 'meanwhile']);
  });
});

describe('a stream', () => {
  it('ends with a logout', async () => {
    const ada = await newUser();
    const { heard, ended } = await listening(withTokenOf(ada, replica.address));
    await ada.logout();
    await admin.notifications.send(ada.name, 'too late');

    expect(await ended).toMatchObject({ number: 623 });
    expect(heard).toEqual([]);
  });

  it('ends when its token expires, and a client with the password goes on', async () => {
    const ada = await newUser();
    const onInterrupted = vi.fn();
    const [bare, renewing] = [await listening(withTokenOf(ada)), await listening(ada, { onInterrupted })];
    await sql(install, 'UPDATE redress.sessions SET expires = now() WHERE login = $1', [ada.name]);
    await admin.notifications.send(ada.name, 'later');

    expect(await bare.ended).toMatchObject({ number: 623 });
    expect(bare.heard).toEqual([]);
    await eventually(() => expect(texts(renewing.heard)).toEqual(['later']));
    expect(onInterrupted).toHaveBeenCalledOnce();
  });

  it('ends when the client is closed', async () => {
    const ada = await newUser();
    const { ended } = await listening(ada);
    ada.close();
    expect(await ended).toBeUndefined();
  });
});

describe('the inbox', () => {
  it('is listed in pages, newest first, with the unread count', async () => {
    const ada = await newUser();
    for (const word of ['a', 'b', 'c', 'd']) await admin.notifications.send(ada.name, word);
    await ada.notifications.acknowledge([3, 99]);

    const first = await ada.notifications.page({ pageSize: 2 });
    const second = await ada.notifications.page({ pageSize: 2, pageToken: first.nextPageToken });
    expect([first, second].map((page) => texts(page.notifications).join())).toEqual(['d,c', 'b,a']);
    expect([first.unreadCount, second.nextPageToken]).toEqual([3, undefined]);
    expect(texts(await ada.notifications.list({ unreadOnly: true }))).toEqual(['a', 'b', 'd']);
    expect(await numberOf(ada.notifications.page({ pageToken: 'next' }))).toBe(9001);
  });

  it('gives long notifications in smaller parts, and all of them', async () => {
    const ada = await newUser();
    for (let at = 0; at < 13; at++) await admin.notifications.send(ada.name, 'x'.repeat(100_000));

    expect((await ada.notifications.page()).notifications.length).toBeLessThan(13);
    expect(await ada.notifications.list()).toHaveLength(13);
    const { heard } = await listening(ada);
    await eventually(() => expect(heard).toHaveLength(13));
  });

  it('is closed to other users, to guests, and to a later user of the same name', async () => {
    const [ada, bob] = [await newUser(), await newUser()];
    await admin.notifications.send(ada.name, 'private');

    await bob.notifications.acknowledge({ throughId: 99 });
    expect(await inboxOf(bob)).toEqual([]);
    expect((await ada.notifications.page()).unreadCount).toBe(1);
    expect(await numberOf(bob.notifications.registrations(ada.name))).toBe(304);

    await admin.entries.delete('User', await entryOf(ada));
    await admin.settings.set({ allowGuests: true });
    onTestFinished(() => admin.settings.set({ allowGuests: false }));
    const { notifications } = await install.login(ada.name, '');
    for (const call of [() => notifications.list(), () => notifications.listen().next()]) {
      expect(await numberOf(call())).toBe(9053);
    }
    expect(await numberOf(notifications.send(bob.name, 'Hello'))).toBe(9053);

    expect(await inboxOf(await install.addUser(ada.name))).toEqual([]);
  });
});

describe('sending', () => {
  it('names the sender, passes the code on, and happens once for a key', async () => {
    const [ada, bob] = [await newUser(), await newUser()];
    const send = () => ada.notifications.send(bob.name, 'Lunch?', { code: 40, codeText: 'x', idempotencyKey: 'k' });
    expect(await Promise.all([send(), send()])).toMatchObject([{ recipientCount: 1 }, { recipientCount: 1 }]);
    expect(await bob.notifications.list()).toMatchObject([{ sender: ada.name, code: 40, codeText: 'x' }]);
    expect(await bob.notifications.servers()).toEqual(['redress']);
  });

  it('leaves groups and mail to administrators, and sends nothing if anything is wrong', async () => {
    const ada = await newUser();
    const { notifications } = ada;

    expect((await refusalOf(notifications.send([ada.name, 'Public'], 'Hi'))).message).toBe(
      'There is no user "Public".',
    );
    expect(await numberOf(notifications.send('friend@example.org', 'Hi'))).toBe(304);
    expect(await numberOf(notifications.send(ada.name, 'Hi', { mechanism: 'email' }))).toBe(304);
    expect(await numberOf(notifications.send(ada.name, 'Hi', { priority: 11 }))).toBe(9001);
    expect(await numberOf(notifications.send(ada.name, 'x'.repeat(100_001)))).toBe(9003);
    expect(await numberOf(notifications.send([], 'Hi'))).toBe(9001);
    expect(await inboxOf(ada)).toEqual([]);
  });
});

describe('a sender who is no administrator', () => {
  it('can send only so much in one call', async () => {
    const users = await Promise.all(Array.from({ length: 11 }, () => newUser()));
    const send = (from) =>
      from.notifications.send(
        users.map(({ name }) => name),
        'x'.repeat(100_000),
      );

    expect(await numberOf(send(users[0]))).toBe(9003);
    expect(await inboxOf(users[0])).toEqual([]);
    expect(await send(admin)).toMatchObject({ recipientCount: 11 });
  });

  it('can have only so many unread, and only so much kept', async () => {
    const [ada, bob] = [await newUser(), await newUser()];
    const send = (idempotencyKey) => ada.notifications.send(bob.name, 'Hi', { idempotencyKey });
    await send('first');
    const copy = `INSERT INTO redress.notifications SELECT user_id, -n, time, false, size, content, sender
      FROM redress.notifications, generate_series(1, 4998) n WHERE sender = $1`;
    await sql(install, copy, [ada.name]);

    const outcomes = await Promise.allSettled(['a', 'b', 'c'].map(send));
    expect(outcomes.flatMap(({ reason }) => reason?.number ?? [])).toEqual([9003, 9003]);
    expect(await send('first')).toMatchObject({ recipientCount: 1 });
    await bob.notifications.acknowledge({ throughId: 2 });
    expect(await send('d')).toMatchObject({ recipientCount: 1 });

    await sql(install, 'UPDATE redress.notifications SET size = 4000 WHERE sender = $1', [ada.name]);
    expect((await refusalOf(send('e'))).message).toContain('in 30 days');
  });
});

describe('the command line', () => {
  const as = ({ name }) => ({ REDRESS_USER: name, REDRESS_PASSWORD: passwordOf(name) });

  it('sends, shows tidily and harmlessly, and acknowledges what it has shown', async () => {
    const ada = await newUser();
    const sent = await install.cli([
      'notify',
      ada.name,
      'Fire\u001b[2J\nnow',
      '--subject',
      'Printer',
      '--priority',
      '3',
    ]);
    expect(sent).toMatchObject({ code: 0, stdout: 'Sent to 1 recipient.\n' });

    const kept = await install.cli(['notifier', '--once', '--keep', '--json'], { env: as(ada) });
    expect(JSON.parse(kept.stdout)).toMatchObject({ text: 'Fire\u001b[2J\nnow', sender: 'admin' });

    const shown = await install.cli(['notifier', '--once', '-s', '-p', '11', '-x', install.grpc], { env: as(ada) });
    expect(shown.code).toBe(0);
    expect(shown.stdout.replace(/^[\d-]{10} [\d:]{8}/, 'TIME')).toBe(
      'TIME  priority 3  from admin  Printer\n    Fire\\u001b[2J\n    now\n',
    );
    expect((await ada.notifications.page()).unreadCount).toBe(0);
  });

  it('listens until it is told to stop', async () => {
    const ada = await newUser();
    const env = { ...as(ada), REDRESS_SERVER: install.grpc, HOME: install.folder };
    const child = spawn(process.execPath, [builtFile('cli.js'), 'notifier', '--json'], { env });
    onTestFinished(() => void child.kill('SIGKILL'));
    let printed = '';
    child.stdout.on('data', (chunk) => (printed += chunk));
    await eventually(async () => expect(await ada.notifications.registrations()).toHaveLength(1));

    for (const word of ['one', 'two']) await admin.notifications.send(ada.name, word);
    await eventually(async () => expect((await ada.notifications.page()).unreadCount).toBe(0));
    child.kill('SIGINT');
    await once(child, 'close');

    expect(texts(printed.trimEnd().split('\n').map(JSON.parse))).toEqual(['one', 'two']);
    await eventually(async () => expect(await ada.notifications.registrations()).toEqual([]));
  });
});

it.skipIf(!hasRemedyExports)('runs the filter of aptest50.def: its mail, its else branch and its process', async () => {
  await install.addUser('jcmurphy', { 'Email Address': 'jcmurphy@example.org' });
  const imported = await install.cli(['import', remedyExport('aptest50.def')]);
  expect(imported, imported.stderr).toMatchObject({ code: 0 });
  const schema = 'ARSperl Test';
  const create = (Status) => admin.entries.create(schema, { 2: 'admin', 7: Status, 8: 'A test' });

  await create('Assigned');
  const { id } = await create('New');
  await install.queuesDrained();

  const [letter, ...others] = mail.sentTo('jcmurphy@example.org');
  expect(others).toEqual([]);
  expect(letter).toMatchObject({ subject: 'emailsubjectline', text: expect.stringMatching(/^notifytext/) });
  expect((await admin.entries.get(schema, id)).values['Assigned To']).toBe('jefftest');
  expect(await parkedIn(schema)).toMatchObject([
    { kind: 'runProcess', entryId: id, reason: expect.stringContaining('REDRESS_PROGRAM_DIRS') },
  ]);
});
