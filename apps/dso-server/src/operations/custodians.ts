import type { CustodyCalls } from '@redress/model';
import { InternalClient } from '@redress/service-kit';

/** The entry servers, which alone read and write entries. */
export class Custodians extends InternalClient<CustodyCalls> {}
