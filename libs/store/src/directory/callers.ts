import { setTimeout as sleep } from 'node:timers/promises';
import { Principal, systemPrincipal } from '@redress/access';
import { checkLocale } from '@redress/language';
import {
  Refusal,
  refusal,
  secondsNow,
  type CallContext,
  type Catalog,
  type Group,
  type LicenceKind,
  type Locale,
  type User,
} from '@redress/model';
import { LRUCache } from 'lru-cache';
import { busy, explained, hasState, isWorthRetrying, sqlStates } from '../connections/database-errors.js';
import type { Database, Lane } from '../connections/database.js';
import { prepared } from '../connections/statement.js';
import { Work } from '../connections/work.js';
import type { CatalogCache } from '../definitions/catalog-cache.js';
import { claimSeat } from '../licences/floating-seats.js';
import type { Session, Tokens } from './tokens.js';
import { groupsOfUserSql, userColumns, userFrom, usersTable, type UserCells } from './users.js';

/** Who is calling, and the one version of the definitions that the call sees. */
export interface Caller {
  readonly principal: Principal;
  /** Undefined if the caller is the server itself. */
  readonly sessionId: string | undefined;
  readonly catalog: Catalog;
  readonly locale: Locale;
  readonly context: CallContext;
}

interface Known {
  readonly session: Session;
  readonly principal: Principal;
  readonly directoryVersion: number;
  /** When the token expires, or a floating seat has to be claimed again. */
  readonly goodUntil: number;
}

const sessionQuery = prepared(`
  SELECT (SELECT version::float8 FROM redress.catalog_state), (SELECT version::float8 FROM redress.directory_state),
    ${groupsOfUserSql}, ${userColumns}
  FROM redress.sessions s LEFT JOIN ${usersTable} u ON u.c101 = s.login
  WHERE s.id = $1 AND s.expires > now() AND CASE WHEN s.guest THEN u.c1 IS NULL ELSE u.c7 = 0 END`);

const seatRenewalSeconds = 60;
const retryForMs = 30_000;
const backOff = (attempt: number) => sleep(Math.random() * Math.min(2 ** attempt * 4, 250));

const notLoggedIn = (token: string | undefined) =>
  refusal('authenticationFailed', token ? 'The token is not valid, or has expired. Log in again.' : 'Log in first.');

/** Finds out who makes each call. */
export class Callers {
  readonly #known = new LRUCache<string, Known>({ max: 20_000 });
  readonly #active = new Set<string>();

  constructor(
    private readonly database: Database,
    private readonly catalogs: CatalogCache,
    private readonly tokens: Tokens,
  ) {}

