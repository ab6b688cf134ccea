import { setTimeout as sleep } from 'node:timers/promises';
import type { Server } from '@grpc/grpc-js';
import { HealthImplementation } from 'grpc-health-check';

const interval = 1000;
const patience = 3000;

/** What the gRPC health service answers. Ask for it in a constructor, to name what the service cannot do without. */
export class Health {
  private readonly answers = new HealthImplementation();
  private readonly checks: (() => Promise<unknown>)[] = [];
  private closed = false;
  private names: readonly string[] = [];
  private serving?: boolean;

  /** `check` runs every second. While it rejects or hangs, the service is reported as not serving. */
  dependsOn(check: () => Promise<unknown>): void {
    this.checks.push(check);
  }

  addTo(server: Server, serviceNames: readonly string[]): void {
    // The empty name stands for the whole server.
    this.names = ['', ...serviceNames];
    this.answers.addToServer(server);
    this.report(this.checks.length === 0);
    if (this.checks.length > 0) void this.keepChecking();
  }

  close(): void {
    this.closed = true;
    this.report(false);
  }

  /** Checks at once, for an answer that is not up to a second old. */
  async checkNow(): Promise<boolean> {
    const passed = Promise.all(this.checks.map(async (check) => check())).then(
      () => true,
      () => false,
    );
    const serving = (await Promise.race([passed, sleep(patience, false, { ref: false })])) && !this.closed;
    this.report(serving);
    return serving;
  }

  private async keepChecking(): Promise<void> {
    while (!this.closed) await sleep((await this.checkNow()) ? interval : interval / 5, undefined, { ref: false });
  }

  private report(serving: boolean): void {
    if (serving === this.serving) return;
    this.serving = serving;
    for (const name of this.names) this.answers.setStatus(name, serving ? 'SERVING' : 'NOT_SERVING');
  }
}
