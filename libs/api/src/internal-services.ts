import type {
  CustodyCalls,
  EscalationWorkCalls,
  NotifyTaskCalls,
  PeerReadCalls,
  PeerRelayCalls,
  ServiceUserCalls,
} from '@redress/model';
import { custodyService } from './areas/deliveries.js';
import { escalationWorkService } from './areas/escalation-runs.js';
import { notifyTaskService } from './areas/notify-tasks.js';
import { peerReadService, peerRelayService } from './areas/peer-lookups.js';
import { serviceUserService } from './areas/sessions.js';
import type { MethodsOf, Service } from './service.js';

/**
 * The calls of each service that only other services use. Their protos are in `proto/redress/internal/v1`, and their
 * generated code in `generated/index.redress.internal.v1.js`. The gateway and the SDK know nothing of them.
 */
export interface InternalCalls {
  CustodyService: CustodyCalls;
  EscalationWorkService: EscalationWorkCalls;
  NotifyTaskService: NotifyTaskCalls;
  PeerReadService: PeerReadCalls;
  PeerRelayService: PeerRelayCalls;
  ServiceUserService: ServiceUserCalls;
}

export const internalServices: { readonly [Name in keyof InternalCalls]: Service<MethodsOf<InternalCalls[Name]>> } = {
  CustodyService: custodyService,
  EscalationWorkService: escalationWorkService,
  NotifyTaskService: notifyTaskService,
  PeerReadService: peerReadService,
  PeerRelayService: peerRelayService,
  ServiceUserService: serviceUserService,
};
