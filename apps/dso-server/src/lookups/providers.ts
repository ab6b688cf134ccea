import type { Provider } from '@nestjs/common';
import { internalServices } from '@redress/api';
import { internalClient } from '@redress/service-kit';
import { EntryReaders, PeerLookupService } from './peer-lookup.service.js';
import { PeerRelayService } from './peer-relay.service.js';
import { PeerTestService } from './peer-test.service.js';

export const lookupProviders = (entryServers: readonly string[]): Provider[] => [
  internalClient(EntryReaders, internalServices.PeerReadService, entryServers),
  PeerLookupService,
  PeerRelayService,
  PeerTestService,
];
