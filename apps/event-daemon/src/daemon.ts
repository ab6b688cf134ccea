import { hostname } from 'node:os';
import { Injectable, type BeforeApplicationShutdown, type OnApplicationBootstrap } from '@nestjs/common';
import { secondsNow } from '@redress/model';
import { Logger } from '@redress/service-kit';
import { Store } from '@redress/store';
import { listenForAlerts } from './alerts/alerts-listener.js';
import { Intake } from './intake/intake.js';
import type { Listener } from './listener.js';
import { Setup } from './settings.js';
import { listenForTraps } from './snmp/snmp-listener.js';
import { Writer } from './writing/writer.js';

/** Starts and stops the three stages: listeners, the intake that stores events, and the writer that makes entries. */
@Injectable()
export class Daemon implements OnApplicationBootstrap, BeforeApplicationShutdown {
  readonly #listeners: Listener[] = [];

  constructor(
    private readonly store: Store,
    private readonly setup: Setup,
    private readonly intake: Intake,
    private readonly writer: Writer,
    private readonly logger: Logger,
  ) {}

  async onApplicationBootstrap(): Promise<void> {
    const { settings } = this.setup;
    if (settings.REDRESS_SNMP_PORT !== undefined) {
      const engineId = settings.REDRESS_SNMP_ENGINE_ID ?? (await this.#storedEngineId());
      this.#listeners.push(await listenForTraps(settings, engineId, this.intake, this.logger));
    }
    if (settings.REDRESS_ALERTS_PORT !== undefined) this.#listeners.push(await listenForAlerts(settings, this.intake));

    const place = { machine: hostname(), host: settings.REDRESS_EVENT_HOST, startTime: secondsNow() };
    await this.intake.start(this.#listeners.map(({ description }) => ({ ...description, ...place })));
    this.writer.start();
  }

  async beforeApplicationShutdown(): Promise<void> {
    await Promise.all(this.#listeners.map((listener) => listener.pause()));
    await this.intake.stop();
    await Promise.all([this.writer.stop(), ...this.#listeners.map((listener) => listener.close())]);
  }

  async #storedEngineId(): Promise<string> {
    const rows = await this.store.database.unmetered<[string]>('SELECT id FROM redress.event_engine');
    return rows[0]?.[0] ?? '';
  }
}
