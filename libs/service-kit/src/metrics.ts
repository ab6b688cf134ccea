import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import { collectDefaultMetrics, Histogram, Registry } from 'prom-client';

/** Ask for it in a constructor, to add metrics to `registry`. */
export class Metrics {
  readonly registry = new Registry();
  private server?: Server;

  private readonly calls = new Histogram({
    name: 'redress_call_duration_seconds',
    help: 'Calls served, by RPC or route and by status',
    labelNames: ['call', 'status'],
    buckets: [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10, 60],
    registers: [this.registry],
  });

  constructor(service: string) {
    this.registry.setDefaultLabels({ service });
  }

  countCall(call: string, status: string, milliseconds: number): void {
    if (this.server) this.calls.observe({ call, status }, milliseconds / 1000);
  }

  async listen(host: string, port: number): Promise<void> {
    collectDefaultMetrics({ register: this.registry });
    this.server = createServer(({ url = '' }, response) => {
      if (url.split('?')[0] !== '/metrics') {
        response.writeHead(404).end();
        return;
      }
      this.registry.metrics().then(
        (text) => response.writeHead(200, { 'content-type': this.registry.contentType }).end(text),
        () => response.writeHead(500).end(),
      );
    });
    await once(this.server.listen(port, host), 'listening');
  }

  close(): void {
    this.server?.close().closeAllConnections();
  }
}
