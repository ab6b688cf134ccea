import { messageNumbers, Refusal, refusal } from '@redress/model';

/** Throws again, for a peer. The transport's own words have the entry server's address, which is not its business. */
export function withoutAddress(thrown: unknown): never {
  if (!(thrown instanceof Refusal) || !thrown.cause) throw thrown;
  if (thrown.number === messageNumbers.timedOut) throw refusal('timedOut', 'Its entry server took too long.');
  throw refusal('cannotConnect', 'Its entry server does not answer.');
}
