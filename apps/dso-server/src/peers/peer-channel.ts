import { Client, connectivityState, credentials, type ChannelCredentials, type ServiceError } from '@grpc/grpc-js';
import { Connection } from '@redress/client';
import { limits, type Peer } from '@redress/model';
import { failureToConnect, peerFailure } from './peer-failure.js';

const connectSeconds = 5;
/** Calls that have got hold of a channel need a moment to start on it. */
const closingDelay = 1000;

const untouched = (bytes: Buffer) => bytes;
const pemIn = (text: string | undefined) => (text?.trim() ? Buffer.from(text) : null);

function channelCredentials({ name, tls }: Peer, clientKey: string | undefined): ChannelCredentials {
  if (!tls.enabled) return credentials.createInsecure();
  const unusable = (reason: string) => peerFailure(name, 'unsent', 'tls', `cannot be reached over TLS: ${reason}`);
  const certificate = pemIn(tls.clientCertificate);
  if (certificate && !clientKey) throw unusable('the client certificate has no key among its credentials');
  try {
    return credentials.createSsl(pemIn(tls.authorities), certificate && pemIn(clientKey), certificate);
  } catch {
    throw unusable('the client certificate and its key cannot be read, or do not belong together');
  }
}

/** One attempt at a connection to a peer. It is never tried again, so no back-off outlasts the peer's return. */
export class PeerChannel {
  readonly connection: Connection;
  /** Rejects with a `PeerFailure`. */
  readonly opened: Promise<void>;
  readonly #client: Client;
  #isOpening = true;

  constructor(peer: Peer, clientKey: string | undefined) {
    const { address, tls } = peer;
    const serverName = tls.enabled ? tls.serverName : '';
    this.#client = new Client(`dns:${address}`, channelCredentials(peer, clientKey), {
      'grpc.max_receive_message_length': 2 * limits.pageBytes,
      'grpc.use_local_subchannel_pool': 1,
      'grpc.service_config_disable_resolution': 1,
      'grpc.enable_channelz': 0,
      // What the peer may have seen is for the caller to send again.
      'grpc.enable_retries': 0,
      'grpc.enable_http_proxy': /^(localhost|127\.[\d.]+|\[::1\]):/i.test(address) ? 0 : 1,
      ...(serverName && { 'grpc.ssl_target_name_override': serverName, 'grpc.default_authority': serverName }),
    });
    this.connection = new Connection(address, { channelOverride: this.#client.getChannel() });
    this.opened = this.#open(peer).finally(() => (this.#isOpening = false));
  }

  get isUsable(): boolean {
    return this.#isOpening || this.#isConnected;
  }

  /** Calls that have started run to their end. */
  retire(): void {
    const closeSoon = () => void setTimeout(() => this.close(), closingDelay).unref();
    this.opened.then(closeSoon, closeSoon);
  }

  close(): void {
    this.#client.close();
  }

  get #isConnected(): boolean {
    return this.#client.getChannel().getConnectivityState(false) === connectivityState.READY;
  }

  /** Only a call tells why a connection failed. This one has no credentials, and its answer does not matter. */
  async #open({ name, tls }: Peer): Promise<void> {
    const deadline = Date.now() + connectSeconds * 1000;
    const failure = await new Promise<ServiceError | null>((answered) => {
      const path = '/grpc.health.v1.Health/Check';
      this.#client.makeUnaryRequest(path, untouched, untouched, Buffer.alloc(0), { deadline }, answered);
    });
    if (!failure || this.#isConnected) return;
    this.close();
    if (!/^Deadline exceeded/.test(failure.details)) throw failureToConnect(name, failure.details, tls.enabled);
    throw peerFailure(name, 'unsent', 'unreachable', `cannot be reached: no connection within ${connectSeconds} s`);
  }
}
