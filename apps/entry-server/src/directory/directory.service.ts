import { assertAdministrator, Principal } from '@redress/access';
import { services } from '@redress/api';
import { badPageToken, excerpt, pageSizeOf, quote, refusal, textFault, type DirectoryCalls } from '@redress/model';
import { Serves } from '@redress/service-kit';
import { readAccount, readGroups, readUsers, Store } from '@redress/store';

@Serves(services.DirectoryService)
export class DirectoryService implements DirectoryCalls {
  constructor(private readonly store: Store) {}

  listUsers(...[context, { scope, pageSize, pageToken }]: Parameters<DirectoryCalls['listUsers']>) {
    return this.store.callers.serve(context, 'searches', async ({ principal }, work) => {
      if (scope === 'myself') return { users: [principal.user], messages: [] };
      assertAdministrator(principal, 'list other users');

      const limit = pageSizeOf(pageSize, 1000);
      const after = Buffer.from(pageToken ?? '', 'base64url').toString();
      if (textFault(after)) throw badPageToken();
      const found = await readUsers(work, scope, after, limit + 1);
      const last = found.length > limit ? found[limit - 1] : undefined;
      const nextPageToken = last && Buffer.from(last.login).toString('base64url');
      return { users: found.slice(0, limit), nextPageToken, messages: [] };
    });
  }

  listGroups(...[context, { login }]: Parameters<DirectoryCalls['listGroups']>) {
    return this.store.callers.serve(context, 'calls', async ({ principal }, work) => {
      if (!login) return { groups: await readGroups(work), messages: [] };
      if (login === principal.login) return { groups: principal.groups, messages: [] };
      assertAdministrator(principal, "list another user's groups");

      const account = await readAccount(work, login);
      if (!account) throw refusal('noSuchUser', `There is no user ${quote(login)}.`, { value: excerpt(login) });
      return { groups: new Principal(account.user, await readGroups(work)).groups, messages: [] };
    });
  }
}
