import { allPages, listed } from './pages.js';
import type { ClientCalls } from './session.js';

type Scope = Parameters<ClientCalls['listUsers']>[0]['scope'];

export const usersOn = (calls: ClientCalls) => ({
  list: ({ scope = 'registered' }: { scope?: Scope } = {}) =>
    allPages(
      (pageToken) => calls.listUsers({ scope, pageToken }),
      (page) => page.users,
    ),
});

export const groupsOn = (calls: ClientCalls) => ({
  /** All groups, or those of one user. */
  async list(options: { login?: string } = {}) {
    const { groups, messages } = await calls.listGroups(options);
    return listed(groups, messages);
  },
});
