import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { imapPassword, noDovecot, startDovecot } from './support/dovecot.js';
import { failingOnce, mail, reading, subjectOf } from './support/mailboxes.js';
import { startProxy } from './support/tls-proxy.js';

/** Gives tokens for the user that the scope names, replaces each refresh token, and tells Dovecot whose a token is. */
async function startTokenEndpoint() {
  const endpoint = { owners: new Map(), grants: [], refreshToken: 'refresh-0' };
  function answer(path, form) {
    if (path === '/introspect') {
      const username = endpoint.owners.get(form.token);
      return [200, { active: String(username !== undefined), username: username ?? 'nobody' }];
    }
    const isRefresh = form.grant_type === 'refresh_token';
    if (isRefresh ? form.refresh_token !== endpoint.refreshToken : form.client_secret !== 'client-secret') {
      return [400, { error: 'invalid_client', error_description: `${form.client_secret} is not right` }];
    }
    const token = `access-${endpoint.grants.push(form)}`;
    endpoint.owners.set(token, form.scope);
    if (isRefresh) endpoint.refreshToken = `refresh-${endpoint.grants.length}`;
    return [200, { access_token: token, expires_in: 3600, ...(isRefresh && { refresh_token: endpoint.refreshToken }) }];
  }
  const server = createServer(async (request, response) => {
    const [status, body] = answer(request.url, Object.fromEntries(new URLSearchParams(await text(request))));
    response.writeHead(status, { 'content-type': 'application/json', connection: 'close' }).end(JSON.stringify(body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return Object.assign(endpoint, { url: `http://127.0.0.1:${server.address().port}`, stop: () => server.close() });
}

describe.skipIf(noDovecot)('an IMAP mailbox', () => {
  let tokens, dovecot, old;
  beforeAll(async () => {
    tokens = await startTokenEndpoint();
    dovecot = await startDovecot({ introspectionUrl: `${tokens.url}/introspect`, tls: true });
    old = await startDovecot({ capabilities: 'IMAP4rev1' });
  });
  afterAll(() => Promise.all([dovecot?.stop(), old?.stop(), tokens?.stop()]));

  const flagAsDeleted = (server, user, position) =>
    server.as(user, async (client) => {
      await client.mailboxOpen('INBOX');
      await client.messageFlagsAdd(position, ['\\Deleted']);
    });

  it('removes a message only after its handler has resolved, and goes on past one that fails', async () => {
    await dovecot.deliver('order', mail('1'), mail('2'), mail('3', 'Grüße'));
    const seen = [];
    const fail = failingOnce('2');
    const before = async (message) => (seen.push(await dovecot.subjects('order')), fail(message));
    const { mailbox, taken, subjects } = reading(dovecot.url('order'), { before });

    expect(await mailbox.poll()).toEqual({ taken: 2, failed: 1 });
    expect(seen).toEqual([
      ['1', '2', '3'],
      ['2', '3'],
      ['2', '3'],
    ]);
    expect(taken[1].content.toString()).toBe(mail('3', 'Grüße'));
    expect(mailbox.status()).toMatchObject({ state: 'up', waiting: 1, problem: expect.stringContaining('is away') });

    await mailbox.poll();
    expect(subjects()).toEqual(['1', '3', '2']);
    expect(await dovecot.subjects('order')).toEqual([]);
    expect(mailbox.status()).toMatchObject({ waiting: 0, problem: undefined });
  });

  it.each(['with', 'without'])('expunges and moves only what it took, %s UIDPLUS and MOVE', async (has) => {
    const server = has === 'with' ? dovecot : old;
    await server.deliver('shared', mail('theirs'), mail('ours'));
    await flagAsDeleted(server, 'shared', '1');
    const { mailbox, subjects } = reading(`${server.url('shared')}?move=Done`);

    await mailbox.poll();
    await mailbox.poll();

    expect(subjects()).toEqual(['ours']);
    expect(await server.subjects('shared')).toEqual(has === 'with' ? ['theirs'] : ['theirs', 'ours']);
    expect(await server.subjects('shared', 'Done')).toEqual(['ours']);
  });

  it('deletes on a server without UIDPLUS when nothing else is flagged', async () => {
    await old.deliver('alone', mail('1'), mail('2'));
    expect(await reading(old.url('alone')).mailbox.poll()).toEqual({ taken: 2, failed: 0 });
    expect(await old.subjects('alone')).toEqual([]);
  });

  it('reports an oversized message by its header, and keeps it in another folder', async () => {
    await dovecot.deliver('large', mail('large', 'x\r\n'.repeat(50_000)), mail('small'));
    const { mailbox, taken, subjects } = reading(dovecot.url('large'), { sizeLimit: 2000 });

    await mailbox.poll();

    expect(subjects()).toEqual(['large', 'small']);
    expect(taken[0].content.length).toBeLessThan(100);
    expect(taken[0].size).toBeGreaterThan(150_000);
    expect(await dovecot.subjects('large', 'Oversized')).toEqual(['large']);
  });

  it('hears of new mail by IDLE, and connects again after a cut', async () => {
    const proxy = await startProxy(`127.0.0.1:${dovecot.port}`);
    onTestFinished(() => proxy.stop());
    const { mailbox, subjects } = reading(dovecot.url('idle').replace(/127.*/, proxy.address));
    mailbox.start();
    await expect.poll(() => mailbox.status().state).toBe('up');

    await dovecot.deliver('idle', mail('1'));
    await expect.poll(() => dovecot.subjects('idle'), { interval: 300 }).toEqual([]);
    proxy.cut();
    await dovecot.deliver('idle', mail('2'));

    await expect.poll(subjects).toEqual(['1', '2']);
  });

  it('polls where IDLE is turned off', async () => {
    const { mailbox, subjects } = reading(`${old.url('polled')}?idle=no`, { pollSeconds: 0.2 });
    mailbox.start();
    await expect.poll(() => mailbox.status().state).toBe('up');
    await old.deliver('polled', mail('1'));
    await expect.poll(subjects).toEqual(['1']);
  });

  it('does not remove another message that has the same UID in a folder made anew', async () => {
    const fill = (subject) => async (client) => {
      await client.mailboxDelete('Desk').catch(() => undefined);
      await client.mailboxCreate('Desk');
      await client.append('Desk', mail(subject));
    };
    await dovecot.as('anew', fill('old'));
    const before = (message) => subjectOf(message) === 'old' && dovecot.as('anew', fill('new'));
    const { mailbox, subjects } = reading(`${dovecot.url('anew')}/Desk`, { before });

    mailbox.start();
    await expect
      .poll(() => (mailbox.poll().catch(() => undefined), subjects()), { interval: 300 })
      .toEqual(['old', 'new']);
  });

  it('uses TLS and STARTTLS, and trusts only a known authority', async () => {
    const login = { mailboxUser: 'tls', mailboxPassword: imapPassword };
    for (const url of [
      `imaps://localhost:${dovecot.tlsPort}?idle=no`,
      `imap://localhost:${dovecot.port}?tls=required`,
    ]) {
      await dovecot.deliver('tls', mail('secret'));
      await expect(reading(url, login).mailbox.poll()).rejects.toThrow(/certificate/);
      expect(await reading(`${url}&ca=${dovecot.caFile}`, login).mailbox.poll()).toEqual({ taken: 1, failed: 0 });
    }
    await expect.poll(async () => (await dovecot.log()).match(/Login: user=<tls>.*, TLS/g)).toHaveLength(2);
  });

  it('sends no password to a server without STARTTLS when TLS is required', async () => {
    await expect(reading(`${old.url('careful')}?tls=required`).mailbox.poll()).rejects.toThrow(/STARTTLS/);
    expect(await old.log()).not.toContain('careful');
  });

  it('says why it is down, without the password', async () => {
    const { mailbox, logged } = reading(`imap://ann:wr%2Fong@127.0.0.1:${dovecot.port}`);
    const failure = await mailbox.poll().catch((thrown) => thrown);

    expect(mailbox.name).toBe(`imap://ann@127.0.0.1:${dovecot.port}/INBOX`);
    expect(mailbox.status()).toMatchObject({ state: 'down', problem: expect.stringContaining('refused the login') });
    expect(JSON.stringify([failure.stack, failure, logged, mailbox.status()])).not.toMatch(/wr(\/|%2F)ong/);
    await expect(reading(`${dovecot.url('ann')}/Nowhere`).mailbox.poll()).rejects.toThrow(/folder cannot be opened/);
  });

  describe('with OAuth2', () => {
    const url = (user) => `imap://${user}@127.0.0.1:${dovecot.port}?idle=no`;
    const endpoint = (scope, secrets) => ({
      oauth2: { kind: 'endpoint', tokenUrl: `${tokens.url}/token`, clientId: 'redress', scope, ...secrets },
    });
    const grantsFor = (user) => tokens.grants.filter(({ scope }) => scope === user);

    it('logs in with a fixed token', async () => {
      tokens.owners.set('fixed-token', 'fixed');
      await dovecot.deliver('fixed', mail('1'));
      const { mailbox } = reading(url('fixed'), { oauth2: { kind: 'token', accessToken: 'fixed-token' } });
      expect(await mailbox.poll()).toEqual({ taken: 1, failed: 0 });
    });

    it("gets a token with the client's credentials, and keeps it while it lasts", async () => {
      await dovecot.deliver('client', mail('1'));
      const { mailbox, subjects } = reading(url('client'), endpoint('client', { clientSecret: 'client-secret' }));
      await mailbox.poll();
      await mailbox.poll();
      expect(subjects()).toEqual(['1']);
      expect(grantsFor('client')).toMatchObject([{ grant_type: 'client_credentials', client_id: 'redress' }]);
    });

    it('replaces a revoked token, with the newest refresh token', async () => {
      const { mailbox } = reading(url('refreshed'), endpoint('refreshed', { refreshToken: 'refresh-0' }));
      await mailbox.poll();
      tokens.owners.clear();
      await expect(mailbox.poll()).rejects.toThrow(/refused the login/);
      await mailbox.poll();
      expect(grantsFor('refreshed')).toHaveLength(2);
    });

    it("gives the endpoint's reason, without the secret that it repeats", async () => {
      const { mailbox } = reading(url('denied'), endpoint('denied', { clientSecret: 'mistyped' }));
      await expect(mailbox.poll()).rejects.toThrow('(HTTP 400, invalid_client, *** is not right)');
    });
  });
});
