import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chown, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { reservePort } from '@redress/testing';
import { ImapFlow } from 'imapflow';
import which from 'which';
import { newAuthority } from './tls-proxy.js';

const program = which.sync('dovecot', { nothrow: true, path: `${process.env.PATH}:/usr/sbin:/usr/local/sbin` });
const output = (command, ...words) => execFileSync(command, words, { encoding: 'utf8' }).trim();

/** For `describe.skipIf`. Version 2.4 has another language for its settings. */
export const noDovecot = !program || !output(program, '--version').startsWith('2.3.');

/** Every user has it. */
export const imapPassword = 'p@ss/w0rd#7';

/**
 * A real IMAP server on loopback, with all its files in a temporary folder. Any user exists, with an empty mailbox.
 * `introspectionUrl` is asked whose an OAuth2 token is, `capabilities` replaces what it offers, and `tls` adds TLS.
 */
export async function startDovecot({ introspectionUrl = '', capabilities = '', tls = false } = {}) {
  const folder = await mkdtemp(join(tmpdir(), 'dovecot-'));
  const file = (name) => join(folder, name);
  // Dovecot keeps no mail as root.
  const user = process.getuid() === 0 ? 'nobody' : output('id', '-un');
  const [uid, gid] = ['-u', '-g'].map((flag) => Number(output('id', flag, user)));
  const [port, tlsPort] = [await reservePort(), tls ? await reservePort() : 0];

  if (tls) {
    const authority = await newAuthority('Mail test authority');
    const { cert, key } = await authority.issue('localhost');
    for (const [name, text] of Object.entries({ ca: authority.cert, cert, key }))
      await writeFile(file(`${name}.pem`), text);
  }
  const oauth2 = [
    `introspection_url = ${introspectionUrl}`,
    'introspection_mode = post',
    'username_attribute = username',
  ];
  await writeFile(file('oauth2.conf'), [...oauth2, 'active_attribute = active', 'active_value = true', ''].join('\n'));
  await writeFile(
    file('dovecot.conf'),
    `
    base_dir = ${file('run')}
    state_dir = ${file('state')}
    log_path = ${file('log')}
    protocols = imap
    listen = 127.0.0.1
    default_login_user = ${user}
    default_internal_user = ${user}
    default_internal_group = ${output('id', '-gn', user)}
    first_valid_uid = 1
    first_valid_gid = 0
    mail_location = maildir:~/Maildir
    mail_fsync = never
    imap_capability = ${capabilities}
    ${tls ? `ssl_cert = <${file('cert.pem')}\nssl_key = <${file('key.pem')}` : 'ssl = no'}
    disable_plaintext_auth = no
    auth_failure_delay = 0
    auth_mechanisms = plain login ${introspectionUrl && 'oauthbearer xoauth2'}
    ${introspectionUrl && `passdb {\ndriver = oauth2\nmechanisms = oauthbearer xoauth2\nargs = ${file('oauth2.conf')}\n}`}
    passdb {
      driver = static
      mechanisms = plain login
      args = "password=${imapPassword}"
    }
    userdb {
      driver = static
      args = uid=${uid} gid=${gid} home=${file('home')}/%u
    }
    service anvil {
      chroot =
      unix_listener anvil-auth-penalty {
        mode = 0
      }
    }
    service imap-login {
      chroot =
      inet_listener imap {
        port = ${port}
      }
      inet_listener imaps {
        port = ${tlsPort}
      }
    }
    `,
  );
  await chown(folder, uid, gid);

  const options = { uid, gid, cwd: folder, env: { PATH: process.env.PATH } };
  const server = spawn(program, ['-F', '-c', file('dovecot.conf')], {
    ...options,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const ended = once(server, 'exit');
  let complaints = '';
  server.stderr.on('data', (text) => (complaints += text));
  const log = () => readFile(file('log'), 'utf8').catch(() => '');
  while (!(await log()).includes('starting up')) {
    if (server.exitCode !== null) throw new Error(`Dovecot did not start: ${complaints}${await log()}`);
    await sleep(20);
  }

  /** Works in a user's mailbox, as a mail program does. */
  async function as(name, work) {
    const auth = { user: name, pass: imapPassword };
    const client = new ImapFlow({ host: '127.0.0.1', port, secure: false, doSTARTTLS: false, auth, logger: false });
    await client.on('error', () => undefined).connect();
    try {
      return await work(client);
    } finally {
      client.close();
    }
  }

  return {
    port,
    tlsPort,
    /** Certifies `localhost`. */
    caFile: file('ca.pem'),
    log,
    as,
    url: (name) => `imap://${encodeURIComponent(name)}:${encodeURIComponent(imapPassword)}@127.0.0.1:${port}`,
    deliver: (name, ...messages) =>
      as(name, async (client) => {
        for (const message of messages) await client.append('INBOX', message);
      }),
    /** Of the messages in a folder, flagged as deleted or not. */
    subjects: (name, path = 'INBOX') =>
      as(name, async (client) => {
        const { exists } = await client.mailboxOpen(path);
        return exists ? (await client.fetchAll('1:*', { envelope: true })).map(({ envelope }) => envelope.subject) : [];
      }),
    async stop() {
      server.kill();
      await ended;
      await rm(folder, { recursive: true, force: true, maxRetries: 10 });
    },
  };
}
