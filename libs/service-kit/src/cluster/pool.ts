import { Client, connectivityState, credentials, type ChannelOptions } from '@grpc/grpc-js';
import { Connection } from '@redress/client';
import { service as health } from 'grpc-health-check';

const channelOptions: ChannelOptions = {
  'grpc.max_receive_message_length': -1,
  'grpc.enable_channelz': 0,
  // One name can stand for many replicas.
  'grpc.service_config': JSON.stringify({ loadBalancingConfig: [{ round_robin: {} }] }),
  'grpc.service_config_disable_resolution': 1,
  // A server that restarts is found again at once.
  'grpc.initial_reconnect_backoff_ms': 50,
  'grpc.max_reconnect_backoff_ms': 250,
  'grpc.dns_min_time_between_resolutions_ms': 1000,
  // The servers are never behind the proxy that the environment names for the internet.
  'grpc.enable_http_proxy': 0,
};

const healthPatience = 2000;

/** One address. Both ways of calling it share a channel. */
export class Backend {
  /** For bytes. */
  readonly client: Client;
  /** For the model's types. */
  readonly connection: Connection;

  constructor(address: string) {
    this.client = new Client(`dns:${address}`, credentials.createInsecure(), channelOptions);
    this.connection = new Connection(address, { channelOverride: this.client.getChannel() });
  }

  /** Asking also starts a connection, if there is none. */
  get connected(): boolean {
    return this.client.getChannel().getConnectivityState(true) === connectivityState.READY;
  }

  /** Rejects unless the server says that it serves. */
  checkHealth(): Promise<void> {
    return new Promise((serving, notServing) => {
      if (!health.Check) throw new Error('grpc-health-check has no Check call.');
      const { path, requestSerialize, responseDeserialize } = health.Check;
      const options = { deadline: Date.now() + healthPatience };
      this.client.makeUnaryRequest(path, requestSerialize, responseDeserialize, {}, options, (failure, answer) => {
        if (answer && 'status' in answer && answer.status === 'SERVING') serving();
        else notServing(failure ?? new Error('It is not serving.'));
      });
    });
  }
}

/** The replicas of one kind of server. */
export class Pool {
  private readonly backends: readonly Backend[];
  private turn = 0;

  constructor(addresses: readonly string[]) {
    this.backends = addresses.map((address) => new Backend(address));
  }

  /** Each in turn, skipping those that are down. If all are, the call goes to any, and fails there. */
  next(): Backend {
    for (let left = this.backends.length; ; left--) {
      this.turn = (this.turn + 1) % this.backends.length;
      const backend = this.backends[this.turn];
      if (!backend) throw new Error('A pool needs at least one address.');
      if (left === 1 || backend.connected) return backend;
    }
  }

  /** Rejects unless at least one serves. */
  checkHealth(): Promise<void> {
    return Promise.any(this.backends.map((backend) => backend.checkHealth()));
  }

  close(): void {
    for (const { client } of this.backends) client.close();
  }
}
