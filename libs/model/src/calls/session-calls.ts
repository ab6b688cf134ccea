import type { Group, User } from '../directory.js';
import type { Call } from './call.js';

export interface Identity {
  readonly user: User;
  readonly administrator: boolean;
  readonly subadministrator: boolean;
  readonly customize: boolean;
}

export interface Login {
  readonly login: string;
  readonly password: string;
}

export interface ListedUser extends User {
  /** In the list of current users only. Kept to within a minute. */
  readonly lastAccessTime?: number;
}

export interface SessionCalls {
  /** The one call that needs no token. */
  login: Call<Login, Identity & { token: string; expireTime: number }>;
  logout: Call<object>;
  /** `expireTime` is that of the call's token. */
  verifyUser: Call<object, Identity & { expireTime: number }>;
  /**
   * A token for the same session that lasts an hour from now. Refused with 9028 from 12 hours after the login, and
   * after a change of password; the call's token then still lasts its time.
   */
  renewSession: Call<object, { token: string; expireTime: number }>;
  /** Changes the caller's own password, and ends their other sessions. */
  changePassword: Call<{ currentPassword: string; newPassword: string }>;
}

/** Internal: the caller holds the cluster's secret, and needs no password. */
export interface ServiceUserCalls {
  openServiceSession: Call<{ login: string }, { token: string; expireTime: number }>;
}

export interface DirectoryCalls {
  listUsers: Call<
    { scope: 'myself' | 'registered' | 'current'; pageSize?: number; pageToken?: string },
    { users: readonly ListedUser[]; nextPageToken?: string }
  >;
  /** All groups, or those of one user. */
  listGroups: Call<{ login?: string }, { groups: readonly Group[] }>;
}
