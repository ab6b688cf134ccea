import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { reservePort } from '@redress/testing';
import { createTransport } from 'nodemailer';
import { describe, expect, it, onTestFinished } from 'vitest';
import { failingOnce, gate, mail, reading } from './support/mailboxes.js';
import { newAuthority } from './support/tls-proxy.js';

async function listening({ scheme = 'smtp', login = '', options = '', ...config } = {}) {
  const port = await reservePort();
  const reader = reading(`${scheme}://${login}:${port}${options}`, { address: 'help@example.com', ...config });
  await reader.mailbox.poll();
  const send = (raw, { to = 'help@example.com', from = 'ann@example.com', ...transport } = {}) =>
    createTransport({ host: '127.0.0.1', port, ...transport }).sendMail({ envelope: { from, to }, raw });
  return { ...reader, port, send };
}

/** `say` gives the code of the answer. */
function talkTo(port) {
  const socket = connect(port, '127.0.0.1').on('error', () => undefined);
  onTestFinished(() => void socket.destroy());
  const input = createInterface(socket).on('error', () => undefined);
  const lines = input[Symbol.asyncIterator]();
  const hear = async () => Number((await lines.next()).value?.slice(0, 3));
  const say = (line) => (socket.write(`${line}\r\n`), hear());
  async function beginMessage(from = 'ann@example.com') {
    await hear();
    for (const line of ['HELO test', `MAIL FROM:<${from}>`, 'RCPT TO:<help@example.com>', 'DATA']) await say(line);
  }
  return { socket, hear, say, beginMessage };
}

describe('the SMTP listener', () => {
  it('listens on loopback, and takes mail for our addresses only', async () => {
    const { mailbox, port, send, taken } = await listening({ aliases: ['ARSystem'] });
    const ours = ['help@example.com', 'Help+Ab12@example.com', 'arsystem@any.example'];
    const others = ['helpdesk@example.com', 'help@elsewhere.example', 'help%x.example@example.com'];

    expect(await send(mail('1', '.dot'), { to: [...ours, ...others] })).toMatchObject({
      accepted: ours,
      rejected: others,
    });
    await expect(send(mail('2'), { to: others[1] })).rejects.toMatchObject({ responseCode: 550 });

    expect(mailbox.name).toBe(`smtp://127.0.0.1:${port}`);
    expect(taken).toMatchObject([
      { content: Buffer.from(mail('1', '.dot')), envelope: { from: 'ann@example.com', to: ours } },
    ]);
  });

  it('asks the sender to try again if the handler fails', async () => {
    const { mailbox, send } = await listening({ before: failingOnce('1') });
    await expect(send(mail('1'))).rejects.toMatchObject({
      responseCode: 451,
      response: expect.not.stringContaining('database'),
    });
    await send(mail('1'));
    expect(await mailbox.poll()).toEqual({ taken: 1, failed: 1 });
  });

  it('answers a message in hand before it stops, and frees its port', async () => {
    const held = gate();
    const { mailbox, send, subjects } = await listening({ before: held.before });
    const takenWhenAccepted = send(mail('1')).then(subjects);
    await held.reached;
    const stopping = mailbox.stop();
    held.release();
    await stopping;

    expect(await takenWhenAccepted).toEqual(['1']);
    await expect(send(mail('2'))).rejects.toThrow(/ECONNREFUSED/);
    await mailbox.poll();
    await send(mail('3'));
    expect(subjects()).toEqual(['1', '3']);
  });

  it('reports and refuses an oversized message, drops one that breaks off, and goes on', async () => {
    const { port, send, taken, subjects } = await listening({ sizeLimit: 2000 });
    const broken = talkTo(port);
    await broken.beginMessage();
    await new Promise((closed) => broken.socket.end(mail('broken')).on('close', closed));
    const large = talkTo(port);
    await large.beginMessage('');

    expect(await large.say(`${mail('large', 'x\r\n'.repeat(100_000))}.`)).toBe(552);
    await send(mail('small'));

    expect(subjects()).toEqual(['large', 'small']);
    expect(taken[0]).toMatchObject({ envelope: { from: '' }, oversized: { limit: 2000 } });
    expect(taken[0].content.length).toBeLessThan(100);
  });

  it('turns away connections past its limit', async () => {
    const { port } = await listening({ options: '?connections=1' });
    expect(await talkTo(port).hear()).toBe(220);
    expect(await talkTo(port).hear()).toBe(421);
  });

  it.each(['smtp', 'smtps'])('can demand TLS and a login, as %s', async (scheme) => {
    const folder = await mkdtemp(join(tmpdir(), 'smtp-'));
    onTestFinished(() => rm(folder, { recursive: true }));
    const authority = await newAuthority('Test');
    const { cert, key } = await authority.issue('localhost');
    await writeFile(join(folder, 'both.pem'), `${cert}\n${key}`);
    const { send, subjects } = await listening({
      scheme,
      login: 'relay:s3cret@',
      options: `?tls=required&cert=${folder}/both.pem`,
    });
    const secure = { secure: scheme === 'smtps', tls: { ca: authority.cert, servername: 'localhost' } };
    const auth = { user: 'relay', pass: 's3cret' };

    await expect(send(mail('anonymous'), secure)).rejects.toMatchObject({ responseCode: 530 });
    await expect(send(mail('wrong'), { ...secure, auth: { ...auth, pass: 'x' } })).rejects.toMatchObject({
      responseCode: 535,
    });
    if (scheme === 'smtp') await expect(send(mail('clear'), { ignoreTLS: true, auth })).rejects.toThrow(/53[08]/);
    await send(mail('right'), { ...secure, auth });

    expect(subjects()).toEqual(['right']);
  });

  it('is down while its port is taken', async () => {
    const first = await listening();
    const { mailbox } = reading(first.mailbox.name);
    mailbox.start();
    await expect
      .poll(() => mailbox.status())
      .toMatchObject({ state: 'down', problem: expect.stringContaining('EADDRINUSE') });
    await first.mailbox.stop();
    await expect.poll(() => mailbox.status().state).toBe('up');
  });
});
