import { readFile } from 'node:fs/promises';
import { ImapFlow } from 'imapflow';
import { AccessTokens } from './access-tokens.js';
import { oversizedFolder, type ImapPlace } from './mailbox-url.js';
import type { RawMessage } from './mailbox.js';
import { headBytes, headOf, type Store, type StoredMessage } from './polled-mailbox.js';
import type { Problems } from './problems.js';

const byUid = { uid: true };
const connectMs = 20_000;
/** Firewalls forget a connection that is quiet for much longer. */
const renewIdleMs = 4 * 60_000;
const reconnectMs = 1000;
const logoutMs = 2000;

export class Imap implements Store {
  private session: Session | undefined;
  private wake: (() => void) | undefined;
  private readonly secret: string | AccessTokens;

  constructor(
    private readonly place: ImapPlace,
    private readonly sizeLimit: number,
    problems: Problems,
  ) {
    const { secret } = place;
    this.secret = secret.kind === 'password' ? secret.password : new AccessTokens(secret, problems);
    if (secret.kind === 'password') problems.hide(secret.password);
  }

  async *messages(): AsyncIterable<StoredMessage> {
    // A connection can have died unnoticed since the last round.
    const known = await this.session?.waiting().catch(() => undefined);
    if (!known) await this.disconnect();
    const session = (this.session ??= await this.connect());
    for (const uid of known ?? (await session.waiting())) {
      yield {
        read: () => session.read(uid, this.sizeLimit),
        remove: () => session.remove(uid, this.place.moveTo),
        setAside: () => session.remove(uid, oversizedFolder),
      };
      session.assertCurrent();
    }
    if (!this.place.idles) await this.disconnect();
  }

  watch(wake: () => void): void {
    this.wake = wake;
  }

  async close(): Promise<void> {
    this.wake = undefined;
    await this.disconnect();
  }

  private async disconnect(): Promise<void> {
    const client = this.session?.client;
    this.session = undefined;
    if (!client) return;
    const impatience = setTimeout(() => client.close(), logoutMs);
    await client.logout().catch(() => undefined);
    clearTimeout(impatience);
    client.close();
  }

  private async connect(): Promise<Session> {
    const { host, port, tls, user, folder, idles, caFile } = this.place;
    const { secret } = this;
    const client = new ImapFlow({
      host,
      port,
      secure: tls === 'implicit',
      doSTARTTLS: tls === 'implicit' ? undefined : tls === 'required',
      tls: caFile === undefined ? undefined : { ca: await readFile(caFile) },
      auth: typeof secret === 'string' ? { user, pass: secret } : { user, accessToken: await secret.current() },
      logger: false,
      clientInfo: { name: 'Redress' },
      connectionTimeout: connectMs,
      disableAutoIdle: !idles,
      autoIdleDelay: 500,
      maxIdleTime: renewIdleMs,
    });
    const wake = () => {
      if (this.session?.client === client) this.wake?.();
    };
    // An error closes the connection, and fails the command under way.
    client.on('error', () => undefined);
    client.on('exists', wake).on('close', () => setTimeout(wake, reconnectMs).unref());

    try {
      await client.connect().catch((cause: unknown) => {
        const isRefused = cause instanceof Error && 'authenticationFailed' in cause;
        if (isRefused && typeof secret !== 'string') secret.expire();
        throw new Error(isRefused ? 'The server refused the login' : 'There is no connection', { cause });
      });
      const { uidValidity, readOnly } = await client.mailboxOpen(folder).catch((cause: unknown) => {
        throw new Error('The folder cannot be opened', { cause });
      });
      if (readOnly) throw new Error('The folder is read-only, so no message could be removed from it.');
      return new Session(client, uidValidity);
    } catch (thrown) {
      client.close();
      throw thrown;
    }
  }
}

/** One connection. No UID outlives it, so a folder that is made anew cannot make us remove the wrong message. */
class Session {
  private readonly madeFolders = new Set<string>();
  /** Flagged as deleted by us, and not yet expunged. */
  private readonly flagged = new Set<number>();

  constructor(
    readonly client: ImapFlow,
    private readonly uidValidity: bigint,
  ) {}

  assertCurrent(): void {
    const { usable, mailbox } = this.client;
    if (!usable || !mailbox) throw new Error('The connection was lost.');
    if (mailbox.uidValidity !== this.uidValidity) throw new Error('The folder was replaced (its UIDVALIDITY changed).');
  }

  async waiting(): Promise<number[]> {
    // Some servers search only what they have told of, and tell only when asked.
    await this.client.noop();
    this.assertCurrent();
    return (await this.search(false)).sort((a, b) => a - b);
  }

  async read(uid: number, limit: number): Promise<RawMessage | undefined> {
    const stated = await this.client.fetchOne(String(uid), { size: true }, byUid);
    if (!stated) return undefined;
    // Exchange only estimates the size, so the fetch has a bound of its own.
    const isTooLarge = (stated.size ?? 0) > limit;
    const source = { start: 0, maxLength: isTooLarge ? headBytes : limit + 1 };
    const fetched = await this.client.fetchOne(String(uid), { source }, byUid);
    if (!fetched) return undefined;
    const { source: content } = fetched;
    if (!content) throw new Error('The server did not give the message.');

    const envelope = { from: undefined, to: [] };
    if (!isTooLarge && content.length <= limit) return { content, size: content.length, envelope };
    const oversized = { limit, fate: `It is kept in the folder "${oversizedFolder}".` };
    return { content: headOf(content), size: Math.max(stated.size ?? 0, content.length), envelope, oversized };
  }

  async remove(uid: number, target: string | undefined): Promise<void> {
    this.assertCurrent();
    const { client } = this;
    if (target !== undefined) {
      // If it cannot be made, it may well be there.
      if (!this.madeFolders.has(target)) await client.mailboxCreate(target).catch(() => undefined);
      const canMove = this.can('MOVE');
      const done = await client[canMove ? 'messageMove' : 'messageCopy'](String(uid), target, byUid);
      this.madeFolders[done ? 'add' : 'delete'](target);
      if (!done) throw new Error(`The server did not move it to "${target}".`);
      if (canMove) return;
    }
    if (!(await this.delete(uid))) throw new Error('The server did not delete it.');
  }

  /** Without UIDPLUS, an expunge would also take what others have flagged as deleted. Ours then stay flagged too. */
  private async delete(uid: number): Promise<boolean> {
    if (!this.can('UIDPLUS') && (await this.search(true)).some((other) => !this.flagged.has(other))) {
      this.flagged.add(uid);
      return this.client.messageFlagsAdd(String(uid), ['\\Deleted'], byUid);
    }
    this.flagged.clear();
    return this.client.messageDelete(String(uid), byUid);
  }

  private can(extension: string): boolean {
    return this.client.capabilities.has(extension) || this.client.enabled.has('IMAP4REV2');
  }

  private async search(deleted: boolean): Promise<number[]> {
    const uids = await this.client.search({ deleted }, byUid);
    if (!Array.isArray(uids)) throw new Error('The server did not list the messages.');
    return uids;
  }
}