  /** The caller as the database has them now, and the session as their token names it. */
  async identify(context: CallContext): Promise<Caller & { session: Session }> {
    const known = await this.#load(context.token);
    return { ...this.#callerFrom(known, context), session: known.session };
  }

  /**
   * Runs a call and commits its work. The call starts from cached rights and definitions, which its first statement
   * has the database confirm. If they are outdated, or the call loses a deadlock, it runs again unseen.
   */
  async serve<T>(context: CallContext, lane: Lane, body: (caller: Caller, work: Work) => Promise<T>): Promise<T> {
    const started = Date.now();
    let cached = context.token === undefined ? undefined : this.#known.get(context.token);
    if (cached && cached.goodUntil <= secondsNow()) cached = undefined;

    let known = cached ?? (await this.#load(context.token));
    this.#active.add(known.session.id);
    for (let attempt = 0; ; attempt++) {
      const catalog = this.catalogs.current;
      const { directoryVersion, session } = known;
      const fence =
        known === cached ? { catalogVersion: catalog.version, directoryVersion, sessionId: session.id } : undefined;
      const work = new Work(this.database, lane, fence);
      let failure: unknown;
      try {
        const result = await body(this.#callerFrom(known, context), work);
        await work.commit();
        return result;
      } catch (thrown) {
        failure = thrown;
      } finally {
        await work.close();
      }

      const again = isWorthRetrying(failure);
      if (!again && (work.askedDatabase || !fence || !(failure instanceof Refusal))) throw explained(failure);
      if (Date.now() - started > retryForMs) throw busy();
      if (again && !hasState(failure, sqlStates.outdated)) await backOff(attempt);

      // A refusal that rests on the caches alone stands only if they were current.
      known = await this.#load(context.token);
      if (!again && known.directoryVersion === directoryVersion && this.catalogs.current === catalog) throw failure;
    }
  }

  /**
   * Runs and commits work that the server does of its own accord, under a name such as `AR_ESCALATOR` and with an
   * administrator's rights. It uses the definitions that this process has: load the latest before a batch of such work.
   */
  async serveAs<T>(
    login: string,
    context: CallContext,
    body: (caller: Caller, work: Work) => Promise<T>,
    lane: Lane = 'calls',
  ): Promise<T> {
    const principal = systemPrincipal(login);
    const started = Date.now();
    for (let attempt = 0; ; attempt++) {
      const catalog = attempt === 0 ? this.catalogs.current : await this.catalogs.latest();
      const caller = { principal, sessionId: undefined, catalog, locale: { zone: catalog.settings.timeZone }, context };
      try {
        return await this.database.work((work) => body(caller, work), lane);
      } catch (thrown) {
        if (!isWorthRetrying(thrown)) throw thrown;
        if (Date.now() - started > retryForMs) throw busy();
        await backOff(attempt);
      }
    }
  }

  /** Whose token it is, if a call has used it. This says nothing of whether it is still valid. */
  loginOf(token: string | undefined): string | undefined {
    return token === undefined ? undefined : this.#known.peek(token)?.session.login;
  }

  /** The sessions that have made a call through `serve` since the last time of asking. */
  takeActiveSessions(): string[] {
    const ids = [...this.#active];
    this.#active.clear();
    return ids;
  }

  async #load(token: string | undefined): Promise<Known> {
    const session = token === undefined ? undefined : await this.tokens.read(token);
    if (token === undefined || !session) throw notLoggedIn(token);

    const [row] = await this.database.work((work) =>
      work.query<[number, number, Group[], ...UserCells]>(sessionQuery, [session.id]),
    );
    if (!row) {
      this.#known.delete(token);
      throw notLoggedIn(token);
    }
    const [catalogVersion, directoryVersion, groups, ...cells] = row;
    await this.catalogs.atLeast(catalogVersion);
    const { user, seconds } = await this.#seated(userFrom(session.login, cells));
    const goodUntil = Math.min(session.expireTime, secondsNow() + seconds);
    const known = { session, directoryVersion, goodUntil, principal: new Principal(user, groups) };
    this.#known.set(token, known);
    return known;
  }

  /** Someone who finds no floating seat goes without that licence, and tries again with each call. */
  async #seated(user: User): Promise<{ user: User; seconds: number }> {
    if (user.licence !== 'floating' && user.fullTextLicence !== 'floating') return { user, seconds: Infinity };
    const noWrite = user.licence === 'floating' && !(await this.#claim('write', user.login));
    const noFullText = user.fullTextLicence === 'floating' && !(await this.#claim('fullText', user.login));
    return {
      user: { ...user, ...(noWrite && { licence: 'read' }), ...(noFullText && { fullTextLicence: 'none' }) },
      seconds: noWrite || noFullText ? 0 : seatRenewalSeconds,
    };
  }

  async #claim(kind: LicenceKind, user: string): Promise<boolean> {
    const seat = await this.database.work((work) => claimSeat(work, kind, user, this.catalogs.current.settings));
    if (seat === 'taken') this.database.meter.log.write('user', { event: 'floating seat taken', user, seat: kind });
    return seat !== 'none';
  }

  #callerFrom({ principal, session }: Known, context: CallContext): Caller {
    const catalog = this.catalogs.current;
    if (principal.user.guest && !catalog.settings.allowGuests) throw notLoggedIn(context.token);

    const locale = { ...context.locale, zone: context.locale.zone ?? catalog.settings.timeZone };
    const fault = checkLocale(locale);
    if (fault) throw new Refusal([fault]);
    return { principal, sessionId: session.id, catalog, locale, context };
  }
}
