import { status } from '@grpc/grpc-js';
import {
  error,
  excerpt,
  messageNumbers,
  quote,
  Refusal,
  type Message,
  type MessageName,
  type PeerProblem,
} from '@redress/model';

/**
 * What became of a call that failed.
 * - `unsent`: it never left, so it had no effect.
 * - `refused`: it had no effect, and the peer has said so or it cannot be sent as it is.
 * - `unknown`: no verdict came back. It may have had its effect, and may still have it.
 */
export type Fate = 'unsent' | 'refused' | 'unknown';

const numbers: Record<Exclude<PeerProblem, 'refused'>, MessageName> = {
  notRegistered: 'peerNotUsable',
  disabled: 'peerNotUsable',
  noAddress: 'peerNotUsable',
  noSecret: 'peerNotUsable',
  unreachable: 'peerUnreachable',
  tls: 'peerUnreachable',
  noAnswer: 'peerUnreachable',
  credentials: 'peerRejectsCredentials',
};

/** A call to a peer that failed. Its text names the peer and the cause, and users may see it: it has no address. */
export class PeerFailure extends Refusal {
  constructor(
    readonly fate: Fate,
    readonly problem: PeerProblem,
    messages: readonly Message[],
  ) {
    super(messages);
  }
}

/** `predicate` ends a sentence about the peer. */
export const peerFailure = (peer: string, fate: Fate, problem: keyof typeof numbers, predicate: string): PeerFailure =>
  new PeerFailure(fate, problem, [error(numbers[problem], `The peer ${quote(peer)} ${predicate}.`)]);

/** It keeps the numbers of the messages. */
export const refusedWith = (lead: string, { messages }: Refusal): PeerFailure =>
  new PeerFailure(
    'refused',
    'refused',
    messages.map((message, at) => (at === 0 ? { ...message, text: `${lead} ${message.text}` } : message)),
  );

/** A gateway or a server says these when it does not know how the work ended, or never got to it. */
const inconclusive = (['cannotConnect', 'timedOut', 'busy', 'internalError', 'databaseFailed'] as const).map(
  (name): number => messageNumbers[name],
);

/** What a `Connection`'s refusal means. One that the transport made has a cause, and one that the peer sent has none. */
export function failureOfCall(peer: string, thrown: Refusal): PeerFailure {
  const { cause, number } = thrown;
  if (number === messageNumbers.authenticationFailed) {
    const hint = 'It must have an enabled peer under the name that this install gives, with the same secret';
    return peerFailure(peer, 'refused', 'credentials', `does not accept this install's credentials. ${hint}`);
  }
  if (typeof cause === 'object' && cause !== null) {
    const code = 'code' in cause ? cause.code : undefined;
    if (code === status.UNIMPLEMENTED) {
      const text = `The peer ${quote(peer)} does not offer this call. Its address must be that of a gateway's gRPC port.`;
      return new PeerFailure('refused', 'refused', [error('unsupported', text)]);
    }
    if (code === status.DEADLINE_EXCEEDED) return peerFailure(peer, 'unknown', 'noAnswer', 'did not answer in time');
    const reason = code === status.RESOURCE_EXHAUSTED ? 'a message was too large' : 'the connection broke';
    return peerFailure(peer, 'unknown', 'noAnswer', `gave no answer: ${reason}`);
  }
  return inconclusive.includes(number)
    ? peerFailure(peer, 'unknown', 'noAnswer', `could not answer: ${excerpt(thrown.message).replace(/\.$/, '')}`)
    : refusedWith(`The peer ${quote(peer)} refused the call.`, thrown);
}

/** grpc-js passes on the words of Node and OpenSSL, and not their codes. */
const tlsFaults: readonly (readonly [RegExp, string])[] = [
  [/alert certificate required/i, 'it demands a client certificate'],
  [/alert (bad cert|unknown ca|certificate|decrypt error)/i, "it does not accept this install's client certificate"],
  [/altnames|does not match|ALTNAME/, 'its certificate is for another server name'],
  [/has expired|not yet valid/i, 'its certificate has expired, or is not valid yet'],
  [/self.signed|unable to (verify|get)|signature failure/i, 'its certificate is not from an authority that is trusted'],
  [/wrong version number|packet length too long/i, 'it does not speak TLS on this port'],
  [/no application protocol/i, 'it does not offer HTTP/2, which gRPC needs'],
  [/SSL routines|certificate/i, 'the handshake failed'],
];

/** Why no connection came about, from what grpc-js says of it. */
export function failureToConnect(peer: string, details: string, usesTls: boolean): PeerFailure {
  const unreachable = (reason: string) => peerFailure(peer, 'unsent', 'unreachable', `cannot be reached: ${reason}`);
  if (/name resolution failed/i.test(details)) return unreachable('its host name is unknown');
  const code = /connect (E[A-Z]+)/.exec(details)?.[1];
  if (code) return unreachable(code === 'ECONNREFUSED' ? 'nothing listens at its address' : `no connection (${code})`);

  const fault = usesTls ? tlsFaults.find(([pattern]) => pattern.test(details))?.[1] : undefined;
  if (fault) return peerFailure(peer, 'unsent', 'tls', `cannot be reached over TLS: ${fault}`);
  if (!usesTls) return unreachable('it ended the connection. It may be stopping, expect TLS, or not be a gRPC port');
  return unreachable(
    'it ended the connection. It may be stopping, or not accept the client certificate, or not speak TLS',
  );
}
