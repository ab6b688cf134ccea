import { randomUUID } from 'node:crypto';
import { internalServices } from '@redress/api';
import { quote, refusal, secondsNow, type CallContext, type ServiceUserCalls } from '@redress/model';
import { Serves } from '@redress/service-kit';
import { openServiceSession, readAccount, Store } from '@redress/store';

@Serves(internalServices.ServiceUserService)
export class ServiceUserService implements ServiceUserCalls {
  constructor(private readonly store: Store) {}

  async openServiceSession(_: CallContext, { login }: { login: string }) {
    const { database, tokens, meter } = this.store;
    const session = { id: randomUUID(), login, expireTime: secondsNow() + 3600 };
    if (!(await database.work((work) => openServiceSession(work, session)))) {
      const text = (await database.work((work) => readAccount(work, login)))
        ? `The service user ${quote(login)} is disabled. Enable it in the schema "User".`
        : `There is no service user ${quote(login)}. Add an entry to the schema "User" with that Login Name, no Password, and the groups whose rights it needs.`;
      throw refusal('noServiceUser', text, { value: login });
    }
    meter.log.write('user', { event: 'service login', user: login });
    return { token: await tokens.issue(session), expireTime: session.expireTime, messages: [] };
  }
}
