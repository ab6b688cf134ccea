import { createHash } from 'node:crypto';
import { createSocket, type RemoteInfo } from 'node:dgram';
import { once } from 'node:events';
import { isIPv6 } from 'node:net';
import type { Trap } from '@redress/model';
import type { Logger } from '@redress/service-kit';
import type { Pdu } from 'net-snmp';
import type { Intake } from '../intake/intake.js';
import { plainAddress, type Listener } from '../listener.js';
import type { EventSettings } from '../settings.js';
import { Decoder } from './decoder.js';
import { overflowOf } from './overflow.js';
import { trapIn } from './traps.js';

/** The kernel grants no more than its own limit, which on Linux is `net.core.rmem_max`. */
const socketBytes = 8 * 1024 * 1024;
const informsRemembered = 10_000;
const resendMilliseconds = 60_000;

/** An inform comes again when its acknowledgement is late or lost, and is then no new event. */
class Informs {
  readonly #seen = new Map<string, { readonly at: number; isSafe?: true }>();

  constructor(private readonly intake: Intake) {}

  /** Whether to acknowledge it. */
  async take(trap: Trap, { id }: Pdu, { address, port }: RemoteInfo): Promise<boolean> {
    const key = createHash('sha256')
      .update(JSON.stringify([address, port, id, trap]))
      .digest('base64');
    const earlier = this.#seen.get(key);
    if (earlier && performance.now() - earlier.at < resendMilliseconds) return earlier.isSafe ?? false;

    const inform: { at: number; isSafe?: true } = { at: performance.now() };
    this.#seen.delete(key);
    this.#seen.set(key, inform);
    const [oldest = ''] = this.#seen.keys();
    if (this.#seen.size > informsRemembered) this.#seen.delete(oldest);

    if (await this.intake.takeSafely(trap)) inform.isSafe = true;
    else this.#seen.delete(key);
    return inform.isSafe ?? false;
  }
}

export async function listenForTraps(
  settings: EventSettings,
  engineId: string,
  intake: Intake,
  logger: Logger,
): Promise<Listener> {
  const { REDRESS_EVENT_HOST: host, REDRESS_SNMP_COMMUNITIES: communities, REDRESS_SNMP_USERS: users } = settings;
  const decoder = new Decoder(engineId, communities, users);
  const informs = new Informs(intake);
  const socket = createSocket({ type: isIPv6(host) ? 'udp6' : 'udp4', recvBufferSize: socketBytes });
  let isOpen = true;

  async function receive(datagram: Buffer, from: RemoteInfo): Promise<void> {
    const sender = plainAddress(from.address);
    const decoded = decoder.decode(datagram);
    if (decoded.kind === 'refused') intake.refuse(sender, decoded.reason);
    if (decoded.kind === 'notification') {
      const trap = trapIn(decoded.pdu, sender);
      if (!trap) intake.refuse(sender, 'It has no trap OID.');
      else if (!decoded.answer) intake.take(trap);
      if (!trap || !decoded.answer || !(await informs.take(trap, decoded.pdu, from))) return;
    }
    // A sender that cannot be reached asks again.
    if (decoded.answer && isOpen && from.port > 0)
      socket.send(decoded.answer, from.port, from.address, () => undefined);
  }

  const complain = (err: unknown) => logger.warn({ err }, 'A datagram could not be handled');
  socket.on('message', (datagram, from) => void receive(datagram, from).catch(complain));
  try {
    await once(socket.bind(settings.REDRESS_SNMP_PORT, host), 'listening');
  } catch (thrown) {
    socket.close();
    throw thrown;
  }
  socket.on('error', complain);

  const { port } = socket.address();
  const overflow = await overflowOf(port, isIPv6(host));
  let counted = 0;
  const countOverflow = async () => {
    const total = await overflow();
    if (total > counted) intake.overflowed(total - counted);
    counted = Math.max(total, counted);
  };
  const timer = setInterval(() => void countOverflow(), 1000);

  return {
    description: {
      kind: 'snmp',
      port,
      accepts: [...(communities.length > 0 ? ['community'] : []), ...users.map(({ name }) => `user ${name}`)],
      engineId,
    },
    async pause() {
      clearInterval(timer);
      await countOverflow();
      socket.removeAllListeners('message');
    },
    async close() {
      isOpen = false;
      await once(socket.close(), 'close');
    },
  };
}
