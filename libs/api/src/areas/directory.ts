import type { DirectoryCalls, Group, ListedUser } from '@redress/model';
import * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';
import { service } from '../service.js';
import { messages } from './messages.js';
import { pageRequest, pageResponse } from './pages.js';

export const user = map.message<ListedUser, wire.User>({
  login: map.text,
  fullName: map.text,
  email: map.text,
  licence: map.enumeration(wire.Licence),
  fullTextLicence: map.enumeration(wire.FullTextLicence),
  groups: map.list(map.int32),
  guest: map.flag,
  lastAccessTime: map.optional(map.timestamp),
});

const group = map.message<Group, wire.Group>({
  id: map.int32,
  names: map.list(map.text),
  type: map.enumeration(wire.GroupType),
});

export const directoryService = service<DirectoryCalls, wire.DirectoryServiceDefinition>(
  wire.DirectoryServiceDefinition,
  'entry-server',
  {
    listUsers: {
      request: map.message({ scope: map.defaulting(map.enumeration(wire.UserScope), 'registered'), ...pageRequest }),
      response: map.message({ users: map.list(user), ...pageResponse }),
    },
    listGroups: {
      request: map.message({ login: map.nonEmptyText }),
      response: map.message({ groups: map.list(group), messages }),
    },
  },
);
