import { randomUUID } from 'node:crypto';
import { services } from '@redress/api';
import {
  builtInSchemas,
  character,
  characterCount,
  excerpt,
  limits,
  quote,
  refusal,
  reservedFields,
  secondsNow,
  textFault,
  warning,
  type CallContext,
  type Identity,
  type Login,
  type Message,
  type SessionCalls,
} from '@redress/model';
import { Serves } from '@redress/service-kit';
import {
  endSession,
  extendSession,
  noteLogin,
  openSession,
  passwordMatches,
  readAccount,
  releaseSeats,
  renewableHours,
  secondsUntilNextLogin,
  Store,
  type Account,
  type Caller,
} from '@redress/store';
import { CallRunner } from '../entries/call-runner.js';
import { nameFault } from './directory-rules.js';

// A second more, so that a client which keeps the token for exactly an hour never finds it expired.
const inAnHour = () => secondsNow() + 3600 + 1;

// One answer for every cause, so that it does not tell which names exist.
const loginFailed = (login: string) =>
  refusal('authenticationFailed', `Logging in as ${quote(login)} failed: the name or the password is wrong.`, {
    value: excerpt(login),
  });

const noFloatingSeat = (login: string) =>
  warning('noFloatingLicence', `No floating licence is free. ${quote(login)} has a read licence until one is.`, {
    value: login,
  });

const noFullTextSeat = (login: string) =>
  warning(
    'noFloatingFullText',
    `No floating full-text licence is free. ${quote(login)} searches without the index until one is.`,
    { value: login },
  );

function identityOf({ principal }: Caller): Identity & { messages: Message[] } {
  const { user, administrator, subadministrator, customize } = principal;
  const text = `${quote(user.login)} is not a registered user, and has a guest's access.`;
  const messages = user.guest ? [warning('guest', text, { value: user.login })] : [];
  return { user, administrator, subadministrator, customize, messages };
}

@Serves(services.SessionService)
export class SessionService implements SessionCalls {
  constructor(
    private readonly store: Store,
    private readonly runner: CallRunner,
  ) {}

  async login(context: CallContext, { login, password }: Login) {
    const { database, catalogs, tokens, callers, meter } = this.store;
    if (!login || characterCount(login) > limits.nameLength || textFault(login) || nameFault(login))
      throw loginFailed(login);

    const account = await database.work((work) => readAccount(work, login));
    const asGuest = !account && (await catalogs.latest()).settings.allowGuests;
    if (!asGuest && !(await this.#tryPassword(login, password, account))) throw loginFailed(login);

    const session = { id: randomUUID(), login, expireTime: inAnHour() };
    if (!(await database.work((work) => openSession(work, session, account?.passwordHash)))) throw loginFailed(login);
    const token = await tokens.issue(session);
    const caller = await callers.identify({
      token,
      locale: context.locale,
      deadline: context.deadline,
      signal: context.signal,
    });
    const identity = identityOf(caller);
    const { licence, fullTextLicence } = identity.user;
    meter.log.write('user', { event: 'login', user: login, licence });
    if (account?.user.licence === 'floating' && licence === 'read') {
      meter.counts.NO_WRITE_TOKEN++;
      meter.log.write('user', { event: 'no floating seat', user: login, seat: 'write' });
      identity.messages.push(noFloatingSeat(login));
    }
    if (account?.user.fullTextLicence === 'floating' && fullTextLicence === 'none') {
      meter.counts.NO_FULL_TOKEN++;
      meter.log.write('user', { event: 'no floating seat', user: login, seat: 'fullText' });
      identity.messages.push(noFullTextSeat(login));
    }
    return { ...identity, token, expireTime: session.expireTime };
  }

  async logout(context: CallContext) {
    const { callers, meter } = this.store;
    const { user, released } = await callers.serve(context, 'calls', async ({ sessionId, principal }, work) => {
      await endSession(work, sessionId);
      const { login, licence, fullTextLicence } = principal.user;
      const floats = licence === 'floating' || fullTextLicence === 'floating';
      return { user: login, released: floats ? await releaseSeats(work, login) : [] };
    });
    meter.log.write('user', { event: 'logout', user });
    for (const seat of released) meter.log.write('user', { event: 'floating seat released', user, seat });
    return { messages: [] };
  }

  async verifyUser(context: CallContext) {
    const caller = await this.store.callers.identify(context);
    return { ...identityOf(caller), expireTime: caller.session.expireTime };
  }

  async renewSession(context: CallContext) {
    const { database, callers, tokens } = this.store;
    const session = { ...(await callers.identify(context)).session, expireTime: inAnHour() };
    if (!(await database.work((work) => extendSession(work, session)))) {
      const text = `A session can be renewed for ${renewableHours} hours, and not after a change of password. Log in again.`;
      throw refusal('notRenewable', text);
    }
    return { token: await tokens.issue(session), expireTime: session.expireTime, messages: [] };
  }

  async changePassword(context: CallContext, request: { currentPassword: string; newPassword: string }) {
    const { database, callers } = this.store;
    const { login } = (await callers.identify(context)).principal;
    const account = await database.work((work) => readAccount(work, login));
    if (!(await this.#tryPassword(login, request.currentPassword, account)) || !account) {
      throw refusal('wrongPassword', 'The current password is wrong.');
    }
    const fault = request.newPassword === '' ? 'is empty' : textFault(request.newPassword);
    if (fault) throw refusal('outsideLimits', `The new password ${fault}.`);

    return this.runner.serve(context, 'calls', async (call) => {
      const users = call.catalog.schemas.get(builtInSchemas.user);
      const stored = users && (await call.lock(users, account.entryId, 'set'));
      if (!stored) throw loginFailed(login);

      const { change } = call.begin(users, 'set', stored);
      change.set(users.field(reservedFields.password), character(request.newPassword));
      await call.write(change, { whole: false });
      return { messages: call.run.messages };
    });
  }

  async #tryPassword(login: string, password: string, account: Account | undefined): Promise<boolean> {
    await this.#assertNotThrottled(login);
    const matches = await passwordMatches(password, account?.passwordHash);
    // Asked again, since guesses that were sent side by side have failed in the meantime.
    await this.#assertNotThrottled(login);
    await this.store.database.work((work) => noteLogin(work, login, matches));
    if (!matches) {
      this.store.meter.counts.BAD_PASSWORD++;
      // A name that nobody has may be a password, typed into the wrong box.
      this.store.meter.log.write('user', { event: 'bad password', user: account && login });
    }
    return matches;
  }

  async #assertNotThrottled(login: string): Promise<void> {
    const seconds = await this.store.database.work((work) => secondsUntilNextLogin(work, login));
    if (seconds === 0) return;
    throw refusal('tooManyLogins', `Too many logins as ${quote(login)} have failed. Try again in ${seconds} s.`, {
      value: login,
    });
  }
}
