import type { ServiceUserCalls, SessionCalls } from '@redress/model';
import * as internal from '../generated/index.redress.internal.v1.js';
import * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';
import { service } from '../service.js';
import { user } from './directory.js';
import { messages } from './messages.js';

const identity = { user, administrator: map.flag, subadministrator: map.flag, customize: map.flag, messages };

export const sessionService = service<SessionCalls, wire.SessionServiceDefinition>(
  wire.SessionServiceDefinition,
  'entry-server',
  {
    login: {
      request: map.message({ login: map.text, password: map.text }),
      response: map.message({ ...identity, token: map.text, expireTime: map.timestamp }),
    },
    logout: { request: map.message({}), response: map.message({ messages }) },
    verifyUser: { request: map.message({}), response: map.message({ ...identity, expireTime: map.timestamp }) },
    renewSession: {
      request: map.message({}),
      response: map.message({ token: map.text, expireTime: map.timestamp, messages }),
    },
    changePassword: {
      request: map.message({ currentPassword: map.text, newPassword: map.text }),
      response: map.message({ messages }),
    },
  },
);

export const serviceUserService = service<ServiceUserCalls, internal.ServiceUserServiceDefinition>(
  internal.ServiceUserServiceDefinition,
  'entry-server',
  {
    openServiceSession: {
      request: map.message({ login: map.text }),
      response: map.message({ token: map.text, expireTime: map.timestamp, messages }),
    },
  },
);
