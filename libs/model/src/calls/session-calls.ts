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
  verifyUser: Call<object, Identity>;
  /** Changes the caller's own password, and ends their other sessions. */
  changePassword: Call<{ currentPassword: string; newPassword: string }>;
}

export interface DirectoryCalls {
  listUsers: Call<
    { scope: 'myself' | 'registered' | 'current'; pageSize?: number; pageToken?: string },
    { users: readonly ListedUser[]; nextPageToken?: string }
  >;
  /** All groups, or those of one user. */
  listGroups: Call<{ login?: string }, { groups: readonly Group[] }>;
}
