import type { Abstract, Provider } from '@nestjs/common';
import {
  defaultSettings,
  Refusal,
  zeroCounts,
  type CallContext,
  type Counts,
  type DebugLog,
  type Message,
  type Settings,
} from '@redress/model';
import type { Catalogues } from '../languages/catalogues.js';
import type { Logger } from '../logger.js';
import { DebugLogs } from './debug-logs.js';

/** What the edge needs from a service that has the database. */
export interface Monitored {
  readonly settings: Settings;
  readonly meter: { readonly counts: Counts; log: DebugLog };
  /** Whose token it is, if a call has used it. */
  loginOf(token: string | undefined): string | undefined;
}

const hasMessages = (response: unknown): response is { messages: readonly Message[] } =>
  typeof response === 'object' && response !== null && 'messages' in response && Array.isArray(response.messages);

const hasRows = (response: unknown): response is { rows: readonly unknown[] } =>
  typeof response === 'object' && response !== null && 'rows' in response && Array.isArray(response.rows);

/** Where calls leave a service: they are counted and logged, and their messages are sifted and translated. */
export class Edge {
  readonly logs: DebugLogs;
  #source: Monitored;

  constructor(
    service: string,
    logFolder: string | undefined,
    private readonly catalogues: Catalogues,
    logger: Logger,
  ) {
    this.logs = new DebugLogs(service, logFolder, () => this.#source.settings, logger);
    this.#source = {
      settings: defaultSettings,
      meter: { counts: zeroCounts(), log: this.logs },
      loginOf: () => undefined,
    };
  }

  get counts(): Counts {
    return this.#source.meter.counts;
  }

  attach(source: Monitored): void {
    this.#source = source;
    source.meter.log = this.logs;
  }

  /** Each row of a bulk merge has messages of its own. */
  answer(given: unknown, context: CallContext): unknown {
    const response = hasRows(given) ? { ...given, rows: given.rows.map((row) => this.answer(row, context)) } : given;
    if (!hasMessages(response) || response.messages.length === 0) return response;
    return { ...response, messages: this.#shown(response.messages, context) };
  }

  refuse(refusal: Refusal, context: CallContext | undefined): Refusal {
    return context ? new Refusal(this.#shown(refusal.messages, context)) : refusal;
  }

  logCall(call: string, token: string | undefined, status: string, error: number | undefined, milliseconds: number) {
    this.logs.write('api', { call, user: this.#source.loginOf(token), status, error, milliseconds });
  }

  #shown(messages: readonly Message[], { locale }: CallContext): Message[] {
    const { suppressedWarnings } = this.#source.settings;
    return messages
      .filter(({ type, number }) => type === 'error' || !suppressedWarnings.includes(number))
      .map((message) => this.catalogues.translate(message, locale.language));
  }
}

/** A provider that gives the edge a service's settings and counts: `monitoring(Store)`. */
export const monitoring = (source: Abstract<Monitored>): Provider => ({
  provide: 'monitoring',
  inject: [Edge, source],
  useFactory: (edge: Edge, monitored: Monitored) => edge.attach(monitored),
});
