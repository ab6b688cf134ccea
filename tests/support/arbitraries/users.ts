import { among, answer, flag, int, name, page, paging, shape, some, text, time } from './basics.js';

const user = shape(
  {
    login: text,
    fullName: text,
    email: text,
    licence: among('read', 'fixed', 'floating'),
    fullTextLicence: among('none', 'fixed', 'floating'),
    groups: some(int),
    guest: flag,
  },
  { lastAccessTime: time },
);
const identity = { user, administrator: flag, subadministrator: flag, customize: flag };

export const calls = {
  login: [shape({ login: text, password: text }), answer({ ...identity, token: text, expireTime: time })],
  logout: [shape({}), answer()],
  verifyUser: [shape({}), answer({ ...identity, expireTime: time })],
  renewSession: [shape({}), answer({ token: text, expireTime: time })],
  changePassword: [shape({ currentPassword: text, newPassword: text }), answer()],
  listUsers: [shape({ scope: among('myself', 'registered', 'current') }, paging), page({ users: some(user) })],
  listGroups: [
    shape({}, { login: name }),
    answer({ groups: some(shape({ id: int, names: some(text), type: among('none', 'view', 'change') })) }),
  ],
};
