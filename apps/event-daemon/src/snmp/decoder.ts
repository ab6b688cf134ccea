import { EventEmitter } from 'node:events';
import snmp, { type Pdu, type User } from 'net-snmp';

export type Decoded =
  /** An inform has the answer that acknowledges it. */
  | { readonly kind: 'notification'; readonly pdu: Pdu; readonly answer?: Buffer }
  /** An SNMPv3 sender asks for our engine id, before its first inform. */
  | { readonly kind: 'discovery'; readonly answer: Buffer }
  | { readonly kind: 'refused'; readonly reason: string; readonly answer?: Buffer };

/** usmStatsUnknownEngineIDs.0, as BER has it. */
const unknownEngine = Buffer.from('2b060106030f01010400', 'hex');
const mostCachedKeys = 20_000;

const unknownUser = 'Its user is unknown, or it lacks the authentication or the privacy that its user must have.';
const unreadable = 'It is not an SNMP trap or inform.';

/** The library's own texts quote communities and digests, so they go no further. */
function reasonFor({ message }: Error): string {
  if (message.startsWith('Local community')) return 'Its community is unknown.';
  if (message.startsWith('Local user')) return unknownUser;
  return /^(Authentication|Failed to decrypt)/.test(message) ? "Its user's password or protocol is wrong." : unreadable;
}

/** The library acknowledges an inform at once. It gets this in place of a socket, so that the answer can wait. */
class Wire extends EventEmitter {
  answer: Buffer | undefined;

  bind(): this {
    return this;
  }

  send(answer: Buffer): void {
    this.answer = answer;
  }
}

/** Reads and authenticates datagrams. It does no I/O. */
export class Decoder {
  readonly #wire = new Wire();
  #result: Error | Pdu | undefined;
  /** Those of senders that have proved themselves. */
  #keys: Record<string, Buffer> = {};
  #keyCount = 0;

  constructor(engineId: string, communities: readonly string[], users: readonly User[]) {
    const options = {
      engineID: engineId,
      includeAuthentication: true,
      dgramModule: { createSocket: () => this.#wire },
    } as const;
    const authorizer = snmp
      .createReceiver(options, (error, notification) => (this.#result = error ?? notification?.pdu))
      .getAuthorizer();
    for (const community of communities) authorizer.addCommunity(community);
    for (const user of users) authorizer.addUser(user);
  }

  decode(datagram: Buffer): Decoded {
    // The library would keep a key for each engine id, of any length, that anyone has ever named.
    const made: Record<string, Buffer> = {};
    Object.setPrototypeOf(made, this.#keys);
    snmp.Authentication.authToKeyCache = made;
    const decoded = this.#read(datagram);
    if (decoded.kind === 'notification') this.#keep(made);
    return decoded;
  }

  #keep(keys: Record<string, Buffer>): void {
    if (this.#keyCount > mostCachedKeys) [this.#keys, this.#keyCount] = [{}, 0];
    Object.assign(this.#keys, keys);
    this.#keyCount += Object.keys(keys).length;
  }

  #read(datagram: Buffer): Decoded {
    const { result, answer } = this.#pass(datagram);
    if (result instanceof Error) return { kind: 'refused', reason: reasonFor(result) };
    if (!result) {
      if (answer?.includes(unknownEngine)) return { kind: 'discovery', answer };
      return { kind: 'refused', reason: answer ? unknownUser : unreadable, answer };
    }
    // The library lets through an SNMPv3 message that names no user.
    if (!result.community && !result.user) return { kind: 'refused', reason: unknownUser };
    return { kind: 'notification', pdu: result, answer };
  }

  #pass(datagram: Buffer): { result?: Error | Pdu; answer?: Buffer } {
    try {
      this.#wire.emit('message', datagram, {});
      return { result: this.#result, answer: this.#wire.answer };
    } catch {
      return {};
    } finally {
      this.#result = this.#wire.answer = undefined;
    }
  }
}
